package panel

import (
	"testing"
	"time"

	"tco/interlocking/lesson"
)

func (d *desk) commands(lines ...string) {
	for _, line := range lines {
		d.press(":"+line, "Enter")
	}
}

func TestATelephoneCallLeadsToAFormAndItsReadBack(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.commands("timetable off", "remove 1533", "train 7 before 262", "wait 125s")
	d.press("c")
	d.sees("On the line: train 7", "This is train 7, on track c at km 15.", "waits at signal 262", "Report signal 262")
	d.press("2")
	d.sees("The signal ahead shows stop")
	d.press("5", "p", "264", "Enter", "Enter")
	d.sees("Read back: “Train 7, lastgeving STS: I pass signal 264")
	d.press("Esc")
	d.sees("You hung up without confirming")
	d.expect("readback none and not train 7 holds STS")
	d.press("c", "1", "7", "Enter", "6", "a", "Enter", "2", "1")
	d.expect("train 7 holds STS")
	d.lacks("On the line")
}

func TestTheTelephoneFormsCanBeChanged(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.commands("hints off", "timetable off", "remove 1533", "train 7 before 308")
	d.press("c", "1", "7", "Enter", "6", "Enter")
	d.sees("Tick an order first", "[ ] STS: pass signal 308", "[ ] OVW at aob 14.8")
	d.press("v", "1", "2", "3", "12.5", "Enter", "4", "2", "5", "6")
	d.click("OVW at another crossing", "aki 1.0", "Read it to the driver")
	d.sees("aki 1.0", "at most 20 km/h", "14.900–12.500")
	d.lacks("aob 14.8,")
	d.click("Right")
	d.expect("train 7 holds VR and train 7 holds OVW")
}

func TestTheTelephoneGivesTheSpeedBack(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press("+++", "c")
	d.sees(" 1x")
	before := d.viewer.Frame().Now
	if d.run.Beat(); d.shift.Sim().Now() != before+1 {
		t.Error("the clock is not at 1x")
	}
	d.press("Esc")
	d.sees("10x")
	d.commands(`ring shunter "One"`, `ring shunter "Two"`)
	d.press("c", "c")
	d.sees(" 1x", "“Two”")
	d.press("n122", "Enter", "126", "Enter")
	d.sees("10x")
	d.expect("route 122 set")
}

func TestAFaultIsReportedByTelephoneWithItsSymptom(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.commands("hints off", "fault track Lzw-RS km 19.8 occupied", "train 7 before P612", "order 7 PASS", "wait until phone ringing within 5m")
	d.press("c")
	d.click("to the technician", "Section falsely occupied")
	d.sees("On my way")
	d.commands("fault points 265 detection")
	d.press("c", "6", "points 265", "Enter", "2")
	d.commands("wait 10m")
	d.expect("not fault points 265 detection and not fault track Lzw-RS km 19.8 occupied")
}

func TestATrackIsGrantedAndTakenBackByTelephone(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.commands("timetable off", "remove 1533")
	d.press("f", "8", "2", "track 4", "Enter", "c")
	d.sees("May we have track 4 out of service for 20 min?")
	d.press("0", "c", "7", "1", "Enter")
	d.sees("ours until 08:20")
	d.press("1")
	d.commands("wait 20m")
	d.press("c", "1")
	d.expect("works track 4 none")
}

func TestAStrandedTrainIsFetchedByTelephone(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.commands("timetable off", "remove 1533", "train 1 before 308", "fault train 1", "train 9 before 262 length 20", "route BS 262 track 3",
		"wait until train 9 because train-behind-vehicle within 5m", "answer")
	d.press("c", "1", "9", "Enter", "1")
	d.click("Couple to what is ahead", "Understood")
	d.commands("wait until phone ringing within 2m")
	d.press("c")
	d.sees("has coupled")
	d.click("Change ends", "Drive on")
	d.commands("route NORM 280 track c", "wait until train 9 on track c within 5m")
	d.expect("train 9 length 120 and train 9 on track c and not accident")
}

func TestDigitsInAListTypeTheNumber(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.commands("halt 1533")
	d.press("c", "1", "1533", "Enter")
	d.sees("Train 1533", "Stop and wait")
	if !d.shift.Sim().Journey("1533").Train.Halted() {
		t.Error("typing its number has sent the train on")
	}
	d.press("Esc", "Esc", "Esc", "c", "2", "Enter", "26", "Enter")
	d.sees("points 261", "points 263") // there are no points 26, so Enter has chosen none
	d.press("5", "Enter")
	d.sees("Points 265")
}

func TestFailedPointsTakeTwentyKeysUpToTheSTS(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.commands("hints off", "timetable off", "remove 1533", "train 7 before 262", "fault points 265 detection", "route NORM 262 track 3", "wait 10s")
	lie := d.viewer.Frame().Locks[0].Route.Needs(d.shift.Sim().Field.Faults()[0].Points).String()
	before, after := []string{"c", "w", "2", "6", "5", "Enter", "2", lie}, []string{"c", "k", "l", "a", "Enter", "1"}
	d.press(before...)
	d.sees("On my way")
	d.commands("wait until phone ringing within 2m")
	d.press(after...)
	d.sees("Points 265: reported 08:00", "Crank in points 265", "Keys 26")
	d.commands("wait until train 7 on track 3 within 3m")
	d.expect("reported points 265 and not accident")
	if keys, mistakes := len(before)+len(after), d.viewer.Frame().Mistakes; keys > 20 || len(mistakes) > 0 {
		t.Errorf("%d keys, with %v", keys, mistakes)
	}
}

func TestTheKeepersQuestionHasItsAnswers(t *testing.T) {
	d := inLesson(t, "dordrecht-bridge", lesson.Guided)
	d.press("Enter", "c")
	d.click("No, not now")
	d.sees("I will ask again")
	d.beats(2990, 1)
	d.expect("switch Brug vast and phone silent")
	d.beats(20, 1)
	d.press("c")
	d.click("Yes, and work Brug")
	d.expect("switch Brug vrij")
}

func TestEverythingSaidIsAcknowledgedAndLogged(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("c", "1", "1533", "Enter", "4")
	d.sees("Train 1533 says: “I stop, and wait for your word”", "In force", "Train 1533 is halted")
	d.press("c", "4", "Breda: hold", "Enter")
	d.sees("Breda holds its trains")
	d.panes.openLog()
	d.Update(nil)
	d.sees("I stop, and wait for your word", "Breda holds all")
}

func TestACallGoesOnRinging(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.commands(`ring shunter "One"`)
	for _, c := range []struct {
		after time.Duration
		bells int
	}{{3 * time.Second, 1}, {4 * time.Second, 2}} {
		if d.ringOn(d.rangAt.Add(c.after)); d.bells != c.bells {
			t.Errorf("after %v it has rung %d times", c.after, d.bells)
		}
	}
}

func TestAnAlarmSlowsTheClock(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press("+++")
	d.sees("10x")
	d.commands("fault power", "wait 1s")
	d.sees(" 1x")
}
