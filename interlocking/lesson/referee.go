package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// Referee watches a session for mistakes.
type Referee struct {
	session *script.Session
	// SkipDuties judges only what is forbidden, as for a lesson or a journal of format 1.
	SkipDuties bool
	// SkipNewRules leaves out the rules that no journal of format 2 was judged by.
	SkipNewRules bool

	owed   []owing
	calls  []ringingCall
	ledger []Duty
	// practical holds a candidate to setting the routes in time, in place of to the timetable.
	practical bool
	// routeless lists the halted trains that a power failure has left without a route.
	routeless []*field.Train
	allowed   []Rule
	mistakes  []Mistake
	// takenBack is the HERR of this moment, which is a mistake if its signal drops before a train.
	takenBack interlocking.Event
	dangers   dangerWatch
	promises  promiseWatch
	traffic   trafficRecord
	// restricted holds when traffic was lately restricted without a ground.
	restricted []layouts.Tick
	halts      []unexplainedHalt
	// lessonsOwn, if set, reports whether an action is part of the lesson's own way.
	lessonsOwn func(script.Statement) bool
}

// NewReferee returns a referee, which the caller adds to the session's watchers.
func NewReferee(session *script.Session) *Referee {
	r := &Referee{session: session, traffic: trafficRecord{brought: map[*sim.Journey]layouts.Tick{}}}
	r.dangers = dangerWatch{session: session, note: r.note, known: knownHazards{}, trains: map[*field.Train]*watchedTrain{}}
	session.Mistakes = func() int { return len(r.mistakes) }
	return r
}

// Mistakes lists the mistakes so far. The list never changes afterwards.
func (r *Referee) Mistakes() []Mistake { return slices.Clip(r.mistakes) }

// Score returns 100, less the mistakes' penalties and a share for the trains that are late.
func (r *Referee) Score() int {
	score := 100 - r.Lateness()
	for _, m := range r.mistakes {
		score -= m.Penalty()
	}
	return max(score, 0)
}

// startAfresh forgets what a lesson's setup has brought about.
func (r *Referee) startAfresh() {
	r.mistakes, r.owed, r.ledger, r.calls, r.traffic.run = nil, nil, nil, nil, 0
}

// Acted is part of script.Watcher.
func (r *Referee) Acted(st script.Statement, refusal interlocking.Reason) {
	if why := r.session.Sim.Logic.HandsOff(); why.Given() && st.Role == script.AtPanel {
		r.note(PanelInAutomation, interlocking.Event{Object: interlocking.Label(st.Text), Detail: why})
	}
	if r.SkipDuties || refusal.Given() {
		return
	}
	r.judgeRestarts(st.Verb == "drive")
	if r.session.Actor == script.TheInstructor {
		return
	}
	if st.Concerns != nil {
		r.judgeReport()
	} else {
		r.judgeRestriction(st)
	}
}

// Ticked is part of script.Watcher.
func (r *Referee) Ticked() {
	if s := r.session.Sim; !r.SkipDuties {
		if len(r.routeless) > 0 {
			r.judgeRestarts(!r.SkipNewRules && s.ExpertDispatcher)
		}
		r.dangers.ticked()
		if s.Layout.Cuts != nil {
			r.watchPromises()
		}
		if s.Now()%dutiesGlance == 0 {
			r.watchDuties()
			r.noteLostRoutes()
			r.watchHalts()
			r.traffic.measure(s, dutiesGlance)
		}
	}
	r.watchCalls()
}

// Dozes reports whether the referee has nothing to follow from tick to tick.
func (r *Referee) Dozes() bool {
	s := r.session.Sim
	return len(r.routeless)+len(r.calls)+len(r.dangers.known)+len(r.dangers.trains) == 0 && (s.Layout.Cuts == nil || !s.HasPromises())
}

// brokenBy holds the events that are a mistake in themselves.
var brokenBy = map[interlocking.EventKind]Rule{
	interlocking.RuleWasBroken: LocalRule, sim.TrainWentAstray: WrongWay, field.TrainMissed: MissedCall,
	sim.WrongReadBackConfirmed: WrongReadBack, field.OrderForOtherSignal: OrderForOtherPlace,
	sim.GrantedInUse: GrantedInUse, sim.GrantedUnprotected: GrantedUnprotected, sim.EnteredWorks: EnteredWorks,
	script.HandOverLacks: handOverLacks, script.HandOverWrong: handOverWrong,
}

// Happened is part of script.Watcher.
func (r *Referee) Happened(e interlocking.Event) {
	if !r.SkipDuties {
		r.dangers.happened(e)
		r.notePermission(e)
	}
	switch e.Kind {
	case sim.TrainOffered:
		if !r.SkipDuties {
			r.traffic.offered(r.session.Sim.Journey(field.TrainID(e.Subject.Name)))
		}
	case field.TrainEntered:
		if s := r.session.Sim; s.Layout.CutTo(e.Object.Name) != nil {
			r.traffic.handedOver(s.Journey(field.TrainID(e.Subject.Name)))
		}
	case interlocking.PointsWereFreed:
		r.judgeFreeing(e)
	case interlocking.RouteWasRevoked:
		if r.session.Sim.Logic.HandsOff().Given() { // a rule for a fault can take routes back too
			r.note(AutomationOverRoutes, e)
		}
	case interlocking.RouteWasWithdrawn:
		if t := r.movingIn(r.signal(e.Object).Station); t != nil {
			r.note(AutomationOffEarly, interlocking.Event{Subject: t.ID.Ref(), Detail: e.Detail})
		}
	case interlocking.RouteWasCancelled:
		r.takenBack = e
		r.explainHalts(r.signal(e.Object))
	case interlocking.SignalChanged:
		r.judgeReplacement(e)
	case field.OrderGiven:
		r.judgeOrder(e)
	case field.PassedByOrder:
		r.judgeCrossings(e)
	default:
		if rule, broken := brokenBy[e.Kind]; broken {
			r.note(rule, e)
		}
		if field.IsAccident(e.Kind) && !r.session.Sim.Mishap(e).Incident {
			r.note(Accident, e)
		}
	}
}

func (r *Referee) signal(ref interlocking.Ref) *layouts.Signal {
	s, _ := r.session.Sim.Layout.Signals.Find(ref.Name)
	return s
}

func (r *Referee) train(ref interlocking.Ref) *field.Train {
	return r.session.Sim.Journey(field.TrainID(ref.Name)).Train
}

// movingIn returns a train that is moving in a station, or nil.
func (r *Referee) movingIn(station *layouts.Station) *field.Train {
	for _, t := range r.session.Sim.Field.Trains() {
		if t.Running() && slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return s.Section.Station == station }) {
			return t
		}
	}
	return nil
}

func (r *Referee) judgeFreeing(e interlocking.Event) {
	s := r.session.Sim
	station, _ := s.Layout.Stations.Find(e.Subject.Name)
	clause := interlocking.Reason{Clause: station.Clause}
	if t := r.movingIn(station); t != nil {
		r.note(FreedWhileMoving, interlocking.Event{Subject: t.ID.Ref(), Detail: clause})
	}
	for _, p := range s.Layout.Points.All {
		if p.Station == station && s.Field.Cranked(p) {
			r.note(FreedWhileCranking, interlocking.Event{Subject: interlocking.PointsRef(p), Detail: clause})
		}
	}
}

// judgeReplacement catches a signal that HERR drops while a moving train has it next, outside an emergency.
func (r *Referee) judgeReplacement(e interlocking.Event) {
	if e.At != r.takenBack.At || e.Subject != r.takenBack.Object || e.Object != interlocking.AspectRef(interlocking.Aspect{}) {
		return
	}
	f := r.session.Sim.Field
	for _, t := range f.Trains() {
		if t.Running() && f.NextSignal(t) == r.signal(e.Subject) && !r.emergency(r.signal(e.Subject)) {
			r.note(SignalInFace, interlocking.Event{Subject: e.Subject, Object: t.ID.Ref()})
		}
	}
}

// emergency reports whether something is wrong on the way behind a signal, so that taking it back cannot wait.
func (r *Referee) emergency(s *layouts.Signal) bool {
	f := r.session.Sim.Field
	return slices.ContainsFunc(f.Faults(), func(fault field.Fault) bool { return f.Endangers(fault, s) })
}
