package timetable

import (
	"cmp"
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// What makes one track worse than another to stop or to be stabled on.
const (
	reversalAtStop = 30
	throughSiding  = 70
	tooShort       = 200
	// withoutSiding has a train turn up at its platform, or be put away there.
	withoutSiding = 1000
	// offCourse is for each track that it should take, and does not.
	offCourse = 10_000
)

// course is a train's way to its stop, and on from there.
type course struct{ in, out ways.Course }

// courseKey is all that a course depends on, so that the trains of a row can share it.
type courseKey struct {
	*row
	// start is where its stock stands, and meets where the train that it joins does, facing the way that it will leave.
	start, meets ways.Place
	// stays is true if it ends at its stop, and fromStop if start is the stop of the train before it.
	stays, fromStop bool
	// leads is true for a portion that stands in the way of the rest of its train, and so must go on forwards.
	leads bool
	// isFirst is true if it is at its stop before the train that it joins.
	isFirst bool
}

// searchKey is a courseKey with what matters of its row, so that like rows share a course too.
type searchKey struct {
	courseKey
	stock                     field.Stock
	from, to, detours         string
	platform, siding          *layouts.Track
	passengers, passes, front bool
}

func (p *planner) search(key courseKey) *course {
	like := searchKey{key, key.stock, key.from, key.to, key.detours, key.platform, key.siding, key.passengers, key.passes, key.front}
	like.row = nil
	c, known := p.found[like]
	if !known {
		c = p.findCourse(key)
		p.found[like] = c
	}
	return c
}

func standing(at ways.Place, cost int) ways.Course {
	return ways.Course{Start: at, End: at, Cost: cost}
}

// findCourse returns the best over all tracks that the train could stop on, or nil.
func (p *planner) findCourse(key courseKey) (best *course) {
	via := slices.DeleteFunc(append(slices.Clip(key.by), key.platform, key.siding), func(t *layouts.Track) bool { return t == nil })
	finder := p.finder.For(key.stock.Length, via)
	least := 0
	finder.Forwards = key.leads
	for _, in := range finder.From(p.starts(key), key.from == "") {
		cost, suits := p.priceOfStop(key, in.End)
		if !suits {
			continue
		}
		finder.Forwards = key.leads && len(in.Hops) == 0
		out, found := p.wayOut(key, finder, in.End, in.Misses(key.by))
		if cost += in.Cost + out.Cost; found && (best == nil || cost < least) {
			best, least = &course{in, out}, cost
		}
	}
	return best
}

func (p *planner) starts(key courseKey) (starts []ways.Course) {
	if key.start.Track != nil {
		return []ways.Course{standing(key.start, 0)}
	}
	for _, e := range p.layout.Edges {
		if line := e.Track(); e.Neighbour == key.from && line != nil && (line.Normal != e.Inward.Opposite() || slices.Contains(key.by, line)) {
			starts = append(starts, standing(ways.Place{Track: line, Direction: e.Inward}, 0))
		}
	}
	for _, t := range p.layout.Tracks.All {
		for _, d := range layouts.Directions {
			at := ways.Place{Track: t, Direction: d}
			if cost, suits := p.priceOfSiding(key, t); key.from == "" && suits {
				starts = append(starts, standing(at, cost))
			} else if key.from == "" && key.siding == nil && key.meets.Track == nil && p.mayStop(key, t) && t.Normal != d.Opposite() {
				starts = append(starts, standing(at, p.priceOfStaying(t)))
			}
		}
	}
	return starts
}

func (p *planner) mayStop(key courseKey, t *layouts.Track) bool {
	wanted := cmp.Or(key.platform, key.meets.Track, key.start.Track)
	if wanted != nil && (key.platform != nil || key.meets.Track != nil || key.fromStop || p.hasPlatform(wanted)) {
		return t == wanted
	}
	if key.passengers && !key.passes && len(p.platforms) > 0 {
		return p.hasPlatform(t)
	}
	return t.Block == "" && !t.Yard || p.hasPlatform(t)
}

func (p *planner) priceOfStop(key courseKey, at ways.Place) (cost int, suits bool) {
	// To be coupled on at the front, it must be there first, or come from where the other is going.
	if !p.mayStop(key, at.Track) || key.front && !key.isFirst && key.meets.Track != nil && at.Direction == key.meets.Direction {
		return 0, false
	}
	if !key.passes && !ways.Fits(key.stock.Length, at.Track) {
		cost += tooShort
	}
	// Without a track named, a train passes at the platforms, and goods wait off the main lines.
	if key.passes && !p.hasPlatform(at.Track) {
		cost++
	} else if !key.passes && !key.passengers && (p.hasPlatform(at.Track) || p.onMainLine[at.Track.ID]) {
		cost += throughSiding
	}
	return cost, true
}

// priceOfSiding takes the siding that is named, or else any track off the main lines that has no platform; a dead end is best.
func (p *planner) priceOfSiding(key courseKey, t *layouts.Track) (cost int, suits bool) {
	if key.siding != nil {
		return 0, t == key.siding
	}
	if t.Block != "" || t.Yard || p.hasPlatform(t) || p.onMainLine[t.ID] || !ways.Fits(key.stock.Length, t) || t == key.platform {
		return 0, false
	}
	for _, d := range layouts.Directions {
		if signal := t.End(d).Signal(d); signal != nil && signal.Kind != layouts.Controlled {
			return 0, false
		}
	}
	if !ways.IsSiding(t) {
		cost = throughSiding
	}
	return cost, true
}

// priceOfStaying is that of a train being made up or put away on the track where it stops.
func (p *planner) priceOfStaying(t *layouts.Track) int {
	if p.hasPlatform(t) || p.onMainLine[t.ID] {
		return withoutSiding
	}
	return 0
}

// wayOut returns the best way from a stop to the neighbour, or to a siding, over some tracks if it can.
func (p *planner) wayOut(key courseKey, finder *ways.Finder, stop ways.Place, by []*layouts.Track) (best ways.Course, found bool) {
	if key.stays {
		return standing(stop, offCourse*len(by)), true
	}
	starts := []ways.Course{standing(stop, 0)}
	if !key.passes && !finder.Forwards {
		turned := ways.Place{Track: stop.Track, Direction: stop.Direction.Opposite()}
		starts = append(starts, ways.Course{Start: stop, End: turned, Cost: reversalAtStop})
	}
	if key.to == "" && key.siding == nil {
		best, found = standing(stop, p.priceOfStaying(stop.Track)+offCourse*len(by)), true
		if finder.Forwards {
			best.Cost += withoutSiding
		}
	}
	for _, c := range finder.From(starts, key.to == "") {
		cost, suits := p.priceOfSiding(key, c.End.Track)
		suits = suits && (len(c.Hops) > 0 || !finder.Forwards)
		if key.to != "" {
			edge := c.End.Track.End(c.End.Direction).Edge
			cost, suits = 0, edge != nil && edge.Neighbour == key.to && (len(c.Hops) > 0 || c.End.Track.Normal != c.End.Direction.Opposite())
		}
		if c.Cost += cost + offCourse*len(c.Misses(by)); suits && (!found || c.Cost < best.Cost) {
			best, found = c, true
		}
	}
	return best, found
}

func (p *planner) hasPlatform(t *layouts.Track) bool {
	return slices.ContainsFunc(p.platforms, func(platform *layouts.Platform) bool { return slices.Contains(platform.Tracks, t) })
}

// leaving returns where a course has its stop, facing the way that it goes on.
func (c *course) leaving() ways.Place {
	at := c.in.End
	if len(c.out.Hops) > 0 {
		at.Direction = c.out.Hops[0].Direction
	} else {
		at.Direction = c.out.End.Direction
	}
	return at
}

// turns reports whether a course leaves its stop the way that it came.
func (c *course) turns() bool { return c.leaving().Direction != c.in.End.Direction }

// setsOff returns the direction of its first move.
func (c *course) setsOff() layouts.Direction {
	if len(c.in.Hops) > 0 {
		return c.in.Hops[0].Direction
	}
	return c.leaving().Direction
}
