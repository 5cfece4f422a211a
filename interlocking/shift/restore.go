package shift

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Restore plays a journal, or any other script, to its end. If it no longer
// goes as it did, the shift stops just before the first difference, and the
// notes say so.
func Restore(file source.File, phrases *wording.Phrases) (s *Shift, notes []string, err error) {
	lines := strings.Split(file.Text, "\n")
	if strings.Contains(file.Text, "\njournal format ") {
		lines = lines[:len(lines)-1] // what follows the last line end was cut off in the writing
	}
	o, head, err := readOpening(file.Name, lines, phrases, &notes)
	if err == nil {
		s, err = open(o, phrases)
	}
	if err != nil {
		return nil, nil, err
	}
	// A lesson's setup has let time pass already; the journal's waits for that are skipped.
	clock := s.recorder.started
	for i := head; i < len(lines); i++ {
		if strings.HasSuffix(lines[i], byLesson) {
			continue
		}
		st, err := s.Session.Parse(lines[i])
		if err == nil && st.Wait > 0 && st.Until == nil {
			for clock += st.Wait; s.Sim().Now() < clock; {
				s.Step()
			}
			continue
		}
		if err == nil {
			err = s.Session.Do(st)
		}
		if err != nil {
			note, err := s.stopBefore(&script.LineError{Pos: source.Pos{File: file.Name, Line: i + 1}, Err: err})
			return s, append(notes, note), err
		}
		if st.Until != nil {
			clock = s.Sim().Now()
		}
		if st.Text != "" && !st.IsAction() {
			s.recorder.firstCheck = 0
		}
	}
	return s, notes, nil
}

// stopBefore winds back to the last moment that agreed with the journal.
func (s *Shift) stopBefore(difference *script.LineError) (note string, err error) {
	at := s.Sim().Now()
	if first := s.recorder.firstCheck; first > 0 && errors.As(difference, new(*script.Unmet)) {
		at = first // an event that the journal does not have
	}
	return s.Session.Phrases.Say("script.stopped-at", at.Clock(), difference.Error()), s.Seek(at - layouts.Tick(1))
}

// readOpening reads the lines before the first action or wait, and returns how many they are.
func readOpening(name string, lines []string, phrases *wording.Phrases, notes *[]string) (o opening, count int, err error) {
	o.dir = filepath.Dir(name)
	probe := &script.Session{Phrases: phrases, Dir: o.dir, Print: func(line string) { *notes = append(*notes, line) }}
	for ; count < len(lines); count++ {
		st, err := probe.Parse(lines[count])
		verb, _, _ := strings.Cut(strings.ToLower(st.Text), " ")
		switch {
		case o.layout != "" && (err == nil && !slices.Contains([]string{"", "time", "journal"}, verb) || strings.HasPrefix(st.Text, "journal check")):
			return o, count, nil
		case err != nil:
		case verb == "layout":
			o.layout = st.Text
		case verb == "time":
			o.time = st.Text
		case st.Lesson != "":
			if o.lesson, err = lesson.Load(st.Lesson); err == nil {
				o.mode, o.dir = lesson.Mode(st.Mode), o.lesson.Dir()
			}
		}
		if err == nil {
			err = probe.Do(st)
		}
		if err != nil {
			return o, count, &script.LineError{Pos: source.Pos{File: name, Line: count + 1}, Err: err}
		}
	}
	if o.layout == "" {
		err = &script.LineError{Pos: source.Pos{File: name, Line: 1}, Err: errors.New(phrases.Say("script.empty"))}
	}
	return o, count, err
}
