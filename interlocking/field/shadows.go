package field

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// In a railway, a train is driven by the post on whose side of the cut its head is. While any of it is on track that the
// neighbour's layout has too, the neighbour has a shadow of it: a train that follows it by the kilometre.

const (
	// WithNeighbour is why a shadow stands, and why some things cannot be asked of it.
	WithNeighbour interlocking.Cause = "with-neighbour"
	notOurSignal  interlocking.Cause = "not-our-signal"
)

// Shadow reports whether another post drives the train.
func (t *Train) Shadow() bool { return t.shadow }

func (t *Train) elsewhere() interlocking.Reason {
	if !t.shadow {
		return interlocking.Reason{}
	}
	return interlocking.Reason{Cause: WithNeighbour, Subject: t.ref()}
}

func othersSignal(s *layouts.Signal) interlocking.Reason {
	return interlocking.Reason{Cause: notOurSignal, Subject: interlocking.SignalRef(s), Obstacle: interlocking.Label(s.Mirrors.Edge.Neighbour)}
}

// ReachesOver reports whether any of a train is on the part of a linked track that the neighbour's layout has too.
func (t *Train) ReachesOver(c *layouts.Cut) bool {
	if len(t.path) == 0 || min(c.Depth(t.head), c.Depth(t.Tail())) >= -c.Far.Depth(c.Far.Edge.Node.X) {
		return false
	}
	for _, s := range t.path {
		if slices.Contains(c.Rail, s) {
			return true
		}
	}
	return false
}

// OccupiedAtCut reports whether the post's own part of the track circuit that a cut divides would read as occupied.
func (f *Field) OccupiedAtCut(c *layouts.Cut) bool {
	section := c.Segment.Section
	if !f.detected.Occupied[section.ID] {
		return false
	}
	return !f.live(section.Station) || f.Has(Fault{Kind: FalseOccupancy, Section: section}) || f.Beyond(c, section.Segments) != nil
}

// Beyond returns a train or a vehicle that is on the post's own side of a cut, on one of some segments; or nil.
func (f *Field) Beyond(c *layouts.Cut, segments []*layouts.Segment) *Train {
	for _, t := range f.trains {
		for _, s := range segments {
			if left, right, on := t.span(s); on && max(c.Depth(left), c.Depth(right)) > 0 {
				return t
			}
		}
	}
	return nil
}

// Cast puts a train on the railway as the shadow of a neighbour's.
func (f *Field) Cast(t, of *Train, c *layouts.Cut) {
	t.shadow, t.told = true, of.told
	t.takeOrders(of, c)
	f.lay(t, of, c)
	f.trains = append(f.trains, t)
	t.keepUp(of)
	if t.ID != "" {
		f.report(TrainEntered, t.ref(), interlocking.Label(c.Edge.Neighbour))
	}
}

// lay puts a shadow where its train is, without passing anything on the way.
func (f *Field) lay(t, of *Train, c *layouts.Cut) {
	t.Stock, t.direction, t.head = of.Stock, c.Far.Turn(of.direction), c.Far.Across(of.head)
	front := slices.IndexFunc(c.Rail, func(s *layouts.Segment) bool { return c.Edge.Inward.Along(t.head, s.End(c.Edge.Inward).X) >= 0 })
	old, back := t.path, t.direction.Opposite()
	t.path = []*layouts.Segment{c.Rail[max(front, 0)]}
	t.scale = t.front().End(t.direction).Scale
	for n := t.front().End(back); back.Along(n.X, t.Tail()) > 0 && n.Onward(back, f.blades) != nil; n = t.path[0].End(back) {
		t.path = slices.Insert(t.path, 0, n.Onward(back, f.blades))
	}
	for _, s := range t.path {
		f.count(s, 1)
	}
	for _, s := range old {
		f.count(s, -1)
	}
}

// Follow moves a shadow to where its train is, and passes on what either dispatcher has told the driver.
// It reports whether there was any such word.
func (f *Field) Follow(t, of *Train, c *layouts.Cut) (told bool) {
	told = t.shareOrders(of, c)
	if t.wrecked && !of.wrecked {
		of.halt()
	}
	t.keepUp(of)
	if t.direction != c.Far.Turn(of.direction) || t.Length != of.Length {
		f.lay(t, of, c)
	} else if head := c.Far.Across(of.head); head != t.head {
		f.drag(t, head)
	}
	return t.shareOrders(of, c) || told
}

func (t *Train) shareOrders(of *Train, c *layouts.Cut) (differed bool) {
	if differed = t.told != of.told; t.told > of.told {
		of.takeOrders(t, c.Far)
	} else if differed {
		t.takeOrders(of, c)
	}
	return differed
}

func (t *Train) keepUp(of *Train) {
	d, theirs := &t.driver, &of.driver
	t.speed, t.wrecked = of.speed, of.wrecked
	d.halted, d.onSight, d.plan.stays = theirs.halted, theirs.onSight, theirs.plan.stays
	d.slowFor, d.whistleFor = theirs.slowFor, theirs.whistleFor
}

// takeOrders copies those of the same train at the other side of a cut.
func (t *Train) takeOrders(from *Train, c *layouts.Cut) {
	d, theirs := &t.driver, &from.driver
	if d.halted && !theirs.halted {
		d.lingering = false
	}
	d.halted, d.slowFor, d.whistleFor, d.crossings, d.replanAt = theirs.halted, theirs.slowFor, theirs.whistleFor, theirs.crossings, 0
	d.restrictions, t.told = nil, from.told
	for _, r := range theirs.restrictions {
		from, to := c.Far.Across(r.left), c.Far.Across(r.right)
		r.left, r.right = min(from, to), max(from, to)
		d.restrictions = append(d.restrictions, r)
	}
}

// drag is move for a shadow, which reads no signal and hits nothing.
func (f *Field) drag(t *Train, head layouts.Distance) {
	d, tail := t.direction, t.Tail()
	t.head = head
	for n := t.front().End(d); d.Along(n.X, head) > 0 && n.Onward(d, f.blades) != nil; n = t.front().End(d) {
		next := n.Onward(d, f.blades)
		f.passCrossing(t, n.Crossing)
		t.path, t.scale = append(t.path, next), next.End(d).Scale
		f.count(next, 1)
	}
	t.leaveRestrictions(tail)
	if f.trimTail(t); t.gone {
		f.forgetGone()
	}
}

// TakeOver makes a shadow the train that is driven, and the neighbour's its shadow. The driver knows all that he knew.
func (f *Field) TakeOver(t, from *Train, c *layouts.Cut) {
	d, theirs := &t.driver, &from.driver
	t.takeOrders(from, c)
	d.expect, d.cautious, d.onSight, d.byOrder, d.coupling = theirs.expect, theirs.cautious, theirs.onSight, theirs.byOrder, theirs.coupling
	d.turnout, d.turnoutEnd, d.overran = theirs.turnout, c.Far.Across(theirs.turnoutEnd), c.Behind(theirs.overran)
	d.brakingHard, d.overranDark = theirs.brakingHard, false
	d.crossings = slices.DeleteFunc(slices.Clone(d.crossings), func(c *layouts.Crossing) bool { return c.Shared == nil && len(c.Nodes) == 0 })
	for i, passed := range from.passed {
		passed.Signal = c.Behind(passed.Signal)
		t.passed[i] = passed
	}
	t.shadow, t.stranded, from.shadow = false, from.stranded, true
	theirs.plan, theirs.heldSince, theirs.calling, theirs.mayPass, theirs.overran = plan{}, 0, false, nil, nil
	from.lookAgain()
	f.plan(t)
}

// lookOver plans, on a segment of a linked track, for what only the neighbour's layout has.
func (t *Train) lookOver(s *layouts.Segment, expect, ordered layouts.Speed) {
	c, d := s.Track.Cut, t.direction
	for _, crossing := range c.Unseen {
		if d.Along(t.head, crossing.X) > 0 && t.WarnedOf(crossing.Crossing) {
			t.slow(d.Advance(crossing.X, -stopMargin), crossingOrderSpeed)
		}
	}
	if s != c.Segment || d == c.Edge.Inward {
		return
	}
	for _, beyond := range c.Far.Way {
		x := c.Far.Across(beyond.End(c.Far.Edge.Inward.Opposite()).X)
		if t.slow(x, beyond.Speed); d.Along(t.head, x) > 0 {
			t.changesAt(x)
		}
	}
	if first := c.Far.First; first.Main() && expect > 0 {
		t.slow(c.Far.Across(first.Node.X), min(expect, ordered))
	} else if first.Main() {
		t.stop(c.Far.Across(StopPlace(first).X))
	}
}

// slowestPace is the least that a driver does to lose time. It is assumed.
const slowestPace layouts.Speed = 60

// KeepTime has a driver who is early run slower, so as not to come to a place before a time.
func (t *Train) KeepTime(at layouts.Distance, by layouts.Tick) {
	t.driver.dueAt, t.driver.dueBy = at, by
	t.lookAgain()
}

// Pace returns the speed that he keeps to for that, and up to where. It is 0 if he has no time to lose.
func (t *Train) Pace(now layouts.Tick) (layouts.Speed, layouts.Distance) {
	d := &t.driver
	gap := t.direction.Along(t.head, d.dueAt)
	if d.dueBy <= now || gap <= 0 {
		return 0, 0
	}
	return max(layouts.Speed(int64(gap)*int64(layouts.Hour)/int64(d.dueBy-now)/int64(layouts.Kilometre))+1, slowestPace), d.dueAt
}

// SetFarReport says whether a crossing that another post keeps reports a fault.
func (f *Field) SetFarReport(c *layouts.Crossing, reports bool) {
	if f.crossings[c.ID].reportedFar = reports; reports {
		f.soundUntil = 0
	}
}
