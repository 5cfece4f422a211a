package telephone

import (
	"cmp"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

const (
	// One in slipOdds read-backs is wrong, and so is one in as many first answers about a signal.
	slipOdds                = 5
	speedSlip layouts.Speed = 10
)

// TimeSlip is how much longer a foreman can take a grant to be.
const TimeSlip = 10 * layouts.Minute

// toss is chance for the telephone, on which several things can be said at one moment.
func (l *Line) toss(n int) int {
	l.tosses++
	return l.railway.Chance(n, "telephone "+strconv.Itoa(l.tosses)+" ")
}

func (l *Line) slips() bool { return l.Mishearing && l.toss(slipOdds) == 0 }

// hear returns a message as it is understood: now and then with one field wrong.
func (l *Line) hear(driver Driver, m message) message {
	if !l.slips() {
		return m
	}
	if m.track != nil {
		m.until += TimeSlip
		return m
	}
	at := 0
	if len(m.forms) > 1 { // a toss for a single form would shift all later ones
		at = l.toss(len(m.forms))
	}
	m.forms = slices.Clone(m.forms)
	switch form := &m.forms[at]; {
	case form.Starts():
		form.Signal = l.confusedSignal(form.Signal)
	case form.Order == field.OVW:
		form.Crossings = l.confusedCrossings(driver.Drives(), form.Crossings)
	case form.Order == field.VR && form.Speed+speedSlip > interlocking.SlowSpeed:
		form.Speed -= speedSlip // no driver would believe a faster VR
	default:
		form.Speed += speedSlip
	}
	return m
}

// confusedSignal returns one of the two nearest signals of the same kind and facing, or the signal itself if there is none.
func (l *Line) confusedSignal(meant *layouts.Signal) *layouts.Signal {
	like := slices.DeleteFunc(slices.Clone(l.layout.Signals.All), func(other *layouts.Signal) bool {
		return other == meant || other.Kind != meant.Kind || other.Faces != meant.Faces
	})
	if len(like) == 0 {
		return meant
	}
	slices.SortStableFunc(like, func(a, b *layouts.Signal) int {
		return cmp.Compare((a.Node.X - meant.Node.X).Abs(), (b.Node.X - meant.Node.X).Abs())
	})
	return like[l.toss(min(len(like), 2))]
}

// confusedCrossings swaps one of the crossings for the nearest that was not named.
func (l *Line) confusedCrossings(t *field.Train, meant []*layouts.Crossing) []*layouts.Crossing {
	others := slices.DeleteFunc(slices.Clone(l.layout.Crossings.All), func(c *layouts.Crossing) bool {
		return len(c.Nodes) == 0 || !c.Kind.Public() || slices.Contains(meant, c)
	})
	if len(others) == 0 || len(meant) == 0 {
		return meant
	}
	heard, at, x := slices.Clone(meant), l.toss(len(meant)), t.Head()
	if nodes := meant[at].Nodes; len(nodes) > 0 {
		x = nodes[0].X
	}
	heard[at] = slices.MinFunc(others, func(a, b *layouts.Crossing) int {
		return cmp.Compare((a.Nodes[0].X - x).Abs(), (b.Nodes[0].X - x).Abs())
	})
	return heard
}

// nameSignal returns what a driver calls his own signal. Only his first answer about it can be wrong.
func (l *Line) nameSignal(driver Driver, own *layouts.Signal) *layouts.Signal {
	first := driver.Cab().askedAt != own
	driver.Cab().askedAt, driver.Cab().named = own, own
	if first && l.slips() {
		driver.Cab().named = l.confusedSignal(own)
	}
	return driver.Cab().named
}
