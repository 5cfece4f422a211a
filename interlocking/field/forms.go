package field

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// SB limits the speed over a stretch. It has no short form, so it is not among the Orders.
const SB Order = "SB"

// Forms lists the orders that can be written on a Form.
var Forms = []Order{STS, OVW, VR, Pass, SB}

// OrderForOtherSignal follows OrderGiven if the form names a signal (the Object) that is not the train's own (Detail.Obstacle).
const OrderForOtherSignal interlocking.EventKind = "order-for-other-signal"

// What can be wrong with a form.
const (
	OwnSignalIs   interlocking.Cause = "own-signal-is"
	NoMainSignal  interlocking.Cause = "no-main-signal"
	StretchBehind interlocking.Cause = "stretch-behind"
)

// Form is an order that names where it holds.
type Form struct {
	Order Order
	// Signal is for STS and PASS, and Crossings for OVW.
	Signal    *layouts.Signal
	Crossings []*layouts.Crossing
	// The rest is for VR and SB. From and To are kilometres, in either order.
	Speed    layouts.Speed
	From, To layouts.Distance
	Inspect  bool
	Why      string
}

// Starts reports whether the form sets a train going past a signal.
func (form Form) Starts() bool { return form.Order == STS || form.Order == Pass }

// restriction is a VR or SB as the driver keeps to it: between two places.
type restriction struct {
	order       Order
	speed       layouts.Speed
	left, right layouts.Distance
	inspect     bool
}

func (r restriction) ends(d layouts.Direction) (near, far layouts.Distance) {
	if d == layouts.Left {
		return r.right, r.left
	}
	return r.left, r.right
}

func (f *Field) restrictionOf(t *Train, form Form) restriction {
	from, to, fits := f.locateBoth(t, form.From, form.To)
	if !fits {
		from, to = f.locate(t, form.From), f.locate(t, form.To)
	}
	return restriction{form.Order, form.Speed, min(from, to), max(from, to), form.Inspect}
}

// kmSlack allows for kilometres that have been rounded.
const kmSlack = 100 * layouts.Metre

// locateBoth finds the first line on a driver's way that has two kilometres in the order in which they were given.
func (f *Field) locateBoth(t *Train, first, second layouts.Distance) (from, to layouts.Distance, fits bool) {
	d, ahead := t.direction, f.WayAhead(t, len(f.layout.Signals.All)+1)
	for _, s := range ahead {
		scale := s.End(d).Scale
		from, to = scale.Place(first), scale.Place(second)
		if d.Along(from, to) > 0 && d.Along(s.End(d.Opposite()).X, to) >= -kmSlack && d.Along(to, s.End(d).X) >= -kmSlack && d.Along(t.head, to) > 0 {
			return from, to, true
		}
	}
	return 0, 0, false
}

// locate returns the place that a kilometre means to a driver. Lines that meet can have the same ones,
// so his way as the blades lie goes first, and then the nearest fit on any line ahead of him.
func (f *Field) locate(t *Train, km layouts.Distance) layouts.Distance {
	place := func(s *layouts.Segment) layouts.Distance { return s.End(t.direction).Scale.Place(km) }
	off := func(s *layouts.Segment) layouts.Distance {
		return max(s.End(layouts.Left).X-place(s), place(s)-s.End(layouts.Right).X, 0)
	}
	byFit := func(a, b *layouts.Segment) int { return cmp.Compare(off(a), off(b)) }
	ahead := f.WayAhead(t, len(f.layout.Signals.All)+1)
	if first := slices.IndexFunc(ahead, func(s *layouts.Segment) bool { return off(s) <= kmSlack }); first >= 0 {
		return place(ahead[first])
	}
	for i := 0; i < len(ahead); i++ {
		n := ahead[i].End(t.direction)
		for s := range n.Segments() {
			if s.End(t.direction) != n && !slices.Contains(ahead, s) {
				ahead = append(ahead, s)
			}
		}
	}
	return place(slices.MinFunc(ahead, byFit))
}

// OwnSignal returns the signal that an STS for a train should name: the one that it has overrun, or else its next. It may be nil.
func (f *Field) OwnSignal(t *Train) *layouts.Signal {
	if t.driver.overran != nil {
		return t.driver.overran
	}
	if next := f.NextSignal(t); next != nil && next.Mirrors != nil && next.Faces == next.Mirrors.Edge.Inward {
		return next.Mirrors.Main
	}
	return f.NextSignal(t)
}

// Objection returns why a driver would not take a form.
func (f *Field) Objection(t *Train, form Form) interlocking.Reason {
	if why := t.unfit(); why.Given() {
		return why
	}
	switch form.Order {
	case VR, SB:
		if _, far := f.restrictionOf(t, form).ends(t.direction); t.direction.Along(t.head, far) <= 0 {
			return interlocking.Reason{Cause: StretchBehind, Subject: t.ref()}
		}
	case STS, Pass:
		named := interlocking.SignalRef(form.Signal)
		switch {
		case form.Signal == t.driver.overran:
		case form.Signal.Mirrors != nil:
			return othersSignal(form.Signal)
		case f.NextSignal(t) == nil:
			return interlocking.Reason{Cause: NoSignalAhead, Subject: t.ref()}
		case !form.Signal.Main():
			return interlocking.Reason{Cause: NoMainSignal, Subject: t.ref(), Obstacle: named}
		case form.Order == Pass && form.Signal.Kind != layouts.Automatic:
			return interlocking.Reason{Cause: NeedsSTS, Subject: t.ref(), Obstacle: named}
		}
	}
	return interlocking.Reason{}
}

// GiveForm makes a form hold, at once and to the letter.
func (f *Field) GiveForm(t *Train, form Form) interlocking.Reason {
	if why := f.Objection(t, form); why.Given() {
		return why
	}
	d, own := &t.driver, f.OwnSignal(t)
	t.told++
	f.report(OrderGiven, t.ref(), interlocking.Label(form.Order))
	switch {
	case form.Order == OVW:
		d.crossings = slices.Concat(d.crossings, form.Crossings)
	case form.Order == VR, form.Order == SB:
		d.restrictions = append(slices.Clip(d.restrictions), f.restrictionOf(t, form))
	case form.Signal == d.overran:
		d.overran = nil
	default:
		d.mayPass, d.passByName = form.Signal, true
		if form.Signal != own {
			f.log.Add(interlocking.Event{
				At: f.now, Kind: OrderForOtherSignal, Subject: t.ref(), Object: interlocking.SignalRef(form.Signal),
				Detail: interlocking.Reason{Cause: OwnSignalIs, Subject: t.ref(), Obstacle: interlocking.SignalRef(own)},
			})
		}
	}
	d.replanAt = 0
	return interlocking.Reason{}
}

// WarnOfCrossing gives OVW to a train that has yet to enter. It is no order of this post, so it makes no event.
func (t *Train) WarnOfCrossing(c *layouts.Crossing) {
	t.driver.crossings = append(slices.Clip(t.driver.crossings), c)
}

// WarnOfStretch gives a VR between two places to a train that has yet to enter.
func (t *Train) WarnOfStretch(from, to layouts.Distance) {
	vr := restriction{order: VR, speed: interlocking.SlowSpeed, left: min(from, to), right: max(from, to)}
	t.driver.restrictions = append(slices.Clip(t.driver.restrictions), vr)
}

// OverranDark reports whether the driver waits for orders beyond a signal that was dark as he passed it.
func (t *Train) OverranDark() bool { return t.driver.overran != nil && t.driver.overranDark }

// PassedDark returns the last signal that the driver has seen dark and has gone by on its own aspect: a distant,
// or one that lit again.
func (t *Train) PassedDark() *layouts.Signal { return t.driver.passedDark }

// MayPass returns the signal that the driver's STS or PASS is for, or nil.
func (t *Train) MayPass() *layouts.Signal { return t.driver.mayPass }

// WarnedOf reports whether the driver's OVW covers a crossing.
func (t *Train) WarnedOf(c *layouts.Crossing) bool { return t.WarnedBeyond(0, c) }

// WarnedBeyond is WarnedOf for a crossing that lies beyond so many signals.
func (t *Train) WarnedBeyond(signals int, c *layouts.Crossing) bool {
	return t.driver.whistleFor > signals || slices.ContainsFunc(t.driver.crossings, c.Is)
}

// CautionedBeyond reports whether the driver's VR covers a place that lies beyond so many signals.
func (t *Train) CautionedBeyond(signals int, at layouts.Distance) bool {
	return t.driver.slowFor > signals || slices.ContainsFunc(t.driver.restrictions, func(r restriction) bool {
		return r.order == VR && r.left <= at && at <= r.right
	})
}

// Inspects reports whether the driver is looking out under a VR, and whether a form has asked for a report on this very stretch.
func (t *Train) Inspects() (looks, mustReport bool) {
	mustReport = slices.ContainsFunc(t.driver.restrictions, func(r restriction) bool {
		return r.inspect && r.left <= t.head && t.head <= r.right && !t.gone && t.direction.Along(t.head, t.front().End(t.direction).X) >= 0
	})
	return mustReport || t.driver.slowFor > 0, mustReport
}

func (t *Train) restrictedBy(order Order) bool {
	return slices.ContainsFunc(t.driver.restrictions, func(r restriction) bool { return r.order == order })
}

// keepToRestrictions plans for those that the train is in, or comes to.
func (t *Train) keepToRestrictions() {
	for _, r := range t.driver.restrictions {
		switch near, far := r.ends(t.direction); {
		case t.direction.Along(t.head, near) > 0:
			t.slow(near, r.speed)
		case t.direction.Along(t.Tail(), far) > 0:
			t.driver.plan.most = min(t.driver.plan.most, velocityOf(r.speed))
		}
	}
}

// leaveRestrictions drops those that the tail has cleared since it was at a place.
func (t *Train) leaveRestrictions(tailWas layouts.Distance) {
	cleared := func(r restriction) bool {
		_, far := r.ends(t.direction)
		return t.direction.Along(tailWas, far) > 0 && t.direction.Along(t.Tail(), far) <= 0
	}
	if d := &t.driver; slices.ContainsFunc(d.restrictions, cleared) {
		d.restrictions = slices.DeleteFunc(slices.Clone(d.restrictions), cleared)
	}
}

func (t *Train) leaveCrossing(c *layouts.Crossing) {
	if d := &t.driver; slices.ContainsFunc(d.crossings, c.Is) {
		d.crossings = slices.DeleteFunc(slices.Clone(d.crossings), c.Is)
		t.told++
	}
}

// WayAhead lists the segments from a train's head up to the so-manyth main signal, as the blades lie now.
func (f *Field) WayAhead(t *Train, signals int) []*layouts.Segment {
	if len(t.path) == 0 {
		return nil
	}
	return f.lies().Append(nil, t.front(), t.direction, signals)
}
