package expert

import (
	"iter"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// What the panel and the list of trains tell. A nil station is the open line.

func (e *Expert) station(s *layouts.Station, state layouts.StationState) bool {
	return s != nil && e.logic.Holds(layouts.Supplied{Station: s, State: state})
}

// linked reports whether the panel shows a station at all.
func (e *Expert) linked(s *layouts.Station) bool {
	return s == nil || e.logic.In.Supplies[s.ID].Linked && !e.station(e.layout.Post(), layouts.Dead)
}

// trusted reports whether a station's lamps can be believed.
func (e *Expert) trusted(s *layouts.Station) bool { return e.linked(s) && !e.station(s, layouts.Dead) }

func (e *Expert) inService(s *layouts.Station) bool {
	return e.trusted(s) && !e.station(s, layouts.Restored)
}

// present yields the trains that are on the railway.
func (e *Expert) present() iter.Seq[*sim.Journey] {
	return func(yield func(*sim.Journey) bool) {
		for _, j := range e.sim.Journeys() {
			if j.Entered > 0 && !j.Train.Gone() && !yield(j) {
				return
			}
		}
	}
}

func (e *Expert) train(ref interlocking.Ref) *field.Train {
	if j := e.sim.Journey(field.TrainID(ref.Name)); ref.Kind == interlocking.ATrain && j != nil && j.Entered > 0 && !j.Train.Gone() {
		return j.Train
	}
	return nil
}

func isIn(t *field.Train, sections ...*layouts.Section) bool {
	return slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return slices.Contains(sections, s.Section) })
}

// trainIn reports whether a known train, other than one, is in any of some sections.
func (e *Expert) trainIn(except *field.Train, sections ...*layouts.Section) bool {
	for j := range e.present() {
		if j.Train != except && isIn(j.Train, sections...) {
			return true
		}
	}
	return false
}

func (e *Expert) standing(s *layouts.Signal) *layouts.Route {
	if state, route := e.logic.RouteFrom(s); state == interlocking.Set {
		return route
	}
	return nil
}

// wayFrom returns the segments from one up to the next main signal, as the points have been sent.
func (e *Expert) wayFrom(s *layouts.Segment, d layouts.Direction) (way []*layouts.Segment) {
	for ; s != nil; s = e.onward(s.End(d), d) {
		if way = append(way, s); s.End(d).Signal(d).Main() {
			break
		}
	}
	return way
}

func (e *Expert) onward(n *layouts.Node, d layouts.Direction) *layouts.Segment {
	if t := n.Facing(d); t != nil && !t.Points.Remote() && e.logic.Indicated(t.Points) != layouts.NoLie {
		return t.Leg(e.logic.Indicated(t.Points))
	}
	return n.Onward(d, e.logic.Out.Points)
}

func front(t *field.Train) *layouts.Segment { return t.Path()[len(t.Path())-1] }

func (e *Expert) nextSignal(t *field.Train) *layouts.Signal {
	way, d := e.wayFrom(front(t), t.Direction()), t.Direction()
	if s := way[len(way)-1].End(d).Signal(d); s.Main() {
		return s
	}
	return nil
}

// ahead returns the nodes that a train will pass: along the routes that stand for it, and the one that it needs next.
func (e *Expert) ahead(j *sim.Journey, within layouts.Distance) (nodes []*layouts.Node) {
	t, d := j.Train, j.Train.Direction()
	planned, signals := false, 0
	nodes = make([]*layouts.Node, 0, 32)
	for s := front(t); s != nil && (signals < 2 || d.Along(t.Head(), s.End(d).X) <= within); {
		n := s.End(d)
		nodes = append(nodes, n)
		signal := n.Signal(d)
		if signal.Main() {
			signals++
		}
		if signal == nil || signal.Kind != layouts.Controlled || e.standing(signal) != nil {
			s = e.onward(n, d)
			continue
		}
		if planned {
			break
		}
		next, ok := e.sim.Advise(j)
		if !ok || next.From != signal {
			break
		}
		route := layouts.RoutesBetween(signal, next.To)[0]
		for _, segment := range route.Segments {
			nodes = append(nodes, segment.End(d))
		}
		planned, s = true, e.onward(nodes[len(nodes)-1], d)
	}
	return nodes
}

// settingsOf returns how the points must lie for a move along a way.
func settingsOf(way []*layouts.Segment, d layouts.Direction) (settings []layouts.Setting) {
	for i, segment := range way[:len(way)-1] {
		if t := segment.End(d).Turnout; t != nil && t.Points.Working != layouts.Hand && !t.Trailable {
			settings = append(settings, layouts.Setting{Points: t.Points, Lie: t.LieFor(segment, way[i+1])})
		}
	}
	return settings
}
