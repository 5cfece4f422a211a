package shift

import (
	"strings"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/film"
	"tco/interlocking/internal/journal"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// takenBack starts the comment that a rewind leaves of an action.
const takenBack = "# taken back: "

// past is what has been recorded of a run. It is never written again, whatever playing it gives now.
type past struct {
	*chronicle.Chronicle
	// end is the time up to which it holds, and actions counts the user's until then.
	end        layouts.Tick
	actions    int
	mistakes   []Mistake
	difference *Difference
	// undone holds the comments on earlier rewinds that stood beyond its end.
	undone []string
}

// Difference says from when today's logic goes otherwise than the shift did.
type Difference struct {
	At layouts.Tick
	// Anew is true if the journal had no records, so that what follows has had to be worked out again.
	Anew bool
	// ResultStands is true if the outcome and the score then come from a stored result.
	ResultStands bool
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

// readPast reads a journal up to a time, under the newest format so that it can be carried on.
func readPast(file source.File, end layouts.Tick) (*past, error) {
	file.Text = journal.Renewed(file.Text)
	c, err := chronicle.Read(file, end)
	if err != nil {
		return nil, err
	}
	p := &past{Chronicle: c, end: end, mistakes: mistakesOf(c.Mistakes)}
	if end == layouts.Never {
		p.end = c.Written
	}
	if d := c.Differs; d != nil && d.At <= p.end {
		p.differs(Difference{d.At, true, d.ResultStands})
	}
	rest := file.Text[len(c.File.Text):]
	c.File.Text += film.Sequel(rest, c.Written)
	for line := range strings.Lines(rest) {
		if strings.HasPrefix(line, takenBack) {
			p.undone = append(p.undone, line)
		}
	}
	return p, nil
}

// differs notes a difference, unless an earlier one is known.
func (p *past) differs(d Difference) {
	if p.difference == nil || d.At < p.difference.At {
		p.difference = &d
	}
}

func (p *past) verdictAt(now layouts.Tick) Verdict {
	v, mistakes := p.VerdictAt(now)
	return Verdict{v.Outcome, v.Score, p.mistakes[:len(mistakes):len(mistakes)]}
}
