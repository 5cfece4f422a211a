package shift

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// past is a stored journal, or the start of one. Once it has been played it never changes.
type past struct {
	file source.File
	// written is the time that its lines come to, and end the time up to which it holds.
	written, end layouts.Tick
	// actions counts the user's, and timetables those that it carries.
	actions, timetables int
	verdicts            []datedVerdict
	mistakes            []Mistake
	inLesson            bool
	// first is the first sitting, with the first trainee that any names. Practice is true if any says so.
	first      *journal.Sitting
	practice   bool
	difference *Difference
}

type datedVerdict struct {
	at layouts.Tick
	verdictRecord
}

// Difference says from when a replay goes otherwise than the shift did.
type Difference struct {
	At layouts.Tick
	// Anew is true if the journal had no records, so that what follows has had to be worked out again.
	Anew bool
	// ResultStands is true if the outcome and the score then come from a stored result.
	ResultStands bool
}

type differsRecord struct {
	ResultStands bool `json:"result_stands,omitempty"`
}

// Text explains the difference.
func (d *Difference) Text(p *wording.Phrases) string {
	if d.ResultStands {
		return p.Say("script.replay-differs-anew", d.At.Clock()) + " " + p.Say("script.result-stands")
	}
	if d.Anew {
		return p.Say("script.replay-differs-anew", d.At.Clock())
	}
	return p.Say("script.replay-differs", d.At.Clock())
}

// Difference returns where playing the shift's journal first differs from what happened, or nil.
func (s *Shift) Difference() *Difference {
	if s.recorder.past == nil {
		return nil
	}
	return s.recorder.past.difference
}

// readPast reads a journal up to a time.
func readPast(file source.File, end layouts.Tick) (*past, error) {
	var (
		clock journal.Clock
		size  int
	)
	p := &past{}
	for line := range journal.Lines(file) {
		clock.Pass(line)
		if clock.Now() > end && strings.HasPrefix(line.Text, "wait ") {
			break
		}
		if err := p.take(line); err != nil {
			return nil, err
		}
		size, p.written = line.End, clock.Now()
	}
	p.file, p.end = source.File{Name: file.Name, Text: file.Text[:size]}, p.written
	return p, nil
}

func (p *past) take(line journal.Line) error {
	switch line.Kind {
	case journal.Verdict:
		at, record, err := journal.Decode[verdictRecord](line)
		record.Outcome = lesson.Outcome(source.Printable(string(record.Outcome)))
		p.verdicts = append(p.verdicts, datedVerdict{at, record})
		return err
	case journal.Mistake:
		at, record, err := journal.Decode[mistakeRecord](line)
		p.mistakes = append(p.mistakes, Mistake{at, record})
		return err
	case journal.Opened:
		_, sitting, err := journal.Decode[journal.Sitting](line)
		p.first, p.practice = cmp.Or(p.first, &sitting), p.practice || sitting.Practice
		p.first.Trainee = cmp.Or(p.first.Trainee, source.Printable(sitting.Trainee))
		return err
	case journal.Differs:
		at, record, err := journal.Decode[differsRecord](line)
		p.differs(Difference{at, true, record.ResultStands})
		return err
	case journal.Command:
		p.inLesson = p.inLesson || strings.HasPrefix(line.Text, "journal lesson ")
	case journal.File:
		if journal.CarriesTimetable(line) {
			p.timetables++
		}
	}
	return nil
}

// differs notes a difference, unless an earlier one is known.
func (p *past) differs(d Difference) {
	if p.difference == nil || d.At < p.difference.At {
		p.difference = &d
	}
}

// until returns the past up to a time, by which the user had done so many actions.
func (p *past) until(end layouts.Tick, actions int) *past {
	earlier, _ := readPast(p.file, end) // all of it has been read before
	earlier.end, earlier.actions, earlier.difference = end, min(actions, p.actions), nil
	if d := p.difference; d != nil && d.At <= end {
		earlier.difference = d
	}
	return earlier
}

func (p *past) verdictAt(now layouts.Tick) Verdict {
	v := Verdict{Score: 100}
	if p.inLesson {
		v.Outcome = lesson.Running
	}
	if count := sort.Search(len(p.verdicts), func(i int) bool { return p.verdicts[i].at > now }); count > 0 {
		v.Outcome, v.Score = p.verdicts[count-1].Outcome, p.verdicts[count-1].Score
	}
	count := sort.Search(len(p.mistakes), func(i int) bool { return p.mistakes[i].At > now })
	v.Mistakes = slices.Clip(p.mistakes[:count])
	return v
}
