package panel

import (
	"image"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
	"pgregory.net/rapid"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
)

func TestANewcomerTakesTheFirstTrainToBredaByTheHints(t *testing.T) {
	for _, size := range []image.Point{{80, 24}, {160, 45}} {
		d := freePlay(t, size.X, size.Y)
		for range 4 {
			d.sees("Train 1533 for Breda")
			_, keys, _ := strings.Cut(d.hint().Text, "Press:")
			d.press(strings.Fields(keys)...)
		}
		d.beats(90, 60)
		d.sees("score 100")
		d.expect("train 1533 gone and train 1533 head past km 11")
	}
}

func TestTheSameCommandsGiveTheSameEventsAt1xAnd60x(t *testing.T) {
	play := func(speed int) *run.Frame {
		d := freePlay(t, 160, 45)
		for _, keys := range []string{"n122\r126\r", "n232\rtc\r", "w307-", "n262\rt3\r", "n308\rs322\r", "h308\r", ":dispatcher auto\r"} {
			for part := range strings.SplitAfterSeq(keys, "\r") {
				text, enter := strings.CutSuffix(part, "\r")
				if d.press(text); enter {
					d.press("Enter")
				}
			}
			d.beats(600/speed, speed)
		}
		d.beats(6000/speed, speed)
		return d.viewer.Frame()
	}
	slow, fast := play(1), play(60)
	if len(slow.Events) < 50 || slow.Now != fast.Now || !reflect.DeepEqual(slow.Events, fast.Events) {
		t.Errorf("at 1x: %d events by %s; at 60x: %d by %s", len(slow.Events), slow.Now.Clock(), len(fast.Events), fast.Now.Clock())
	}
}

func TestAt160x45TheWholePostShows(t *testing.T) {
	d := freePlay(t, 160, 45)
	for _, s := range d.viewer.Frame().Layout.Signals.All {
		if d.tableau.board.onScreen(tableau.Target{Signal: s}).Empty() {
			t.Errorf("signal %s is not on the screen", s.Name)
		}
	}
	for _, p := range d.viewer.Frame().Layout.Points.All {
		if p.Working != layouts.Hand {
			d.sees(p.Name)
		}
	}
	d.press("i", "308", "Enter")
	d.sees("47 s", "(BVS Lage Zwaluwe §8a)")
}

func TestAt80x24TheViewFollowsTheTypedButton(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.lacks("◄324")
	d.press("n", "324")
	d.sees("◄324")
	d.press("Esc", "t", "17")
	d.sees("▄ 17 ▄")
}

func TestASmallWindowGetsAMessage(t *testing.T) {
	d := freePlay(t, 79, 24)
	d.sees("This window is 79x24")
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	d.sees("NORM")
}

func TestARefusalIsExplained(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("n266", "Enter", "t2", "Enter", "h266", "Enter", "n264", "Enter", "t2", "Enter")
	d.sees("Refused. Points 261 are locked by route 266→2, 120 s to go (BVS Lage Zwaluwe §2a)", "120s")
	d.press("999", "Enter")
	d.sees("There is no signal button 999")
}

func TestEverythingWorksByMouse(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.click(" NORM ", "○308►", " STOP ", " Bd-RS ")
	d.expect("route 308 set to 322 and signal 308 because awaits-train")
	d.click("265 ", "hold at −")
	d.expect("key 265 -")
	d.click("↓DAG")
	d.expect("signal 262 dimmed")
	d.click(" + ", " + ")
	d.sees("5x")
	d.click("faults", "Choose a fault", "Points stuck", "Points 231", "Now")
	d.expect("fault points 231 stuck")
	d.clickAt(d.find("○262►"), tea.MouseButtonRight)
	d.sees("Signal 262 is at stop: no route is set from it")
}

func TestThePromptCompletesAndRemembers(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press(":", "wh", "Tab", "si", "Tab", "262", "Enter")
	d.sees("Signal 262 is at stop")
	d.press(":", "rout x", "Enter")
	d.sees(`did you mean "route"?`)
	d.press(":", "Up", "Up")
	d.sees(":why signal 262")
}

func TestTheBuzzerRingsTheBellUnlessMuted(t *testing.T) {
	for keys, want := range map[string]int{"o": 1, "x": 0} {
		d := freePlay(t, 80, 24)
		d.press(keys)
		d.beats(20, 60)
		d.sees("BUZZER")
		d.press("z")
		if d.lacks("BUZZER"); d.bells != want {
			t.Errorf("after %s the bell rang %d times", keys, d.bells)
		}
	}
}

func TestTheOverlayComesOff(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.sees("1533►")
	d.press("o")
	d.lacks("1533►")
}

func TestTheOutsideViewShowsTheTruthBesideThePanel(t *testing.T) {
	d := freePlay(t, 160, 60)
	d.press("n122", "Enter", "126", "Enter", ":fault signal 122 lamp green", "Enter", "v", "Home")
	d.sees("◆122►", "×122►")
	d.click(" kastje 1 ")
	d.beats(101, 1)
	d.expect("route 232 set to track a")
}

func TestALampIsTestedAndReplaced(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press(":fault lamp signal 262", "Enter")
	d.clickAt(d.find("LAMPENBEPROEVING").Add(image.Pt(-7, 1)), tea.MouseButtonLeft)
	d.click("○262►")
	d.sees("it is dead")
	d.click("Put in a new lamp")
	d.expect("not fault lamp signal 262")
}

func TestPoorTerminals(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("n122", "Enter", "126", "Enter", "n232", "Enter")
	d.renderer = canvas.NewRenderer(termenv.Ascii, true)
	for _, key := range []string{"x", "?", "Esc", "m"} {
		d.press(key)
		if at := strings.IndexFunc(d.View(), func(r rune) bool { return r > unicode.MaxASCII }); at >= 0 || strings.Contains(d.View(), "8;") {
			t.Fatalf("there is colour, or a character that is not ASCII at %d", at)
		}
	}
	// Clear, set but at stop, and idle can be told apart by their characters alone.
	d.press("Esc")
	d.sees("Y122>", "#232>", "o230>")
}

// Whatever is typed and clicked, at whatever size, the screen is exactly that size.
func TestAMonkeyCannotBreakTheScreen(t *testing.T) {
	folder := t.TempDir()
	keys := append(strings.Split("n b a h s d t w p z k o v i c f m l r . : ? + - 1 2 3 4 0 122 262 308 界 ]", " "),
		"Enter", "Enter", "Enter", "Esc", "Tab", "Space", "Backspace", "Up", "Down", "Left", "Right", "End", "PgDown")
	size := rapid.Custom(func(t *rapid.T) image.Point {
		width := rapid.SampledFrom([]int{80, 81, 119, 160, 340, 20}).Draw(t, "width")
		return image.Pt(width, rapid.SampledFrom([]int{24, 25, 45, 70, 3}).Draw(t, "height"))
	})
	rapid.Check(t, func(t *rapid.T) {
		language := rapid.SampledFrom([]layouts.Language{layouts.English, layouts.Dutch}).Draw(t, "language")
		s, err := shift.Start(shift.Plan{Layout: layouts.Default}, wording.For(language))
		d := newDesk(t, s, err, folder, size.Draw(t, "size"))
		defer d.run.Close()
		for range 40 {
			switch rapid.IntRange(0, 12).Draw(t, "what") {
			case 0, 1, 2:
				at := image.Pt(rapid.IntRange(0, d.size.X).Draw(t, "x"), rapid.IntRange(0, d.size.Y).Draw(t, "y"))
				d.clickAt(at, tea.MouseButton(rapid.IntRange(1, 5).Draw(t, "button")))
			case 3:
				d.beats(5, 60)
			case 4:
				to := size.Draw(t, "size")
				d.Update(tea.WindowSizeMsg{Width: to.X, Height: to.Y})
			default:
				d.press(rapid.SampledFrom(keys).Draw(t, "key"))
			}
		}
		lines := strings.Split(d.View(), "\n")
		for _, line := range lines {
			if ansi.StringWidth(line) != d.size.X || len(lines) != d.size.Y {
				t.Fatalf("the screen is not %v:\n%s", d.size, d.text())
			}
		}
	})
}

func BenchmarkFrame200x50(b *testing.B) {
	d := freePlay(b, 200, 50)
	d.press(":dispatcher auto", "Enter", ":wait 20m", "Enter")
	for b.Loop() {
		d.run.Skip(0, 0)
		d.viewer.Take(<-d.viewer.Frames())
		d.redraw(time.Now())
	}
}

func TestTheInspectorTakesPSignalsAndTrainsAndWorksNothing(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("iP616", "Enter")
	d.sees("Signal P616 shows yellow")
	d.press("1533", "Enter")
	d.sees("Its way: Ddr-LS → Lzw-RS → c → 3")
	d.expect("route 262 idle")
}

func TestASmallWindowOpensWhereTheTrainIs(t *testing.T) {
	d := inLesson(t, "dark-signal", lesson.Exam)
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	d.lesson.startLesson(d.viewer.Frame().Lesson.Lesson, lesson.Exam)
	d.press("Enter")
	d.sees("Rsd-LS")
}

func TestTheHelpFitsThePanel(t *testing.T) {
	for post, want := range map[string]string{
		"breda": "Press a keuzeknop", "zevenbergen": "There are no end buttons", "roosendaal": "a lever or a krukje",
	} {
		s, err := shift.Start(shift.Plan{Layout: post}, wording.For(layouts.English))
		d := newDesk(t, s, err, t.TempDir(), image.Pt(160, 45))
		d.press("?")
		if text := strings.Join(strings.Fields(strings.ReplaceAll(d.text(), "│", " ")), " "); !strings.Contains(text, want) {
			t.Errorf("%s: %q is not in:\n%s", post, want, d.text())
		}
		d.run.Close()
	}
}
