package shift

import (
	"fmt"
	"slices"
	"strconv"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Circumstances says who worked the shift, and with what help.
func (d *Debrief) Circumstances(p *wording.Phrases) (lines []string) {
	if d.Trainee != "" {
		lines = append(lines, p.Say("debrief.trainee", source.Printable(d.Trainee)))
	}
	switch {
	case d.Mode == lesson.Demo:
	case d.Mode == lesson.Exam, d.Help.Fullest == script.HintsOff:
		lines = append(lines, p.Say("debrief.no-help"))
	default:
		lines = append(lines, p.Say("page.help-used", p.Say(wording.Key("hints."+d.Help.Fullest.String())), strconv.Itoa(d.Help.Asked)))
	}
	if d.Practice {
		lines = append(lines, p.Say("debrief.practice"))
	}
	if share := percentOf(d.Computer, d.To-d.From); d.Earned != d.Score || share > 0 && d.Score == 0 {
		lines = append(lines, p.Say("debrief.computer", strconv.Itoa(share), strconv.Itoa(d.Score), strconv.Itoa(d.Earned)))
	}
	return lines
}

// Expert says what the expert would have done in the mistake's place.
func (s Scene) Expert(p *wording.Phrases) string {
	if len(s.advice) == 0 {
		return p.Say("debrief.expert-waits")
	}
	fits := func(a script.Advice) bool {
		if s.Rule() == lesson.PhoneIgnored {
			return a.Duty == "answer"
		}
		return a.Subject == s.About()
	}
	a := s.advice[max(slices.IndexFunc(s.advice, fits), 0)]
	return p.Say("debrief.expert", a.Goal.In(p.Language), a.Why.In(p.Language))
}

// DutyRow is a duty in words.
type DutyRow struct {
	At                  layouts.Tick
	Goal, Why, Standing string
	Missed              bool
}

// DutyRows lists the duties. The calls that were answered in time are in the timeline only.
func (d *Debrief) DutyRows(p *wording.Phrases) (rows []DutyRow) {
	for _, duty := range d.Duties {
		row := DutyRow{duty.Since, duty.Goal.In(p.Language), duty.Why.In(p.Language), standing(duty, p), duty.Missed}
		if duty.Critical {
			row.Goal = p.Say("debrief.critical", row.Goal)
		}
		if (duty.Name != "answer" || duty.Missed) && len(rows) < mostMoments {
			rows = append(rows, row)
		}
	}
	return rows
}

func standing(d lesson.Duty, p *wording.Phrases) string {
	switch {
	case d.Missed && d.Done > 0:
		return p.Say("debrief.late", reaction(d.Done-d.Since))
	case d.Missed:
		return p.Say("debrief.missed")
	case d.Done == 0:
		return p.Say("debrief.open")
	case d.ByOther:
		return p.Say("debrief.by-other")
	}
	return p.Say("debrief.met", reaction(d.Done-d.Since))
}

func reaction(t layouts.Tick) string { return fmt.Sprintf("%d:%02d", t.Seconds()/60, t.Seconds()%60) }

// Practise names a drill for each storing under which a mistake was made, and the rule of any other mistake.
func (d *Debrief) Practise(p *wording.Phrases) (lines []string) {
	add := func(line string) {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	post := source.Quote(source.Printable(d.Layout.Name))
	for _, scene := range d.Scenes {
		if len(scene.snapshot.Faults) == 0 {
			add(scene.Why(p) + ".")
		}
		for _, f := range scene.snapshot.Faults {
			add(fmt.Sprintf("%s: tco drill %s --fault '%s'", p.Reason(f.Describe()), post, script.FaultText(f)))
		}
	}
	return lines
}
