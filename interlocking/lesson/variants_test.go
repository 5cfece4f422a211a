package lesson

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"tco/layouts/source"
	"tco/layouts/sweep"
)

// Vary drops a variant that fails without a word, so only this test would show it.
func TestEveryVariantPassesByItsOwnWay(t *testing.T) {
	course, err := Course()
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range sweep.OneIn(4, course) {
		for i, words := range l.variants {
			t.Run(l.Name+"/"+strconv.Itoa(i+1), func(t *testing.T) {
				t.Parallel()
				varied, err := Parse(source.File{Name: l.Name, Text: replaceWords(l.Source.Text, words)}, l.Name)
				if err != nil {
					t.Fatal(err)
				}
				if commandsOf(varied) == commandsOf(l) {
					t.Error("it changes no command")
				}
				tutor, err := tryOut(varied, Exam, nil)
				if err != nil {
					t.Fatal(err)
				}
				if way := tutor.solve(func() bool { return true }); tutor.outcome != Passed || len(tutor.referee.mistakes) > 0 {
					t.Errorf("it ends %s in step %d, with %v, after %q", tutor.outcome, tutor.at+1, tutor.referee.mistakes, way)
				}
				idle, _ := tryOut(varied, Exam, nil)
				for idle.outcome == Running {
					idle.session.Step()
				}
				if idle.outcome == Passed {
					t.Error("it is passed by doing nothing")
				}
			})
		}
	}
}

func commandsOf(l *Lesson) string {
	commands := slices.Clone(l.Setup)
	for _, s := range l.Steps {
		commands = slices.Concat(commands, s.Cue, s.Do)
	}
	return strings.Join(commands, "\n")
}
