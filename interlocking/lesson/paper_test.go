package lesson_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/layouts"
	"tco/layouts/source"
)

// telltale matches the words for a fault, for what it shows, and for its remedies.
var telltale = regexp.MustCompile(`(?i)fault|fail|trouble|stuck|strand|froz|freez|dark|dead|occup|detect|power|transmis|lamp|` +
	`heating|\bgas|crank|repair|crossing|locked|direction|stor(ing|ed)|gestoord|defect|haper|vrie[sz]|vror|gedoofd|bezet|` +
	`controle|stroom|verwarming|kruk|herstel|overweg|rijrichting|\b(STS|OVW|VR)\b|lastgeving|vrijmaken|plaatselijke`)

// faultyPlace finds what a fault is in, unless that is a train or a track, which a task has to name.
var faultyPlace = regexp.MustCompile(`^fault (?:points|signal|crossing|storingsmelder) (?:"([^"]+)"|(\d+|\w+))`)

func TestNoExamNamesItsFault(t *testing.T) {
	course, err := lesson.Course()
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range course {
		commands := slices.Clone(l.Setup)
		for _, step := range l.Steps {
			commands = append(commands, step.Cue...)
		}
		title, task := l.Briefing(lesson.Exam)
		if title.Dutch == "" || task.Dutch == "" || title.English == "" || task.English == "" {
			t.Errorf("%s: a language is missing", l.Name)
		}
		paper := strings.Join([]string{title.English, title.Dutch, task.English, task.Dutch}, "\n")
		for _, command := range commands {
			fault, isFault := strings.CutPrefix(command, "fault ")
			if word := telltale.FindString(paper); isFault && word != "" {
				t.Errorf("%s: the exam says %q", l.Name, word)
			}
			handedOver := slices.Contains(l.Setup, "call technician "+fault)
			if place := faultyPlace.FindStringSubmatch(command); place != nil && !handedOver &&
				regexp.MustCompile(`\b`+regexp.QuoteMeta(place[1]+place[2])+`\b`).MatchString(paper) {
				t.Errorf("%s: the exam names the place of %q", l.Name, command)
			}
		}
	}
}

func TestAnExamTableReplacesOnlyWhatItGivesAndOnlyInAnExam(t *testing.T) {
	const rest = "\nlayout = 'breda'\nlimit = '1m'\ntitle = 'real'\ntask = 'steps'\n[[step]]\nsay = 's'\ndone = 'accident'\n[exam]\n"
	parse := func(text string) (*lesson.Lesson, error) {
		return lesson.Parse(source.File{Name: "own", Text: text}, "own")
	}
	l, err := parse("format = 2" + rest + "title = 'neutral'")
	if err != nil {
		t.Fatal(err)
	}
	for mode, want := range map[lesson.Mode]string{lesson.Exam: "neutral", lesson.Guided: "real", lesson.Demo: "real"} {
		if title, task := l.Briefing(mode); title.In(layouts.English) != want || task.In(layouts.English) != "steps" {
			t.Errorf("%s: got %v and %v", mode, title, task)
		}
	}
	for text, want := range map[string]string{"format = 1" + rest + "title = 'x'": "needs format = 2", "format = 2" + rest + "titel = 'x'": "titel"} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want a complaint with %q; got %v", want, err)
		}
	}
}
