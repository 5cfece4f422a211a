// Package chronicle reads what a journal has on record. It plays nothing, so it gives the same in every version of the program.
package chronicle

import (
	"cmp"
	"errors"
	"slices"
	"sort"
	"strings"
	"time"

	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/layouts"
	"tco/layouts/source"
)

// Chronicle is a journal of format 2 or later, up to some time.
type Chronicle struct {
	// File is the text that has been read.
	File source.File
	// Lesson is the name of the lesson, and Mode how it was taken. Both are empty in free play.
	Lesson string
	Mode   lesson.Mode
	// opening is the command that opens its layout.
	opening string
	// Began is the end of a lesson's setup, and Written the time that the lines come to.
	Began, Written layouts.Tick
	Sittings       []Sitting
	// Closed is when the last sitting ended. It is zero for a journal that is torn, or still being written.
	Closed   time.Time
	Actions  []Action
	Verdicts []Verdict
	Mistakes []Mistake
	Duties   []Duty
	Faults   []Fault
	Pauses   []Pause
	Differs  *Differs
	// Timetables counts those that it carries.
	Timetables int

	help *Help
	// misdated is true if a sitting claims an older format than it has, which needs no seal.
	misdated bool
	// end is nil until a lesson has ended.
	end *ending
}

// Sitting is a stretch of work.
type Sitting struct {
	At layouts.Tick
	journal.Sitting
}

// Action is a command that was given.
type Action struct {
	At                layouts.Tick
	Text              string
	Refused, ByLesson bool
}

// ending is the verdict that ends a lesson, and how much there was on record by then.
type ending struct {
	Verdict
	sittings, actions, mistakes int
	// line is the verdict's own, and next the one after it, which should be its seal.
	line, next journal.Line
}

// Read reads a journal up to a time.
func Read(file source.File, until layouts.Tick) (*Chronicle, error) {
	var (
		clock journal.Clock
		size  int
	)
	c := &Chronicle{}
	for line := range journal.Lines(file) {
		if clock.Pass(line); clock.Now() > until && strings.HasPrefix(line.Text, "wait ") {
			break
		}
		if c.end != nil && c.end.line.End == line.Start {
			c.end.next = line
		}
		size, c.Written = line.End, clock.Now()
		if err := c.take(line); err != nil {
			return nil, err
		}
	}
	c.File, c.Began = source.File{Name: file.Name, Text: file.Text[:size]}, cmp.Or(c.Began, c.Written)
	if last := len(c.Sittings); until == layouts.Never && last > 0 && c.inFormat1(last) {
		c.misdated = true // such a sitting is only stored with the one that goes on from it
	}
	return c, nil
}

func (c *Chronicle) take(line journal.Line) (err error) {
	if line.Kind == journal.Help && c.formatOf(len(c.Sittings)) == journal.Recorded { // each later sitting starts with one
		c.misdated = true
	}
	switch line.Kind {
	case journal.Command:
		c.takeCommand(line.Text)
	case journal.Verdict:
		return c.takeVerdict(line)
	case journal.Mistake:
		at, m, err := journal.Decode[Mistake](line)
		if m.At = at; c.end != nil {
			m.Penalty = 0 // the score is fixed
		}
		c.Mistakes = append(c.Mistakes, m)
		return err
	case journal.Duty:
		return c.takeDuty(line)
	case journal.Fault:
		return c.takeFault(line)
	case journal.Pause:
		return c.takePause(line)
	case journal.Help:
		_, c.help, err = journal.Decode[*Help](line)
	case journal.Opened:
		at, sitting, err := journal.Decode[journal.Sitting](line)
		sitting.Format = cmp.Or(sitting.Format, journal.Recorded)
		c.Sittings, c.Closed = append(c.Sittings, Sitting{at, sitting}), time.Time{}
		return err
	case journal.Closed:
		_, sitting, err := journal.Decode[journal.Sitting](line)
		c.Closed = sitting.Date
		return err
	case journal.Differs:
		at, d, err := journal.Decode[Differs](line)
		d.At, c.Differs = at, cmp.Or(c.Differs, &d)
		return err
	case journal.File:
		if journal.CarriesTimetable(line) {
			c.Timetables++
		}
	}
	return err
}

func (c *Chronicle) takeCommand(text string) {
	if c.opening == "" && strings.HasPrefix(text, "layout ") {
		c.opening = text
	}
	if naming, isLesson := strings.CutPrefix(text, "journal lesson "); isLesson {
		words := source.Split(naming)
		c.Lesson, c.Mode = words.Typed(source.WantKeyword), lesson.Mode(source.Printable(words.Word(source.WantKeyword)))
	}
	if c.Sittings == nil || text == "" || text[0] == '#' || strings.HasPrefix(text, "wait ") {
		return
	}
	a := Action{At: c.Written}
	text, a.ByLesson = strings.CutSuffix(text, journal.ByLesson)
	a.Text, a.Refused = strings.CutPrefix(text, "try ")
	c.Actions = append(c.Actions, a)
}

func (c *Chronicle) takeVerdict(line journal.Line) error {
	at, v, err := journal.Decode[Verdict](line)
	v.At, c.Began = at, cmp.Or(c.Began, at)
	// Format 2 went on scoring after the end. Format 1 has its stored result last.
	if c.end != nil && !c.inFormat1(len(c.Sittings)) {
		return err
	}
	if c.Verdicts = append(c.Verdicts, v); v.Over() {
		c.end = &ending{Verdict: v, sittings: len(c.Sittings), actions: len(c.Actions), mistakes: len(c.Mistakes), line: line}
	}
	return err
}

func (c *Chronicle) inFormat1(sitting int) bool { return c.formatOf(sitting) == journal.Checked }

// formatOf returns the format of a sitting. They count from 1.
func (c *Chronicle) formatOf(sitting int) journal.Format {
	if sitting < 1 || sitting > len(c.Sittings) {
		return journal.Recorded
	}
	return c.Sittings[sitting-1].Format
}

// Format returns the one in which the run was begun.
func (c *Chronicle) Format() journal.Format { return c.formatOf(1) }

// FullFrom returns since when duties, calls, faults and the panel are on record. It is Never for a journal of format 2.
func (c *Chronicle) FullFrom() layouts.Tick {
	if at := slices.IndexFunc(c.Sittings, func(s Sitting) bool { return s.Format != journal.Recorded }); at >= 0 {
		return c.Sittings[at].At
	}
	return layouts.Never
}

// KeptDuties reports whether duties were being recorded at a time.
func (c *Chronicle) KeptDuties(at layouts.Tick) bool {
	return at >= c.FullFrom() && !c.inFormat1(1) && (c.end == nil || at <= c.end.At)
}

// Witnessed is false for a time at which a run of format 1 was worked out anew, so that its records may never have happened.
func (c *Chronicle) Witnessed(at layouts.Tick) bool {
	return c.Differs == nil || at < c.Differs.At || len(c.Sittings) > 1 && at > c.Sittings[1].At
}

func (c *Chronicle) takeDuty(line journal.Line) error {
	_, d, err := journal.Decode[Duty](line)
	switch {
	case err != nil:
	case d.Name != "":
		c.Duties = append(c.Duties, d)
	default:
		for i, known := range slices.Backward(c.Duties) {
			if known.Number == d.Number {
				c.Duties[i].Standing = d.Standing
				return nil
			}
		}
		return line.Damaged(errors.New("no duty before it has this number"))
	}
	return err
}

func (c *Chronicle) takeFault(line journal.Line) error {
	_, f, err := journal.Decode[Fault](line)
	for i, known := range slices.Backward(c.Faults) {
		if known.Command == f.Command && known.Mended == 0 {
			c.Faults[i] = f
			return err
		}
	}
	c.Faults = append(c.Faults, f)
	return err
}

// VerdictAt returns how the run stood at a time, and the mistakes until then.
// A lesson that is over has its one score: what is left when the computer's share of the time has come off.
func (c *Chronicle) VerdictAt(now layouts.Tick) (Verdict, []Mistake) {
	v := c.workedAt(now)
	if v.Over() {
		v.Score = c.Earned(v.Score, v.At)
	}
	count := sort.Search(len(c.Mistakes), func(i int) bool { return c.Mistakes[i].At > now })
	return v, slices.Clip(c.Mistakes[:count])
}

func (c *Chronicle) workedAt(now layouts.Tick) Verdict {
	if count := sort.Search(len(c.Verdicts), func(i int) bool { return c.Verdicts[i].At > now }); count > 0 {
		return c.Verdicts[count-1]
	}
	if c.Lesson != "" {
		return Verdict{Outcome: lesson.Running, Score: 100}
	}
	return Verdict{Score: 100}
}

// Last returns the last verdict, with the score as it was before the computer's share came off.
func (c *Chronicle) Last() Verdict { return c.workedAt(layouts.Never) }

// Trainee returns the first whom any sitting names.
func (c *Chronicle) Trainee() (name string) {
	for _, s := range c.Sittings {
		name = cmp.Or(name, s.Trainee)
	}
	return name
}

// Practice reports whether the run was rewound, resumed or taken over before its lesson ended.
func (c *Chronicle) Practice() bool {
	sittings := c.Sittings
	if c.end != nil {
		sittings = sittings[:c.end.sittings]
	}
	return slices.ContainsFunc(sittings, func(s Sitting) bool { return s.Practice })
}
