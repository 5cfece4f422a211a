// Package account tells of each mistake what could be seen then, what was done, what came of it, and what would have been right.
// Witness notes the facts when a mistake is made. All the rest reads a journal's records, and plays nothing.
package account

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/film"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Shift is a run's mistakes, with the records that explain them.
type Shift struct {
	Accounts []*Account

	records *chronicle.Chronicle
	layout  *layouts.Layout
	// lesson is nil in free play.
	lesson  *lesson.Lesson
	end     layouts.Tick
	events  []interlocking.Event
	actions []action
	trains  []*chronicle.Train
	faults  []chronicle.Fault
}

// action is something that the dispatcher has done, or tried.
type action struct {
	chronicle.Action
	script.About
}

// Account is one mistake.
type Account struct {
	chronicle.Mistake
	// Number counts from 1.
	Number int
	// Panel is how the railway stood. It is nil if that is not on record.
	Panel *sim.Snapshot

	shift *Shift
	kind  *kind
	// step is that of the lesson.
	step int
}

// Read gathers the accounts of a run that ends at some time.
func Read(c *chronicle.Chronicle, l *layouts.Layout, style layouts.Style, of *lesson.Lesson, end layouts.Tick) (*Shift, error) {
	s := &Shift{records: c, layout: l, lesson: of, end: end, faults: c.Faults}
	if len(c.Mistakes) == 0 {
		return s, nil
	}
	projector, err := film.Load(c, l, style)
	if err != nil {
		return nil, err
	}
	if s.trains, err = c.Trains(); err != nil {
		return nil, err
	}
	s.events, s.actions = projector.Events(), dispatchersActions(c, l, style)
	for i, m := range c.Mistakes {
		a := &Account{Mistake: m, Number: i + 1, shift: s, kind: kindOf(m)}
		seen := m.At
		if m.Rule == lesson.Accident { // which itself changes what the panel shows
			seen = max(seen-layouts.Second, c.Began)
		}
		if still, filmed := projector.At(seen); filmed && m.At >= c.FullFrom() && c.Witnessed(m.At) {
			a.Panel, a.step = still.Snapshot, still.Step
		}
		s.Accounts = append(s.Accounts, a)
	}
	return s, nil
}

// kindOf gives a mistake that this version does not know only its name.
func kindOf(m chronicle.Mistake) *kind {
	switch kinds := theBook().kinds; {
	case kinds[m.Topic()] != nil:
		return kinds[m.Topic()]
	case m.MissedDuty():
		return kinds[anyDuty]
	}
	return &kind{title: layouts.Text{English: source.Printable(m.Topic())}}
}

// noWork holds the commands that do nothing to the railway.
var noWork = []string{"actor", "hint", "hints", "drop", "hangup", "note", "dispatcher"}

func dispatchersActions(c *chronicle.Chronicle, l *layouts.Layout, style layouts.Style) (all []action) {
	english, _ := wording.Both()
	reader := &script.Session{Phrases: english}
	reader.Open(l, style)
	for _, a := range c.Actions {
		if verb, _, _ := strings.Cut(a.Text, " "); a.ByLesson || slices.Contains(noWork, verb) {
			continue
		}
		if st, err := reader.Parse(a.Text); err == nil && st.Role != script.Instructor {
			all = append(all, action{a, st.About})
		}
	}
	return all
}

// Conceal forgets the faults, which only the instructor has seen.
func (s *Shift) Conceal() { s.faults = nil }

// Title names the kind of mistake.
func (a *Account) Title(p *wording.Phrases) string { return a.kind.title.In(p.Language) }

// Told reports whether there is enough on record for the four parts.
func (a *Account) Told() bool { return a.kind.parts[0] != nil && a.Kind != "" && a.Panel != nil }

// Tell returns the four parts, which are empty unless it is Told.
func (a *Account) Tell(p *wording.Phrases) (parts [len(Parts)]string) {
	for i := 0; a.Told() && i < len(parts); i++ {
		parts[i] = teller{a, p}.tell(a.kind.parts[i])
	}
	if later := a.effects(); a.Told() && later != nil {
		parts[came] += " " + p.Say("debrief.led-to", list(later, func(e *Account) string {
			return strconv.Itoa(e.Number) + " (" + e.At.Clock() + ", " + e.Title(p) + ")"
		}))
	}
	return parts
}

// Cause returns the mistake that this one follows from, or nil.
func (a *Account) Cause() *Account {
	for _, earlier := range slices.Backward(a.shift.Accounts[:a.Number-1]) {
		if earlier.At == layouts.Tick(a.Follows.At) && earlier.Rule == a.Follows.Rule {
			return earlier
		}
	}
	return nil
}

// effects lists the mistakes that follow from this one.
func (a *Account) effects() (later []*Account) {
	for _, other := range a.shift.Accounts[a.Number:] {
		if layouts.Tick(other.Follows.At) == a.At && other.Cause() == a {
			later = append(later, other)
		}
	}
	return later
}

// Place returns where it happened, and whether a tableau of that place would help.
func (a *Account) Place() (place interlocking.Ref, helps bool) {
	candidates := []interlocking.Ref{a.Object, a.About}
	switch a.Rule {
	case lesson.GrantedInUse, lesson.GrantedUnprotected:
		candidates = candidates[1:]
	case lesson.LocalRule:
		candidates = a.ruleInputs()
	}
	at := slices.IndexFunc(candidates, func(r interlocking.Ref) bool { return slices.Contains(placeKinds, r.Kind) })
	if at >= 0 {
		place = candidates[at]
	} else if a.Rule == lesson.LocalRule && len(candidates) > 0 {
		return candidates[0], false
	}
	place = cmp.Or(place, a.train())
	return place, place != interlocking.Ref{} && a.Told() && a.kind.tableau
}

var placeKinds = []interlocking.RefKind{
	interlocking.ASignal, interlocking.APoints, interlocking.ATrack, interlocking.ASection, interlocking.ARoute,
	interlocking.ACrossing, interlocking.AStation,
}

// train returns the one that it concerns, if any. A lesson's prohibition names it in its condition.
func (a *Account) train() interlocking.Ref {
	for _, ref := range []interlocking.Ref{a.About, a.Object} {
		if ref.Kind == interlocking.ATrain {
			return ref
		}
	}
	if _, rest, named := strings.Cut(a.About.Name, "train "); named && a.Rule == lesson.Forbidden {
		return interlocking.Ref{Kind: interlocking.ATrain, Name: source.Split(rest).Typed(source.WantKeyword)}
	}
	return interlocking.Ref{}
}
