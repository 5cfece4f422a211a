package sim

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
	// SeesVehicle has it as its Obstacle.
	SeesVehicle = terms.SeesVehicle
	// HasCoupled is rung through after AskToCouple.
	HasCoupled = terms.HasCoupled

	seesSignal  interlocking.Cause = "sees-signal"
	seesNothing interlocking.Cause = "sees-nothing"
	willCouple  interlocking.Cause = "will-couple"
	hasReversed interlocking.Cause = "has-reversed"
)

// viewLength is how far ahead a driver can make things out.
const viewLength = 400 * layouts.Metre

// cab is what the telephone has to remember of one driver.
type cab struct {
	// named is what he last called the signal askedAt.
	askedAt, named *layouts.Signal
	// couplesFrom is the train's length when he was asked to couple, or 0.
	couplesFrom layouts.Distance
	lookout     lookout
	// track is where the head was a second ago.
	track *layouts.Track
}

func front(t *field.Train) *layouts.Segment { return t.Path()[len(t.Path())-1] }

func whereabouts(j *Journey) interlocking.Reason {
	t := j.Train
	where := interlocking.Reason{Cause: IsAt, Subject: j.ID.Ref(), Obstacle: interlocking.SectionRef(front(t).Section), Why: layouts.Text{English: t.Scale().Km(t.Head())}}
	if track := front(t).Track; track != nil {
		where.Obstacle = interlocking.TrackRef(track)
	}
	return where
}

// ask has a driver reply, if he is there to be asked.
func (s *Sim) ask(j *Journey, reply func() interlocking.Reason) interlocking.Reason {
	why := s.absent(j)
	if !why.Given() {
		s.say(j.ID.Ref(), reply())
	}
	return why
}

// AskWhere has a driver name his track, kilometre and signal.
func (s *Sim) AskWhere(j *Journey) interlocking.Reason {
	return s.ask(j, func() interlocking.Reason {
		where := whereabouts(j)
		if next := s.Field.NextSignal(j.Train); next != nil {
			where.Cause, where.Owner = IsBefore, interlocking.SignalRef(s.nameSignal(j, next))
		}
		return where
	})
}

// AskSight has a driver say what is ahead of him.
func (s *Sim) AskSight(j *Journey) interlocking.Reason {
	return s.ask(j, func() interlocking.Reason {
		t := j.Train
		inView := func(x layouts.Distance) bool {
			gap := t.Direction().Along(t.Head(), x)
			return gap >= 0 && gap <= viewLength
		}
		way := s.Field.WayAhead(t, signalsInView)
		for _, seen := range s.phone.sightings {
			if s.now < seen.until && inView(seen.at.X) && slices.ContainsFunc(way, seen.visibleFrom) {
				return seen.report(j, seen.cause)
			}
		}
		for _, other := range s.Field.Trains() {
			onWay := slices.ContainsFunc(other.Path(), func(segment *layouts.Segment) bool { return slices.Contains(way, segment) })
			if other != t && onWay && (inView(other.Head()) || inView(other.Tail())) {
				return interlocking.Reason{Cause: SeesVehicle, Subject: j.ID.Ref(), Obstacle: other.ID.Ref()}
			}
		}
		if next := s.Field.NextSignal(t); next != nil && inView(next.Node.X) {
			return interlocking.Reason{Cause: seesSignal, Subject: j.ID.Ref(), Obstacle: interlocking.AspectRef(s.Field.Aspect(next))}
		}
		return interlocking.Reason{Cause: seesNothing, Subject: j.ID.Ref()}
	})
}

// AskWhy asks what a train waits for: of the neighbour who still has it, or else of its driver.
// At another post's signal the driver passes on what those who work it can see.
func (s *Sim) AskWhy(j *Journey) interlocking.Reason {
	switch {
	case j.Train.Gone():
		return s.absent(j)
	case j.pending() && !j.startsHere():
		s.hangUp(j)
		s.say(interlocking.Label(j.edge.Neighbour), cmp.Or(j.waits, s.absent(j)))
	default:
		if why := s.signalmansWord(j.Train); why.Given() {
			s.hangUp(j)
			s.say(j.ID.Ref(), why)
		} else {
			s.CallDriver(j)
		}
	}
	return interlocking.Reason{}
}

// signalmansWord returns why another post keeps a train at its signal, if one does.
func (s *Sim) signalmansWord(t *field.Train) interlocking.Reason {
	signal, _ := t.HeldAt()
	if signal == nil || signal.Kind != layouts.Worked || s.Logic.Out.Aspects[signal.ID].Passable() {
		return interlocking.Reason{}
	}
	return s.whyWorked(signal)
}

// signalsInView takes the way on through the block behind the next signal.
const signalsInView = 2

// AskToCouple has a driver creep up to the vehicle ahead, couple, and ring back.
func (s *Sim) AskToCouple(j *Journey) interlocking.Reason {
	why := s.request(j, s.Field.Couple, willCouple)
	if !why.Given() {
		j.cab.couplesFrom = j.Train.Length
	}
	return why
}

// AskToReverse has a driver change ends.
func (s *Sim) AskToReverse(j *Journey) interlocking.Reason {
	return s.request(j, s.Field.Reverse, hasReversed)
}

func (s *Sim) request(j *Journey, do func(*field.Train) interlocking.Reason, reply interlocking.Cause) interlocking.Reason {
	why := s.absent(j)
	if !why.Given() {
		why = do(j.Train)
	}
	if !why.Given() {
		s.say(j.ID.Ref(), interlocking.Reason{Cause: reply, Subject: j.ID.Ref()})
	}
	return why
}

func (s *Sim) reportCoupling(j *Journey) {
	if from := j.cab.couplesFrom; from > 0 && j.Train.Length > from {
		j.cab.couplesFrom = 0
		s.Ring(j.ID.Ref(), interlocking.Reason{Cause: HasCoupled, Subject: j.ID.Ref()})
	}
}
