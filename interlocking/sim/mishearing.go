package sim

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
	timeSlip                = 10 * layouts.Minute
)

// SetMishearing lets the seed make some read-backs and answers wrong.
func (s *Sim) SetMishearing(on bool) { s.phone.mishearing = on }

// toss is chance for the telephone, on which several things can be said at one moment.
func (s *Sim) toss(n int) int {
	s.phone.tosses++
	return s.chance(n, "telephone "+strconv.Itoa(s.phone.tosses)+" ", s.now)
}

func (s *Sim) slips() bool { return s.phone.mishearing && s.toss(slipOdds) == 0 }

// hear returns a message as it is understood: now and then with one field wrong.
func (s *Sim) hear(j *Journey, m message) message {
	if !s.slips() {
		return m
	}
	if m.track != nil {
		m.until += timeSlip
		return m
	}
	at := 0
	if len(m.forms) > 1 { // a toss for a single form would shift all later ones
		at = s.toss(len(m.forms))
	}
	m.forms = slices.Clone(m.forms)
	switch form := &m.forms[at]; {
	case form.Starts():
		form.Signal = s.confusedSignal(form.Signal)
	case form.Order == field.OVW:
		form.Crossings = s.confusedCrossings(j.Train, form.Crossings)
	case form.Order == field.VR && form.Speed+speedSlip > interlocking.SlowSpeed:
		form.Speed -= speedSlip // no driver would believe a faster VR
	default:
		form.Speed += speedSlip
	}
	return m
}

// confusedSignal returns one of the two nearest signals of the same kind and facing, or the signal itself if there is none.
func (s *Sim) confusedSignal(meant *layouts.Signal) *layouts.Signal {
	like := slices.DeleteFunc(slices.Clone(s.Layout.Signals.All), func(other *layouts.Signal) bool {
		return other == meant || other.Kind != meant.Kind || other.Faces != meant.Faces
	})
	if len(like) == 0 {
		return meant
	}
	slices.SortStableFunc(like, func(a, b *layouts.Signal) int {
		return cmp.Compare((a.Node.X - meant.Node.X).Abs(), (b.Node.X - meant.Node.X).Abs())
	})
	return like[s.toss(min(len(like), 2))]
}

// confusedCrossings swaps one of the crossings for the nearest that was not named.
func (s *Sim) confusedCrossings(t *field.Train, meant []*layouts.Crossing) []*layouts.Crossing {
	others := slices.DeleteFunc(slices.Clone(s.Layout.Crossings.All), func(c *layouts.Crossing) bool {
		return len(c.Nodes) == 0 || !c.Kind.Public() || slices.Contains(meant, c)
	})
	if len(others) == 0 || len(meant) == 0 {
		return meant
	}
	heard, at, x := slices.Clone(meant), s.toss(len(meant)), t.Head()
	if nodes := meant[at].Nodes; len(nodes) > 0 {
		x = nodes[0].X
	}
	heard[at] = slices.MinFunc(others, func(a, b *layouts.Crossing) int {
		return cmp.Compare((a.Nodes[0].X - x).Abs(), (b.Nodes[0].X - x).Abs())
	})
	return heard
}

// nameSignal returns what a driver calls his own signal. Only his first answer about it can be wrong.
func (s *Sim) nameSignal(j *Journey, own *layouts.Signal) *layouts.Signal {
	first := j.cab.askedAt != own
	j.cab.askedAt, j.cab.named = own, own
	if first && s.slips() {
		j.cab.named = s.confusedSignal(own)
	}
	return j.cab.named
}
