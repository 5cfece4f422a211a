package prove

import (
	"fmt"
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// way is how a train comes to an apparatus or onto a line: by a route, from a neighbour, or from before a signal that has no routes.
type way struct {
	route  *layouts.Route
	edge   *layouts.Edge
	signal *layouts.Signal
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
		sl.alone = true
		all = append(all, sl)
	}
	return all
}

// secondTrain returns the moves that send a second train after the first has come, together with its route.
func (w *workshop) secondTrain(by way) []move {
	comes := func(r *rig) bool { return r.placed == 1 && r.train(trainIDs[0]) != nil && !r.struck }
	if by.route == nil {
		return []move{placing(1, by.start(), comes)}
	}
	m := placing(1, "before "+source.Quote(by.route.From.Name), func(r *rig) bool { return comes(r) && settable(r, by.route, layouts.NORM) })
	m.lines = slices.Concat(w.setting(by.route, []layouts.Mode{layouts.NORM}, nil)[0].lines, m.lines)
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

// apparatusSlices searches an apparatus once for each way to it. The second train waits at one of its own signals.
func (w *workshop) apparatusSlices(a *apparatus) (all []*slice) {
	var bolted []*layouts.Points
	for _, p := range a.points {
		if p.Working == layouts.Bolted {
			bolted = append(bolted, p)
		}
	}
	for _, by := range a.ways(w.Layout) {
		sl := w.waySlice(Apparatus, a.name, by)
		sl.moves = slices.Concat(sl.moves, a.working(), throwing(bolted), []move{ordering(func(_ *rig, s *layouts.Signal) bool { return s.Main() })})
		for _, s := range a.signals {
			if s.Kind == layouts.Board && s != by.signal {
				sl.moves = append(sl.moves, placing(1, "before "+source.Quote(s.Name), func(r *rig) bool { return !r.struck && !r.ordered }))
			}
		}
		sl.faults = faultsOf(a.inputs.Sections, nil, nil, nil)
		for _, station := range a.inputs.Stations {
			sl.faults = circuit.Add(sl.faults, field.Fault{Kind: field.PowerFailure, Station: station})
		}
		if by.route != nil && by.route.From.Station != nil {
			sl.faults = circuit.Add(sl.faults, field.Fault{Kind: field.PowerFailure, Station: by.route.From.Station})
		}
		for _, own := range a.inputs.Faults {
			sl.faults = append(sl.faults, field.Fault{Kind: field.OwnFault, Own: own})
		}
		sl.beyond = a.leftBehind(by)
		all = append(all, sl)
	}
	return all
}

// working returns the moves of its controls. In a frame those go only to the movement's positions and back.
func (a *apparatus) working() []move {
	var positions []layouts.ControlPosition
	for _, c := range a.controls {
		for position := range layouts.Position(max(len(c.Positions), 2)) {
			to := layouts.ControlPosition{Control: c, Position: position}
			if c.Kind != layouts.Krukje || position == layouts.Off || slices.Contains(a.movement, to) {
				positions = append(positions, to)
			}
		}
	}
	return working(positions)
}

// track returns the sections that an apparatus watches, or that hold its points, bridge or crossing, or lie behind its own signals.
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
	sections, kinds := a.track(), map[string]bool{}
	for _, r := range l.RouteTable() {
		if kind, touched := a.touchedBy(r, sections); touched && !kinds[kind] && r.Preferred && len(r.Modes) > 0 {
			kinds[kind], ways = true, append(ways, way{route: r})
		}
	}
	for _, line := range l.Tracks.All {
		if line.Block != "" && (slices.Contains(a.lines, line) || slices.ContainsFunc(line.Sections, func(s *layouts.Section) bool { return slices.Contains(sections, s) })) {
			ways = circuit.Add(ways, waysOnto(l, line)...)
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

// touchedBy sums up how a route touches an apparatus: the lists that it is in, and the signals, track and points that it meets.
func (a *apparatus) touchedBy(r *layouts.Route, sections []*layouts.Section) (kind string, touched bool) {
	marks := []bool{slices.Contains(a.signals, r.From), slices.Contains(a.signals, r.Block.Next)}
	for _, set := range a.routes {
		marks = append(marks, set.Has(r))
	}
	for _, p := range a.points {
		marks = append(marks, r.Needs(p) != layouts.NoLie)
	}
	marks = append(marks, slices.ContainsFunc(r.Sections, func(s *layouts.Section) bool { return slices.Contains(sections, s) }))
	return fmt.Sprint(r.From.ID, marks), slices.Contains(marks, true)
}
