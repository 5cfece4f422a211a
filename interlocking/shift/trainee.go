package shift

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

const longestName = 40

// CheckName says why some text will not do as a trainee's name.
func CheckName(name string) error {
	if name == "" || name != strings.TrimSpace(name) || name != source.Printable(name) || utf8.RuneCountInString(name) > longestName {
		return fmt.Errorf("a trainee's name has 1 to %d printable characters, and no space at its ends; found %.50q", longestName, name)
	}
	return nil
}

// Sign puts a name on the shift's journal and result, unless its journal has been begun. A stored journal keeps the name that it has.
func (s *Shift) Sign(trainee string) {
	if s.keeper.file == nil {
		s.opening.sitting.Trainee = trainee
	}
}

// Trainee returns whose shift it is, or "".
func (s *Shift) Trainee() string {
	if p := s.recorder.past; p != nil && p.first != nil {
		return cmp.Or(p.first.Trainee, s.opening.sitting.Trainee)
	}
	return s.opening.sitting.Trainee
}

// IsPractice reports whether the shift has been rewound, resumed or taken over.
func (s *Shift) IsPractice() bool {
	return s.opening.sitting.Practice || s.recorder.past != nil && s.recorder.past.practice
}

// Recover takes up a journal of this folder after the program was killed. An exam goes on as one.
func (f Folder) Recover(path string, phrases *wording.Phrases) (*Shift, error) {
	file, err := script.ReadPath(path)
	if err != nil {
		return nil, err
	}
	s, _, err := f.Restore(file, phrases)
	if err != nil {
		return nil, err
	}
	s.opening.recovered, s.keeper.results = true, f.abandonedIn(file)
	return s, nil
}

// ResultIn plays a journal that was handed in. It is false for one without a lesson.
func ResultIn(path string, phrases *wording.Phrases) (r Result, isLesson bool, err error) {
	file, err := script.ReadPath(path)
	if err != nil {
		return r, false, err
	}
	s, _, err := Restore(file, phrases)
	if err != nil || s.Tutor == nil {
		return r, false, err
	}
	r = s.Result()
	if r.Journal, r.Date = filepath.Clean(path), dateInName(path); s.recorder.past != nil && s.recorder.past.first != nil {
		r.Date = s.recorder.past.first.Date
	}
	return r, true, nil
}

// Sit plays commands as a candidate, and lets the rest of the time pass. It skips what is refused, and what is not a dispatcher's to do.
func (s *Shift) Sit(file source.File, skipped func(error)) error {
	pos := source.Pos{File: file.Name}
	for line := range strings.Lines(file.Text) {
		pos.Line++
		st, err := s.Session.Parse(strings.TrimPrefix(strings.TrimSpace(line), "try "))
		switch {
		case err != nil:
			return &script.LineError{Pos: pos, Err: err}
		case s.Tutor.Outcome() != lesson.Running, st.IsQuestion():
		case st.Wait > 0:
			for end := s.Sim().Now() + st.Wait; s.Sim().Now() < end && s.Tutor.Outcome() == lesson.Running && (st.Until == nil || !st.Until.Holds(s.Session)); {
				s.Step()
			}
		case st.Help || !st.IsAction() || st.Role != script.AtPanel && st.Role != script.AtDesk && st.Control == nil:
			skipped(source.Problem{Pos: pos, What: s.Session.Phrases.Say("status.not-in-exam")})
		default:
			if err := s.Session.Do(st); err != nil {
				skipped(&script.LineError{Pos: pos, Err: err})
			}
		}
	}
	for s.Tutor.Outcome() == lesson.Running {
		s.Step()
	}
	return nil
}

// Period is a stretch of a shift.
type Period struct{ From, To layouts.Tick }

func (r *recorder) noteDispatcher(st script.Statement) {
	if !strings.HasPrefix(strings.ToLower(st.Text), "dispatcher ") {
		return
	}
	last := len(r.computer) - 1
	switch on, was := r.shift.Sim().AutoDispatcher, last >= 0 && r.computer[last].To == 0; {
	case on && !was:
		r.computer = append(r.computer, Period{From: r.now()})
	case was && !on:
		r.computer[last].To = r.now()
	}
}

func (s *Shift) computerTime() []Period {
	periods := slices.Clone(s.recorder.computer)
	for i := range periods {
		periods[i].To = cmp.Or(periods[i].To, s.Sim().Now())
	}
	return periods
}

// percentOf returns how much of a stretch of time some periods take.
func percentOf(periods []Period, whole layouts.Tick) int {
	var sum layouts.Tick
	for _, p := range periods {
		sum += p.To - p.From
	}
	return int(100 * sum / max(whole, 1))
}

// earned leaves a run of format 1 the score that it was given.
func (s *Shift) earned(score int) int {
	if s.opening.withoutDuties {
		return score
	}
	return score * (100 - percentOf(s.computerTime(), s.Sim().Now()-s.Began())) / 100
}
