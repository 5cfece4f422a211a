package main

import (
	"encoding/json"
	"io"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// eventLine is an event as `run --json` prints it. docs/scripts.md lists its fields, which later releases only add to.
type eventLine struct {
	File string `json:"file,omitempty"`
	Post string `json:"post,omitempty"`
	Time string `json:"time"`
	// Seconds counts from the midnight before the start.
	Seconds     float64                `json:"seconds"`
	Kind        interlocking.EventKind `json:"kind"`
	Subject     string                 `json:"subject"`
	SubjectKind interlocking.RefKind   `json:"subject_kind,omitempty"`
	Object      string                 `json:"object,omitempty"`
	ObjectKind  interlocking.RefKind   `json:"object_kind,omitempty"`
	Reason      interlocking.Cause     `json:"reason,omitempty"`
	Text        string                 `json:"text"`
	Violation   bool                   `json:"violation,omitempty"`
	Incident    bool                   `json:"incident,omitempty"`
	Causes      []eventLine            `json:"causes,omitempty"`
}

// eventLog prints what happens in one script. A nil one prints nothing.
type eventLog struct {
	file     string
	out      *json.Encoder
	err      error
	printers []*eventPrinter
}

func newEventLog(w io.Writer, file string) *eventLog {
	log := &eventLog{file: file, out: json.NewEncoder(w)}
	log.out.SetEscapeHTML(false)
	return log
}

// eventPrinter is its part for one post, which has a name only in a railway.
type eventPrinter struct {
	*eventLog
	post    string
	session *script.Session
}

func (l *eventLog) follow(post string, session *script.Session) {
	if l != nil {
		p := &eventPrinter{l, post, session}
		l.printers, session.Watchers = append(l.printers, p), append(session.Watchers, p)
	}
}

func (p *eventPrinter) line(e interlocking.Event) eventLine {
	return eventLine{
		Time: e.At.Clock(), Seconds: float64(e.At-layouts.Day) / float64(layouts.Second),
		Kind: e.Kind, Subject: e.Subject.Name, SubjectKind: e.Subject.Kind,
		Object: e.Object.Name, ObjectKind: e.Object.Kind, Reason: e.Detail.Cause, Text: p.session.Phrases.Event(e),
	}
}

func (p *eventPrinter) print(line eventLine) {
	if line.File, line.Post = p.file, p.post; p.err == nil {
		p.err = p.out.Encode(line)
	}
}

func (p *eventPrinter) Happened(e interlocking.Event) {
	line := p.line(e)
	if field.IsAccident(e.Kind) {
		mishap := p.session.Sim.Mishap(e)
		line.Incident = mishap.Incident
		for _, cause := range mishap.Causes {
			line.Causes = append(line.Causes, p.line(cause))
		}
	}
	p.print(line)
}

func (*eventPrinter) Acted(script.Statement, interlocking.Reason) {}

func (*eventPrinter) Ticked() {}

func (*eventPrinter) Dozes() bool { return true }

// finish adds the violations, at the first of which a script ends.
func (l *eventLog) finish() error {
	if l == nil {
		return nil
	}
	for _, p := range l.printers {
		if p.session.Monitor == nil || p.post == "" && p.session.Posts() != nil {
			continue
		}
		for _, violation := range p.session.Monitor.Violations() {
			line := p.line(violation)
			line.Violation = true
			p.print(line)
		}
	}
	return l.err
}
