package panel

import (
	"image"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
)

func inDrill(t *testing.T, fault string, mode lesson.Mode) *desk {
	t.Helper()
	d := freePlay(t, 160, 45)
	drill, err := lesson.Drill(layouts.Default, fault, 1, wording.For(layouts.English))
	if err == nil {
		err = d.viewer.StartLesson(drill, mode)
	}
	if err != nil {
		t.Fatal(err)
	}
	d.press("Enter")
	return d
}

func TestTheHintsAskWhyATrainStands(t *testing.T) {
	english := wording.For(layouts.English)
	l, err := lesson.Drill("dordrecht", "points St detection", 0, english)
	if err != nil {
		t.Fatal(err)
	}
	s, err := shift.StartLesson(l, lesson.Guided, english)
	d := newDesk(t, s, err, t.TempDir(), image.Pt(160, 45))
	t.Cleanup(d.run.Close)
	for d.press("Enter"); d.viewer.Frame().Lesson.Outcome == lesson.Running; d.beats(1, 30) {
		d.followHint()
	}
	d.sees("Passed")
}

func TestADrillIsPassedByFollowingItsHints(t *testing.T) {
	for _, fault := range sweep.OneIn(4, []string{
		"power", "transmission", "points 265 detection", `crossing "ahob 13.5"`, "track Lzw-RS km 19.000 occupied",
		"signal 232 lamp red", "signal P616 lamp green",
	}) {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			d := inDrill(t, fault, lesson.Guided)
			for ; d.viewer.Frame().Lesson.Outcome == lesson.Running; d.beats(1, 30) {
				d.followHint()
			}
			d.sees("Passed", "100", "Hints: reason, goal and keys")
		})
	}
}

func TestAHintGivesTheReasonAndOnRequestTheKeys(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press(":fault points 265 detection", "Enter", ":wait 10s", "Enter", "Esc")
	d.sees("Nothing is mended until the technician knows of it. Report points 265. Telephone:")
	for _, step := range []struct {
		keys []string
		want string
	}{
		{[]string{"m", "y", "3"}, "y gives a hint."},
		{[]string{"y"}, "Nothing is mended until the technician knows of it. Report points 265. y gives the keys."},
		{[]string{"y"}, "Nothing is mended until the technician knows of it. Report points 265. " +
			"Telephone:  c › Report a fault, with place and symptom › points 265 › Points without detection"},
		{[]string{"m", "y", "4", "y"}, ""},
	} {
		if d.press(step.keys...); d.hint().Text != step.want {
			t.Errorf("after %v the hint is %q", step.keys, d.hint().Text)
		}
	}
	if asked := d.viewer.Frame().Help.Asked; asked != 2 {
		t.Errorf("%d hints count as asked for", asked)
	}
}

func TestTheKeyboardOfADemonstrationIsHandedOverAndTakenBack(t *testing.T) {
	d := inDrill(t, "points 265 detection", lesson.Demo)
	for !d.viewer.Frame().Unsettled {
		d.press(".")
	}
	d.press("r", "m", "t", ":key 121 +", "Enter", ":key 121 free", "Enter", ":wait 2m", "Enter", "Esc")
	if f := d.viewer.Frame(); !f.Lesson.HandedOver || !f.Unsettled || f.Lesson.Checklist[0].Done {
		t.Fatalf("the demonstration has gone on by itself: %+v", f.Lesson.Checklist)
	}
	d.sees("[ ] Report points 265")
	for d.press("m", "t"); d.viewer.Frame().Lesson.Outcome == lesson.Running; {
		d.press(".")
	}
	d.sees("every procedure has the same five parts")
}

func untilSymptom(d *desk) {
	for !d.viewer.Frame().Unsettled {
		d.beats(1, 60)
	}
}

func TestADrillNamesItsFaultOnlyOnceItIsReportedOrAskedFor(t *testing.T) {
	for hints, keys := range map[string][]string{"off": {":call technician points 67", "Enter"}, "ask": {"y", ":answer", "Enter"}} {
		d := inDrillAt(t, "breda", 3, lesson.Guided, image.Pt(160, 45), "points 67 stuck")
		d.press(":hints "+hints, "Enter", "mj")
		untilSymptom(d)
		d.press(":wait 6m", "Enter")
		d.sees("Something called for action", "Report whatever you notice")
		for _, look := range []string{"", "f7"} {
			d.press(look)
			for _, word := range []string{"oints 67", "detect", "step 3", "stuck"} {
				d.lacks(word)
			}
			d.press("Esc", "Esc")
		}
		d.press("m51", "points 67")
		d.sees("Points 67: stuck")
		d.press("Esc", "Esc", "Esc")
		d.press(keys...)
		d.sees("Points out of detection. The lamp of points 67 keeps flashing")
	}
}

func TestTheEndOfADrillKeepsAnUnnoticedFaultForAnotherTry(t *testing.T) {
	d := inDrillAt(t, "zevenbergen", 2, lesson.Guided, image.Pt(160, 45), "power")
	d.press("my4", "mj")
	d.beats(5000, 60)
	d.sees("time ran out", "What failed is not named here")
	d.lacks("Power failure")
	d.lacks("power supply")
	if d.press("Enter"); !d.viewer.Frame().Lesson.Routine.Delegated {
		t.Error("the next try has forgotten who sets the routes")
	}
}

func TestADrillIsPassedWithItsRoutineLeftToTheComputer(t *testing.T) {
	d := inDrillAt(t, "lage-zwaluwe", 1, lesson.Guided, image.Pt(120, 30), "crossing ahob 13.5", "points 265 detection")
	d.press("mj")
	d.sees("The computer sets the routine routes")
	for ; d.viewer.Frame().Lesson.Outcome == lesson.Running; d.beats(1, 30) {
		if d.lacks("needs its next route"); d.viewer.Frame().Counsel != nil {
			d.followHint()
		}
	}
	d.sees("Passed. Score: 100")
	d = inLesson(t, "first-route", lesson.Guided)
	d.press("Enter", ":autoroutes on", "Enter")
	d.sees("Only a drill leaves its routine")
}

func TestFaultsAreCombinedInTheDrillMenu(t *testing.T) {
	d := atPost(t, "zevenbergen", 80, 24)
	d.press("m53", "at once", "Enter", "power fail", "Enter", "does not warn", "Enter")
	d.sees("Zevenbergen: power failure", "Start with these 2")
	d.press("Enter")
	d.sees("Drill at")
	if l := d.viewer.Frame().Lesson; !strings.Contains(l.Name, "power Zevenbergen + crossing") || !l.Routine.Delegated {
		t.Errorf("the drill is %s, with %+v", l.Name, l.Routine)
	}
}
