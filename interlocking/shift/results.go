package shift

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

const resultFormat = 2

// Practice is the mode in the result of an exam that was rewound, resumed or taken over.
const Practice lesson.Mode = "practice"

// Result is how one go at a lesson ended. Each has its own file, so that two programs never write the same one.
type Result struct {
	Format  int            `toml:"format"`
	Lesson  string         `toml:"lesson"`
	Mode    lesson.Mode    `toml:"mode"`
	Outcome lesson.Outcome `toml:"outcome"`
	Score   int            `toml:"score"`
	Date    time.Time      `toml:"date"`
	Journal string         `toml:"journal"`
	// Hints is the fullest level that was on in a guided lesson, and Asked counts the requests for one.
	Hints string `toml:"hints,omitempty"`
	Asked int    `toml:"hints_asked,omitzero"`
	// Pauses counts how often a candidate stopped the clock of an exam, and Paused is the real seconds of all that.
	Pauses int `toml:"pauses,omitzero"`
	Paused int `toml:"paused_seconds,omitzero"`
	// Trainee is empty if nobody was named.
	Trainee string `toml:"trainee,omitempty"`
	// Attempt is a hash of who began what when, and after a dash one of all that they did. Older results have none.
	Attempt string           `toml:"attempt,omitempty"`
	Duties  map[string]Tally `toml:"duties,omitempty"`

	path string
}

// Tally counts how often one kind of duty was met and missed.
type Tally struct {
	Met    int `toml:"met"`
	Missed int `toml:"missed"`
}

// Result returns how the shift's lesson has ended. One that has not is abandoned, and scores nothing.
func (s *Shift) Result() Result { return s.resultOf(s.recorder.chronicle()) }

func (s *Shift) resultOf(c *chronicle.Chronicle) Result {
	r := recordedResult(c)
	path, _ := s.Journal() // a result is worth keeping without it
	r.Date, r.Journal = time.Now().Truncate(time.Second), strings.ToValidUTF8(path, "?")
	return r
}

// recordedResult is all of a result but its date and the name of its journal.
func recordedResult(c *chronicle.Chronicle) Result {
	verdict, _ := c.VerdictAt(layouts.Never)
	help := c.Help()
	r := Result{
		Format: resultFormat, Lesson: strings.ToValidUTF8(c.Lesson, "?"), Mode: c.Mode, Outcome: verdict.Outcome, Score: verdict.Score,
		Asked: help.Asked, Trainee: c.Trainee(), Attempt: c.Attempt().ID(), Duties: map[string]Tally{},
		Pauses: len(c.Pauses), Paused: c.Paused(),
	}
	switch {
	case r.Mode == lesson.Guided:
		r.Hints = help.Fullest.String()
	case r.Mode == lesson.Exam && c.Practice():
		r.Mode = Practice
	}
	if !verdict.Over() {
		r.Outcome, r.Score = lesson.Abandoned, 0
	}
	for _, d := range slices.Concat(c.MissedBefore(), c.Duties) {
		switch tally := r.Duties[d.Name]; {
		case d.Missed:
			r.Duties[d.Name] = Tally{tally.Met, tally.Missed + 1}
		case d.Met():
			r.Duties[d.Name] = Tally{tally.Met + 1, tally.Missed}
		}
	}
	return r
}

// SaveResult stores how a shift's lesson has ended, once for each trainee who has worked it.
// Stored before the end, it says "abandoned" until the next takes its place. If it fails, Save tries again.
func (f Folder) SaveResult(s *Shift) error {
	c := s.recorder.chronicle()
	s.SaveNow()
	file, provisional := s.keeping().journal, s.provisional
	for _, name := range s.candidates(c) {
		result := s.resultOf(c)
		result.Trainee, result.Duties = name, ownDuties(result.Duties, c, name)
		provisional[name] += "" // it is on its way
		s.backlog.add(func() (err error) {
			if file != nil {
				result.Journal = strings.ToValidUTF8(file.path, "?")
			}
			if provisional[name], err = f.store(result, provisional[name]); err == nil && result.Outcome != lesson.Abandoned {
				delete(provisional, name)
			}
			return err
		})
	}
	return s.backlog.failure
}

// store writes a result in the place of an earlier one, or with "" in a new file.
func (f Folder) store(result Result, earlier string) (path string, err error) {
	text, err := toml.Marshal(result)
	if err != nil {
		return earlier, err
	}
	draft, err := f.create("results", ".draft")
	if err != nil {
		return earlier, err
	}
	path = cmp.Or(earlier, strings.TrimSuffix(draft.Name(), ".draft")+".toml")
	return path, putInPlace(draft, string(text), path)
}

// Attempted reports whether a lesson that is left now must be stored as abandoned.
func (s *Shift) Attempted() bool {
	worked := len(s.provisional) > 0 || s.actions() != s.keeping().actions
	return s.Verdict().Outcome == lesson.Running && s.Tutor.Mode != lesson.Demo && s.keeping().open && worked
}

// Results reads all results that can be read. The error names those that cannot.
func (f Folder) Results() ([]Result, error) {
	var (
		results  []Result
		problems []error
	)
	for _, path := range f.list("results", ".toml") {
		result, err := ReadResult(path)
		if problems = append(problems, err); err == nil {
			results = append(results, result)
		}
	}
	return results, errors.Join(problems...)
}

// ReadResult reads one result's file, of any format.
func ReadResult(path string) (Result, error) {
	file, err := source.OpenPath(path)
	result := Result{path: path}
	if err == nil && source.ParseTOML(file, new(source.Problems)) != nil { // which keeps the decoder within the limits
		_, err = toml.Decode(file.Text, &result)
	}
	if err != nil || result.Format < 1 || result.Format > resultFormat {
		return Result{}, source.Problem{Pos: source.Pos{File: path}, What: "this is not a result in format 1 or 2"}
	}
	return result, nil
}

// resultOf returns the last result that was stored for a journal, or nil.
// A journal is known by its name, which is unique wherever it is moved, or else by its text.
func (f Folder) resultOf(journal source.File) *Result {
	if f == "" {
		return nil
	}
	results, _ := f.Results() // one that cannot be read says nothing of this journal
	var last *Result
	for i, r := range results {
		if (last == nil || !r.Date.Before(last.Date)) && r.isOf(journal) {
			last = &results[i]
		}
	}
	return last
}

// abandonedIn returns the files that say of a journal that it was abandoned, by trainee.
func (f Folder) abandonedIn(journal source.File) map[string]string {
	results, _ := f.Results() // one that cannot be read says nothing of this journal
	paths := map[string]string{}
	for _, r := range results {
		if r.Outcome == lesson.Abandoned && r.isOf(journal) {
			paths[r.Trainee] = r.path
		}
	}
	return paths
}

func (r Result) isOf(journal source.File) bool {
	if baseName(r.Journal) == baseName(journal.Name) {
		return true
	}
	if !strings.Contains(journal.Text, "\njournal lesson "+source.Quote(r.Lesson)+" ") {
		return false
	}
	stored, err := script.ReadPath(r.Journal)
	return err == nil && stored.Text == journal.Text
}

// baseName is the last part of a path from any system.
func baseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }
