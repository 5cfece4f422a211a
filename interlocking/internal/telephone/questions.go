package telephone

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What a driver answers.
const (
	// IsAt has the track or section as its Obstacle. IsBefore also has the signal that the driver names, as its Owner.
	IsAt     interlocking.Cause = "train-is-at"
	IsBefore interlocking.Cause = "train-is-before"

	seesSignal  interlocking.Cause = "sees-signal"
	seesNothing interlocking.Cause = "sees-nothing"
	hasReversed interlocking.Cause = "has-reversed"
)

// viewLength is how far ahead a driver can make things out.
const viewLength = 400 * layouts.Metre

func whereabouts(driver Driver) interlocking.Reason {
	t := driver.Drives()
	where := interlocking.Reason{Cause: IsAt, Subject: driver.Number().Ref(), Obstacle: interlocking.SectionRef(front(t).Section)}
	where.Why.English = t.Scale().Km(t.Head())
	if track := front(t).Track; track != nil {
		where.Obstacle = interlocking.TrackRef(track)
	}
	return where
}

// ask has a driver reply, if he is there to be asked.
func (l *Line) ask(driver Driver, reply func() interlocking.Reason) interlocking.Reason {
	why := l.absent(driver)
	if !why.Given() {
		l.Say(driver.Number().Ref(), reply())
	}
	return why
}

// AskWhere has a driver name his track, kilometre and signal.
func (l *Line) AskWhere(driver Driver) interlocking.Reason {
	return l.ask(driver, func() interlocking.Reason {
		where := whereabouts(driver)
		if next := l.field.NextSignal(driver.Drives()); next != nil {
			where.Cause, where.Owner = IsBefore, interlocking.SignalRef(l.nameSignal(driver, next))
		}
		return where
	})
}

// AskSight has a driver say what is ahead of him.
func (l *Line) AskSight(driver Driver) interlocking.Reason {
	return l.ask(driver, func() interlocking.Reason {
		t := driver.Drives()
		inView := func(x layouts.Distance) bool {
			gap := t.Direction().Along(t.Head(), x)
			return gap >= 0 && gap <= viewLength
		}
		way := l.field.WayAhead(t, signalsInView)
		for _, seen := range l.sightings {
			if l.railway.Now() < seen.until && inView(seen.at.X) && slices.ContainsFunc(way, seen.visibleFrom) {
				return seen.report(driver, seen.cause)
			}
		}
		for _, other := range l.field.Trains() {
			onWay := slices.ContainsFunc(other.Path(), func(segment *layouts.Segment) bool { return slices.Contains(way, segment) })
			if other != t && onWay && (inView(other.Head()) || inView(other.Tail())) {
				return interlocking.Reason{Cause: terms.SeesVehicle, Subject: driver.Number().Ref(), Obstacle: other.ID.Ref()}
			}
		}
		if next := l.field.NextSignal(t); next != nil && inView(next.Node.X) {
			aspect := interlocking.AspectRef(l.field.Aspect(next))
			return interlocking.Reason{Cause: seesSignal, Subject: driver.Number().Ref(), Obstacle: aspect}
		}
		return interlocking.Reason{Cause: seesNothing, Subject: driver.Number().Ref()}
	})
}

// AskWhy asks what a train waits for: of the neighbour who still has it, or else of its driver.
// At another post's signal the driver passes on the word of those who work it, if they keep it at stop.
func (l *Line) AskWhy(driver Driver, wordOn func(*layouts.Signal) interlocking.Reason) interlocking.Reason {
	if driver.Drives().Gone() {
		return l.absent(driver)
	}
	who, why := driver.Number().Ref(), interlocking.Reason{}
	if !driver.HasEntered() {
		if wait, offered := driver.Waits(); offered {
			who, why = interlocking.Label(wait.Neighbour), cmp.Or(wait.Why, l.absent(driver))
		}
	} else if signal, _ := driver.Drives().HeldAt(); signal != nil && signal.Kind == layouts.Worked {
		why = wordOn(signal)
	}
	if why.Given() {
		l.withdraw(driver)
		l.Say(who, why)
	} else {
		l.CallDriver(driver)
	}
	return interlocking.Reason{}
}

// signalsInView takes the way on through the block behind the next signal.
const signalsInView = 2

// AskToCouple has a driver creep up to the vehicle ahead, couple, and ring back.
func (l *Line) AskToCouple(driver Driver) interlocking.Reason {
	why := l.request(driver, l.field.Couple, terms.WillCouple)
	if !why.Given() {
		driver.Cab().couplesFrom = driver.Drives().Length
	}
	return why
}

// AskToReverse has a driver change ends.
func (l *Line) AskToReverse(driver Driver) interlocking.Reason {
	return l.request(driver, l.field.Reverse, hasReversed)
}

func (l *Line) request(driver Driver, do func(*field.Train) interlocking.Reason, reply interlocking.Cause) interlocking.Reason {
	why := l.absent(driver)
	if !why.Given() {
		why = do(driver.Drives())
	}
	if !why.Given() {
		l.Say(driver.Number().Ref(), interlocking.Reason{Cause: reply, Subject: driver.Number().Ref()})
	}
	return why
}

func (l *Line) reportCoupling(driver Driver) {
	if from := driver.Cab().couplesFrom; from > 0 && driver.Drives().Length > from {
		driver.Cab().couplesFrom = 0
		l.Ring(driver.Number().Ref(), interlocking.Reason{Cause: terms.HasCoupled, Subject: driver.Number().Ref()})
	}
}
