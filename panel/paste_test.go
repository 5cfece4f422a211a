package panel

import (
	"image"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// paste looks at the effect before Update would hand it on, and fails if there is one.
func (d *desk) paste(text string) {
	d.keys(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
	if d.effect != nil {
		d.t.Fatalf("pasting %q gave %T", text, d.effect())
	}
	d.Update(redrawMsg{})
}

func inReplay(t *testing.T) *desk {
	s, err := shift.Start(shift.Plan{Layout: layouts.Default}, wording.For(layouts.English))
	if err == nil {
		err = s.Session.Exec("wait 2m")
	}
	if err == nil {
		err = s.Replay()
	}
	return newDesk(t, s, err, t.TempDir(), image.Pt(160, 45))
}

func TestAPasteIsNeverKeys(t *testing.T) {
	after := func(keys ...string) func(*testing.T) *desk {
		return func(t *testing.T) *desk {
			d := freePlay(t, 160, 45)
			d.press(keys...)
			return d
		}
	}
	for state, open := range map[string]func(*testing.T) *desk{
		"panel": after(), "menu": after("m"), "search": after("k"), "page": after("?"), "entry": after("t"), "prompt": after(":"),
		"too small": func(t *testing.T) *desk { return freePlay(t, 40, 10) },
		"exam":      func(t *testing.T) *desk { return inLesson(t, "first-route", lesson.Exam) },
		"replay":    inReplay,
	} {
		t.Run(state, func(t *testing.T) {
			d := open(t)
			d.paste("q")
			d.paste("x+ n122")
			d.paste("left")
			d.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
			d.sees(":qx+ n122left")
			if f := d.viewer.Frame(); d.viewer.Muted() || f.Pace.Speed != 1 || f.Pace.Paused || f.Selection.Choice != "" {
				t.Errorf("it was taken for keys:\n%s", d.text())
			}
		})
	}
}

func TestPastedLinesAreCommandsAndTheLastWaits(t *testing.T) {
	for _, end := range []string{"\n", "\r", "\r\n"} {
		d := freePlay(t, 160, 45)
		d.press(":key ")
		d.paste(strings.Join([]string{"265 -", "", "key 307 -", "key 245 -"}, end))
		d.expect("key 265 - and key 307 - and not key 245 -")
		d.sees(":key 245 -")
		d.press("Enter")
		d.expect("key 245 -")
	}
}

func TestAPasteStopsAtAFailureAndLosesNothing(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.paste("key 265 -\r\nrout x\r\nkey 307 -\r\nwait 1s\r\nkey 307 -\r\nkey 245")
	d.sees("stopped at line 2, `rout x`", `did you mean "route"?`)
	d.expect("key 265 - and not key 307 -")
	d.press(":")
	for _, line := range []string{"rout x", "key 307 -", "wait 1s", "key 307 -", "key 245", "key 265 -"} {
		d.press("Up")
		d.sees(":" + line)
	}
}

func TestAPasteDoesNotQuit(t *testing.T) {
	for _, text := range []string{"q\n", " QUIT \r"} {
		d := freePlay(t, 160, 45)
		d.paste(text)
		d.sees("A paste does not quit")
	}
}

func TestAPasteHasNoMoreRightsThanTyping(t *testing.T) {
	d := inLesson(t, "first-route", lesson.Exam)
	d.paste("dispatcher auto\n")
	d.sees("line 1", "not allowed in an exam")
	d = inReplay(t)
	d.paste("key 265 -\n")
	d.sees("line 1", "You are only watching")
}

func TestThePromptCutsNoLine(t *testing.T) {
	const command = "key 265"
	longest := command + strings.Repeat(" ", source.MaxLine-len(command)-1) + "-"
	d := freePlay(t, 160, 45)
	d.paste(longest + "-\n")
	d.sees("line 1", "4000")
	d.expect("not key 265 -")
	d.paste(longest)
	d.press("Enter")
	d.expect("key 265 -")
}

func TestCtrlHDeletes(t *testing.T) {
	for keys, want := range map[string]string{"n3249": "◄324", "k2659": "265_", ":whyx": ":why "} {
		byBackspace, d := freePlay(t, 80, 24), freePlay(t, 80, 24)
		byBackspace.press(keys, "Backspace")
		d.press(keys)
		d.Update(tea.KeyMsg{Type: tea.KeyCtrlH})
		d.sees(want)
		if d.hint().Text != byBackspace.hint().Text {
			t.Errorf("after %s the hint is %q, but with Backspace %q", keys, d.hint().Text, byBackspace.hint().Text)
		}
	}
}

func TestTheEndOfALongLineStaysInView(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press(":note " + strings.Repeat("x", 200) + " the end")
	d.sees("the end")
}
