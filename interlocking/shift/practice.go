package shift

import (
	"fmt"
	"strconv"
	"strings"

	"tco/interlocking/internal/account"
	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// mostExercises keeps the advice to what can be taken on at once.
const mostExercises = 3

// Practise names the weakest duties, each with the command that drills it.
func (d *Debrief) Practise(p *wording.Phrases) (lines []string) {
	all := d.accounts.Exercises()
	for _, e := range all[:min(len(all), mostExercises)] {
		lines = append(lines, p.Say("debrief.exercise", e.Title.In(p.Language), strconv.Itoa(len(e.Group)), costText(e.Cost()), d.commandFor(e)))
	}
	return lines
}

func (d *Debrief) commandFor(e account.Exercise) string {
	drill := "tco drill " + forShell(d.postName())
	switch {
	case e.Fault != "":
		return drill + " --fault " + forShell(e.Fault)
	case e.Drill != "":
		return drill + " --duty " + e.Drill
	case e.Lesson:
		return "tco lesson " + forShell(d.Lesson.Name)
	}
	return drill
}

// postName is what the run opened its layout by.
func (d *Debrief) postName() string {
	words := source.Split(strings.TrimPrefix(d.opened, "layout "))
	return words.Typed(source.WantKeyword)
}

func forShell(word string) string {
	if word = source.Printable(word); !strings.ContainsAny(word, " \t\"'\\$`!&|;<>()[]{}*?#~") {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// WeakestDrill stages the first of Practise on a layout, which should be the shift's own. It is nil if there were no mistakes.
func (d *Debrief) WeakestDrill(layout string, seed int, p *wording.Phrases) (*lesson.Lesson, error) {
	all := d.accounts.Exercises()
	switch {
	case len(all) == 0:
		return nil, nil
	case all[0].Lesson:
		return d.Lesson, nil
	case all[0].Drill != "":
		return lesson.DutyDrill(layout, all[0].Drill, seed, p)
	}
	return lesson.Drill(layout, all[0].Fault, seed, p)
}

// seedLine says on which post and with which seed the shift was worked, and how to sit a generated exam again.
func (d *Debrief) seedLine(p *wording.Phrases) string {
	line := p.Say("debrief.seed", source.Printable(d.Layout.Title), strconv.Itoa(d.seed))
	if d.Lesson != nil && d.Lesson.Name == fmt.Sprintf("exam %s: %d", strings.ReplaceAll(d.Layout.Name, "/", " "), d.seed) {
		line += " " + p.Say("debrief.again", fmt.Sprintf("tco exam %s --seed %d", forShell(d.postName()), d.seed))
	}
	return line
}
