package account

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/lesson"
	"tco/layouts"
)

// Group is all mistakes of one kind, the earliest first.
type Group []*Account

// Groups sorts the mistakes by kind, the costliest first.
func (s *Shift) Groups() []Group { return groupsOf(s.Accounts) }

func groupsOf(all []*Account) (groups []Group) {
	for _, a := range all {
		at := slices.IndexFunc(groups, func(g Group) bool { return g[0].Topic() == a.Topic() })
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

// Exercise is a way to practise a kind of mistake. Without a Fault, a Drill or the Lesson, any drill will do.
type Exercise struct {
	Group
	Fault chronicle.Fault
	// Drill names one that has no fault.
	Drill string
	// Lesson is true if it is best to take the same lesson again.
	Lesson bool
}

// Exercises lists what to practise, the weakest first. What only sums other mistakes up is there if nothing else is.
func (s *Shift) Exercises() (all []Exercise) {
	groups := s.Groups()
	sumsUp := func(g Group) bool { return g[0].kind != nil && g[0].kind.sumsUp }
	if own := slices.DeleteFunc(slices.Clone(groups), sumsUp); len(own) > 0 {
		groups = own
	}
	for _, g := range groups {
		e := Exercise{Group: g}
		for i := 0; e.Fault.Command == "" && i < len(g); i++ {
			e.Fault = g[i].faultBehind()
		}
		if e.Fault.Command == "" && g[0].kind != nil {
			e.Drill = g[0].kind.drill
		}
		e.Lesson = e.Fault.Command == "" && e.Drill == "" && s.lesson != nil && !s.lesson.ByExpert()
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

// faultBehind returns a fault whose drill asks what went wrong here, or the zero one.
func (a *Account) faultBehind() chronicle.Fault {
	if a.kind == nil || a.kind.drill != "" && a.kind.faults == nil {
		return chronicle.Fault{}
	}
	fits := func(f chronicle.Fault) bool {
		return slices.ContainsFunc(strings.Fields(f.Command), func(word string) bool { return slices.Contains(a.kind.faults, word) })
	}
	if there := a.faultThere(); there.Command != "" && (a.kind.faults == nil || fits(there)) {
		return there
	}
	// A storing can show at another place than its own, as a crossing does that a false occupancy keeps closed.
	if f := a.lastFault(fits); f.Command != "" || !a.MissedDuty() || a.kind.drill != "" || a.Sign.About.Kind == "" {
		return f
	}
	return a.lastFault(func(f chronicle.Fault) bool { return f.Struck <= a.Sign.Since })
}
