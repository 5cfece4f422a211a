package panel

import (
	"image"
	"testing"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

func onBusyDay(t *testing.T, size image.Point) *desk {
	s, err := shift.Start(shift.Plan{Layout: "dordrecht", Timetable: "busy"}, wording.For(layouts.English))
	d := newDesk(t, s, err, t.TempDir(), size)
	t.Cleanup(d.run.Close)
	return d
}

// 100 is due at 07:16, and 5103 on track 3b at 07:17.
func TestTheGraphShowsAConflictThatAnotherTrackSolves(t *testing.T) {
	d := onBusyDay(t, image.Pt(160, 45))
	d.press("=")
	d.sees("Tracks ahead", "no conflicts", "5103─")
	d.click("5103─")
	d.sees("5103: in place of track 3b", "Track 2b", "free")
	d.press("Esc", ":plan 100 track 3b", "Enter")
	d.sees("conflict at 07:1", "on track 3b", "!100", "!5103")
	d.press("l", "t", "100 →", "Enter")
	d.sees("100: in place of track 3b")
	d.click("Track 2b")
	d.sees("no conflicts")
	d.press("=")
	d.lacks("Tracks ahead")
}

func TestTheGraphMovesOnWithTheClockAndShowsADelay(t *testing.T) {
	d := onBusyDay(t, image.Pt(80, 24))
	d.press("=")
	d.sees("07:05", "no conflicts")
	d.beats(120, 60) // nobody sets a route
	d.lacks("07:05")
	d.sees("conflict at")
}

func TestTheMenuOffersPostDayTimeAndDifficulty(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("m", "7", "1")
	d.click("Zevenbergen")
	d.press("2")
	d.click("Night (invented)")
	d.sees("23:00")
	d.press("3")
	d.click("02:00")
	d.press("4", "3")
	d.sees("Zevenbergen", "Night (invented)", "02:00", "Hard")
	d.press("Enter")
	d.sees("tco Zevenbergen", "02:00:00", "44205")
	d.press(":dispatcher expert", "Enter", ":wait 3h", "Enter", ":show summary", "Enter")
	d.sees("faults: ")
	d.lacks("faults: 0")
}

func TestTheHintsPutADerailerBack(t *testing.T) {
	d := atPost(t, "roosendaal", 160, 45)
	d.press(":timetable off", "Enter", ":train 1 before 88 length 40", "Enter", ":route NORM 88 track Bv", "Enter")
	d.press(":wait until train 1 on track Bv within 5m", "Enter", ":wait 10s", "Enter")
	d.sees("Derailer St73 must be put back")
}
