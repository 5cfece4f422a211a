package interlocking

import (
	"runtime"
	"slices"
	"sync"
	"weak"

	"tco/layouts"
)

// A circuit is a part of the logic that is evaluated as one: a line, a relay, a rule, a set of points, a crossing or a signal.
// They are numbered in the order of a pass, after the conditions of the duties.
type circuit uint32

// circuits is a run of them, of one kind.
type circuits struct{ first, end circuit }

func (kind circuits) has(c circuit) bool { return c >= kind.first && c < kind.end }

// readers lists the circuits that read one thing.
type readers []circuit

// wiring says which circuits must be evaluated again when something changes. It follows from the layout alone.
// What seldom changes, such as the power, has no wire: then all are evaluated.
type wiring struct {
	duties, lines, relays, rules, points, crossings, signals circuits

	// These go by ID. A section, a track and a signal stand for their locks too, and a signal for its routes and rules.
	ofSection, ofPoints, ofTrack, ofSignal, ofAspect, ofCrossing, ofRelay, ofControl, ofOffer []readers
	// announcements goes by crossing.
	announcements [][]announcementPath
}

// announcementPath lists, by ID, all sections from which a vehicle can announce itself at a crossing's node in a direction.
type announcementPath struct {
	node      *layouts.Node
	direction layouts.Direction
	sections  []int
}

// wirings keeps each layout's for as long as the layout lives, since a proof makes thousands of railways of one.
var wirings sync.Map

func wiringOf(l *layouts.Layout, signalOrder []*layouts.Signal) *wiring {
	key := weak.Make(l)
	kept, _ := wirings.Load(key)
	if w, known := kept.(*wiring); known {
		return w
	}
	w := newWiring(l, signalOrder)
	wirings.Store(key, w)
	runtime.AddCleanup(l, func(key weak.Pointer[layouts.Layout]) { wirings.Delete(key) }, key)
	return w
}

func newWiring(l *layouts.Layout, signalOrder []*layouts.Signal) *wiring {
	of := func(things int) []readers { return make([]readers, things) }
	w := &wiring{
		ofSection: of(len(l.Sections)), ofPoints: of(len(l.Points.All)), ofTrack: of(len(l.Tracks.All)), ofOffer: of(len(l.Tracks.All)),
		ofSignal: of(len(l.Signals.All)), ofAspect: of(len(l.Signals.All)), ofCrossing: of(len(l.Crossings.All)),
		ofRelay: of(len(l.Relays)), ofControl: of(len(l.Controls)),
	}
	f := &fitter{wiring: w, layout: l}
	w.duties = fit(f, l.Duties, func(d *layouts.Duty) { f.conditions(d.When) })
	w.lines = fit(f, l.Tracks.All, f.line)
	w.relays = fit(f, l.Relays, func(r *layouts.Relay) { f.conditions(r.When, r.Reset) })
	w.rules = fit(f, l.Rules, func(r *layouts.Rule) { f.conditions(r.When) })
	w.points = fit(f, l.Points.All, f.drive)
	w.crossings = fit(f, l.Crossings.All, f.crossing)
	w.signals = fit(f, signalOrder, f.signal)
	return w
}

// fitter wires up one circuit after another.
type fitter struct {
	*wiring
	layout  *layouts.Layout
	circuit circuit
}

func fit[T any](f *fitter, things []T, wire func(T)) circuits {
	first := f.circuit
	for _, thing := range things {
		wire(thing)
		f.circuit++
	}
	return circuits{first, f.circuit}
}

func (f *fitter) reads(of []readers, id int) {
	if r := of[id]; len(r) == 0 || r[len(r)-1] != f.circuit {
		of[id] = append(r, f.circuit)
	}
}

func (f *fitter) sections(sections ...*layouts.Section) {
	for _, s := range sections {
		f.reads(f.ofSection, s.ID)
	}
}

func (f *fitter) turnouts(turnouts ...*layouts.Turnout) {
	for _, t := range turnouts {
		if t != nil {
			f.reads(f.ofPoints, t.Points.ID)
		}
	}
}

func (f *fitter) routes(set layouts.RouteSet) {
	for id, has := range set {
		if has {
			f.reads(f.ofSignal, f.layout.Routes[id].From.ID)
		}
	}
}

func (f *fitter) line(t *layouts.Track) {
	if t.Block == "" {
		return
	}
	f.reads(f.ofTrack, t.ID)
	f.sections(t.Sections...)
	if t.Reverser != nil {
		f.reads(f.ofControl, t.Reverser.ID)
	}
}

func (f *fitter) drive(p *layouts.Points) {
	f.reads(f.ofPoints, p.ID)
	if p.Lever != nil {
		f.reads(f.ofControl, p.Lever.ID)
	}
	for _, t := range p.Turnouts {
		f.sections(t.Section())
	}
	for _, c := range f.layout.Couplings {
		if c.Follower == p {
			f.reads(f.ofPoints, c.Leader.ID)
			f.conditions(c.Unless)
		}
	}
}

func (f *fitter) crossing(c *layouts.Crossing) {
	f.conditions(c.When, c.Unless)
	f.routes(c.AtOnce)
	var paths []announcementPath
	for _, n := range c.Nodes {
		for _, d := range layouts.Directions {
			path := announcementPath{node: n, direction: d}
			f.approach(&path, n, c.Reach, map[*layouts.Node]layouts.Distance{})
			paths = append(paths, path)
		}
	}
	f.announcements = append(f.announcements, paths)
}

// approach takes in all that lies on any way from a node, within reach. Reached holds the reach with which each was visited.
func (f *fitter) approach(path *announcementPath, n *layouts.Node, reach layouts.Distance, reached map[*layouts.Node]layouts.Distance) {
	d := path.direction.Opposite()
	if reach <= reached[n] {
		return
	}
	reached[n] = reach
	f.turnouts(n.Turnout)
	if s := n.Signal(d.Opposite()); s != nil {
		f.reads(f.ofSignal, s.ID)
	}
	for s := range n.Segments() {
		if s.End(d) == n {
			continue
		}
		if f.sections(s.Section); s.Section.Track != nil {
			f.reads(f.ofTrack, s.Section.Track.ID)
		}
		if !slices.Contains(path.sections, s.Section.ID) {
			path.sections = append(path.sections, s.Section.ID)
		}
		f.approach(path, s.End(d), reach-s.Length(), reached)
	}
}

func (f *fitter) signal(s *layouts.Signal) {
	f.reads(f.ofSignal, s.ID)
	f.reads(f.ofAspect, s.ID)
	f.block(s.Ahead)
	if beyond := s.Beyond(); beyond != nil && beyond.Track != nil {
		f.reads(f.ofTrack, beyond.Track.ID)
	}
	for _, r := range s.Routes {
		f.block(r.Block)
		for _, need := range r.Points {
			f.reads(f.ofPoints, need.Points.ID)
		}
	}
}

func (f *fitter) block(b layouts.Block) {
	f.sections(b.Sections...)
	f.turnouts(b.Turnouts...)
	for _, foul := range b.Fouling {
		f.sections(foul.Segment.Section)
		for _, s := range foul.Segment.Section.Segments {
			f.turnouts(s.End(layouts.Left).Turnout, s.End(layouts.Right).Turnout)
		}
	}
	if b.Next != nil {
		f.reads(f.ofAspect, b.Next.ID)
	}
}

// conditions leaves out those on which Holds keeps a circuit awake or sets its alarm, and those on what seldom changes.
func (f *fitter) conditions(conditions ...layouts.Condition) {
	for _, condition := range conditions {
		switch c := condition.(type) {
		case layouts.AllOf:
			f.conditions(c...)
		case layouts.AnyOf:
			f.conditions(c...)
		case layouts.Not:
			f.conditions(c.Part)
		case *layouts.Relay:
			f.reads(f.ofRelay, c.ID)
		case *layouts.Claim:
			for _, term := range c.Terms {
				f.routes(term.Routes)
			}
		case layouts.ControlPosition:
			f.reads(f.ofControl, c.Control.ID)
		case layouts.Keyed:
			f.reads(f.ofPoints, c.Points.ID)
		case layouts.Detected:
			f.reads(f.ofPoints, c.Points.ID)
		case layouts.Occupied:
			f.sections(c...)
		case layouts.Headed:
			f.sections(c.Sections...)
		case layouts.Moving:
			f.routes(layouts.RouteSet(c))
		case layouts.RouteSet:
			f.routes(c)
		case layouts.Showing:
			f.reads(f.ofAspect, c.Signal.ID)
		case layouts.Dot:
			f.reads(f.ofSignal, c.Signal.ID)
		case layouts.Offered:
			f.reads(f.ofOffer, c.Line.ID)
		case layouts.Arrow:
			f.reads(f.ofTrack, c.Line.ID)
		case layouts.Taken:
			f.reads(f.ofTrack, c.Line.ID)
		case *layouts.Crossing:
			f.reads(f.ofCrossing, c.ID)
		case layouts.Warns:
			f.reads(f.ofCrossing, c.Crossing.ID)
		}
	}
}
