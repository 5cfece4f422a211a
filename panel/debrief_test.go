package panel

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/layouts"
)

func TestTheDebriefingTellsFourPartsAndStartsTheDrillForWhoeverMay(t *testing.T) {
	d := atPost(t, "zevenbergen", 80, 24)
	d.press(":timetable off", "Enter", ":fault points 21 detection", "Enter", ":wait 6m", "Enter", "md")
	d.sees("[p] Reporting a storing (1×, −25): tco drill zevenbergen", "p drill the weakest duty", "try that mistake's moment again")
	d.press("Space")
	d.sees("What could be seen: ", "What was done: ", "What came of it: ", "The right way: ")

	trainee := d.join(layouts.Dutch, asTrainee)
	trainee.press("md")
	trainee.sees("Wat te oefenen", "Wat te zien was")
	if trainee.press("p"); strings.Contains(trainee.text(), "[p]") || d.viewer.Frame().Lesson != nil {
		t.Errorf("a trainee in a class is offered the drill:\n%s", trainee.text())
	}

	d.press("p")
	if l := d.viewer.Frame().Lesson; l == nil || l.Mode != lesson.Guided || !strings.Contains(l.Source.Text, "fault points 21 detection") {
		t.Errorf("the drill has not started:\n%s", d.text())
	}
}

func TestTheEndCardCountsTheMistakesThatItHasNoRoomFor(t *testing.T) {
	d := inLesson(t, "first-route", lesson.Exam)
	d.press("Enter")
	for _, points := range []string{"121", "123", "231", "233", "245", "261", "265"} {
		d.press(":call technician points "+points, "Enter")
	}
	d.beats(200, 60)
	count := len(d.viewer.Frame().Mistakes)
	d.sees("Mistakes: "+strconv.Itoa(count)+",", strconv.Itoa(count-5)+" before them (serious: 0; points: "+strconv.Itoa(5*(count-5))+")")
}

func TestATableauIsCroppedToItsPlaceWhichIsMarked(t *testing.T) {
	snapshot := atPost(t, "lage-zwaluwe", 160, 45).viewer.Frame().Snapshot
	draw := func(kind interlocking.RefKind, name string) string {
		return string(ScenePicture(snapshot, interlocking.Ref{Kind: kind, Name: name}))
	}
	points := draw(interlocking.APoints, "265")
	letters := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(points, "")
	if !strings.Contains(points, `class="place"`) || !strings.Contains(letters, "265") || strings.Contains(letters, "121") {
		t.Errorf("the points are not marked, or the rest is not cut off: %s", letters)
	}
	if !strings.Contains(draw(interlocking.AStation, "Lage Zwaluwe"), `class="place"`) || draw(interlocking.AStation, "CVL-post") != "" {
		t.Error("a station must be marked, and one without track left out")
	}
}
