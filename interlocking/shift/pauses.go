package shift

import (
	"strconv"
	"strings"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/wording"
	"tco/layouts"
)

// NotePause puts on record that a candidate has stopped the clock: with 0 as that begins, and with its real length as it ends.
func (s *Shift) NotePause(lasted layouts.Tick) {
	if r := s.recorder; !r.retracing() {
		r.write(journal.Write(journal.Pause, r.now(), chronicle.Pause{Seconds: lasted.Seconds()}))
		s.Save()
	}
}

// pausesLine says how often the clock was stopped, for how long in all, and when at first.
func (d *Debrief) pausesLine(p *wording.Phrases) string {
	const mostNamed = 8
	var moments []string
	for _, pause := range d.pauses[:min(len(d.pauses), mostNamed)] {
		moments = append(moments, pause.At.Clock())
	}
	if len(d.pauses) > mostNamed {
		moments = append(moments, "…")
	}
	return p.Say("debrief.pauses", strconv.Itoa(len(d.pauses)), minutesAndSeconds(d.paused), strings.Join(moments, ", "))
}
