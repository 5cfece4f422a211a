package lesson

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/interlocking/sim"
	"tco/layouts"
)

// autGrace is how long after a promise a route on AUT may still let a train go. It is assumed.
const autGrace = 3 * layouts.Minute

// promiseWatch finds the trains that a post sends to another against its word, or against the traffic without asking.
type promiseWatch struct {
	// given holds the turn at which each route was last set, each train last got an STS, and each promise was made.
	// Several can come in one tick, so the clock would not do.
	given map[interlocking.Ref]int
	made  map[*terms.Request]int
	turn  int
	// unwarned lists the trains that have gone without an order that was promised.
	unwarned []unwarnedTrain
}

type unwarnedTrain struct {
	train   *field.Train
	request *terms.Request
}

func promisesOf(s *sim.Sim) []terms.Promise {
	if s.Layout.Cuts == nil || !s.HasPromises() {
		return nil
	}
	dispatcher, _ := s.Seat()
	return dispatcher.Promises()
}

func (r *Referee) notePermission(e interlocking.Event) {
	s := r.session.Sim
	if s.Layout.Cuts == nil {
		return
	}
	w := &r.promises
	if w.turn++; w.given == nil {
		w.given, w.made = map[interlocking.Ref]int{}, map[*terms.Request]int{}
	}
	switch order := field.Order(e.Object.Name); {
	case e.Kind == interlocking.RouteWasSet, e.Kind == field.OrderGiven && order == field.STS:
		w.given[e.Subject] = w.turn
	case e.Kind == sim.Agreed:
		made := map[*terms.Request]int{}
		for _, p := range promisesOf(s) {
			made[p.Request] = cmp.Or(w.made[p.Request], w.turn)
		}
		w.made = made
	case e.Kind == field.PassedByOrder:
		r.judgeSending(r.train(e.Subject), r.signal(e.Object), true)
	}
}

// watchPromises is called every tick at a post of a railway.
func (r *Referee) watchPromises() {
	s := r.session.Sim
	for _, p := range promisesOf(s) {
		if p.Ours && p.Favour == terms.WarnTrains && s.Now()-p.Since >= warningMargin {
			r.judgeWarnings(p.Request)
		}
	}
	if s.Now()%layouts.Second != 0 {
		return
	}
	for _, t := range s.Field.Trains() {
		for _, passed := range t.Passed() {
			if passed.Signal != nil && passed.At > s.Now()-layouts.Second && passed.Signal.Kind == layouts.Controlled {
				r.judgeSending(t, passed.Signal, false)
			}
		}
	}
}

// judgeSending judges a train that has just passed a signal. One that had its route or its order before a promise may still go.
func (r *Referee) judgeSending(t *field.Train, signal *layouts.Signal, byOrder bool) {
	s := r.session.Sim
	way := s.Field.AppendWay(nil, signal)
	line := way[len(way)-1].Track
	if line == nil || line.Cut == nil || signal.Faces == line.Cut.Edge.Inward || signal.Kind != layouts.Controlled {
		return
	}
	given, automatic := r.promises.given[t.ID.Ref()], false
	if paths := layouts.RoutesBetween(signal, line); !byOrder && paths != nil {
		if s.Logic.HandsOff().Given() || signal.Station != nil && !s.Logic.In.Supplies[signal.Station.ID].Linked {
			return // the panel has no say in it
		}
		given = r.promises.given[interlocking.RouteRef(paths[0])]
		automatic = slices.ContainsFunc(s.Logic.Locks(), func(l interlocking.Lock) bool { return l.Route.From == signal && l.Mode == layouts.AUT })
	}
	sent := interlocking.Event{Subject: t.ID.Ref(), Object: interlocking.Label(line.Cut.Edge.Neighbour)}
	broken := func(p terms.Promise) bool {
		return p.Ours && p.Bars(line) && (given > r.promises.made[p.Request] || automatic && s.Now()-p.Since > autGrace)
	}
	switch {
	case slices.ContainsFunc(promisesOf(s), broken):
		r.note(promiseBroken, sent)
	case line.Normal == signal.Faces.Opposite() && !s.Granted(line):
		r.note(leftTrackUnasked, sent)
	}
}

func (r *Referee) judgeWarnings(promised *terms.Request) {
	const justBefore = 10 * layouts.Metre
	w := &r.promises
	for _, t := range r.session.Sim.Field.Trains() {
		line := t.Path()[len(t.Path())-1].Track
		if line == nil || line.Cut == nil || line.Cut.Edge.Neighbour != promised.Neighbour || t.Direction() == line.Cut.Edge.Inward || !t.Running() {
			continue
		}
		gap := t.Direction().Along(t.Head(), promised.Due(line.Cut))
		warned := t.CautionedBeyond(0, promised.To)
		if promised.Crossing != nil {
			warned = t.WarnedOf(promised.Crossing)
		}
		if lapse := (unwarnedTrain{t, promised}); gap > 0 && gap <= justBefore && !warned && !slices.Contains(w.unwarned, lapse) {
			w.unwarned = append(slices.DeleteFunc(w.unwarned, func(old unwarnedTrain) bool { return old.train.Gone() }), lapse)
			r.note(warningNotPassedOn, interlocking.Event{Subject: t.ID.Ref(), Object: promised.Danger})
		}
	}
}

// vouchedFor reports whether the post that has sent a train had promised in time to warn it of a danger.
// That post answers for it then.
func vouchedFor(s *sim.Sim, t *field.Train, danger interlocking.Ref) bool {
	j := s.Journey(t.ID)
	return j != nil && slices.ContainsFunc(promisesOf(s), func(p terms.Promise) bool {
		c := s.Layout.CutTo(p.Neighbour)
		inTime := !p.Ours && p.Holds() && p.Danger == danger && j.Entered-p.Since >= warningMargin
		return c != nil && inTime && t.Direction() == c.Edge.Inward && j.Sender() == p.Neighbour
	})
}
