package script

import (
	"errors"
	"strings"

	"tco/layouts/source"
)

// Run plays a script. It reads all of it first, so that every mistake is
// reported before any time is spent, and then stops at the first failure.
func (s *Session) Run(file source.File) error {
	var (
		statements []Statement
		mistakes   []error
	)
	for i, line := range strings.Split(file.Text, "\n") {
		pos := source.Pos{File: file.Name, Line: i + 1}
		st, err := s.Parse(line)
		if err == nil && s.Sim == nil {
			err = s.Do(st) // the rest cannot be read without the layout
		} else if st.Text != "" {
			st.Pos = pos
			statements = append(statements, st)
		}
		if err != nil {
			if mistakes = append(mistakes, &LineError{pos, err}); s.Sim == nil || len(mistakes) == maxMistakes {
				break
			}
		}
	}
	if s.Sim == nil && mistakes == nil {
		return &LineError{source.Pos{File: file.Name, Line: 1}, errors.New(s.Phrases.Say("script.empty"))}
	}
	if mistakes != nil {
		return errors.Join(mistakes...)
	}
	for _, st := range statements {
		err := s.Do(st)
		if violations := s.Monitor.Violations(); len(violations) > 0 {
			err = &Unmet{s.Phrases.Say("script.violation", violations[0].At.Clock(), s.Phrases.Event(violations[0]))}
		}
		if err != nil {
			return &LineError{st.Pos, err}
		}
	}
	return nil
}

const maxMistakes = 50
