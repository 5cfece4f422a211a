package account

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/lesson"
	"tco/layouts"
	"tco/layouts/source"
)

// Group is all mistakes of one kind, the earliest first.
type Group []*Account

// Groups sorts the mistakes by kind, the costliest first.
func (s *Shift) Groups() []Group { return groupsOf(s.Accounts, (*Account).Topic) }

func groupsOf(all []*Account, kindOf func(*Account) string) (groups []Group) {
	for _, a := range all {
		at := slices.IndexFunc(groups, func(g Group) bool { return kindOf(g[0]) == kindOf(a) })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], a)
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Or(b.Cost()-a.Cost(), len(b)-len(a)) })
	return groups
}

// Cost returns the points that they cost together.
func (g Group) Cost() (points int) {
	for _, a := range g {
		points += a.Penalty
	}
	return points
}

// Serious reports whether any of them fails a lesson.
func (g Group) Serious() bool {
	return slices.ContainsFunc(g, func(a *Account) bool { return a.Serious })
}

// Exercise is a way to practise a duty. Without a Fault, a Drill or the Lesson, any drill will do.
type Exercise struct {
	Group
	Title layouts.Text
	// Fault is as the script language names it, and Drill names a drill that has none.
	Fault, Drill string
	// Lesson is true if it is best to take the same lesson again.
	Lesson bool
}

// Exercises lists what to practise, the weakest duty first. What only sums other mistakes up is there if nothing else is.
func (s *Shift) Exercises() (all []Exercise) {
	dutyOf := func(a *Account) string { return cmp.Or(a.kind.duty, a.Topic()) }
	groups := groupsOf(s.Accounts, dutyOf)
	if own := slices.DeleteFunc(slices.Clone(groups), func(g Group) bool { return g[0].kind.sumsUp }); len(own) > 0 {
		groups = own
	}
	for _, g := range groups {
		e := Exercise{Group: g, Title: cmp.Or(theBook().kinds[dutyOf(g[0])], g[0].kind).title}
		for i := 0; e.Fault == "" && i < len(g); i++ {
			e.Fault = g[i].faultToDrill()
		}
		if e.Fault == "" {
			e.Drill = g[0].kind.drill
		}
		e.Lesson = e.Fault == "" && e.Drill == "" && s.lesson != nil && !s.lesson.ByExpert()
		all = append(all, e)
	}
	return all
}

// lastFault returns the latest of some sort that had struck by the mistake, and was not long over; or the zero one.
func (a *Account) lastFault(wanted func(chronicle.Fault) bool) chronicle.Fault {
	from := cmp.Or(a.since(), a.At) - near
	for _, f := range slices.Backward(a.shift.faults) {
		if layouts.Tick(f.Struck) <= a.At && (f.Mended == 0 || layouts.Tick(f.Mended) >= from) && wanted(f) {
			return f
		}
	}
	return chronicle.Fault{}
}

// faultThere returns the fault at the place of the mistake, or the zero one.
func (a *Account) faultThere() chronicle.Fault {
	place, _ := a.Place()
	if a.Rule == lesson.PhoneIgnored {
		place = a.Obstacle
	}
	return a.lastFault(func(f chronicle.Fault) bool {
		if a.Object.Kind == interlocking.AStaff && !strings.HasPrefix(f.Command, a.Object.Name) { // power, or transmission
			return false
		}
		return f.About == cmp.Or(place, a.About) && (f.Mended == 0 || layouts.Tick(f.Mended) >= a.since())
	})
}

// faultToDrill returns a fault whose drill asks what went wrong here, or "".
func (a *Account) faultToDrill() string {
	fits := func(f chronicle.Fault) bool {
		return slices.ContainsFunc(strings.Fields(f.Command), func(word string) bool { return slices.Contains(a.kind.faults, word) })
	}
	place, _ := a.Place()
	switch there := a.faultThere(); {
	case a.kind.drill != "":
		return a.lastFault(fits).Command
	case there.Command != "" && (a.kind.faults == nil || fits(there)):
		return there.Command
	case strings.HasPrefix(a.kind.stages, string(place.Kind)+" "): // format 2 may have only the train
		return strings.Replace(a.kind.stages, "{place}", source.Quote(place.Name), 1)
	case a.kind.faults == nil && a.MissedDuty() && a.Sign.Since > 0: // a storing can show at another place than its own
		return a.lastFault(func(f chronicle.Fault) bool { return f.Struck <= a.Sign.Since }).Command
	}
	return a.lastFault(fits).Command
}
