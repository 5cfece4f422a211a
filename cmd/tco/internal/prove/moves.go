package prove

import (
	"fmt"
	"slices"

	"tco/cmd/tco/internal/explore"
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

var trainIDs = [...]field.TrainID{"1", "2"}

const stock = " length 100 speed 140"

// placing is the move by which a train comes, once.
func placing(train int, where string, when func(*rig) bool) move {
	bit := uint8(1) << train
	return move{
		lines: []string{"train " + string(trainIDs[train]) + " " + where + stock},
		when:  func(r *rig) bool { return r.placed&bit == 0 && (when == nil || when(r)) },
		then:  func(p *progress) { p.placed |= bit },
	}
}

// following is the move by which a second train comes behind the first. Setting the route for it is no further upset.
func following(s *layouts.Signal, when func(*rig) bool) move {
	m := placing(1, "before "+source.Quote(s.Name), when)
	m.cost, m.then = upset, func(p *progress) { p.placed, p.routed = p.placed|2, false }
	return m
}

// runUp returns where a train starts so that it comes up to a signal under way: before the block signal in rear, or in mid-track.
func runUp(s *layouts.Signal) string {
	track, back := s.Approach().Track, s.Faces.Opposite()
	if track == nil {
		return "before " + source.Quote(s.Name)
	}
	for segment := range s.Node.Straight(back) {
		if rear := segment.End(back).Signal(s.Faces); rear.Main() && rear.Kind == layouts.Automatic {
			return "before " + source.Quote(rear.Name)
		}
		if segment.Track != track {
			break
		}
	}
	if s.Faces.Along(track.Label.X, s.Node.X) <= 0 {
		return "before " + source.Quote(s.Name)
	}
	return "on track " + source.Quote(track.Name) + " " + s.Faces.String()
}

// turnLine returns the line that makes a protected left track take trains in a direction, if this post has the switch for that.
func turnLine(t *layouts.Track, d layouts.Direction) []string {
	if t == nil || t.Reverser == nil || t.Normal == d {
		return nil
	}
	return []string{script.MoveText(layouts.ControlPosition{Control: t.Reverser, Position: layouts.On})}
}

// settable reports whether the interlocking would lock a route now, with its line reversed if need be.
func settable(r *rig, route *layouts.Route, mode layouts.Mode) bool {
	why := r.Sim.Logic.Obstacle(route, mode)
	return !why.Given() || why.Cause == interlocking.LineByHand
}

// setting returns the moves that set a route in some modes, with STOP and with DOOR, and the one that cancels it.
func (w *workshop) setting(route *layouts.Route, modes []layouts.Mode, afterwards []string) (moves []move) {
	calls := []interlocking.Call{interlocking.Door}
	if route.StopDoor != nil {
		calls = append(calls, interlocking.Stop)
	}
	for _, mode := range modes {
		for _, call := range calls {
			lines := slices.Concat(turnLine(route.To, route.From.Faces), explore.PathLines(w.Layout, w.style, route, mode, call), afterwards)
			may := func(r *rig) bool { return r.second == nil && settable(r, route, mode) }
			moves = append(moves,
				move{lines: lines, when: func(r *rig) bool { return !r.routed && may(r) }, then: func(p *progress) { p.routed = true }},
				move{lines: lines, when: func(r *rig) bool { return r.routed && may(r) }, cost: upset})
		}
	}
	return append(moves, cancelling(route.From))
}

func cancelling(s *layouts.Signal) move {
	return move{lines: []string{"cancel " + source.Quote(s.Name)}, cost: upset, when: func(r *rig) bool {
		return slices.ContainsFunc(r.Sim.Logic.Locks(), func(l interlocking.Lock) bool { return l.Route.From == s && !l.Cancelled })
	}}
}

// ordering has the first train pass, once, a signal at stop that it stands before.
func ordering(when func(*rig, *layouts.Signal) bool) move {
	return move{
		lines: []string{"order 1 OVW", "order 1 STS"},
		when: func(r *rig) bool {
			t := r.train(trainIDs[0])
			if r.ordered || t == nil || r.second != nil {
				return false
			}
			signal, _ := t.HeldAt()
			return signal != nil && when(r, signal)
		},
		then: func(p *progress) { p.ordered = true },
	}
}

// halting stops the first train while a timer runs, and lets it go again, so that the timer can come first.
func halting() []move {
	is := func(r *rig, cause interlocking.Cause) bool {
		t := r.train(trainIDs[0])
		return t != nil && t.Why(r.Sim.Now()).Cause == cause
	}
	cancelled := func(l interlocking.Lock) bool { return l.Cancelled }
	return []move{
		{lines: []string{"halt 1"}, cost: upset, when: func(r *rig) bool {
			t := r.train(trainIDs[0])
			alone := r.second == nil && r.placed == 1
			return t != nil && t.Running() && alone && slices.ContainsFunc(r.Sim.Logic.Locks(), cancelled) && !is(r, field.Halted)
		}},
		{lines: []string{"drive 1"}, when: func(r *rig) bool { return is(r, field.Halted) && !r.train(trainIDs[0]).Running() }},
	}
}

// working returns the moves that put controls in some positions. A button that must be held is held and let go;
// any other is pressed.
func (w *workshop) working(positions []layouts.ControlPosition) (moves []move) {
	for _, to := range positions {
		line := script.MoveText(to)
		if w.held(to) {
			line = "hold " + source.Quote(to.Control.Name)
		}
		moves = append(moves, move{lines: []string{line}, cost: upset, when: func(r *rig) bool {
			return r.Sim.Logic.Position(to.Control) != to.Position && !r.Sim.Logic.Barred(to).Given()
		}})
	}
	return moves
}

// held reports whether some duty keeps a button down while it works another.
func (w *workshop) held(to layouts.ControlPosition) bool {
	springsBack := to.Control.Kind == layouts.Button && to.Position == layouts.On && !to.Control.Latches
	return springsBack && slices.ContainsFunc(w.Layout.Duties, func(d *layouts.Duty) bool {
		return slices.Contains(d.Jobs, layouts.Job{ControlPosition: to})
	})
}

// throwing returns the moves of points that are worked on the spot, while they are free for that.
func throwing(points []*layouts.Points) (moves []move) {
	for _, p := range points {
		for _, lie := range []layouts.Lie{layouts.Plus, layouts.Minus} {
			moves = append(moves, move{lines: []string{fmt.Sprintf("throw %s %s", source.Quote(p.Name), lie)}, cost: upset, when: func(r *rig) bool {
				return r.Sim.Field.Blades(p) == lie.Other() && !r.Sim.Field.Moving(p) && r.local(p)
			}})
		}
	}
	return moves
}

// local reports whether a rule leaves points to a shunter now.
func (r *rig) local(p *layouts.Points) bool {
	return slices.ContainsFunc(r.Sim.Layout.Rules, func(rule *layouts.Rule) bool {
		return slices.Contains(rule.Local, p) && r.Sim.Logic.Holds(rule.When)
	})
}

// freeing returns the moves that free a station's points after a power failure. The rules want all trains to stand for that.
func (w *workshop) freeing() (moves []move) {
	for _, station := range w.Layout.Stations.All {
		if lines := freeingLines(station); lines != nil {
			moves = append(moves, move{lines: lines, when: func(r *rig) bool {
				return r.struck && r.Sim.Logic.Holds(layouts.Supplied{Station: station, State: layouts.Restored}) &&
					!slices.ContainsFunc(r.Sim.Field.Trains(), (*field.Train).Running)
			}})
		}
	}
	return moves
}

func freeingLines(station *layouts.Station) (lines []string) {
	var in circuit.Inputs
	in.Trace(station.Free)
	for _, c := range in.Controls {
		lines = append(lines, script.MoveText(layouts.ControlPosition{Control: c, Position: layouts.On}))
	}
	for _, c := range in.Controls {
		lines = append(lines, script.MoveText(layouts.ControlPosition{Control: c}))
	}
	return lines
}

// faultsOf lists what can fail in some sections, points, signals and crossings, and the power of their stations.
func faultsOf(
	sections []*layouts.Section, points []*layouts.Points, signals []*layouts.Signal, crossings []*layouts.Crossing,
) (faults []field.Fault) {
	var stations []*layouts.Station
	for _, s := range sections {
		if !s.Undetected && s.Address() != "" {
			faults, stations = circuit.Add(faults, field.Fault{Kind: field.FalseOccupancy, Section: s}), circuit.Add(stations, s.Station)
		}
	}
	for _, p := range points {
		if p.Working == layouts.Central {
			faults = circuit.Add(faults, field.Fault{Kind: field.StuckPoints, Points: p}, field.Fault{Kind: field.LostDetection, Points: p})
		}
	}
	for _, s := range signals {
		for _, colour := range []layouts.Colour{layouts.Yellow, layouts.Green} {
			faults = circuit.Add(faults, field.Fault{Kind: field.DeadBulb, Signal: s, Colour: colour})
		}
	}
	for _, c := range crossings {
		if c.Kind.Public() {
			faults = circuit.Add(faults, field.Fault{Kind: field.StuckCrossing, Crossing: c}, field.Fault{Kind: field.DeadCrossing, Crossing: c})
		}
	}
	for _, s := range stations {
		if s != nil {
			faults = append(faults, field.Fault{Kind: field.PowerFailure, Station: s})
		}
	}
	return faults
}
