package panel

import (
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
)

// What a class grants a trainee: at their own railway, and while the instructor shows one.
const (
	asTrainee  = run.Work | run.UseAids | run.ControlClock | run.HoldClock | run.Confined
	asAudience = run.UseAids | run.Confined
)

var menuLine = regexp.MustCompile(`│  (\S) \S.*│`)

// menuKeys reads the keys of the open menu off the screen.
func (d *desk) menuKeys() (keys []string) {
	screen := d.text()
	for _, line := range menuLine.FindAllStringSubmatch(screen[max(strings.Index(screen, "╭"), 0):], -1) {
		keys = append(keys, line[1])
	}
	return keys
}

// menuPaths lists the keys that lead to each item, through the groups.
func (d *desk) menuPaths() (paths []string) {
	d.pages.CloseAll()
	d.press("m")
	for _, key := range d.menuKeys() {
		if !strings.ContainsAny(key, "hzu") {
			paths = append(paths, key)
			continue
		}
		d.press(key)
		for _, inner := range d.menuKeys() {
			paths = append(paths, key+inner)
		}
		d.press("Esc")
	}
	d.press("Esc")
	return paths
}

func TestTheMenuHasTenEntriesAndFitsTheSmallestWindow(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press("m")
	if keys := strings.Join(d.menuKeys(), ""); keys != "123456dhzu" {
		t.Errorf("the menu has the keys %s:\n%s", keys, d.text())
	}
	d.click("Work a shift", "Choose a day")
	d.sees("Starting time")
}

func TestEachKeyOfTheMenuWorksWithoutItsGroup(t *testing.T) {
	for key, want := range map[string]string{
		"1": "free play on", "2": "Guided lesson: 0 of", "3": "Demonstration: 0 of", "4": "Exam: 0 of",
		"5": "Watch it being done", "7": "Starting time",
		"n": "Another name", "d": "Debriefing:", "a": " auto ", "p": " auto ", "y": "On request", "s": "score", "b": "Change a train's track",
		"g": "Save the run", "f": "Choose a fault", "c": "A driver", "k": "Reminders on buttons", "r": "Back at", "i": "Inspector:", "v": "outside•",
		"o": "overlay ", "=": "Tracks ahead", "/": "type to find", "w": "The whole post:", ".": "PAUSED", "l": "by the worksheet", "e": "╭─ Events",
		"x": "The bell is off", ":": "\n :", "?": "Setting a route",
	} {
		d := freePlay(t, 160, 45)
		before := d.viewer.Frame().AutoStaff
		d.press("m", key)
		d.lacks("╭─ Menu")
		if d.sees(want); (d.viewer.Frame().AutoStaff != before) != (key == "s") {
			t.Errorf("after m %s the computer plays the staff: %v", key, !before)
		}
	}
	if !freePlay(t, 160, 45).quits(typed("mq")) {
		t.Error("m q does not quit")
	}
}

func TestEachViewerIsOfferedWhatItMayDo(t *testing.T) {
	const views, aids = "zw z/ zl ze", "zw z/ zl z= ze zi zv zo"
	for name, test := range map[string]struct {
		mode    lesson.Mode
		granted run.Permissions
		menu    string
		// unnamed is in neither the bar nor the help.
		unnamed []string
	}{
		"pupil": {lesson.Guided, run.Everything, "1 2 3 4 5 6 d hy ha hp hs " + aids + " uc uk ub ur u. uf ug u8 un ux u: uq", nil},
		"candidate": {
			lesson.Exam, run.Everything, "1 2 3 4 5 6 " + views + " uc uk ub u. ux u: uq",
			[]string{"rewind", "faults", "inspect", "yellow line", ":why"},
		},
		"watcher":  {lesson.Demo, run.Everything, "1 2 3 4 5 6 d " + aids + " u. u8 un ux u: uq", []string{"rewind", "faults", "phone", "reminder"}},
		"trainee":  {lesson.Guided, asTrainee, "d " + aids + " uc uk ub u. ux u: uq", []string{"rewind", "faults", "test bench", "lessons"}},
		"audience": {lesson.Guided, asAudience, "d " + aids + " ux u: uq", []string{"rewind", "faults", "phone", "faster", " . step", " + "}},
	} {
		t.Run(name, func(t *testing.T) {
			d := inLesson(t, "first-route", test.mode)
			d.press("Enter")
			d = d.join(layouts.English, test.granted)
			d.Update(tea.WindowSizeMsg{Width: 200, Height: 70})
			if menu := strings.Join(d.menuPaths(), " "); menu != test.menu {
				t.Errorf("the menu has %s", menu)
			}
			rows := strings.Split(d.text(), "\n")
			d.press("?")
			d.sees("this help")
			_, help, _ := strings.Cut(d.text(), "╭")
			help, _, _ = strings.Cut(help, "╰")
			for _, word := range test.unnamed {
				if text := rows[0] + help + rows[len(rows)-1]; strings.Contains(text, word) {
					t.Errorf("%q is in:\n%s", word, text)
				}
			}
		})
	}
}

func TestNothingInATraineesMenuIsRefused(t *testing.T) {
	host := freePlay(t, 160, 45)
	for _, granted := range []run.Permissions{asTrainee, asAudience} {
		for _, path := range host.join(layouts.English, granted).menuPaths() {
			d := host.join(layouts.English, granted)
			d.press("m" + path)
			d.lacks("permission")
			d.viewer.Leave()
		}
	}
	d := host.join(layouts.English, asTrainee)
	for _, key := range []string{"2", "r", "y"} {
		d.press("Esc", "m", key)
		d.sees("no permission")
	}
}

func TestATraineesBriefingAndVerdictNameNoRewindOrLessons(t *testing.T) {
	host := inLesson(t, "first-route", lesson.Guided)
	host.sees("r takes a minute back")
	host.join(layouts.English, asAudience).lacks("Enter start")
	d := host.join(layouts.English, asTrainee)
	d.sees("Any safe way counts")
	d.lacks("minute back")
	d.press("Enter")
	d.beats(400, 60)
	d.sees("Not passed", "d debriefing")
	d.lacks("rewind")
	d.lacks("try again")
}

func TestOneQNeverDropsATraineeFromAClass(t *testing.T) {
	host := freePlay(t, 160, 45)
	for _, granted := range []run.Permissions{asTrainee, asAudience} {
		for _, keys := range []string{"q", "mq", "muq", "?q", "lq"} {
			d := host.join(layouts.English, granted)
			d.menu.note = "Your code is ABC."
			if d.quits(typed(keys)) {
				t.Fatalf("%s quits at once", keys)
			}
			if d.sees("you leave the class", "is ABC"); !d.quits(typed("q")) {
				t.Errorf("a second q after %s does not quit", keys)
			}
			d.viewer.Leave()
		}
	}
	stopped := &stoppedScreen{question: "Again?", width: 80}
	for _, key := range []string{"q", "x", "q"} {
		if _, quit := stopped.Update(typed(key)); quit != nil || strings.Contains(stopped.View(), "Again?") != (key == "q") {
			t.Fatalf("after %s a stopped seat quits, or shows %q", key, stopped.View())
		}
	}
	if _, quit := stopped.Update(typed("q")); quit == nil {
		t.Error("a second q does not leave a stopped seat")
	}
}

func TestTheLevelOfTheHintsHoldsForLaterShifts(t *testing.T) {
	l, err := lesson.Load("first-route")
	if err != nil {
		t.Fatal(err)
	}
	for _, mode := range lesson.Modes {
		s, err := shift.StartLesson(l, mode, wording.For(layouts.English))
		if err != nil {
			t.Fatal(err)
		}
		config := Config{Shift: s, Folder: shift.Folder(t.TempDir()), Hints: "goal"}
		shared := newRun(config)
		t.Cleanup(shared.Close)
		d := &desk{model: newHost(shared, config, monoRenderer()), t: t, run: shared}
		d.size = image.Pt(160, 45)
		if d.press("Enter"); mode == lesson.Demo {
			d.beats(4000, 60)
			d.sees("That is the whole demonstration")
			d.press("Esc")
		}
		d.press("m2", "Enter")
		d.sees("y adds the keys")
		d.press("Enter")
		d.beats(1, 10)
		if d.lacks("Press:"); d.viewer.Frame().Help.Fullest != script.HintGoal {
			t.Errorf("after %s the next lesson counts as taken with %s", mode, d.viewer.Frame().Help.Fullest)
		}
		d.press("my1", "m2", "Enter", "Enter")
		d.sees("Press:")
	}
}

func TestThePromptOffersOnlyCommandsThatMayBeGiven(t *testing.T) {
	play, exam := freePlay(t, 160, 45), inLesson(t, "first-route", lesson.Exam)
	for _, test := range []struct {
		d                 *desk
		line, has, hasNot string
	}{
		{play, "", "fault wait route why hints", "actor"},
		{play.join(layouts.English, asTrainee), "", "route call why show hint", "fault wait hints dispatcher expect timetable"},
		{play.join(layouts.English, asTrainee), "show ", "advice events", "summary"},
		{play.join(layouts.English, asAudience), "", "why", "route call hint"},
		{exam, "", "route call wait lever", "fault why hint try"},
	} {
		lines := test.d.viewer.Complete(test.line)
		for _, word := range strings.Fields(test.has + " " + test.hasNot) {
			if want := slices.Contains(strings.Fields(test.has), word); slices.Contains(lines, test.line+word) != want {
				t.Errorf("%q is offered: %v, in %q", word, !want, lines)
			}
		}
	}
}
