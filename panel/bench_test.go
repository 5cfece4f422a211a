package panel

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func TestTheBenchPlacesVehiclesAndSavesTheRun(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("g", "v")
	d.clickAt(d.find("○306►").Sub(image.Pt(4, 0)), tea.MouseButtonLeft)
	d.expect("track 4 occupied")
	d.click("▄ 4 ▄")
	d.expect("track 4 clear")
	d.press("Esc", "g", "n", "look here", "Enter", "g", "s")
	d.sees("Note: look here", "Saved as")
}

func TestAViolationStopsTheClock(t *testing.T) {
	d := freePlay(t, 160, 45)
	for _, r := range d.viewer.Frame().Layout.Routes {
		r.Points = nil
	}
	d.press("n122", "Enter", "126", "Enter")
	d.sees("Safety violation", "Signal 122 lets a train over points 12", "failure of the interlocking")
}

func TestAnEditedLayoutReloadsAndAMistakeInItLosesNothing(t *testing.T) {
	text, err := os.ReadFile("../layouts/testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "loop.toml")
	save := func(old, edited string) filesMsg {
		if err := os.WriteFile(path, []byte(strings.Replace(string(text), old, edited, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		return filesMsg(run.StampOf([]string{path}))
	}
	save("", "")
	s, err := shift.Start(shift.Plan{Layout: path}, wording.For(layouts.English))
	d := newDesk(t, s, err, t.TempDir(), image.Pt(100, 30))
	defer d.run.Close()
	d.press("n2", "Enter", "t2", "Enter", ":wait 1m", "Enter")

	d.Update(save("km = 2.9,", "km = 2.45,"))
	d.sees("Problems in the layout", "does not lie")
	d.expect("signal 2 proceed")

	d.Update(save("A passing loop", "A renamed loop, still running"))
	d.sees("A renamed loop", "08:01:00", "◆2►", "has been reloaded")
	d.press("r")
	d.sees("A renamed loop", "08:00:00")
}

func TestAMistakeInAnEditedLayoutIsToldInTheViewersLanguage(t *testing.T) {
	text, err := os.ReadFile("../layouts/testdata/loop.toml")
	path := filepath.Join(t.TempDir(), "loop.toml")
	if err = errors.Join(err, os.WriteFile(path, text, 0o600)); err != nil {
		t.Fatal(err)
	}
	s, err := shift.Start(shift.Plan{Layout: path}, wording.For(layouts.Dutch))
	d := newDesk(t, s, err, t.TempDir(), image.Pt(160, 30))
	defer d.run.Close()
	if err := os.WriteFile(path, append([]byte("titel = 'x'\n"), text...), 0o600); err != nil {
		t.Fatal(err)
	}
	d.Update(filesMsg("edited"))
	d.sees("Fouten in de post", `onbekende sleutel "titel"`)
	d.press("Esc", ":timetable ./gone.csv", "Enter")
	d.sees("dit bestand bestaat niet")
}

func TestASmallWindowShowsBothTheAnswerAndTheHint(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press("g", "s")
	d.sees("Saved as", "Train 1533 for Breda")
}

func TestTheTimetableBesideALayoutReloadsWithIt(t *testing.T) {
	layout, err := os.ReadFile("../layouts/testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	save := func(name, text string) filesMsg {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filesMsg(text)
	}
	const day = "number,kind,time,path,takes\n7001,other,08:00,W 1 E,5\n"
	save("day.csv", day)
	save("layout.toml", "timetable = 'day.csv'\n"+string(layout))
	s, err := shift.Start(shift.Plan{Layout: dir}, wording.For(layouts.English))
	d := newDesk(t, s, err, t.TempDir(), image.Pt(100, 30))
	defer d.run.Close()
	if !slices.Contains(d.viewer.Frame().Layout.Files, filepath.Join(dir, "day.csv")) {
		t.Errorf("only %v are watched", d.viewer.Frame().Layout.Files)
	}
	d.beats(1, 10)

	d.Update(save("day.csv", day+"7002,other,08:10,E 9 W,5\n"))
	d.sees("Problems in the layout", `"9"`)
	d.expect("train 7001 running")

	d.Update(save("day.csv", day+"7002,other,08:10,E 2 W,5\n"))
	d.sees("7002  train  08:10")
}

// BenchmarkKey160x45 presses a keuzeknop and drops it in turn, each of which goes to the railway and back to the screen.
func BenchmarkKey160x45(b *testing.B) {
	d := freePlay(b, 160, 45)
	d.press(":dispatcher auto", "Enter", ":wait 20m", "Enter")
	for i := 0; b.Loop(); i++ {
		d.press(ui.If(i%2 == 0, "n", "Esc"))
	}
}
