package journal

import (
	"errors"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/source"
)

// WriteEvent returns the line of an event: its kind, subject and object, and any detail as JSON.
func WriteEvent(e interlocking.Event) string {
	content := string(e.Kind) + " " + refWord(e.Subject) + " " + refWord(e.Object)
	if d := e.Detail; d != (interlocking.Reason{}) {
		content += " " + encode(detail{d.Cause, refText(d.Subject), refText(d.Obstacle), refText(d.Owner), d.Left, d.Clause, Text(d.Why)})
	}
	return record(Event, e.At, content)
}

type detail struct {
	Cause    interlocking.Cause `json:"cause,omitempty"`
	Subject  string             `json:"subject,omitempty"`
	Obstacle string             `json:"obstacle,omitempty"`
	Owner    string             `json:"owner,omitempty"`
	Left     layouts.Tick       `json:"ticks_left,omitempty"`
	Clause   layouts.Clause     `json:"bvs,omitempty"`
	Why      Text               `json:"why,omitzero"`
}

// Text is layouts.Text as a record has it.
type Text struct {
	English string `json:"en"`
	Dutch   string `json:"nl,omitempty"`
}

// In returns the text in a language, fit for a terminal.
func (t Text) In(language layouts.Language) string {
	return source.Printable(layouts.Text(t).In(language))
}

func refText(r interlocking.Ref) string {
	if r == (interlocking.Ref{}) {
		return ""
	}
	return string(r.Kind) + ":" + r.Name
}

func refWord(r interlocking.Ref) string {
	text := refText(r)
	switch quoted := strconv.Quote(text); {
	case text == "":
		return "-"
	case strings.Contains(text, " ") || len(quoted) != len(text)+2:
		return quoted
	}
	return text
}

func readRef(text string) (ref interlocking.Ref, rest string, err error) {
	word, rest, _ := strings.Cut(text, " ")
	if quoted, err := strconv.QuotedPrefix(text); err == nil {
		word, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		rest = strings.TrimPrefix(text[len(quoted):], " ")
	}
	kind, name, named := strings.Cut(word, ":")
	switch {
	case named:
		ref = interlocking.Ref{Kind: interlocking.RefKind(kind), Name: name}
	case word != "-":
		err = errors.New("expected KIND:NAME, or - for nothing")
	}
	return ref, rest, err
}

// happening is what a replay must repeat of an event. The detail only explains it.
type happening struct {
	at              layouts.Tick
	kind            interlocking.EventKind
	subject, object interlocking.Ref
}

type recordedEvent struct {
	happening
	line int
}

func readEvent(line Line) (e recordedEvent, err error) {
	at, text, err := line.split()
	if err != nil {
		return e, err
	}
	kind, text, _ := strings.Cut(text, " ")
	subject, text, subjectErr := readRef(text)
	object, _, objectErr := readRef(text)
	if subjectErr != nil {
		objectErr = subjectErr
	}
	return recordedEvent{happening{at, interlocking.EventKind(kind), subject, object}, line.Pos.Line}, line.damaged(objectErr)
}

// Difference is where a replay first departs from its journal.
type Difference struct {
	At  layouts.Tick
	Pos source.Pos
}

// Comparison follows a replay beside the events of its journal.
type Comparison struct {
	expected []recordedEvent
	// end is the journal's last moment and line.
	end   Difference
	first *Difference
	// Surplus holds the events of that moment that the journal lacks, as it does if it is torn there.
	Surplus []interlocking.Event
}

// Happened takes the replay's next event.
func (c *Comparison) Happened(e interlocking.Event) {
	switch {
	case c.first != nil:
	case len(c.expected) > 0 && c.expected[0].happening == happening{e.At, e.Kind, e.Subject, e.Object}:
		c.expected = c.expected[1:]
	case len(c.expected) > 0:
		c.differ(min(e.At, c.expected[0].at), c.expected[0].line)
	case e.At < c.end.At:
		c.differ(e.At, c.end.Pos.Line)
	case e.At == c.end.At:
		c.Surplus = append(c.Surplus, e)
	}
}

func (c *Comparison) differ(at layouts.Tick, line int) {
	c.first = &Difference{at, source.Pos{File: c.end.Pos.File, Line: line}}
}

// Before returns the first difference, given that the replay has had all its events from before a time. Nil is none.
func (c *Comparison) Before(now layouts.Tick) *Difference {
	if c.first == nil && len(c.expected) > 0 && c.expected[0].at < now {
		c.differ(c.expected[0].at, c.expected[0].line)
	}
	return c.first
}
