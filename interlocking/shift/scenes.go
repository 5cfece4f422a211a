package shift

import (
	"strconv"
	"strings"

	"tco/interlocking/internal/account"
	"tco/interlocking/wording"
	"tco/layouts"
)

// mostScenes is as many as there are digits to go back to them by.
const mostScenes = 9

// Scene is a mistake, with all that is on record around it.
type Scene struct {
	Mistake
	account *account.Account
}

// Part is one of the four things that are said of a mistake.
type Part struct{ Name, Label, Text string }

// AllScenes has one for each mistake, where Scenes has only the first few.
func (d *Debrief) AllScenes() (all []Scene) {
	for i, a := range d.accounts.Accounts {
		all = append(all, Scene{d.Mistakes[i], a})
	}
	return all
}

// Number counts the mistakes from 1.
func (s Scene) Number() int { return s.account.Number }

// Title names the kind of mistake.
func (s Scene) Title(p *wording.Phrases) string { return s.account.Title(p) }

// Price says what it has cost, and of which earlier mistake it comes.
func (s Scene) Price(p *wording.Phrases) string {
	notes := []string{costText(s.Penalty())}
	if s.Serious() {
		notes = append(notes, p.Say("debrief.serious"))
	}
	if cause := s.account.Cause(); cause != nil {
		notes = append(notes, p.Say("debrief.follows", strconv.Itoa(cause.Number)))
	}
	return strings.Join(notes, ", ")
}

func costText(lost int) string {
	if lost == 0 {
		return "0"
	}
	return "−" + strconv.Itoa(lost)
}

// Parts says what could be seen then, what was done, what came of it, and what would have been right.
// Where the journal has too little for that, it has the mistake and its rule.
func (s Scene) Parts(p *wording.Phrases) (parts []Part) {
	add := func(name, text string) {
		parts = append(parts, Part{name, p.Say(wording.Key("account." + name)), text})
	}
	if !s.account.Told() {
		add("what", s.What(p)+".")
		add("rule", s.Why(p)+".")
		return parts
	}
	for i, text := range s.account.Tell(p) {
		add(account.Parts[i], text)
	}
	return parts
}

// Expert says what would have been right. It is empty if that is not on record.
func (s Scene) Expert(p *wording.Phrases) string {
	parts := s.account.Tell(p)
	return parts[len(parts)-1]
}

// Weakness is all mistakes of one kind.
type Weakness struct {
	Title, Cost string
	Count       int
	// When has the times of the first few.
	When    string
	Serious bool
}

// Weaknesses sums the mistakes up by kind, the costliest first.
func (d *Debrief) Weaknesses(p *wording.Phrases) (all []Weakness) {
	const timesNamed = 3
	for _, g := range d.accounts.Groups() {
		var times []string
		for _, a := range g[:min(len(g), timesNamed)] {
			times = append(times, a.At.HourMinute())
		}
		if len(g) > timesNamed {
			times = append(times, "…")
		}
		all = append(all, Weakness{g[0].Title(p), costText(g.Cost()), len(g), strings.Join(times, ", "), g.Serious()})
	}
	return all
}

// Storingen says of each fault when it struck, and how it was dealt with.
func (d *Debrief) Storingen(p *wording.Phrases) (lines []string) {
	for _, f := range d.faults {
		line := max(layouts.Tick(f.Struck), d.From).HourMinute() + " " + f.What.In(p.Language)
		if f.Reported == 0 {
			line = p.Say("debrief.unreported", line)
		} else {
			line = p.Say("debrief.reported-at", line, layouts.Tick(f.Reported).HourMinute())
		}
		if f.Mended != 0 {
			line = p.Say("debrief.mended", line, layouts.Tick(f.Mended).HourMinute())
		}
		lines = append(lines, line)
	}
	return lines
}
