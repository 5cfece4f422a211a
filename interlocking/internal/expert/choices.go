package expert

import (
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// Choice is an order for one place. A VR that ends at a signal has that as UpTo.
type Choice struct {
	seat.Dictate
	UpTo *layouts.Signal
}

// OrdersAhead lists an order for each signal and public crossing that a train is coming to, and for what drivers have seen there.
// It chooses none.
func (e *Expert) OrdersAhead(t *train) (all []Choice) {
	d, own := t.Direction(), t.NextSignal()
	add := func(order seat.Dictate) { all = append(all, Choice{Dictate: order}) }
	if t.Overran() {
		why, _ := t.Stands()
		if own, _ = e.Layout.Signals.Find(why.Obstacle.Name); own != nil { // or it is the neighbour's
			add(seat.Dictate{Pass: own})
		}
	}
	for _, segment := range e.wayToWarnOf(t) {
		for _, trouble := range e.troubles {
			x, there := e.placeOn(trouble, segment, d)
			if there && trouble.Suspect.Crossing == nil && trouble.Suspect.Signal == nil && d.Along(t.Least(), x) >= 0 {
				add(seat.Dictate{Cautions: []seat.Stretch{e.cautionAt(t, trouble, x)}})
			}
		}
		n := segment.End(d)
		// What it has likely passed would crowd out what it is coming to.
		listed := func(there seat.Suspect) bool { return d.Along(t.Head(), n.X) >= 0 || e.trouble(there).noted() }
		for _, c := range e.crossingsAt(n) {
			if listed(faultyCrossing(c)) {
				add(seat.Dictate{Crossings: []*layouts.Crossing{c}})
			}
		}
		s := n.Signal(d)
		if s != nil && s.Mirrors != nil {
			continue
		}
		if s.Main() && d.Along(t.Least(), n.X) > sighting && listed(darkSignal(s)) {
			all = append(all, Choice{seat.Dictate{Cautions: []seat.Stretch{e.stretch(t, d.Advance(n.X, -beforeDark), n.X)}}, s})
		}
		if s != nil && s == own {
			add(seat.Dictate{Pass: s})
		}
	}
	return all
}

// wayToWarnOf is a train's way for two signals at least. Where it has no route, it goes as the points lie.
func (e *Expert) wayToWarnOf(t *train) (way []*layouts.Segment) {
	d := t.Direction()
	for at := range e.ahead(t) {
		if at.next >= 2 && d.Along(t.Most(), at.End(d).X) > 2*warningDistance {
			return way
		}
		way = append(way, at.Segment)
	}
	if next := t.NextSignal(); next != nil && len(way) > 0 && way[len(way)-1] == next.Approach() {
		way = append(way, beyond(t, next)...)
	}
	return way
}

// crossingsAt returns the public one at a place. At an edge it has those beyond it that have been reported or rung about,
// since all of them would not fit on a form.
func (e *Expert) crossingsAt(n *layouts.Node) (crossings []*layouts.Crossing) {
	if c := n.Crossing; c != nil && c.Kind.Public() {
		crossings = append(crossings, c)
	}
	for _, t := range e.troubles {
		r := t.Suspect.Promise
		promised := r != nil && r.Crossing != nil && r.Crossing.Nodes == nil && n.Edge != nil && r.Neighbour == n.Edge.Neighbour
		if promised || n.Edge != nil && t.beyond == n.Edge.Neighbour && t.noted() {
			crossings = append(crossings, t.Suspect.Crossing)
		}
	}
	return crossings
}
