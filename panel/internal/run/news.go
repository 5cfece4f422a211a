package run

import (
	"tco/interlocking/lesson/story"
	"tco/interlocking/shift"
)

// tally counts the things of which one more is news.
type tally struct {
	jumps, sounding, ringing, mistakes, performances int
	buzzing                                          bool
	// alarms counts the buzzers that sound here, and the storingsmelders that show something.
	alarms int
}

func tallyOf(f *Frame, jumps int) tally {
	t := tally{jumps, len(f.Sounding), len(f.Ringing), len(f.Mistakes), f.demo.actions, f.Buzzing, 0}
	for _, b := range f.Buzzers {
		if !b.Outside {
			t.alarms++
		}
	}
	for _, reading := range f.Readings {
		if reading != "IN" && reading != "" {
			t.alarms++
		}
	}
	return t
}

// News is what a viewer has not been told yet.
type News struct {
	// Jumped is true if another railway has taken the place of the one last seen, and NewShift if it is another shift's.
	// What the jump itself has brought is not news.
	Jumped, NewShift bool
	// Bell is true if something has begun to sound, and the viewer has not muted it.
	Bell      bool
	Mistake   *shift.Mistake
	Performed *Performance
	// JournalFailure is why the journal has ceased to be kept.
	JournalFailure error
	// Saved is true if all that had failed has been written after all.
	Saved bool
	Stop  Stop
}

func (f *Frame) newsSince(seen *Frame) News {
	news := News{Jumped: f.tally.jumps != seen.tally.jumps, NewShift: f.shifts != seen.shifts}
	now, known := f.tally, seen.tally
	if news.Jumped {
		known = f.atJump
	}
	if f.post != seen.post {
		return News{Jumped: true, NewShift: true, JournalFailure: f.JournalFailure}
	}
	news.Bell = now.buzzing && !known.buzzing || now.sounding > known.sounding || now.ringing > known.ringing
	if t := f.Telling; t != nil && t.At != t.Chapter(story.Notice) { // while waiting is skipped it would ring without end
		news.Bell = false
	}
	if now.mistakes > known.mistakes && f.May(UseAids) {
		// Of several at once, the last serious one matters most.
		for i := known.mistakes; i < now.mistakes; i++ {
			if news.Mistake == nil || f.Mistakes[i].Serious() || !news.Mistake.Serious() {
				news.Mistake = &f.Mistakes[i]
			}
		}
	}
	if now.performances > known.performances {
		news.Performed = &f.demo.last
	}
	if seen.JournalFailure == nil || news.NewShift {
		news.JournalFailure = f.JournalFailure
	}
	news.Saved = seen.JournalFailure != nil && f.JournalFailure == nil
	if f.stop.serial != seen.stop.serial {
		news.Stop = f.stop
	}
	return news
}
