package timetable

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// workout is a course with its calls and running times.
type workout struct {
	path  []*layouts.Track
	calls []field.Call
	// in is the time from the start to the stop, and out from there until the train has gone.
	in, out   layouts.Tick
	callsLeft int
	reverses  bool
}

func (p *planner) workout(t *train) *workout {
	if w := p.timed[t.course]; w != nil {
		return w
	}
	c := t.course
	d := &driving{planner: p, row: t.row, halts: slices.Clone(t.halts)}
	d.begin(c.in.Start, len(c.in.Hops) > 0)
	d.follow(c.in.Hops)
	w := &workout{reverses: c.turns()}
	if t.passes {
		w.in = d.timeTo(p.passingPoint(c.in.End.Track), false)
	} else {
		d.call(field.Call{Dwell: usualDwell, Reverse: w.reverses, Attended: w.reverses})
		if d.clock -= usualDwell; t.joins != nil {
			d.clock += creeping
		}
		w.in, w.callsLeft = d.clock, len(d.calls)
	}
	d.follow(c.out.Hops)
	switch {
	case t.to != "":
		d.clock = d.timeTo(d.direction.Advance(d.track().End(d.direction).X, t.stock.Length), false) + exitSlack
	case len(c.out.Hops) > 0:
		d.call(field.Call{Dwell: stabling, Attended: true})
	default:
		d.calls[len(d.calls)-1].Attended = true
	}
	if w.path, w.calls, w.out = d.path, d.calls, d.clock-w.in; !t.passes {
		w.callsLeft = len(d.calls) - w.callsLeft + 1
	}
	for _, halt := range d.halts {
		if p.byStops {
			p.notes.Addf(t.Pos, "the path does not come past the call at %s", halt.Where().Name)
		} else {
			t.Failf("the path does not come past the call at %s", halt.Where().Name)
		}
	}
	p.timed[c] = w
	return w
}

// passingPoint is where a train is at the time that it passes. A line's name stands far from the platform along it.
func (p *planner) passingPoint(t *layouts.Track) layouts.Distance {
	for _, platform := range p.platforms {
		if t.Block != "" && slices.Contains(platform.Tracks, t) {
			return (platform.From + platform.To) / 2
		}
	}
	return t.Label.X
}

// driving takes a train along its course on paper.
type driving struct {
	*planner
	row   *row
	halts []field.Call

	path      []*layouts.Track
	calls     []field.Call
	direction layouts.Direction
	// run is the one under way, which began at clock.
	run   ways.Run
	clock layouts.Tick
}

func (d *driving) track() *layouts.Track { return d.path[len(d.path)-1] }

func (d *driving) begin(at ways.Place, shunts bool) {
	d.path, d.direction = []*layouts.Track{at.Track}, at.Direction
	d.run = ways.Run{Stock: plain.Stock(d.row.stock), First: at.Track, Direction: at.Direction, From: at.Track.End(at.Direction.Opposite()).X}
	if d.row.from != "" {
		return
	}
	d.run.From, d.run.Starts = d.callHere(field.Call{}).Mark(at.Track, at.Direction, d.row.stock.Length), true
	if shunts {
		d.call(field.Call{Dwell: usualDwell})
	}
}

func (d *driving) follow(hops []*ways.Hop) {
	for _, h := range hops {
		d.haltHere(h.Direction)
		switch last := len(d.calls) - 1; {
		case h.Direction == d.direction:
		case len(d.run.Hops) == 0 && last >= 0:
			d.calls[last].Reverse = true
			d.turn()
		default:
			d.call(field.Call{Dwell: shuntPause, Reverse: true})
		}
		d.path, d.run.Hops = append(d.path, h.To), append(d.run.Hops, h)
	}
	if edge := d.track().End(d.direction).Edge; edge != nil && edge.Neighbour == d.row.to {
		d.haltHere(d.direction)
	}
}

// haltHere makes the calls at other stations that lie ahead on the present track.
func (d *driving) haltHere(going layouts.Direction) {
	for going == d.direction {
		mark := func(c field.Call) layouts.Distance { return c.Mark(d.track(), going, d.row.stock.Length) }
		next := -1
		for i, c := range d.halts {
			if c.Serves(d.track()) && going.Along(d.run.From, mark(c)) > 0 && (next < 0 || going.Along(mark(c), mark(d.halts[next])) > 0) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		d.stop(d.halts[next])
		if slices.ContainsFunc(d.layout.StopDoors.All, func(pair *layouts.StopDoor) bool {
			return pair.Signal.Faces == going && pair.Signal.Approach().Track == d.track()
		}) {
			d.clock += afterStop
		}
		d.halts = slices.Delete(d.halts, next, next+1)
	}
}

func (d *driving) timeTo(x layouts.Distance, stops bool) layouts.Tick {
	run := d.run
	if run.To, run.Stops = x, stops; run.From == x {
		return d.clock
	}
	return d.clock + run.Time() + inHand
}

func (d *driving) callHere(c field.Call) field.Call {
	if c.Track, c.Movable = d.track(), true; d.hasPlatform(c.Track) && d.row.passengers {
		c.Platforms = d.platforms
	}
	return c
}

// call has the train stop on the track that it has come to.
func (d *driving) call(c field.Call) { d.stop(d.callHere(c)) }

func (d *driving) stop(c field.Call) {
	mark := c.Mark(d.track(), d.direction, d.row.stock.Length)
	d.clock, d.calls = d.timeTo(mark, true)+c.Dwell, append(d.calls, c)
	d.run = ways.Run{Stock: plain.Stock(d.row.stock), First: d.track(), Direction: d.direction, From: mark, Starts: true}
	if c.Reverse {
		d.turn()
	}
}

func (d *driving) turn() {
	d.direction = d.direction.Opposite()
	d.run.Direction, d.run.From = d.direction, d.direction.Advance(d.run.From, d.row.stock.Length)
}
