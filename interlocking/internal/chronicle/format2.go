package chronicle

import (
	"slices"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
)

// wordings tells the duties of format 2 by the English words that its mistakes have for them. That format no longer changes.
var wordings = []struct{ has, duty string }{
	{": Acknowledge the failure ", "acknowledge"}, {" to stop and wait. ", "halt"}, {" lastgeving OVW. ", "warn-crossing"},
	{" lastgeving VR. A driver who", "warn-dark"}, {" lastgeving VR. Something", "warn-sighting"}, {": Report ", "report"},
	{" back into service. ", "take-back"}, {": Take the reminder off ", "unremind"}, {": Have the crank taken ", "crank-out"},
	{" to go on. ", "go-on"}, {" back in the middle. ", "key-free"}, {" to send trains again. ", "resume-neighbour"},
	{" needs its next route", "route"}, {" back. ", "acknowledge-return"}, {": Hand ", "hand-over"}, {"", "measure"},
}

// MissedBefore lists the duties that were missed before any were recorded, as the mistakes of format 2 tell of them.
func (c *Chronicle) MissedBefore() (missed []Duty) {
	for _, m := range c.Counted() {
		duty := Duty{Standing: Standing{Missed: true}, About: m.About}
		switch {
		case m.At > c.FullFrom() || c.Format() != journal.Recorded:
			continue
		case m.Rule == lesson.PhoneIgnored:
			duty.Name = Answer
		case m.MissedDuty():
			duty.Name = dutyIn(m.What.English)
		default:
			continue
		}
		missed = append(missed, duty)
	}
	return missed
}

func dutyIn(text string) (name string) {
	for _, w := range slices.Backward(wordings) {
		if strings.Contains(text, w.has) {
			name = w.duty
		}
	}
	return name
}
