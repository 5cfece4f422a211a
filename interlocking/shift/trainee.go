package shift

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/script"
	"tco/interlocking/wording"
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
	if j := s.keeping().journal; (j == nil || j.path == "") && (s.recorder.past != nil || !s.recorder.judge.over()) {
		s.opening.sitting.Trainee = trainee
	}
}

// Trainee returns whose shift it is, or "".
func (s *Shift) Trainee() string {
	if p := s.recorder.past; p != nil {
		return cmp.Or(p.Trainee(), s.opening.sitting.Trainee)
	}
	return s.opening.sitting.Trainee
}

// IsPractice reports whether the shift has been rewound, resumed or taken over.
func (s *Shift) IsPractice() bool {
	p, practice := s.recorder.past, func(sitting chronicle.Sitting) bool { return sitting.Practice }
	return s.opening.sitting.Practice || p != nil && slices.ContainsFunc(p.Sittings, practice)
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
	for _, post := range s.all() {
		post.opening.recovered, post.provisional = true, f.abandonedIn(file)
		if post.team != nil {
			c := post.recorder.chronicle()
			maps.DeleteFunc(post.provisional, func(name, _ string) bool { return !slices.Contains(crew(c), name) })
		}
	}
	return s, nil
}
