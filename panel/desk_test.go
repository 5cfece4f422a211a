package panel

import (
	"image"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/coach"
	"tco/panel/internal/run"
)

type failer interface {
	Fatalf(format string, args ...any)
}

// desk is a model with the test for its clock.
type desk struct {
	*model
	t     failer
	bells int
	run   *run.Run
	// shift is the one that the run began with.
	shift *shift.Shift
}

func newDesk(t failer, s *shift.Shift, err error, folder string, size image.Point) *desk {
	if err != nil {
		t.Fatalf("%v", err)
	}
	config := Config{Shift: s, Folder: shift.Folder(folder)}
	shared := newRun(config)
	d := &desk{model: newHost(shared, config, canvas.NewRenderer(termenv.TrueColor, false)), t: t, run: shared, shift: s}
	d.ring = func() { d.bells++ }
	d.Update(tea.WindowSizeMsg{Width: size.X, Height: size.Y})
	return d
}

func freePlay(t testing.TB, width, height int) *desk {
	return atPost(t, layouts.Default, width, height)
}

func atPost(t testing.TB, post string, width, height int) *desk {
	s, err := shift.Start(shift.Plan{Layout: post}, wording.For(layouts.English))
	d := newDesk(t, s, err, t.TempDir(), image.Pt(width, height))
	t.Cleanup(d.run.Close)
	return d
}

func inLesson(t *testing.T, name string, mode lesson.Mode) *desk {
	l, err := lesson.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	s, err := shift.StartLesson(l, mode, wording.For(layouts.English))
	d := newDesk(t, s, err, t.TempDir(), image.Pt(160, 45))
	t.Cleanup(d.run.Close)
	return d
}

var namedKeys = map[string]tea.KeyType{
	"Enter": tea.KeyEnter, "Esc": tea.KeyEsc, "Tab": tea.KeyTab, "Space": tea.KeySpace, "Backspace": tea.KeyBackspace,
	"Up": tea.KeyUp, "Down": tea.KeyDown, "Left": tea.KeyLeft, "Right": tea.KeyRight,
	"Home": tea.KeyHome, "PgUp": tea.KeyPgUp, "End": tea.KeyEnd, "PgDown": tea.KeyPgDown,
}

func (d *desk) press(keys ...string) {
	for _, key := range keys {
		if kind, named := namedKeys[key]; named {
			d.Update(tea.KeyMsg{Type: kind})
		} else {
			d.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(key)})
		}
	}
}

func (d *desk) text() string { return ansi.Strip(d.View()) }

func (d *desk) clickAt(at image.Point, button tea.MouseButton) {
	d.Update(tea.MouseMsg{X: at.X, Y: at.Y, Action: tea.MouseActionPress, Button: button})
}

// find returns the middle of the last place where the screen has some text.
func (d *desk) find(text string) image.Point {
	screen := d.text()
	at := strings.LastIndex(screen, text)
	if at < 0 {
		d.t.Fatalf("%q is not on the screen:\n%s", text, screen)
	}
	before := screen[:at]
	return image.Pt(canvas.Width(before[strings.LastIndexByte(before, '\n')+1:])+canvas.Width(text)/2, strings.Count(before, "\n"))
}

func (d *desk) click(texts ...string) {
	for _, text := range texts {
		d.clickAt(d.find(text), tea.MouseButtonLeft)
	}
}

func (d *desk) sees(texts ...string) {
	for _, text := range texts {
		d.find(text)
	}
}

func (d *desk) lacks(text string) {
	if strings.Contains(d.text(), text) {
		d.t.Fatalf("%q is on the screen:\n%s", text, d.text())
	}
}

// beats is the runner's part, without its ticker.
func (d *desk) beats(count, speed int) {
	d.run.Skip(count, speed)
	d.Update(d.nextFrame())
}

func (d *desk) hint() coach.Hint { return d.lesson.hint(d.tableau.activity()) }

func (d *desk) expect(condition string) {
	if err := d.shift.Session.Exec("expect " + condition); err != nil {
		d.t.Fatalf("%v\n%s", err, d.text())
	}
}

func monoRenderer() *canvas.Renderer { return canvas.NewRenderer(termenv.Ascii, false) }
