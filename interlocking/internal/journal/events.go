package journal

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/wording"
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

// In returns the text in a language.
func (t Text) In(language layouts.Language) string { return layouts.Text(t).In(language) }

// Worded returns what is said in each language.
func Worded(say func(*wording.Phrases) string) Text { return Text(bilingual.Text(say)) }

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
	if ref = refOf(source.Printable(word)); word != "-" && !strings.Contains(word, ":") {
		err = errors.New("expected KIND:NAME, or - for nothing")
	}
	return ref, rest, err
}

func refOf(text string) interlocking.Ref {
	if kind, name, named := strings.Cut(text, ":"); named {
		return interlocking.Ref{Kind: interlocking.RefKind(kind), Name: name}
	}
	return interlocking.Ref{}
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

func happeningOf(e interlocking.Event) happening { return happening{e.At, e.Kind, e.Subject, e.Object} }

// ReadEvent reads what WriteEvent has written.
func ReadEvent(line Line) (e interlocking.Event, err error) {
	at, text, err := line.split()
	if err != nil {
		return e, err
	}
	kind, text, _ := strings.Cut(source.Printable(text), " ")
	subject, text, subjectErr := readRef(text)
	object, text, objectErr := readRef(text)
	e = interlocking.Event{At: at, Kind: interlocking.EventKind(kind), Subject: subject, Object: object}
	if err = cmp.Or(subjectErr, objectErr); err == nil && text != "" {
		var d detail
		err = Unmarshal(text, &d)
		e.Detail = interlocking.Reason{
			Cause: d.Cause, Subject: refOf(d.Subject), Obstacle: refOf(d.Obstacle), Owner: refOf(d.Owner),
			Left: d.Left, Clause: d.Clause, Why: layouts.Text(d.Why),
		}
	}
	return e, line.Damaged(err)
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
	case len(c.expected) > 0 && c.expected[0].happening == happeningOf(e):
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
