package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// What becomes of trains that start and end at the post.
const (
	trainFormed  interlocking.EventKind = "train-formed"
	trainPutAway interlocking.EventKind = "train-put-away"

	notReady    interlocking.Cause = "not-ready"
	awaitsStock interlocking.Cause = "awaits-stock"
	awaitsTrack interlocking.Cause = "awaits-track"
	awaitsTrain interlocking.Cause = "awaits-other-train"
)

// AwaitsRoute is why a train cannot be brought out onto a track that a route leads to, although no train is coming.
const AwaitsRoute interlocking.Cause = "awaits-route"

// These times are assumed.
const (
	// crewTime passes at a stop before the crew has changed ends or uncoupled, and rightAway after that before it leaves.
	crewTime, rightAway = 40 * layouts.Second, 15 * layouts.Second
	// A connection needs transferTime, and is held for at most longestHold.
	transferTime, longestHold = layouts.Minute, 5 * layouts.Minute
	// longestJoin is how long after its time one of two trains that are to be joined waits for the other.
	longestJoin = 20 * layouts.Minute
)

func (j *Journey) working() *timetable.Working {
	if j == nil || j.Service == nil || j.Train.Gone() {
		return nil
	}
	return j.Working
}

// stopAhead returns which of its calls is the stop of a train's Working, or less than 0 if that is over.
func (j *Journey) stopAhead() int {
	if w := j.working(); w != nil && w.CallsLeft > 0 {
		return len(j.Train.Calls()) - w.CallsLeft
	}
	return -1
}

func (j *Journey) atStop() bool {
	_, calling := j.Train.LeavesAt()
	return calling && j.stopAhead() == 0
}

// partners lists the trains that this one has yet to be joined with.
func (j *Journey) partners() []field.TrainID {
	switch {
	case j.stopAhead() < 0:
		return nil
	case j.Working.Joins != "":
		return []field.TrainID{j.Working.Joins}
	case j.coupled < len(j.Working.Couples):
		return j.Working.Couples
	}
	return nil
}

// portionAhead returns a portion that the train has yet to leave, or nil.
func (j *Journey) portionAhead() *timetable.Run {
	if j.stopAhead() >= 0 && j.dropped < len(j.Working.Drops) {
		return j.Working.Drops[j.dropped]
	}
	return nil
}

// meets returns the train that stands ready for this one to be coupled to it, or nil.
func (s *Sim) meets(j *Journey) *Journey {
	if j.stopAhead() != 0 || j.atStop() {
		return nil
	}
	for _, id := range j.partners() {
		if other := s.Journey(id); other.working() != nil && other.atStop() && other.partners() != nil && other.portionAhead() == nil {
			return other
		}
	}
	return nil
}

// joinsOn returns the track on which the train that this one joins stands ready and alone, or nil.
func (s *Sim) joinsOn(j *Journey) *layouts.Track {
	if j.stopAhead() < 0 || j.Working.Joins == "" {
		return nil
	}
	other := s.Journey(j.Working.Joins)
	if other.working() == nil || !other.atStop() || other.portionAhead() != nil {
		return nil
	}
	track := front(other.Train).Track
	for _, portion := range other.Working.Drops {
		if part := s.Journey(portion.ID); part != nil && part.present() && front(part.Train).Track == track {
			return nil
		}
	}
	return track
}

// tooSoon reports whether a train that is to take the place of another's portion, as a locomotive does, would be in its way.
func (s *Sim) tooSoon(j *Journey) bool {
	other := s.Journey(j.Working.Joins)
	return other.stopAhead() >= 0 && len(other.Working.Drops) > 0 && s.joinsOn(j) == nil && s.now < j.Enter+j.Working.Arrives+longestJoin
}

// work is called every second for a train of a departure list that is on the railway.
func (s *Sim) work(j *Journey) {
	t := j.Train
	if j.Ends() && len(t.Calls()) == 0 && !t.Running() && front(t).Track != nil {
		s.putAway(j) // the dispatcher has sent it on from where it was to end
		return
	}
	s.followWay(j)
	if other := s.meets(j); other != nil && t.OnSight() && !t.Halted() && s.planner().Start(s.planned(j)).Track == front(other.Train).Track {
		s.Field.Couple(t)
	}
	leavesAt, calling := t.LeavesAt()
	if calling && j.stopAhead() == 0 && j.stoppedAt == 0 {
		j.stoppedAt = s.now
	}
	if !calling {
		j.calledAt = s.now // the event may come after the next look
	}
	j.waitsFor = ""
	crewIsThere := calling && t.Calls()[0].Attended && s.now >= j.calledAt+crewTime
	if !crewIsThere || t.Why(s.now).Cause != field.Calling || t.Halted() || j.atStop() && !s.finishStop(j) {
		return
	}
	switch calls := slices.Clone(j.Train.Calls()); {
	case len(calls) > 1 || !j.Ends():
		turns := calls[0].Reverse
		calls[0].Attended, calls[0].Reverse, calls[0].Dwell = false, false, rightAway
		s.Field.Rework(j.Train, j.ID, calls, turns)
	case j.Working.Forms != nil && s.Journey(j.Working.Forms.ID).pending():
		s.form(j, s.Journey(j.Working.Forms.ID))
	case s.now >= leavesAt && (j.Working.Forms == nil || s.now > j.Enter+j.Takes):
		s.putAway(j)
	}
}

func (s *Sim) putAway(j *Journey) {
	s.Report(trainPutAway, j.ID.Ref(), interlocking.TrackRef(front(j.Train).Track))
	s.finish(j)
	s.Field.Remove(j.Train)
}

// finishStop splits a train, and has it wait for others. It reports whether all that is over.
func (s *Sim) finishStop(j *Journey) bool {
	due := j.Enter + j.Working.Departs
	if portion := j.portionAhead(); portion != nil {
		if part := s.Journey(portion.ID); part.pending() {
			s.split(j, part)
		} else if s.now > j.Enter+j.Working.Arrives+offerLead {
			j.dropped++ // it is not running today
		}
		return false
	}
	for _, id := range j.partners() {
		other := s.Journey(id)
		coming := other.stopAhead() >= 0 && other.partners() != nil
		near := coming && other.present() && !other.atStop() && s.planner().Reach(s.planned(other)).At.Track == front(j.Train).Track
		if s.now < due || near || coming && s.now < max(due, j.stoppedAt)+longestJoin {
			j.waitsFor = id
			return false
		}
	}
	j.coupled = len(j.Working.Couples)
	for _, id := range j.Working.Awaits {
		other := s.Journey(id)
		awaited := other.working() != nil && other.Working.CallsLeft > 0 && s.now < due+longestHold
		if awaited && (other.stoppedAt == 0 && other.stopAhead() >= 0 || s.now < other.stoppedAt+transferTime) {
			j.waitsFor = id
			return false
		}
	}
	return true
}

// takeOver starts a journey with stock that stands somewhere.
func (s *Sim) takeOver(j *Journey, stock *field.Train) {
	calls, own := slices.Clone(j.Train.Calls()), j.Train.Stock
	if track := front(stock).Track; track != nil {
		calls[0].Track = track
	}
	j.Train, j.Entered, j.calledAt, j.waits = s.Field.Rework(stock, j.ID, calls, false), s.now, s.now, interlocking.Reason{}
	own.Length = j.Train.Length
	j.Train.Stock = own
}

func (s *Sim) form(ended, next *Journey) {
	if s.now < next.readyAt {
		return
	}
	s.finish(ended)
	s.takeOver(next, ended.Train)
	s.Report(trainFormed, next.ID.Ref(), ended.ID.Ref())
}

func (s *Sim) split(whole, part *Journey) {
	t, length, calls := whole.Train, part.Train.Length, whole.Train.Calls()
	whole.dropped++
	switch {
	case length >= t.Length:
	case part.Working.Front:
		stock := t.Stock
		s.takeOver(part, t)
		rear, _ := s.Field.Uncouple(part.Train, stock.Length-length, whole.ID) // it stands, and is long enough
		stock.Length = rear.Length
		whole.Train, rear.Stock = s.Field.Rework(rear, whole.ID, calls, false), stock
	default:
		rear, _ := s.Field.Uncouple(t, length, part.ID)
		s.takeOver(part, rear)
	}
}

// joined is told that one train has coupled to another. If they were meant to, the whole goes on as the one that does.
func (s *Sim) joined(came, stood *Journey) {
	bothPlanned := came.working() != nil && stood != nil && stood.Service != nil && stood.Working != nil
	if !bothPlanned || len(stood.Train.Calls()) == 0 || !slices.Contains(came.partners(), stood.ID) {
		return
	}
	onward, portion, whole := came, stood, came.Train
	if came.Working.Joins == stood.ID {
		onward, portion = stood, came
	}
	calls, stock := slices.Clone(onward.Train.Calls()), onward.Train.Stock
	calls[0].Track = stood.Train.Calls()[0].Track
	s.finish(portion)
	onward.Train = s.Field.Rework(whole, onward.ID, calls, onward.Train.Direction() != whole.Direction())
	stock.Length = onward.Train.Length
	onward.Train.Stock, onward.calledAt = stock, s.now
	onward.coupled++
	if !slices.Contains(s.traffic.active, onward) { // its own stock counted as gone for a moment
		s.traffic.active, s.traffic.planned = append(s.traffic.active, onward), nil
	}
}

// start is called every second for a train that is to start at the post.
// Without a train to take its stock from, it turns up on its track.
func (s *Sim) start(j *Journey) {
	track, d, why := j.Path[0], j.From.Inward, interlocking.Reason{Subject: j.ID.Ref()}
	switch before := s.Journey(j.Working.OutOf); {
	case before.working() != nil && (before.portionAhead() != nil || before.hasYetToForm(j)):
		why.Cause, why.Obstacle = awaitsStock, before.ID.Ref()
	case s.tooSoon(j):
		why.Cause, why.Obstacle = awaitsTrain, j.Working.Joins.Ref()
	case !s.spokenFor(track, j) && s.TrackUser(track).Kind == interlocking.ARoute:
		why.Cause, why.Obstacle = AwaitsRoute, s.TrackUser(track)
	case s.spokenFor(track, j) || s.TrackUser(track).Kind != "" || s.WorksStage(track) == WorksGranted:
		why.Cause, why.Obstacle = awaitsTrack, interlocking.TrackRef(track)
	case s.planner().EntryLocks(s.planned(j)):
		why = planning.LockReason(terms.TrainID(j.ID), track)
	default:
		why = s.turnUp(j, track, d)
	}
	j.waits = why
}

func (s *Sim) turnUp(j *Journey, track *layouts.Track, d layouts.Direction) interlocking.Reason {
	x := j.Train.Calls()[0].Mark(track, d, j.Train.Length)
	at := slices.IndexFunc(track.Segments, func(segment *layouts.Segment) bool { return segment.End(layouts.Right).X >= x })
	if !ways.Fits(j.Train.Length, track) {
		return interlocking.Reason{Cause: field.NoRoom, Subject: j.ID.Ref()}
	}
	why := s.place(j.Train, field.Place{Segment: track.Segments[at], X: x}, d)
	if !why.Given() {
		s.takeOver(j, j.Train)
	}
	return why
}

// hasYetToForm reports whether a train with a Working goes on as another, and still has calls to make before that.
func (j *Journey) hasYetToForm(next *Journey) bool {
	return j.Working.Forms != nil && j.Working.Forms.ID == next.ID && len(j.Train.Calls()) > 0
}
