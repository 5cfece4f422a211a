package shift

import (
	"fmt"
	"slices"
	"strconv"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Circumstances says who worked the shift, where, with which seed and with what help.
func (d *Debrief) Circumstances(p *wording.Phrases) (lines []string) {
	if d.Trainee != "" {
		lines = append(lines, p.Say("debrief.trainee", source.Printable(d.Trainee)))
	}
	lines = append(lines, d.seedLine(p))
	switch {
	case d.Mode == lesson.Demo:
	case d.Mode == lesson.Exam, d.Help.Fullest == script.HintsOff:
		lines = append(lines, p.Say("debrief.no-help"))
	default:
		lines = append(lines, p.Say("page.help-used", p.Say(wording.Key("hints."+d.Help.Fullest.String())), strconv.Itoa(d.Help.Asked)))
	}
	if len(d.pauses) > 0 {
		lines = append(lines, d.pausesLine(p))
	}
	if d.Practice {
		lines = append(lines, p.Say("debrief.practice"))
	}
	if d.lateness > 0 {
		lines = append(lines, p.Say("debrief.lateness", strconv.Itoa(d.lateness)))
	}
	if d.Earned != d.Score || d.computerShare > 0 && d.Score == 0 {
		lines = append(lines, p.Say("debrief.computer", strconv.Itoa(d.computerShare), strconv.Itoa(d.Score), strconv.Itoa(d.Earned)))
	}
	return lines
}

// Unrecorded says what the journal's format did not record, or is empty.
func (d *Debrief) Unrecorded(p *wording.Phrases) string {
	if d.fullFrom <= d.From {
		return ""
	}
	return p.Say("debrief.unrecorded", min(d.fullFrom, d.To).Clock())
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
		if (duty.Name != chronicle.Answer || duty.Missed) && len(rows) < mostMoments {
			rows = append(rows, row)
		}
	}
	return rows
}

func standing(d lesson.Duty, p *wording.Phrases) string {
	switch {
	case d.Missed && d.Done > 0:
		return p.Say("debrief.late", minutesAndSeconds(d.Done-d.Since))
	case d.Missed:
		return p.Say("debrief.missed")
	case d.Done == 0:
		return p.Say("debrief.open")
	case d.ByOther:
		return p.Say("debrief.by-other")
	}
	return p.Say("debrief.met", minutesAndSeconds(d.Done-d.Since))
}

func minutesAndSeconds(t layouts.Tick) string {
	return fmt.Sprintf("%d:%02d", t.Seconds()/60, t.Seconds()%60)
}

// DutyTally says how many of the duties that came up were met, or is empty.
func (d *Debrief) DutyTally(p *wording.Phrases) string {
	tally := func(critical bool) (met, all string) {
		duties := slices.DeleteFunc(slices.Clone(d.Duties), func(duty lesson.Duty) bool {
			return duty.Critical != critical || !duty.Met() && !duty.Missed
		})
		all = strconv.Itoa(len(duties))
		return strconv.Itoa(len(slices.DeleteFunc(duties, func(duty lesson.Duty) bool { return duty.Missed }))), all
	}
	if len(d.Duties) == 0 {
		return ""
	}
	metCritical, critical := tally(true)
	metOthers, others := tally(false)
	return p.Say("debrief.tally", metCritical, critical, metOthers, others)
}
