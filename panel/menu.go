package panel

import (
	"image"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/lipgloss"

	"tco/panel/internal/canvas"
)

// dialog is a menu or a page, over the panel.
type dialog interface {
	key(m *model, name string)
	draw(s *screen)
}

func (m *model) closeDialog() { m.dialogs = m.dialogs[:max(len(m.dialogs)-1, 0)] }

// item is a line in a menu, or a button on a page.
type item struct {
	key, label string
	// note stands at the right.
	note string
	do   func()
}

// command makes an item that runs a line of script.
func (m *model) command(key, label, line string) item {
	return item{key: key, label: label, do: func() { m.exec(line) }}
}

// numbered is the most items that get a digit each. A longer menu is narrowed by typing.
const numbered = 9

type menu struct {
	title  string
	items  []item
	filter string
	// at is the chosen line among those shown, and top the first on screen.
	at, top int
}

func (m *model) openMenu(title string, items ...item) *menu {
	u := &menu{title: title, items: items}
	if len(items) == 0 {
		m.tell(m.say("status.empty-menu", title))
		return u
	}
	for i := range items {
		if len(items) <= numbered && items[i].key == "" {
			items[i].key = strconv.Itoa(i + 1)
		}
	}
	m.dialogs = append(m.dialogs, u)
	return u
}

func (u *menu) searchable() bool { return u.items[0].key == "" }

func (u *menu) shown() []item {
	return slices.DeleteFunc(slices.Clone(u.items), func(it item) bool { return !strings.Contains(strings.ToLower(it.label), u.filter) })
}

// choose does an item. If that opens another dialog, Esc comes back here; if not, all menus close.
func (u *menu) choose(m *model, it item) {
	depth := len(m.dialogs)
	it.do()
	if len(m.dialogs) == depth && m.dialogs[depth-1] == dialog(u) {
		m.dialogs = nil
	}
}

func (u *menu) key(m *model, name string) {
	shown := u.shown()
	switch hot := slices.IndexFunc(shown, func(it item) bool { return it.key == name }); {
	case hot >= 0:
		u.choose(m, shown[hot])
	case name == "esc", name == "left":
		m.closeDialog()
	case name == "enter" && len(shown) > 0:
		u.choose(m, shown[u.at])
	case name == "backspace" && u.filter != "":
		_, size := utf8.DecodeLastRuneInString(u.filter)
		u.filter = u.filter[:len(u.filter)-size]
	case u.searchable() && utf8.RuneCountInString(name) == 1:
		u.filter, u.at = u.filter+name, 0
	case name == "q":
		m.quit()
	default:
		u.at = min(max(u.at+scrollSteps(name, len(shown)), 0), max(len(shown)-1, 0))
	}
}

// scrollSteps returns how many lines a key moves in a list.
func scrollSteps(key string, length int) int {
	return map[string]int{"up": -1, "down": 1, "tab": 1, "pgup": -10, "pgdown": 10, "home": -length, "end": length}[key]
}

func (u *menu) draw(s *screen) {
	width := canvas.Width(u.title) + len(" Esc ") + 2
	for _, it := range u.items {
		width = max(width, canvas.Width(it.label)+canvas.Width(it.note)+6)
	}
	search := pick(u.searchable(), 1, 0)
	inner := s.box(u.title, image.Pt(max(width, 30), len(u.items)+search))
	if u.searchable() {
		s.Text(inner.Min, pick(u.filter == "", s.say("menu.type-to-find"), u.filter+"_"), s.inks.quiet)
		inner.Min.Y++
	}
	shown := u.shown()
	if len(shown) == 0 {
		s.Text(inner.Min, s.say("menu.no-match"), s.inks.text)
	}
	u.top = min(max(u.top, u.at-inner.Dy()+1), u.at)
	for i, it := range shown[u.top:min(u.top+inner.Dy(), len(shown))] {
		row := rowOf(inner, i)
		if u.top+i == u.at {
			s.Fill(row, s.inks.chosen)
		}
		s.Text(row.Min.Add(image.Pt(1, 0)), it.key, s.inks.key)
		s.Text(row.Min.Add(image.Pt(3, 0)), canvas.Truncate(it.label, row.Dx()-canvas.Width(it.note)-5), s.inks.strong)
		s.Text(image.Pt(row.Max.X-canvas.Width(it.note)-1, row.Min.Y), it.note, s.inks.good)
		s.onClick(row, func() { u.choose(s.model, it) })
	}
	s.scrollArrows(inner, u, u.top > 0, u.top+inner.Dy() < len(shown))
}

// box draws a frame in the middle of the screen, and returns the room inside. A click outside it closes it.
func (s *screen) box(title string, want image.Point) image.Rectangle {
	size := image.Pt(min(want.X+4, s.size.X-2), min(want.Y+2, s.size.Y-2))
	frame := image.Rectangle{Max: size}.Add(s.size.Sub(size).Div(2))
	s.onClick(s.Bounds(), s.closeDialog)
	s.onClick(frame, func() {})
	s.Fill(frame, s.inks.box)
	border, bar := lipgloss.RoundedBorder(), size.X-2
	s.Text(frame.Min, border.TopLeft+strings.Repeat(border.Top, bar)+border.TopRight, s.inks.quiet)
	s.Text(rowOf(frame, size.Y-1).Min, border.BottomLeft+strings.Repeat(border.Bottom, bar)+border.BottomRight, s.inks.quiet)
	for y := frame.Min.Y + 1; y < frame.Max.Y-1; y++ {
		s.Text(image.Pt(frame.Min.X, y), border.Left, s.inks.quiet)
		s.Text(image.Pt(frame.Max.X-1, y), border.Right, s.inks.quiet)
	}
	s.Text(frame.Min.Add(image.Pt(2, 0)), " "+canvas.Truncate(title, bar-len(" Esc ")-4)+" ", s.inks.heading)
	s.keyCap(image.Pt(frame.Max.X-len(" Esc ")-2, frame.Min.Y), "Esc", s.closeDialog)
	return image.Rect(frame.Min.X+2, frame.Min.Y+1, frame.Max.X-2, frame.Max.Y-1)
}

func (s *screen) scrollArrows(inner image.Rectangle, d dialog, up, down bool) {
	if up {
		s.onClick(s.Text(image.Pt(inner.Max.X, inner.Min.Y), "▲", s.inks.key), func() { d.key(s.model, "pgup") })
	}
	if down {
		s.onClick(s.Text(image.Pt(inner.Max.X, inner.Max.Y-1), "▼", s.inks.key), func() { d.key(s.model, "pgdown") })
	}
}
