package shift_test

import (
	"testing"

	"tco/interlocking/lesson"
)

func TestPointsThatFreeThemselvesAreNobodysMistake(t *testing.T) {
	l, err := lesson.Load("zevenbergen-power-failure")
	if err != nil {
		t.Fatal(err)
	}
	s := startLesson(t, l, lesson.Exam)
	play(t, s, "turn 510 up", "turn 511 up", "turn 512 up", "turn 521 up", "turn 530 up", "wait 5s",
		"expect fault power", "crank 10 +", "switch STROOMVOORZIENING STORING", "call technician power", "wait 10m5s",
		`expect not fault power and points 10 cranked and lamp "WISSELS VRIJMAKEN" off`)
	if got := mistakes(s); got != nil {
		t.Errorf("mistakes %v; want none", got)
	}
}
