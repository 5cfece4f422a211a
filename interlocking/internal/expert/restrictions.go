package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// These say how near a storing must be to give a ground. They are assumed, and wide, since caution should be cheap.
const (
	groundAhead  = 8 * layouts.Kilometre
	groundBeside = 2 * layouts.Kilometre
)

// HasGround reports whether the view gives reason for a hold, a halt, an order, a reminder or a key. It is asked beforehand.
// Again is true for an order that the driver holds already.
func (e *Expert) HasGround(restriction seat.Action, again bool) bool {
	if slices.ContainsFunc(e.Steps(), func(s Step) bool { return sameRestriction(s.Action, restriction) }) {
		return true
	}
	switch a := restriction.(type) {
	case seat.Tell:
		return e.concernsTrain(e.Train(a.Train))
	case seat.Dictate:
		t := e.Train(a.Train)
		return t != nil && (len(e.dangersFor(t)) > 0 || !again && e.concernsTrain(t))
	case seat.Hold:
		return slices.ContainsFunc(e.Layout.Edges, func(edge *layouts.Edge) bool {
			return edge.Neighbour == a.Neighbour && e.suspectsIn(spanOf(edge.Node.X, edge.Inward.Advance(edge.Node.X, 2*groundAhead)), nil)
		})
	case seat.TellBlocked:
		return e.suspectsIn(e.surroundings(stuckDirection(a.Track)), nil)
	case seat.AskTrack:
		return e.suspectsIn(e.surroundings(stuckDirection(a.Track)), nil)
	case seat.TurnKey:
		return e.keyInUse(a.Points) || e.suspectsIn(e.surroundings(failedPoints(a.Points)), nil)
	case seat.Remind:
		return e.mayNeedReminder(a.Control)
	}
	return true
}

func (e *Expert) surroundings(place seat.Suspect) span {
	extent := e.extentOf(place)
	return span{extent.left - groundBeside, extent.right + groundBeside}
}

func sameRestriction(step, done seat.Action) bool {
	switch advised := step.(type) {
	case seat.Dictate:
		other, too := done.(seat.Dictate)
		return too && other.Train == advised.Train
	case seat.AskTrack:
		other, too := done.(seat.AskTrack)
		return too && other.Track == advised.Track && other.Off == advised.Off
	}
	return step == done
}

func (e *Expert) concernsTrain(t *train) bool {
	if t == nil {
		return false
	}
	d := t.Direction()
	ahead := spanOf(d.Advance(t.Least(), -t.Stock().Length), d.Advance(t.Most(), groundAhead))
	return e.escortOf(t) != nil || t.Overran() || e.suspectsIn(ahead, nil)
}

// mayNeedReminder wants a control to guard a track, or to lie by something that has failed. Work elsewhere is no reason.
func (e *Expert) mayNeedReminder(control interlocking.Ref) bool {
	l, place := e.Layout, seat.Suspect{}
	switch control.Kind {
	case interlocking.ASignal:
		place.Signal, _ = l.Signals.Find(control.Name)
	case interlocking.APoints:
		place.Points, _ = l.Points.Find(control.Name)
	case interlocking.ATrack:
		place.Track, _ = l.Tracks.Find(control.Name)
	}
	leadsOnto := func(r *layouts.Route) bool {
		touches := r.From == place.Signal || r.To == place.Track || place.Points != nil && r.Needs(place.Points) != layouts.NoLie
		return touches && (e.blocked(r.To) || e.trouble(worksOn(r.To)) != nil)
	}
	failure := func(f seat.Suspect) bool { return f.Kind != seat.TrackWorks }
	return e.guarding(control) || slices.ContainsFunc(l.Routes, leadsOnto) || e.suspectsIn(e.surroundings(place), failure)
}

// suspectsIn reports whether anything is suspected along a part of the railway. Counts, unless nil, picks among those.
func (e *Expert) suspectsIn(part span, counts func(seat.Suspect) bool) bool {
	return slices.ContainsFunc(e.Grounds(), func(f seat.Suspect) bool {
		return (counts == nil || counts(f)) && e.extentOf(f).meets(part)
	})
}
