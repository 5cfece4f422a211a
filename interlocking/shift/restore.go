package shift

import (
	"errors"
	"path/filepath"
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
	s.Session.Monitor.Idle = true
	defer func() { s.Session.Monitor.Idle = false }()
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
	probe := &script.Session{Phrases: phrases, Dir: filepath.Dir(name), Print: func(line string) { *notes = append(*notes, line) }}
	for ; count < len(lines); count++ {
		words := source.Split(lines[count])
		switch {
		case !words.More():
		case o.layout == nil:
			o, err = openingOf(probe, lines[count])
		case words.Accept("time"):
			o.time, err = lines[count], probe.Exec(lines[count])
		case !words.Accept("journal") || words.Accept("check"):
			return o, count, nil
		default:
			err = o.readJournalLine(probe, lines[count])
		}
		if err != nil {
			return o, count, &script.LineError{Pos: source.Pos{File: name, Line: count + 1}, Err: err}
		}
	}
	if o.layout == nil {
		err = &script.LineError{Pos: source.Pos{File: name, Line: 1}, Err: errors.New(phrases.Say("script.empty"))}
	}
	return o, count, err
}

func (o *opening) readJournalLine(probe *script.Session, line string) error {
	st, err := probe.Parse(line)
	switch {
	case err != nil:
		return err
	case st.Lesson == "":
		return probe.Do(st)
	}
	if o.lesson, err = lesson.Load(st.Lesson); err == nil {
		o.mode, o.dir = lesson.Mode(st.Mode), o.lesson.Dir()
	}
	return err
}
