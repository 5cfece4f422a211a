package prove

import (
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// way is how a train comes to an apparatus or onto a line:
// by a route, from a neighbour, or from before a signal that has no routes.
type way struct {
	route  *layouts.Route
	edge   *layouts.Edge
	signal *layouts.Signal
	// repeats is true if a route from another signal meets the apparatus in the same way.
	repeats bool
}

func (w way) String() string {
	switch {
	case w.route != nil:
		return w.route.Name
	case w.edge != nil:
		return w.edge.Neighbour + "→" + w.edge.Track().Name
	case w.signal != nil:
		return w.signal.Name + "→"
	}
	return "no train"
}

func (w way) direction() layouts.Direction {
	switch {
	case w.route != nil:
		return w.route.From.Faces
	case w.edge != nil:
		return w.edge.Inward
	}
	return w.signal.Faces
}

// start returns where its train is put, or "" if there is no such place.
func (w way) start() string {
	switch {
	case w.route != nil:
		return runUp(w.route.From)
	case w.signal != nil:
		return "before " + source.Quote(w.signal.Name)
	case w.edge != nil:
		for s := range w.edge.Node.Straight(w.edge.Inward) {
			if signal := s.End(w.edge.Inward).Signal(w.edge.Inward); signal != nil {
				return "toward " + source.Quote(signal.Name)
			}
		}
	}
	return ""
}

// waysOnto lists the neighbour's way onto a line at each end, or else one route.
func waysOnto(l *layouts.Layout, line *layouts.Track) (ways []way) {
	for _, d := range layouts.Directions {
		onto := slices.IndexFunc(l.Routes, func(r *layouts.Route) bool { return r.To == line && r.From.Faces == d && r.Allows(layouts.NORM) })
		switch edge := line.End(d.Opposite()).Edge; {
		case edge != nil && (line.Block != layouts.Double || line.Normal == d) && way{edge: edge}.start() != "":
			ways = append(ways, way{edge: edge})
		case onto >= 0:
			ways = append(ways, way{route: l.Routes[onto]})
		}
	}
	return ways
}

// lineSlices searches an open line from each end, with a second train behind the first or coming from the other end.
func (w *workshop) lineSlices(line *layouts.Track) (all []*slice) {
	ways := waysOnto(w.Layout, line)
	var signals []*layouts.Signal
	for _, s := range w.Layout.Signals.All {
		if s.Main() && s.Kind != layouts.Controlled && s.Beyond().Track == line {
			signals = append(signals, s)
		}
	}
	for _, first := range ways {
		sl := w.waySlice(Line, line.Name, first)
		for _, second := range ways {
			sl.moves = append(sl.moves, w.secondTrain(second)...)
		}
		sl.faults = faultsOf(line.Sections, nil, signals, nil)
		if line.Block != layouts.Double {
			sl.faults = append(sl.faults, field.Fault{Kind: field.StuckLine, Line: line})
		}
		all = append(all, sl)
	}
	return all
}

// secondTrain returns the moves that send a second train after the first has come, together with its route.
func (w *workshop) secondTrain(by way) []move {
	comes := func(r *rig) bool { return r.placed == 1 && r.train(trainIDs[0]) != nil }
	if by.route == nil {
		m := placing(1, by.start(), comes)
		m.cost = upset
		return []move{m}
	}
	m := placing(1, "before "+source.Quote(by.route.From.Name), func(r *rig) bool { return comes(r) && settable(r, by.route, layouts.NORM) })
	m.lines, m.cost = slices.Concat(w.setting(by.route, []layouts.Mode{layouts.NORM}, nil)[0].lines, m.lines), upset
	return []move{m}
}

func (w *workshop) waySlice(kind Kind, name string, by way) *slice {
	sl := &slice{kind: kind, name: name + ", " + by.String(), moves: w.freeing()}
	if start := by.start(); start != "" {
		sl.moves = append(sl.moves, placing(0, start, nil))
	}
	if r := by.route; r != nil {
		sl.setup = turnLine(r.From.Approach().Track, r.From.Faces)
		for _, m := range w.setting(r, r.Modes[:1], nil) {
			may := m.when
			// The route's own slice sets it again behind its train.
			m.when = func(state *rig) bool { return may(state) && !state.beyond(r.From) }
			sl.moves = append(sl.moves, m)
		}
	}
	return sl
}

// beyond reports whether the first train has come, and is past a signal.
func (r *rig) beyond(s *layouts.Signal) bool {
	t := r.train(trainIDs[0])
	return r.placed&1 != 0 && (t == nil || s.Faces.Along(s.Node.X, t.Head()) > 0)
}

// The states that a slice of an apparatus may take at the default depth, and that all of its routes may together.
const (
	mostBudget   = 6000
	leastBudget  = 600
	routesBudget = 120_000
)

// apparatusSlices searches an apparatus once for each way to it. The first way of each sort is searched further,
// and again with faults and with the staff at work.
func (w *workshop) apparatusSlices(a *apparatus) (all []*slice) {
	ways := a.ways(w.Layout)
	sorts := len(slices.DeleteFunc(slices.Clone(ways), func(by way) bool { return by.repeats }))
	for _, by := range ways {
		sl := w.apparatusSlice(a, by, a.controls)
		all = append(all, sl)
		switch {
		case a.movement != nil:
			sl.faults = a.faults(by)
		case by.repeats:
			sl.budget = leastBudget
		default:
			if sl.budget = mostBudget; by.route != nil {
				sl.budget = max(min(routesBudget/(2*sorts), mostBudget), leastBudget)
			}
			staffed := w.apparatusSlice(a, by, slices.DeleteFunc(slices.Clone(a.controls), w.staffed))
			staffed.name, staffed.faults, staffed.budget = sl.name+", staff and faults", a.faults(by), sl.budget
			staffed.setup = append(staffed.setup, staffAuto)
			all = append(all, staffed)
		}
	}
	return all
}

// staffed reports whether it is a duty of the staff to work a control.
func (w *workshop) staffed(c *layouts.Control) bool {
	return slices.ContainsFunc(w.Layout.Duties, func(d *layouts.Duty) bool {
		return !d.ByDispatcher && slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return job.Control == c })
	})
}

// apparatusSlice has one train come by a way, and a second wait at any of the apparatus's own boards.
func (w *workshop) apparatusSlice(a *apparatus, by way, controls []*layouts.Control) *slice {
	order := ordering(func(_ *rig, s *layouts.Signal) bool { return s.Main() })
	order.cost = upset
	sl := w.waySlice(Apparatus, a.name, by)
	sl.moves = slices.Concat(sl.moves, w.workingOf(a, controls), throwing(a.local), []move{order})
	for _, s := range a.signals {
		if s.Kind == layouts.Board && s != by.signal {
			waiting := placing(1, "before "+source.Quote(s.Name), func(r *rig) bool { return !r.struck && !r.ordered })
			waiting.cost = upset
			sl.moves = append(sl.moves, waiting)
		}
	}
	sl.beyond, sl.apparatusName, sl.controls = a.leftBehind(by), a.name, a.controls
	return sl
}

func (a *apparatus) faults(by way) []field.Fault {
	faults, stations := faultsOf(a.inputs.Sections, nil, nil, a.crossings), slices.Clone(a.inputs.Stations)
	if by.route != nil && by.route.From.Station != nil {
		stations = append(stations, by.route.From.Station)
	}
	for _, station := range stations {
		faults = circuit.Add(faults, field.Fault{Kind: field.PowerFailure, Station: station})
	}
	for _, own := range a.inputs.Faults {
		faults = append(faults, field.Fault{Kind: field.OwnFault, Own: own})
	}
	return faults
}

// workingOf returns the moves of some controls of an apparatus.
func (w *workshop) workingOf(a *apparatus, controls []*layouts.Control) []move {
	var positions []layouts.ControlPosition
	for _, c := range controls {
		if a.movement != nil && framed(c) {
			continue
		}
		for position := range layouts.Position(max(len(c.Positions), 2)) {
			positions = append(positions, layouts.ControlPosition{Control: c, Position: position})
		}
	}
	return append(w.working(positions), w.throwingFrame(a.movement)...)
}

// track returns the sections that an apparatus watches, or that hold its points, bridge or crossing,
// or lie behind its own signals.
func (a *apparatus) track() []*layouts.Section {
	sections := circuit.Add(slices.Clone(a.sections), a.inputs.Sections...)
	for _, p := range a.points {
		for _, t := range p.Turnouts {
			sections = circuit.Add(sections, t.Section())
		}
	}
	for _, s := range a.signals {
		sections = circuit.Add(sections, s.Beyond().Section)
	}
	return sections
}

// leftBehind tells that a train is on the open line, with all of the apparatus and its own route behind it.
func (a *apparatus) leftBehind(by way) func(*field.Train) bool {
	sections := a.track()
	if by.route != nil {
		sections = append(sections, by.route.Entry)
	}
	return func(t *field.Train) bool {
		d := t.Direction()
		return t.Path()[0].OnLine() && !slices.ContainsFunc(sections, func(s *layouts.Section) bool {
			return d.Along(t.Tail(), s.Segments[0].End(d).X) > 0 || d.Along(t.Tail(), s.Segments[len(s.Segments)-1].End(d).X) > 0
		})
	}
}

// ways lists the ways to an apparatus. Of routes from one signal that touch it alike, the first stands for all.
func (a *apparatus) ways(l *layouts.Layout) (ways []way) {
	if a.movement != nil {
		return a.frameWays()
	}
	sections, signals := a.track(), map[touch][]*layouts.Signal{}
	for _, r := range l.RouteTable() {
		sort := a.touchedBy(r, sections)
		if from := signals[sort]; sort.marks != "" && !slices.Contains(from, r.From) && r.Preferred && len(r.Modes) > 0 {
			signals[sort], ways = append(from, r.From), append(ways, way{route: r, repeats: from != nil})
		}
	}
	for _, line := range l.Tracks.All {
		watched := func(s *layouts.Section) bool { return slices.Contains(sections, s) }
		if line.Block != "" && (slices.Contains(a.lines, line) || slices.ContainsFunc(line.Sections, watched)) {
			onto := slices.DeleteFunc(waysOnto(l, line), func(by way) bool {
				return by.route != nil && slices.ContainsFunc(ways, func(known way) bool { return known.route == by.route })
			})
			ways = append(ways, onto...)
		}
	}
	for _, s := range a.signals {
		if s.Kind == layouts.Board || s.Kind == layouts.Worked && !s.Approach().OnLine() {
			ways = append(ways, way{signal: s})
		}
	}
	if ways == nil {
		return []way{{}}
	}
	return ways
}

// touch sums up how a route meets an apparatus: from which side, and which of its lists, signals, points and track.
type touch struct {
	side  layouts.Direction
	marks string
}

func (a *apparatus) touchedBy(r *layouts.Route, sections []*layouts.Section) touch {
	marks := []byte{
		flag(slices.Contains(a.signals, r.From)), flag(slices.Contains(a.signals, r.Block.Next)),
		flag(slices.ContainsFunc(a.points, func(p *layouts.Points) bool { return r.Needs(p) != layouts.NoLie })),
		flag(slices.ContainsFunc(r.Sections, func(s *layouts.Section) bool { return slices.Contains(sections, s) })),
	}
	for _, set := range a.routes {
		marks = append(marks, flag(set.Has(r)))
	}
	return touch{r.From.Faces, strings.TrimRight(string(marks), "\x00")}
}
