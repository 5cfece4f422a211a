package field

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// TrainID is a train's number or name.
type TrainID string

// Ref names the train for reasons and events.
func (id TrainID) Ref() interlocking.Ref {
	return interlocking.Ref{Kind: interlocking.ATrain, Name: string(id)}
}

// Rate is an acceleration in mm/s².
type Rate int64

// Stock is what a train can do.
type Stock struct {
	Length       layouts.Distance
	MaxSpeed     layouts.Speed
	Accel, Brake Rate
}

// OrdinaryStock is what a train is unless told otherwise.
var OrdinaryStock = Stock{Length: 100 * layouts.Metre, MaxSpeed: 100, Accel: 600, Brake: 700}

// velocity is in mm/s. Whole numbers make every machine compute the same run.
type velocity int64

func velocityOf(s layouts.Speed) velocity { return velocity(s) * 2500 / 9 }

// Train is a train, a shunting move, or a vehicle left standing.
type Train struct {
	// ID is empty for a vehicle without a driver.
	ID TrainID
	Stock

	// path holds the segments under the train, from tail to head.
	path      []*layouts.Segment
	direction layouts.Direction
	head      layouts.Distance
	speed     velocity
	// scale outlasts path, for questions about a train that has gone.
	scale *layouts.Scale
	exit  *layouts.Edge

	gone, wrecked, stranded bool
	driver                  driver
	passed                  [2]Passing
	// shadow is true while another post drives the train. Told counts the orders, so that the two can be kept alike.
	shadow bool
	told   int
}

// Passing is a train's head going past a signal that lets it.
type Passing struct {
	Signal *layouts.Signal
	Aspect interlocking.Aspect
	At     layouts.Tick
	Speed  layouts.Speed
}

// Passed returns the last such signal, and the one before it. Distant signals do not count.
func (t *Train) Passed() [2]Passing { return t.passed }

// NewTrain returns a train that is not on the railway yet.
func NewTrain(id TrainID, stock Stock, calls []Call) *Train {
	return &Train{ID: id, Stock: stock, driver: driver{calls: slices.Clone(calls)}}
}

// Direction returns the way that the train faces.
func (t *Train) Direction() layouts.Direction { return t.direction }

// Head returns the place of the first axle.
func (t *Train) Head() layouts.Distance { return t.head }

// Tail returns the place of the last axle.
func (t *Train) Tail() layouts.Distance { return t.direction.Advance(t.head, -t.Length) }

// Path returns the segments under the train, from tail to head. The caller must not keep or change it.
func (t *Train) Path() []*layouts.Segment { return t.path }

// Scale returns the kilometres of the line that the head is on, or nil before the train has come.
func (t *Train) Scale() *layouts.Scale { return t.scale }

// Speed returns the speed, rounded.
func (t *Train) Speed() layouts.Speed { return layouts.Speed((t.speed*9 + 1250) / 2500) }

// Running reports whether the train moves.
func (t *Train) Running() bool { return t.speed > 0 && !t.gone }

// OnSight reports whether the driver must be ready to stop for anything.
func (t *Train) OnSight() bool { return t.driver.onSight }

// Halted reports whether the driver has been told to stop and wait.
func (t *Train) Halted() bool { return t.driver.halted }

// Gone reports whether the train has left the layout, or has become part of another.
func (t *Train) Gone() bool { return t.gone }

// Exit returns the edge by which the train left, or nil.
func (t *Train) Exit() *layouts.Edge { return t.exit }

// Wrecked reports whether the train has had an accident that it cannot move on from.
func (t *Train) Wrecked() bool { return t.wrecked }

// Trains lists what is on the railway. The caller must not keep or change the list.
func (f *Field) Trains() []*Train { return f.trains }

func (t *Train) front() *layouts.Segment { return t.path[len(t.path)-1] }

func (t *Train) ref() interlocking.Ref { return t.ID.Ref() }

// span returns the part of a segment that the train covers.
func (t *Train) span(s *layouts.Segment) (left, right layouts.Distance, on bool) {
	if !slices.Contains(t.path, s) {
		return 0, 0, false
	}
	tail := t.Tail()
	return max(min(t.head, tail), s.End(layouts.Left).X), min(max(t.head, tail), s.End(layouts.Right).X), true
}

// covers reports whether a node lies between the train's ends.
func (t *Train) covers(n *layouts.Node) bool {
	for i := 1; i < len(t.path); i++ {
		if t.path[i-1].End(t.direction) == n {
			return true
		}
	}
	return false
}

// fouls reports whether the train stands so near a turnout, on the leg that a move does not use, that the move would hit it.
func (t *Train) fouls(n *layouts.Node, in, out *layouts.Segment) bool {
	for s := range n.Fouling(in, out) {
		if left, right, on := t.span(s); on && min((left-n.X).Abs(), (right-n.X).Abs()) < layouts.Clearance {
			return true
		}
	}
	return false
}

// Fouler returns what a move over a node would hit on the leg that it does not use, or nil.
func (f *Field) Fouler(n *layouts.Node, in, out *layouts.Segment) *Train {
	if !f.anyBeside(n, in, out) {
		return nil
	}
	for _, t := range f.trains {
		if t.fouls(n, in, out) {
			return t
		}
	}
	return nil
}

func (f *Field) anyBeside(n *layouts.Node, in, out *layouts.Segment) bool {
	for s := range n.Fouling(in, out) {
		if f.onSegment[s.ID] > 0 {
			return true
		}
	}
	return false
}

// overlapping returns another train that shares rail with t, or nil.
func (f *Field) overlapping(t *Train, s *layouts.Segment) *Train {
	left, right, _ := t.span(s)
	for _, other := range f.trains {
		if l, r, on := other.span(s); other != t && on && l < right && left < r {
			return other
		}
	}
	return nil
}

func (f *Field) count(s *layouts.Segment, by int) {
	f.stir(s.End(layouts.Left).X, s.End(layouts.Right).X)
	f.onSegment[s.ID] += by
	f.inSection[s.Section.ID] += by
	f.detectSection(s.Section)
}

// move takes a train one tick further, and deals with all that it passes.
func (f *Field) move(t *Train) {
	d := t.direction
	t.head = d.Advance(t.head, t.step())
	for n := t.front().End(d); n.Edge == nil && d.Along(n.X, t.head) > 0; n = t.front().End(d) {
		next := f.pass(t, n)
		if next == nil {
			t.head = n.X
			return
		}
		t.path, t.scale = append(t.path, next), next.End(d).Scale
		f.count(next, 1)
	}
	if s := t.front(); f.onSegment[s.ID] > 1 {
		if other := f.overlapping(t, s); other != nil {
			f.collide(t, other)
		}
	}
	f.trimTail(t)
}

func (f *Field) trimTail(t *Train) {
	d := t.direction
	for d.Along(t.path[0].End(d).X, t.Tail()) >= 0 {
		last := t.path[0]
		f.count(last, -1)
		t.lookAgain()
		if t.path = slices.Delete(t.path, 0, 1); len(t.path) == 0 {
			t.gone, t.exit = true, last.End(d).Edge
			f.report(TrainLeft, t.ref(), interlocking.Label(t.exit.Neighbour))
			return
		}
	}
}

// pass takes the first axle over a node. It returns the next segment, or nil after an accident.
func (f *Field) pass(t *Train, n *layouts.Node) *layouts.Segment {
	d := t.direction
	next := n.Onward(d, f.blades)
	if turnout := n.Turnout; turnout != nil && !f.passTurnout(t, turnout, next) {
		return nil
	}
	if next == nil {
		f.wreck(t, HitBuffer, interlocking.Label(n.Km()))
		return nil
	}
	if b := next.Section.Bridge; b != nil && f.controls.OpenBridges[b.ID] {
		f.wreck(t, OpenBridge, interlocking.Label(b.Name))
		return nil
	}
	f.passCrossing(t, n.Crossing)
	if s := n.Signal(d); s != nil && s.Mirrors == nil {
		f.passSignal(t, s)
	}
	t.driver.replanAt = 0
	return next
}

// passCrossing takes nil too. One that another post keeps is judged there.
func (f *Field) passCrossing(t *Train, c *layouts.Crossing) {
	if c == nil || c.Keeper() != nil {
		return
	}
	if !f.Protects(c) && t.Speed() > crossingOrderSpeed {
		f.report(OpenCrossing, t.ref(), interlocking.CrossingRef(c))
	}
	t.leaveCrossing(c)
}

func (f *Field) passTurnout(t *Train, turnout *layouts.Turnout, next *layouts.Segment) bool {
	p := turnout.Points
	if other := f.inTheWay(t, turnout.Node, next); other != nil {
		f.collide(t, other)
		return false
	}
	needed := turnout.LieFor(t.front(), next)
	switch {
	case next != nil && f.blades[p.ID] == needed:
		return true
	case next == nil || p.Derailer():
		f.wreck(t, Derailed, interlocking.PointsRef(p))
	case turnout.Trailable:
		return true
	case p.Working == layouts.Hand:
		f.machines[p.ID].byHand = needed
		f.moveBlades(p, layouts.Tick(needed-layouts.Plus)*f.layout.PointsTime)
		return true
	default:
		f.wreck(t, Trailed, interlocking.PointsRef(p))
		f.Break(Fault{Kind: LostDetection, Points: p}, Outage{})
	}
	return false
}

// inTheWay returns another train that stands on a node or foul of it, or nil.
func (f *Field) inTheWay(t *Train, n *layouts.Node, next *layouts.Segment) *Train {
	there := 0
	for s := range n.Segments() {
		there += f.onSegment[s.ID]
	}
	if there <= 1 && !f.anyBeside(n, t.front(), next) {
		return nil
	}
	for _, other := range f.trains {
		if other != t && (other.covers(n) || other.fouls(n, t.front(), next)) {
			return other
		}
	}
	return nil
}

func (f *Field) collide(t, other *Train) {
	f.wreck(t, Collided, other.ref())
	other.halt()
}

func (f *Field) wreck(t *Train, how interlocking.EventKind, with interlocking.Ref) {
	if !t.wrecked {
		f.report(how, t.ref(), with)
	}
	t.halt()
}

// halt stops a train for good.
func (t *Train) halt() {
	t.wrecked, t.speed = true, 0
	t.lookAgain()
}

func (f *Field) forgetGone() {
	f.trains = slices.DeleteFunc(f.trains, (*Train).Gone)
}
