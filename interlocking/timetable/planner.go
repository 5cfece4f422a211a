package timetable

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// These times are assumed.
const (
	// shuntPause is how long a driver takes to change ends while shunting.
	shuntPause = 45 * layouts.Second
	// A train that starts is at its platform boarding before it leaves, and one that ends stays for alighting.
	boarding, alighting = 4 * layouts.Minute, 5 * layouts.Minute
	// stabling is how long it stands in the siding before it is put away, and so off the panel.
	stabling = 5 * layouts.Minute
	// afterStop is lost at a halt whose signal waits for the train, and creeping in drawing up to be coupled.
	afterStop, creeping = layouts.Minute, layouts.Minute
	// inHand is added to each run, for setting its routes.
	inHand = 15 * layouts.Second
	// exitSlack is added to the time until a train has left.
	exitSlack = 45 * layouts.Second
)

// planner turns the trains of a departure list into runs.
type planner struct {
	*reader
	finder *ways.Finder
	// platforms are the main station's.
	platforms []*layouts.Platform
	// onMainLine is true for the tracks, by ID, that lie straight on from an edge.
	onMainLine []bool
	courses    map[courseKey]*course
	found      map[searchKey]*course
	timed      map[*course]*workout
}

func newPlanner(r *reader) *planner {
	l := r.layout
	p := &planner{
		reader: r, finder: &ways.Finder{Map: ways.New(l)}, onMainLine: make([]bool, len(l.Tracks.All)),
		courses: map[courseKey]*course{}, found: map[searchKey]*course{}, timed: map[*course]*workout{},
		platforms: slices.DeleteFunc(slices.Clone(l.Platforms), func(platform *layouts.Platform) bool { return platform.Name != l.Place() }),
	}
	if len(p.platforms) == 0 {
		p.platforms = l.Platforms
	}
	for _, e := range l.Edges {
		for s := range e.Node.Straight(e.Inward) {
			if s.Track != nil && e.Track() != nil && e.Track().Block != "" {
				p.onMainLine[s.Track.ID] = true
			}
		}
	}
	return p
}

// plan finds a train's run, after those of the trains that it depends on. It reports whether there is one.
func (p *planner) plan(t *train) bool {
	if t.planning {
		t.Failf("train %s is formed from itself, by way of others", t.id)
		return false
	}
	if t.run.Service != nil || p.problems.Full() {
		return t.run.Service != nil
	}
	t.planning = true
	defer func() { t.planning = false }()
	key := courseKey{row: t.row, stays: t.joins != nil || t.forms != nil && t.siding == nil}
	if t.outOf != nil && !p.plan(t.outOf) || t.joins != nil && !p.plan(t.joins) {
		return false
	}
	if from := t.outOf; from != nil && from.forms == t {
		key.start, key.fromStop = from.course.out.End, len(from.course.out.Hops) == 0
	} else if from != nil {
		key.start, key.fromStop, key.leads = from.course.in.End, true, t.front && !from.course.turns()
	}
	if t.joins != nil {
		key.meets, key.isFirst = t.joins.course.leaving(), t.isFirst()
		if t.front && key.isFirst && t.joins.course.turns() {
			t.Failf("train %s comes in behind this one and changes ends, so this one cannot be at the front", t.joins.firstID())
		}
	}
	if t.course = p.courseOf(key); t.course != nil {
		p.noteOtherTrack(t)
		p.schedule(t)
	}
	return t.course != nil
}

func (p *planner) courseOf(key courseKey) *course {
	c, known := p.courses[key]
	if known {
		return c
	}
	c, post := p.search(key), p.layout.Place()
	switch p.courses[key] = c; {
	case c == nil && p.byStops:
		p.notes.Addf(key.Pos, "this train is left out, because no routes lead from %s to %s", cmp.Or(key.from, post), cmp.Or(key.to, post))
	case c == nil && key.front && key.meets.Track != nil && p.search(key.asFirst()) != nil:
		key.Failf("to be at the front, it must arrive before the train that it joins, or come from where that is going")
	case c == nil && key.platform != nil:
		key.Failf("no routes lead from %s over track %s to %s", cmp.Or(key.from, post), key.platform.Name, cmp.Or(key.to, post))
	case c == nil:
		key.Failf("no routes lead from %s to %s", cmp.Or(key.from, post), cmp.Or(key.to, post))
	default:
		p.checkCourse(key, c)
	}
	return c
}

func (key courseKey) asFirst() courseKey {
	key.isFirst = true
	return key
}

func (p *planner) checkCourse(key courseKey, c *course) {
	stop := c.in.End.Track
	for _, track := range c.out.Misses(c.in.Misses(key.by)) {
		key.Failf("track %s is not on any way of this train", track.Name)
	}
	if key.meets.Track != nil && key.meets.Track != stop {
		key.Failf("the train that it joins stands on track %s", key.meets.Track.Name)
	}
	if key.passengers && !key.passes && len(p.platforms) > 0 && !p.hasPlatform(stop) {
		var names []string
		for _, platform := range p.platforms {
			for _, track := range platform.Tracks {
				names = append(names, track.Name)
			}
		}
		p.notes.Addf(key.Pos, "track %s has no platform; these have one: %s", stop.Name, strings.Join(names, ", "))
	}
}

// schedule puts a train's course on the clock.
func (p *planner) schedule(t *train) {
	w := p.workout(t)
	arrives, stands := t.at, t.stands
	switch {
	case t.passes, t.hasArrival && t.hasLeave:
	case t.hasLeave && t.from == "":
		arrives, stands = t.at-boarding, boarding
	case t.hasLeave && t.to != "":
		arrives, stands = t.at-layouts.Minute, layouts.Minute
	case t.to == "":
		stands = alighting
	default:
		stands = layouts.Minute
	}
	enter := arrives - w.in
	if ready := t.stockReady(); t.outOf != nil && (ready > enter || t.outOf.forms != t) {
		leaves := arrives + stands
		if enter = ready; !t.hasArrival || ready+w.in > arrives {
			arrives = ready + w.in
		}
		// Its delay counts from the time as written, even if that is before it can be there.
		if stands = leaves - arrives; t.hasLeave && stands < usualDwell {
			p.notes.Addf(t.Pos, "there is too little time after the arrival of train %s; it can leave %d min late at the earliest",
				t.outOf.firstID(), (layouts.Minute-stands+layouts.Minute-1)/layouts.Minute)
		} else {
			stands = max(stands, 0)
		}
	}
	if w.reverses && t.hasArrival && t.hasLeave && stands < layouts.Minute {
		p.notes.Addf(t.Pos, "the train changes ends here, which takes a minute at least")
	}
	s := p.service(t, w, arrives-enter, arrives-enter+stands)
	t.run = Run{t.id, (enter%layouts.Day + layouts.Day) % layouts.Day, s}
	if before := t.outOf; before != nil && before.forms == t {
		before.run.Takes = max(after(before.run.Enter, t.run.Enter), before.run.Takes-before.lastDwell())
	}
	p.noteLengths(s)
	p.noteTies(t)
}

// inFront reports whether a portion is the leading one. Unless that is given, it is so if both can then leave on time.
func (t *train) inFront() bool {
	whole := t.outOf
	if t.front || whole == nil || whole.forms == t {
		return t.front
	}
	forwards := t.course.setsOff() == whole.course.in.End.Direction
	if forwards == whole.course.turns() || !whole.hasLeave {
		return forwards
	}
	return forwards == (after(t.leaves(), whole.leaves()) > 0)
}

// isFirst reports whether a train is at its stop before the one that it joins.
func (t *train) isFirst() bool { return after(t.at, t.joins.run.Enter+t.joins.run.Working.Arrives) > 0 }

func (t *train) firstID() string { return t.Get("number").Text() }

func (t *train) lastDwell() layouts.Tick { return t.run.Calls[len(t.run.Calls)-1].Dwell }

// stockReady returns when the train that this one is formed from has done with its stock, on this one's clock.
func (t *train) stockReady() layouts.Tick {
	before := t.outOf
	if before == nil {
		return 0
	}
	ready := before.run.Enter + before.run.Working.Arrives
	if before.forms == t && len(before.course.out.Hops) > 0 {
		ready = before.run.Enter + before.run.Takes - before.lastDwell()
	}
	return t.at + after(t.at, ready) + layouts.Minute
}

func (p *planner) noteTies(t *train) {
	left := t.stock.Length
	for _, portion := range t.drops {
		left -= portion.stock.Length
	}
	if left <= 0 {
		t.Failf("a train of %d m is too short to leave these portions", t.stock.Length/layouts.Metre)
	}
	for _, other := range t.couples {
		left += other.stock.Length
	}
	if track := t.run.Working.Track; len(t.couples) > 0 && !ways.Fits(left, track) {
		p.notes.Addf(t.Pos, "a train of %d m is too long for track %s, which holds %d m",
			left/layouts.Metre, track.Name, ways.Holds(track)/layouts.Metre)
	}
	if t.joins != nil {
		second := t
		if t.isFirst() {
			second = t.joins
		}
		if hops := second.course.in.Hops; len(hops) > 0 && (hops[len(hops)-1].Route == nil || !hops[len(hops)-1].Route.Allows(layouts.BS)) {
			p.notes.Addf(t.Pos, "no route on sight leads onto track %s, so the trains cannot be joined there", t.run.Working.Track.Name)
		}
	}
	if other := t.joins; other != nil && other.hasLeave && after(t.at, other.leaves()) < 2*layouts.Minute {
		p.notes.Addf(t.Pos, "it arrives too late to be coupled to train %s", other.firstID())
	}
}

func (p *planner) service(t *train, w *workout, arrives, departs layouts.Tick) *Service {
	c, post := t.course, p.layout.Place()
	working := &Working{
		Track: c.in.End.Track, Arrives: arrives, Departs: departs, ArrivalGiven: t.hasArrival,
		CallsLeft: w.callsLeft, Front: t.inFront(), Awaits: t.awaits,
	}
	s := &Service{
		Kind: t.kind, Stock: t.stock, Path: w.path, Calls: slices.Clone(w.calls),
		Takes: max(departs+w.out, layouts.Second), Working: working, Pos: t.Pos,
	}
	s.From, s.To = c.in.Start.Track.End(c.in.Start.Direction.Opposite()).Edge, c.out.End.Track.End(c.out.End.Direction).Edge
	if t.from == "" {
		s.From = &layouts.Edge{Neighbour: post, Node: c.in.Start.Track.Label, Inward: c.in.Start.Direction}
	}
	if t.to == "" {
		s.To = &layouts.Edge{Neighbour: post, Node: c.out.End.Track.Label, Inward: c.out.End.Direction.Opposite()}
	}
	if t.outOf != nil {
		working.OutOf = t.outOf.id
	}
	if t.forms != nil {
		working.Forms = &t.forms.run
	}
	if t.joins != nil {
		working.Joins = t.joins.id
	}
	for _, portion := range t.drops {
		working.Drops = append(working.Drops, &portion.run)
	}
	for _, other := range t.couples {
		working.Couples = append(working.Couples, other.id)
	}
	if w.callsLeft > 0 {
		stop := &s.Calls[len(s.Calls)-w.callsLeft]
		stop.Depart, stop.Attended = departs, stop.Attended || len(t.drops)+len(t.couples)+len(t.awaits) > 0
	}
	return s
}
