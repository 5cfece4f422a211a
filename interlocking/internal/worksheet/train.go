package worksheet

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/walk"
	"tco/layouts"
)

// Train is a line on the sheet.
type Train struct {
	seat.Listed
	// Planned is the same train, for the sheet's Planner.
	Planned *planning.Train

	sheet *Sheet
	word  *seat.Word
	lies  walk.Lies
	gone  bool
	// stock and halted are as they were at its last word.
	stock  terms.Stock
	halted bool
	// trail runs from the last place that its tail may still be at, to its likely head. Its likely tail is on trail[tail].
	trail []*layouts.Segment
	tail  int
	// The head is likely at head, and surely between least and most.
	head, least, most layouts.Distance
	// rear is where the trail begins.
	rear layouts.Distance
	// speed is in millimetres a second.
	speed layouts.Distance
	// behind counts the main signals between the place of its last word and the start of its trail.
	behind int
	// passed is the last of the panel's signals that it has gone by, and onSight is true if that was on sight or on an order.
	passed  *layouts.Signal
	onSight bool
	// route is the one that stood from there, if that was known and it may still be in it.
	route   *layouts.Route
	mayPass *layouts.Signal
	// cameHalted is true from its coming over a cut with the order to stop, until that is lifted.
	cameHalted bool
}

func (t *Train) hear(word *seat.Word) {
	t.cameHalted = word.Halted() && !word.WithNeighbour && (t.cameHalted || t.word != nil && t.word.WithNeighbour)
	if t.word != nil && word.Direction == t.word.Direction {
		t.passSignalsIn(word.Path)
	} else {
		t.passed, t.route = nil, nil
	}
	t.word, t.trail, t.tail, t.behind = word, slices.Clone(word.Path), 0, 0
	t.head, t.least, t.most, t.rear = word.Head, word.Head, word.Head, t.trail[0].End(word.Direction.Opposite()).X
	t.stock, t.halted = t.Stock(), word.Halted()
	t.speed, t.onSight, t.mayPass = perSecond(word.Speed), word.OnSight(), word.MayPass()
	for _, s := range t.trail[:len(t.trail)-1] {
		if s.End(word.Direction).Signal(word.Direction).Main() {
			t.behind--
		}
	}
}

// passSignalsIn notes the signals under a train that has been heard of, which it may have passed unseen.
func (t *Train) passSignalsIn(path []*layouts.Segment) {
	for _, s := range path[:len(path)-1] {
		if signal := s.End(t.Direction()).Signal(t.Direction()); signal != nil {
			t.pass(signal)
		}
	}
}

// Gone reports whether the train is off the sheet.
func (t *Train) Gone() bool { return t.gone }

// Path returns the segments that the train is likely on, from tail to head.
func (t *Train) Path() []*layouts.Segment { return t.trail[t.tail:] }

// Front returns the last of those.
func (t *Train) Front() *layouts.Segment { return t.trail[len(t.trail)-1] }

// Trail is Path from where its tail was last known to be.
func (t *Train) Trail() []*layouts.Segment { return t.trail }

// Head returns where its head likely is.
func (t *Train) Head() layouts.Distance { return t.head }

// Least returns how far its head has surely come.
func (t *Train) Least() layouts.Distance { return t.least }

// Most returns how far its head may have come at best.
func (t *Train) Most() layouts.Distance { return t.most }

// SignalsBehind counts the main signals from the place of its last word to the start of its Trail.
func (t *Train) SignalsBehind() int { return t.behind }

// Direction returns the way that it faces.
func (t *Train) Direction() layouts.Direction {
	if t.word == nil {
		return 0
	}
	return t.word.Direction
}

// Running reports whether it was last heard of on the move.
func (t *Train) Running() bool { return t.word != nil && !t.word.Stands.Given() }

// Stands returns why it does not run, and since when that has been known.
func (t *Train) Stands() (interlocking.Reason, layouts.Tick) { return t.word.Stands, t.word.At }

// Wrecked reports whether it cannot move on.
func (t *Train) Wrecked() bool { return t.word != nil && t.word.Stands.Cause == terms.Wrecked }

// Overran reports whether it stands beyond a signal that it has passed at stop.
func (t *Train) Overran() bool { return t.word.Stands.Cause == terms.Overran }

// HeldAt returns the signal at stop that it stands before and since when, or nil.
func (t *Train) HeldAt() (*layouts.Signal, layouts.Tick) {
	if t.word == nil {
		return nil, 0
	}
	return t.word.HeldAt, t.word.HeldSince
}

// Halted reports whether its driver has been told to stop and wait.
func (t *Train) Halted() bool { return t.halted }

// CameHalted reports whether that was before it came from another post, which may not be able to let it go again.
func (t *Train) CameHalted() bool { return t.cameHalted }

// Orders returns those that its driver held when he was last heard.
func (t *Train) Orders() seat.Orders { return t.word.Orders }

// MayPass returns the signal that it has an order to pass, and has not passed yet; or nil.
func (t *Train) MayPass() *layouts.Signal { return t.mayPass }

// Pace returns the speed that its driver keeps to because he is early, or 0.
func (t *Train) Pace() layouts.Speed {
	if t.Direction().Along(t.head, t.word.PacedTo) <= 0 {
		return 0
	}
	return t.word.Pace
}

// OnSight reports whether its driver must be ready to stop for anything.
func (t *Train) OnSight() bool { return t.onSight }

// Passed returns the last of the panel's signals that it has gone by, or nil.
func (t *Train) Passed() *layouts.Signal { return t.passed }

// Unsure reports whether it runs where the lamps cannot be believed.
func (t *Train) Unsure() bool {
	return t.Running() && slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return !t.sheet.Trusted(s.Section.Station) })
}

// Lies says how the points lie that it comes to.
func (t *Train) Lies() walk.Lies { return t.lies }

// NextSignal returns the main signal that it likely comes to next, or nil.
func (t *Train) NextSignal() *layouts.Signal { return t.lies.Signal(t.Front(), t.Direction()) }

// MayBeIn reports whether any part of the train may be in one of some sections.
func (t *Train) MayBeIn(sections ...*layouts.Section) bool {
	in := func(s *layouts.Segment) bool { return slices.Contains(sections, s.Section) }
	if slices.ContainsFunc(t.trail, in) {
		return true
	}
	from := t.Front()
	for _, s := range t.find(in) {
		if t.isShortOf(from, s) {
			return false
		}
		if from = s; in(s) {
			return true
		}
	}
	return false
}

// find returns the way on from the train's likely head up to a segment that its speed may have brought it to, or nil.
func (t *Train) find(wanted func(*layouts.Segment) bool) []*layouts.Segment {
	d, count := t.Direction(), 0
	for s := t.Front(); t.Running() && d.Along(s.End(d).X, t.most) > 0; {
		if s, count = t.lies.Next(s.End(d), d), count+1; s == nil {
			break
		}
		if wanted(s) {
			way := make([]*layouts.Segment, count)
			for i, s := 0, t.Front(); i < count; i++ {
				s = t.lies.Next(s.End(d), d)
				way[i] = s
			}
			return way
		}
	}
	return nil
}

func (t *Train) middleOn(s *layouts.Segment) layouts.Distance {
	tail := t.Direction().Advance(t.head, -t.Stock().Length)
	return (max(min(t.head, tail), s.End(layouts.Left).X) + min(max(t.head, tail), s.End(layouts.Right).X)) / 2
}
