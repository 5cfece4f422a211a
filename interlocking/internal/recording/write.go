package recording

import (
	"fmt"
	"strconv"
	"strings"

	"tco/interlocking/internal/bilingual"
	"tco/layouts"
	"tco/layouts/source"
)

// Way says whose way a lesson shows and suggests.
type Way int

// The ways.
const (
	// Recorded has the recorded deeds for both.
	Recorded Way = iota
	// RecordedWithExpertHints demonstrates those, and lets the expert give the hints.
	RecordedWithExpertHints
	// Experts leaves the recorded deeds out.
	Experts
)

// Text writes the draft as a lesson file.
func (d *Draft) Text(way Way) string {
	var f file
	opening := source.Split(d.opening)
	opening.Skip()
	f.WriteString("# Recorded at the panel. Change the texts as you like, and try it with: tco check FILE\nformat = 2\n")
	f.value("layout", opening.Typed(source.WantKeyword))
	f.value("style", opening.Peek())
	f.value("limit", minutes(d.limit))
	f.text("title", d.title)
	f.text("task", d.task)
	if way == RecordedWithExpertHints {
		f.WriteString("hints = \"expert\" # without this line, the hints follow \"do\"\n")
	}
	f.list("allow", d.allow)
	f.list("setup", d.setup)
	for _, s := range d.steps {
		f.WriteString("\n[[step]]\n")
		if s.unreached && way != Experts {
			s.say, s.done = bilingual.Say("record.meanwhile"), "time "+s.at.Clock()
		}
		if s.remarks != nil {
			s.say = layouts.Text{English: strings.Join(s.remarks, " ")}
		}
		f.text("say", s.say)
		if f.list("cue", s.cue); s.byComputer || way == Experts {
			f.WriteString("expert = true\n")
		} else {
			f.list("do", s.do)
		}
		f.value("done", s.done)
	}
	return f.String()
}

// file is TOML as a person would lay it out, which an encoder does not.
type file struct{ strings.Builder }

func (f *file) value(key, text string) { fmt.Fprintf(f, "%s = %s\n", key, quote(text)) }

func (f *file) text(key string, t layouts.Text) {
	if t.Dutch == "" {
		f.value(key, t.English)
		return
	}
	f.value(key+".en", t.English)
	f.value(key+".nl", t.Dutch)
}

func (f *file) list(key string, items []string) {
	switch len(items) {
	case 0:
	case 1:
		fmt.Fprintf(f, "%s = [%s]\n", key, quote(items[0]))
	default:
		f.WriteString(key + " = [\n")
		for _, item := range items {
			f.WriteString("  " + quote(item) + ",\n")
		}
		f.WriteString("]\n")
	}
}

// quote relies on Go and TOML escaping alike, which they do once the control characters are gone.
func quote(text string) string {
	text = source.Printable(text)
	if strings.ContainsAny(text, `"\`) && !strings.Contains(text, "'") {
		return "'" + text + "'"
	}
	return strconv.Quote(text)
}
