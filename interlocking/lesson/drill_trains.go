package lesson

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// A drill makes its own trains for a fault that the timetable never meets: one before the fault strikes, and one after.
const (
	firstTrain, secondTrain = "9001", "9003"
	// blocker keeps a signal at stop before the second train, by standing behind it. Any longer, and a crossing may report a fault.
	blocker       = "9002"
	blockerStands = 270 * layouts.Second
	// settling lets the crossings close before a train that has been put down near them.
	settling = " stands 45s"
	// runsTried bounds the runs that are rehearsed for one fault.
	runsTried = 8
)

// renumbered gives the trains of each further fault numbers of their own: 9011 and 9013, and so on.
func renumbered(commands []string, fault int) (lines []string) {
	words := map[string]string{}
	for _, id := range []string{firstTrain, blocker, secondTrain} {
		number, _ := strconv.Atoi(id) // it is all digits
		words[id] = strconv.Itoa(number + 10*fault)
	}
	for _, command := range commands {
		lines = append(lines, replaceWords(command, words))
	}
	return lines
}

// firstOf returns the train that some commands start by making.
func firstOf(commands []string) string { return strings.Fields(commands[0])[1] }

// run is a move that a train of the drill's own can make: a route, or a way that other staff set.
type run struct {
	from     *layouts.Signal
	to       *layouts.Track
	sections []*layouts.Section
	// route is nil if other staff set it.
	route *layouts.Route
}

func runsOf(l *layouts.Layout) (runs []run) {
	for _, r := range l.Routes {
		if r.Preferred {
			runs = append(runs, run{r.From, r.To, r.Sections, r})
		}
	}
	tracks := ways.New(l)
	for _, from := range l.Tracks.All {
		for _, d := range []layouts.Direction{layouts.Left, layouts.Right} {
			for _, hop := range tracks.Hops(from, d) {
				r := run{from: lastSignal(from, d), to: hop.To}
				for _, s := range hop.Segments {
					r.sections = circuit.Add(r.sections, s.Section)
				}
				if hop.Foreign && r.from != nil {
					runs = append(runs, r)
				}
			}
		}
	}
	return runs
}

// lastSignal returns the last on a track that faces one way, or nil.
func lastSignal(t *layouts.Track, d layouts.Direction) (last *layouts.Signal) {
	for _, s := range t.Segments {
		if signal := s.End(d).Signal(d); signal != nil && (last == nil || d.Along(last.Node.X, signal.Node.X) > 0) {
			last = signal
		}
	}
	return last
}

// ownStagings sends trains past a fault.
func (g *stager) ownStagings(fault field.Fault, text string) (all []staging) {
	if g.opened.Railway != nil { // where the neighbours send the trains
		return nil
	}
	if g.runs == nil {
		g.runs = runsOf(g.opened)
	}
	runs := slices.DeleteFunc(slices.Clone(g.runs), func(r run) bool { return !r.leadsPast(fault) || r.exit() == nil })
	rand.New(rand.NewPCG(uint64(g.seed), 1)).Shuffle(len(runs), func(i, j int) { runs[i], runs[j] = runs[j], runs[i] })
	for _, second := range runs[:min(len(runs), runsTried)] {
		// Points and directions show their fault only when they have to change.
		first := second
		if at := slices.IndexFunc(runs, func(r run) bool {
			otherLie := fault.Points != nil && r.needs(fault.Points) != second.needs(fault.Points)
			return otherLie || fault.Line != nil && r.from.Faces != second.from.Faces
		}); at >= 0 {
			first = runs[at]
		}
		s := staging{faults: []string{text}, frost: g.stopsHeating(fault), before: first.sending(firstTrain), with: second.sending(secondTrain)}
		if fault.Signal != nil {
			s.with = append(second.blocking(fault.Signal), second.nearing(fault.Signal, g.opened)...)
		}
		all = append(all, s)
	}
	return all
}

func (r run) needs(p *layouts.Points) layouts.Lie {
	if r.route == nil {
		return layouts.NoLie
	}
	return r.route.Needs(p)
}

// leadsPast reports whether a train meets a fault on its run, or on the tracks before and after it.
func (r run) leadsPast(f field.Fault) bool {
	d, sections := r.from.Faces, slices.Concat(r.sections, r.to.Sections)
	if r.enters() {
		sections = append(sections, r.from.Approach().Track.Sections...)
	}
	passes := func(n *layouts.Node) bool { return n.Next(d) != nil && slices.Contains(sections, n.Next(d).Section) }
	switch {
	case f.Points != nil && f.Points.Working == layouts.Central:
		return r.needs(f.Points) != layouts.NoLie
	case f.Points != nil:
		return slices.ContainsFunc(f.Points.Turnouts, func(t *layouts.Turnout) bool { return slices.Contains(sections, t.Section()) })
	case f.Signal != nil:
		return f.Signal == r.from || f.Signal.Faces == d && f.Signal.Kind != layouts.Controlled && passes(f.Signal.Node)
	case f.Crossing != nil:
		return slices.ContainsFunc(f.Crossing.Nodes, passes)
	case f.Line != nil:
		return r.to == f.Line || r.enters() && r.from.Approach().Track == f.Line
	case f.Lamp != nil:
		atAnEnd := f.Lamp.Signal == r.from || f.Lamp.Track == r.to
		return atAnEnd || slices.Contains(sections, f.Lamp.Section) || r.needs(f.Lamp.Leg.Points) != layouts.NoLie
	}
	return slices.Contains(sections, f.Section)
}

// enters reports whether a neighbour's train comes straight to the run's signal.
func (r run) enters() bool {
	return layouts.EdgeBehind(r.from) != nil && r.from.Approach().Track.End(r.from.Faces.Opposite()).Edge != nil
}

// exit returns the nearest edge by which a train can leave afterwards, or nil.
func (r run) exit() *layouts.Edge { return exitFrom(r.to, r.from.Faces) }

func exitFrom(track *layouts.Track, d layouts.Direction) *layouts.Edge {
	for tracks, i := []*layouts.Track{track}, 0; i < len(tracks); i++ {
		end := tracks[i].End(d)
		if end.Edge != nil {
			return end.Edge
		}
		if s := end.Signal(d); s != nil {
			for _, next := range s.Routes {
				tracks = circuit.Add(tracks, next.To)
			}
		}
	}
	return nil
}

func (r run) sending(id string) []string {
	place := " before " + source.Quote(r.from.Name) + settling
	if r.enters() {
		place = " toward " + source.Quote(r.from.Name)
	}
	return []string{
		"train " + id + place + " length 100 for " + source.Quote(r.exit().Neighbour),
		"plan " + id + " track " + source.Quote(r.to.Name),
	}
}

// nearing starts the second train a block before a signal on a line, if it can, so that it is there in time.
func (r run) nearing(s *layouts.Signal, l *layouts.Layout) []string {
	at := slices.IndexFunc(l.Signals.All, func(rear *layouts.Signal) bool { return rear.Kind == layouts.Automatic && rear.Ahead.Next == s })
	if at < 0 {
		return r.sending(secondTrain)
	}
	place := " before " + source.Quote(l.Signals.All[at].Name) + settling
	return []string{"train " + secondTrain + place + " length 100 for " + source.Quote(r.exit().Neighbour)}
}

// blocking stands a train behind a signal for a while. The second train then finds it at stop, and later at caution.
func (r run) blocking(s *layouts.Signal) []string {
	next := s.Ahead.Next
	if s == r.from && r.route != nil {
		next = r.route.Block.Next
	}
	if next == nil || next.Approach().Track == nil {
		return nil
	}
	exit := exitFrom(next.Approach().Track, s.Faces)
	if exit == nil {
		return nil
	}
	place := " before " + source.Quote(next.Name) + " stands " + blockerStands.String()
	return []string{"train " + blocker + place + " length 50 for " + source.Quote(exit.Neighbour)}
}
