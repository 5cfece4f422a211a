package journal

import (
	"encoding/json"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tco/layouts"
	"tco/layouts/source"
)

// Kind is a kind of record.
type Kind string

// The kinds of record. A command has none.
const (
	Command Kind = ""
	Opened  Kind = "opened"
	Closed  Kind = "closed"
	File    Kind = "file"
	Event   Kind = "event"
	Mistake Kind = "mistake"
	Verdict Kind = "verdict"
	Train   Kind = "train"
	Trace   Kind = "trace"
	Differs Kind = "differs"
	Duty    Kind = "duty"
	Fault   Kind = "fault"
	Help    Kind = "help"
	Pause   Kind = "pause"
	Panel   Kind = "panel"
	Seal    Kind = "seal"
	// Turn gives the place of a post's next actions among those of the other posts in the same tick.
	Turn Kind = "turn"
)

var kinds = []Kind{Opened, Closed, File, Event, Mistake, Verdict, Train, Trace, Differs, Duty, Fault, Help, Pause, Panel, Seal, Turn}

// Line is a command, or a record: `journal KIND MOMENT CONTENT`.
type Line struct {
	Pos  source.Pos
	Kind Kind
	// Text is the command, or the record's moment and content.
	Text string
	// Start and End are offsets in the file.
	Start, End int
}

// Lines walks through a script or a journal, up to a torn end.
func Lines(file source.File) iter.Seq[Line] {
	text, format := Whole(file.Text), FormatOf(file.Text)
	return func(yield func(Line) bool) {
		line := Line{Pos: source.Pos{File: file.Name}}
		for whole := range strings.Lines(text) {
			line.Pos.Line++
			line.Start, line.End = line.End, line.End+len(whole)
			line.Kind, line.Text = classify(strings.TrimSuffix(whole, "\n"), format)
			if !yield(line) {
				return
			}
		}
	}
}

func classify(text string, format Format) (Kind, string) {
	if format == Checked && (strings.HasPrefix(text, "note ") || strings.HasPrefix(text, "try note ")) {
		return Command, joinNote(text)
	}
	rest, marked := strings.CutPrefix(text, "journal ")
	kind, rest, _ := strings.Cut(rest, " ")
	if marked && format >= Recorded && slices.Contains(kinds, Kind(kind)) {
		return Kind(kind), rest
	}
	return Command, text
}

// joinNote migrates a note of format 1, which quoted each word by itself.
func joinNote(line string) string {
	verb, text, _ := strings.Cut(line, "note ")
	var parts []string
	for words := source.Split(text); words.More(); {
		parts = append(parts, words.Word(source.WantKeyword))
	}
	joined := verb + "note " + source.Quote(strings.Join(parts, " "))
	if strings.HasSuffix(line, ByLesson) {
		return joined + ByLesson
	}
	return joined
}

// Moment is a railway's time, written as 08:05:30.1. After the first midnight the hours go on from 24.
type Moment layouts.Tick

func (m Moment) String() string {
	t := layouts.Tick(m) - layouts.Day
	return fmt.Sprintf("%02d:%02d:%02d.%d", t/layouts.Hour, t%layouts.Hour/layouts.Minute, t%layouts.Minute/layouts.Second, int(t%layouts.Second))
}

// MarshalText is part of encoding.TextMarshaler.
func (m Moment) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText is part of encoding.TextUnmarshaler.
func (m *Moment) UnmarshalText(text []byte) error {
	var hours, minutes, seconds, tenths uint32
	if _, err := fmt.Sscanf(string(text), "%d:%2d:%2d.%1d", &hours, &minutes, &seconds, &tenths); err != nil {
		return fmt.Errorf("%.20q is not a time such as 08:05:30.1", text)
	}
	clock := layouts.Tick(hours)*layouts.Hour + layouts.Tick(minutes)*layouts.Minute + layouts.Tick(seconds)*layouts.Second
	*m = Moment(layouts.Day + clock + layouts.Tick(tenths))
	return nil
}

func record(kind Kind, at layouts.Tick, content string) string {
	return "journal " + string(kind) + " " + Moment(at).String() + " " + content + "\n"
}

func encode[T any](content T) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(content); err != nil {
		panic(err) // records are plain data
	}
	return strings.TrimSpace(text.String())
}

// Write returns the line of a record whose content is JSON.
func Write[T any](kind Kind, at layouts.Tick, content T) string {
	return record(kind, at, encode(content))
}

// Decode reads what Write has written.
func Decode[T any](line Line) (at layouts.Tick, content T, err error) {
	at, text, err := line.split()
	if err == nil {
		err = line.Damaged(Unmarshal(text, &content))
	}
	return at, content, err
}

var escape = regexp.MustCompile(`\\(u[[:xdigit:]]{4}|.)`)

// Unmarshal reads JSON from a user's file. None of its strings can steer a terminal afterwards.
func Unmarshal[T any](text string, content *T) error {
	if text = source.Printable(text); strings.Contains(text, `\`) {
		text = escape.ReplaceAllStringFunc(text, func(escaped string) string {
			if plain, err := strconv.Unquote(`"` + escaped + `"`); err == nil && source.Printable(plain) != plain {
				return source.Printable(plain)
			}
			return escaped
		})
	}
	return json.Unmarshal([]byte(text), content)
}

func (line Line) split() (at layouts.Tick, content string, err error) {
	var moment Moment
	clock, content, _ := strings.Cut(line.Text, " ")
	err = moment.UnmarshalText([]byte(clock))
	return layouts.Tick(moment), content, line.Damaged(err)
}

// Damaged makes a cause, unless it is nil, the problem of this line.
func (line Line) Damaged(cause error) error {
	if cause == nil {
		return nil
	}
	return source.Problem{Pos: line.Pos, What: fmt.Sprintf("this %s record is damaged: %v", line.Kind, cause)}
}
