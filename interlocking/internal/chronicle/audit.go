package chronicle

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"

	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/layouts"
)

// mostLateness is all that late trains could cost in format 2, which did not record it.
const mostLateness = 40

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}

// SealOf returns the line that follows the verdict with which a lesson ends. It sums up all the text before it.
// It shows an edit, and is no signature: whoever takes the trouble can work it out anew.
func SealOf(text string, at layouts.Tick) string {
	return journal.Write(journal.Seal, at, digest(text))
}

// Seal says whether a journal is as it was written.
type Seal int

// The states of a seal.
const (
	// Unsealed is a run that has not ended, is of an older format, or is torn just there.
	Unsealed Seal = iota
	Intact
	Broken
)

// Seal checks the text up to the lesson's end.
func (c *Chronicle) Seal() Seal {
	if c.misdated {
		return Broken
	}
	if c.end == nil || c.end.next.End == 0 || c.end.next.Kind != journal.Seal && c.formatOf(c.end.sittings) < journal.Filmed {
		return Unsealed
	}
	if next, text := c.end.next, c.File.Text; text[next.Start:next.End] == SealOf(text[:next.Start], c.end.At) {
		return Intact
	}
	return Broken
}

// Counted lists the mistakes that were made before the lesson ended.
func (c *Chronicle) Counted() []Mistake {
	if c.end == nil {
		return c.Mistakes
	}
	return c.Mistakes[:c.end.mistakes]
}

// Follows reports whether the verdict of a lesson that is over follows from the journal's mistakes.
func (c *Chronicle) Follows() bool {
	if c.end == nil || c.inFormat1(c.end.sittings) {
		return true
	}
	left, serious := 100, false
	for _, m := range c.Counted() {
		left, serious = left-max(m.Penalty, 0), serious || m.Serious
	}
	least, most := left-mostLateness, left
	if c.formatOf(c.end.sittings) >= journal.Filmed {
		least, most = left-c.end.Lateness, left-max(c.end.Lateness, 0)
	}
	// Mistakes only add up, but lateness is a share of the trains, and can fall again.
	wasWorse := func(earlier Verdict) bool { return earlier.Score+earlier.Lateness < least+c.end.Lateness }
	switch v := c.end; {
	case v.Score < least, v.Score > max(most, 0), v.Outcome == lesson.Passed && serious:
		return false
	case v.Outcome == lesson.Passed && slices.ContainsFunc(c.Verdicts, wasWorse):
		return false
	}
	return true
}

// Attempt knows one go at a lesson by its content, whatever its file is called and wherever it was made.
type Attempt struct {
	// origin is who began which lesson when. A resumed journal has it in common with the one that it goes on from.
	origin   string
	actions  []Action
	practice bool
}

// Attempt returns the journal's, up to the end of its lesson.
func (c *Chronicle) Attempt() Attempt {
	a := Attempt{origin: fmt.Sprintf("%q %s %q", c.Lesson, c.Mode, c.Trainee()), practice: c.Practice()}
	if len(c.Sittings) > 0 && !c.inFormat1(1) { // which has a date only in its name
		a.origin += fmt.Sprint(" ", c.Sittings[0].Date.Unix(), " ", c.opening) // which tells the seats of one lesson apart
	}
	a.actions = slices.DeleteFunc(slices.Clone(c.untilTheEnd()), func(a Action) bool { return a.ByLesson })
	return a
}

// ID is the same for two copies of an attempt. Up to its dash it is the same for all that has one origin.
func (a Attempt) ID() string {
	text := strconv.AppendBool(nil, a.practice)
	for _, action := range a.actions {
		text = fmt.Appendf(text, "\n%d %s", int64(action.At), action.Text)
	}
	return digest(a.origin)[:12] + "-" + digest(string(text))[:20]
}

// LeadsTo reports whether another is this attempt, or goes on from it.
func (a Attempt) LeadsTo(other Attempt) bool {
	return a.origin == other.origin && len(a.actions) <= len(other.actions) && slices.Equal(a.actions, other.actions[:len(a.actions)])
}
