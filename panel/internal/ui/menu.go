package ui

import (
	"image"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tco/panel/internal/canvas"
)

// Item is a line in a menu, or a button on a page.
type Item struct {
	Key, Label string
	// Note stands at the right.
	Note string
	// Also is a name by which typing finds it, besides its label.
	Also string
	Do   func()
}

// numbered is the most items that get a digit each. A longer menu is narrowed by typing.
const numbered = 9

// longestList is the most rows that a longer menu takes.
const longestList = 14

// textWidth is where the text above a menu's items is broken.
const textWidth = 72

// Menu is a list to choose from.
type Menu struct {
	title  string
	items  []Item
	filter string
	// text stands above the items.
	text   []string
	yields bool
	// ofNumbers keeps Enter from choosing 215 for one who has typed 21.
	ofNumbers bool
	// unlisted have keys, and no lines.
	unlisted []Item
	// at is the chosen line among those shown or -1, and top the first on screen.
	at, top int
}

// OpenMenu opens a menu, unless it has no items.
func (p *Pages) OpenMenu(title string, items ...Item) *Menu {
	u := &Menu{title: title, items: items}
	if len(items) == 0 {
		p.tell(p.phrases.Say("status.empty-menu", title))
		return u
	}
	keyless := len(slices.DeleteFunc(slices.Clone(items), func(it Item) bool { return it.Key != "" }))
	for i := range items {
		if keyless <= numbered && items[i].Key == "" {
			items[i].Key = strconv.Itoa(i + 1)
		}
	}
	p.dialogs = append(p.dialogs, u)
	return u
}

// OpenList is OpenMenu for things that have numbers of their own. However short it is, a digit types that number.
func (p *Pages) OpenList(title string, items ...Item) {
	if len(items) == 0 {
		p.OpenMenu(title)
		return
	}
	p.dialogs = append(p.dialogs, &Menu{title: title, items: items, ofNumbers: true})
}

// Select puts the cursor on an item.
func (u *Menu) Select(at int) { u.at = at }

// Under puts paragraphs above the items.
func (u *Menu) Under(text ...string) *Menu {
	u.text = text
	return u
}

// Unlisted gives the menu a key that it does not show.
func (u *Menu) Unlisted(key string, do func()) {
	u.unlisted = append(u.unlisted, Item{Key: key, Do: do})
}

// Yielding makes it a menu that nobody has asked for, which leaves all keys but its own to the panel.
func (u *Menu) Yielding() { u.yields = true }

func (u *Menu) searchable() bool { return u.items[0].Key == "" }

// shown lists the items that fit what has been typed. Those that end in just that word come first.
func (u *Menu) shown() []Item {
	var exact, rest []Item
	for _, it := range u.items {
		switch label, also := strings.ToLower(it.Label), strings.ToLower(it.Also); {
		case u.names(it), also != "" && also == u.filter:
			exact = append(exact, it)
		case strings.Contains(label, u.filter), strings.Contains(also, u.filter), strings.Contains(strings.ReplaceAll(also, "-", " "), u.filter):
			rest = append(rest, it)
		}
	}
	return append(exact, rest...)
}

// choose does an item. If that opens another dialog, Esc comes back here; if not, all menus close.
func (u *Menu) choose(stack *Pages, it Item) {
	depth := len(stack.dialogs)
	it.Do()
	if len(stack.dialogs) == depth && stack.dialogs[depth-1] == dialog(u) {
		stack.dialogs = nil
	}
}

func (u *Menu) key(stack *Pages, name string) {
	shown := u.shown()
	keyed := slices.Concat(shown, u.unlisted)
	switch hot := slices.IndexFunc(keyed, func(it Item) bool { return it.Key == name }); {
	case hot >= 0 && !u.searchable():
		u.choose(stack, keyed[hot])
	case name == "esc", name == "left":
		stack.Close()
	case name == "enter":
		if u.at >= 0 && len(shown) > 0 {
			u.choose(stack, shown[u.at])
		}
	case name == "backspace" && u.filter != "":
		u.narrow(DropLastRune(u.filter))
	case u.searchable() && utf8.RuneCountInString(name) == 1:
		u.narrow(u.filter + name)
	case name == "q":
		stack.quit()
	default:
		u.at = min(max(u.at+scrollSteps(name, len(shown)), 0), max(len(shown)-1, 0))
	}
}

func (u *Menu) narrow(filter string) {
	u.filter, u.at = filter, 0
	shown := u.shown()
	if u.ofNumbers && filter != "" && unicode.IsDigit(rune(filter[len(filter)-1])) && len(shown) > 0 && !u.names(shown[0]) {
		u.at = -1
	}
}

// names reports whether an item ends in just the word that has been typed.
func (u *Menu) names(it Item) bool {
	return u.filter != "" && strings.HasSuffix(" "+strings.ToLower(it.Label), " "+u.filter)
}

func (u *Menu) draw(stack *Pages, s *Screen) {
	width := canvas.Width(u.title) + len(" Esc ") + 2
	for _, it := range u.items {
		width = max(width, canvas.Width(it.Label)+canvas.Width(it.Note)+6)
	}
	var text []Paragraph
	for _, line := range u.text {
		text, width = append(text, Paragraph{Text: line, Pen: s.Inks.Text}), max(width, min(canvas.Width(line), textWidth))
	}
	if text != nil {
		text = append(text, Paragraph{})
	}
	lines := LayOut(text, min(width, s.Size().X-6))
	rows := len(lines) + len(u.items)
	if u.searchable() {
		rows = min(rows+1, len(lines)+longestList)
	}
	inner := stack.box(s, u.title, image.Pt(max(width, 30), rows))
	s.DrawLines(CutTop(&inner, min(len(lines), max(inner.Dy()-2, 0))), lines)
	if u.searchable() {
		typed := u.filter + "_"
		if u.filter == "" {
			typed = stack.phrases.Say("menu.type-to-find")
		}
		s.Text(inner.Min, typed, s.Inks.Quiet)
		inner.Min.Y++
	}
	shown := u.shown()
	if len(shown) == 0 {
		s.Text(inner.Min, stack.phrases.Say("menu.no-match"), s.Inks.Text)
	}
	u.top = min(max(u.top, u.at-inner.Dy()+1), max(u.at, 0))
	for i, it := range shown[u.top:min(u.top+inner.Dy(), len(shown))] {
		row := RowOf(inner, i)
		if u.top+i == u.at {
			s.Fill(row, s.Inks.Chosen)
		}
		s.Text(row.Min.Add(image.Pt(1, 0)), If(u.searchable(), "", it.Key), s.Inks.Key) // there letters type a name
		s.Text(row.Min.Add(image.Pt(3, 0)), canvas.Truncate(it.Label, row.Dx()-canvas.Width(it.Note)-5), s.Inks.Strong)
		s.Text(image.Pt(row.Max.X-canvas.Width(it.Note)-1, row.Min.Y), it.Note, s.Inks.Good)
		s.OnClick(row, func() { u.choose(stack, it) })
	}
	stack.scrollArrows(s, inner, u.top > 0, u.top+inner.Dy() < len(shown))
}
