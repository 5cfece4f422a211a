package panel

import (
	"flag"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/lesson/story"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

var everyKind = flag.Bool("kinds", false, "present a drill of every kind of fault on every post")

func inDrillAt(t *testing.T, post string, seed int, mode lesson.Mode, size image.Point, faults ...string) *desk {
	t.Helper()
	phrases := wording.For(layouts.English)
	drill, err := lesson.DrillOf(post, faults, seed, phrases)
	if err != nil {
		t.Fatal(err)
	}
	return startedDrill(t, drill, mode, phrases, size)
}

func startedDrill(t *testing.T, drill *lesson.Lesson, mode lesson.Mode, phrases *wording.Phrases, size image.Point) *desk {
	s, err := shift.StartLesson(drill, mode, phrases)
	d := newDesk(t, s, err, t.TempDir(), size)
	t.Cleanup(d.run.Close)
	d.press("Enter")
	return d
}

func stuckAtBreda(t *testing.T) *desk {
	return inDrillAt(t, "breda", 3, lesson.Demo, minSize, "points 67 stuck")
}

func (d *desk) atQuestion(part story.Part) {
	if scene := d.viewer.Frame().Telling.Scene(); scene.Part != part || scene.Kind != story.Question {
		d.t.Fatalf("the scene is %+v:\n%s", scene, d.text())
	}
}

func TestAStoryTakesAsManyBeatsAsItSays(t *testing.T) {
	d := stuckAtBreda(t)
	began, timing := d.viewer.Frame().Now, d.viewer.Frame().Telling.Timing()
	d.sees("First, normal working", "On the panel: points 67", "Outside")
	d.beats(int(timing.SymptomIn), 60)
	if d.atQuestion(story.Notice); d.viewer.Frame().Now-began != timing.SymptomAfter {
		t.Errorf("the symptom has come after %s", d.viewer.Frame().Now-began)
	}
	d.sees("What do you see or hear", "The motor of points 67", "by itself in 4 s")
	d.beats(int(timing.Length-timing.SymptomIn)-1, 60)
	d.lacks("Clauses")
	d.beats(1, 60)
	d.sees("Clauses: BVS Lage Zwaluwe, algemeen §7")
	d.press("Enter")
	d.sees("That is the whole demonstration")
}

func TestTheChapterBarGoesBackAndOn(t *testing.T) {
	d := stuckAtBreda(t)
	d.press("w>")
	d.beats(600, 60)
	d.atQuestion(story.Notice)
	d.press("Enter")
	d.sees("The lamp of points 67 keeps flashing")
	d.click("5 Restore")
	d.atQuestion(story.Restore)
	d.expect("not fault points 67 stuck")
	d.sees("Points 67: in order")
	d.press("><<<")
	d.atQuestion(story.Report)
	d.expect("not reported points 67")
	d.press("w")
	d.beats(60, 60)
	d.sees("Report points 67", "On my way")
	d.expect("reported points 67")
	d.press("rrrrr")
	d.sees("First, normal working")
	d.press("Tab")
	d.sees("Notice: First, normal working", "Tab goes back to the story", "Trains")
}

func TestAStoryGoesOnFromWhatAPersonHasDone(t *testing.T) {
	d := stuckAtBreda(t)
	d.press("3mt", ":call technician points 67", "Enter", ":wait 20s", "Enter", "Esc", "mt")
	told := func() string { return strings.Join(d.viewer.Frame().Telling.Lines(d.viewer.Phrases()), "\n") }
	if strings.Contains(told(), "> call technician") || !strings.Contains(told(), "That has been done") {
		t.Errorf("the report is made twice:\n%s", told())
	}
	if d.press("6"); d.viewer.Frame().Lesson.Outcome != lesson.Passed {
		t.Errorf("it ends as %s", d.viewer.Frame().Lesson.Outcome)
	}
	if d.press("<<<<<<"); !strings.Contains(told(), "> call technician") {
		t.Errorf("winding back has not undone the person's report:\n%s", told())
	}
}

// present steps through a whole story, and wants all of each scene on the screen, with its place marked.
func present(t *testing.T, drill *lesson.Lesson, language layouts.Language, size image.Point) {
	d := startedDrill(t, drill, lesson.Demo, wording.For(language), size)
	squeezed := func(text string) string { return strings.Join(strings.Fields(strings.ReplaceAll(text, "▄", "")), "") }
	for ; ; d.press(".") {
		telling, screen := d.viewer.Frame().Telling, d.text()
		scene, place := telling.Scene(), telling.Places[telling.Scene().Place]
		texts := []layouts.Text{scene.Text, scene.Said}
		if telling.Over() {
			texts = append(telling.Recap[:], telling.Clauses)
		}
		whole := !slices.ContainsFunc(texts, func(text layouts.Text) bool { return !strings.Contains(squeezed(screen), squeezed(text.In(language))) })
		// A train may have left, and a crossing may lie beyond the layout.
		absent := place.Fault.Train != "" || place.Fault.Crossing != nil && len(place.Fault.Crossing.Nodes) == 0
		marked := d.showsMark()
		if !whole || !marked && !absent && !telling.Over() {
			t.Fatalf("%s: whole %t, marked %t:\n%s", drill.Name, whole, marked, screen)
		}
		if telling.Over() {
			return
		}
	}
}

func (d *desk) showsMark() bool {
	mark := canvas.LoadTheme("lectern").Ink("mark")
	for y := range d.size.Y {
		for x := range d.size.X {
			if pen := d.screen.At(image.Pt(x, y)).Pen; pen.Fg == mark || pen.Bg == mark {
				return true
			}
		}
	}
	return false
}

func TestEachSceneFitsTheScreenWithItsPlaceMarked(t *testing.T) {
	for _, c := range [][2]string{{"lage-zwaluwe", "power"}, {"zevenbergen", "transmission"}, {"dordrecht", "brugvergrendeling"}} {
		drill, err := lesson.Drill(c[0], c[1], 1, wording.For(layouts.English))
		if err != nil {
			t.Fatal(err)
		}
		present(t, drill, layouts.Dutch, minSize)
	}
}

func TestEveryKindOfFaultCanBePresented(t *testing.T) {
	if !*everyKind {
		t.Skip("-kinds asks for it")
	}
	for _, post := range layouts.BuiltIn() {
		var done []field.Fault
		tries := map[field.FaultKind]int{}
		faults := atPost(t, post, 80, 24).shift.Sim().LikelyFaults()
		rand.New(rand.NewPCG(1, 0)).Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
		for _, f := range faults {
			if f.Own == nil && (tries[f.Kind] == 3 || slices.ContainsFunc(done, func(other field.Fault) bool { return other.Kind == f.Kind })) {
				continue
			}
			tries[f.Kind]++
			drill, err := lesson.Drill(post, script.FaultText(f), 1, wording.For(layouts.English))
			if err != nil {
				t.Log(post, err)
				continue
			}
			done = append(done, f)
			t.Run(drill.Name, func(t *testing.T) {
				present(t, drill, layouts.Dutch, minSize)
				present(t, drill, layouts.English, []image.Point{{120, 30}, {160, 45}}[len(done)%2])
			})
		}
	}
}
