package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

const (
	// jobTime passes between two moves of one person.
	jobTime = layouts.Second
	// retryTime passes before a duty that was refused is tried again.
	retryTime = 10 * layouts.Second
)

type dutyState struct {
	// done is true from finishing a duty until its condition is false again.
	done, running bool
	// next is the job to do, and not before notBefore.
	next      int
	notBefore layouts.Tick
	// due is what its condition was at the revision asked.
	due   bool
	asked int
	// train is the one that it is done for, if it names a move.
	train field.TrainID
}

// playStaff is called every second, and plays the parts that the computer has.
func (s *Sim) playStaff() {
	if s.AutoStaff {
		s.pressAtBoards()
		s.workFrame()
		if s.now%glance == 0 {
			s.watchApparatus()
		}
	}
	now := staffsView{s.Logic.Revision(), s.AutoStaff, s.AutoDispatcher}
	glances := s.now%glance == 0
	promised := slices.ContainsFunc(s.traffic.active, func(j *Journey) bool { return j.promised != nil })
	idle := now == s.staffIdle && !s.fieldChanged()
	if idle && !glances && !promised {
		return
	}
	s.staffIdle = now
	for _, d := range s.Layout.Duties {
		if idle && d.Move == nil && s.staffIdle == now {
			continue
		}
		state := &s.duties[d.ID]
		if d.Move == nil || state.running || glances || promised && d.Move.From != nil {
			s.playDuty(d, state)
		}
		if state.running || s.now < state.notBefore {
			s.staffIdle = staffsView{}
		}
	}
}

func (s *Sim) playDuty(d *layouts.Duty, state *dutyState) {
	if !s.plays(d) {
		*state = dutyState{}
		return
	}
	if !state.running && s.now >= state.notBefore {
		if state.asked != s.Logic.Revision() || s.fieldChanged() {
			state.due, state.asked = s.Logic.Holds(d.When), s.Logic.Revision()
		}
		due := state.due && s.trainFor(d, state)
		state.done = state.done && due
		state.running, state.next = due && !state.done && !s.busy(d.Who) && (s.shunt.moves == nil || !worksFrame(d)), 0
	}
	if state.running && s.now >= state.notBefore {
		s.carryOn(d, state)
		s.staffIdle = staffsView{}
	}
}

// staffsView is all that decides whether a duty is due, but for the trains. Those that have no promise are looked at once a glance.
type staffsView struct {
	revision          int
	staff, dispatcher bool
}

func (s *Sim) trainFor(d *layouts.Duty, state *dutyState) bool {
	if d.Move == nil {
		return true
	}
	j := s.wanted(d.Move)
	if j != nil {
		state.train = j.ID
	}
	return j != nil
}

// staffBusy reports whether the computer, as staff, has anything to do.
func (s *Sim) staffBusy() bool {
	return s.AutoStaff && slices.ContainsFunc(s.Layout.Duties, func(d *layouts.Duty) bool {
		state := s.duties[d.ID]
		return s.plays(d) && (state.running || state.done != s.due(d))
	})
}

func (s *Sim) due(d *layouts.Duty) bool {
	return s.Logic.Holds(d.When) && (d.Move == nil || s.wanted(d.Move) != nil)
}

func (s *Sim) plays(d *layouts.Duty) bool {
	return d.ByDispatcher && s.AutoDispatcher || !d.ByDispatcher && s.AutoStaff
}

func (s *Sim) busy(who layouts.Text) bool {
	return slices.ContainsFunc(s.Layout.Duties, func(d *layouts.Duty) bool { return d.Who == who && s.duties[d.ID].running })
}

func (s *Sim) carryOn(d *layouts.Duty, state *dutyState) {
	if state.next == len(d.Jobs) {
		if state.running, state.done = false, true; d.Say != (layouts.Text{}) && !d.ByDispatcher {
			s.Ring(interlocking.Label(d.Who.English), interlocking.Reason{Cause: Says, Why: d.Say})
		}
		return
	}
	var why interlocking.Reason
	job := d.Jobs[state.next]
	switch {
	case job.Press:
		why = s.Press(job.Control)
	case job.Control != nil:
		why = s.Work(job.Control, job.Position)
	case job.Throw.Points != nil:
		why = s.Throw(job.Throw.Points, job.Throw.Lie)
	case job.Key.Points != nil:
		why = s.Logic.TurnKey(job.Key.Points, job.Key.Lie)
	case job.AwaitsTrain:
		if j := s.Journey(state.train); j.present() && j.promised != nil && j.promised.To == d.Move.To {
			return
		}
	}
	switch {
	case !why.Given():
		state.next, state.notBefore = state.next+1, s.now+max(job.Wait, jobTime)
	case d.Move != nil && state.next > 0: // what has been begun for a train is seen through
		state.notBefore = s.now + retryTime
	default:
		state.running, state.notBefore = false, s.now+retryTime
	}
}

// DueJob returns what the automatic dispatcher would do now besides setting routes, or nil.
func (s *Sim) DueJob() *layouts.Job {
	for _, d := range s.Layout.Duties {
		if !d.ByDispatcher || !s.due(d) {
			continue
		}
		for i, job := range d.Jobs {
			if job.Control != nil && s.Logic.Position(job.Control) != job.Position {
				return &d.Jobs[i]
			}
		}
	}
	return nil
}

// pressAtBoards has drivers at a stop board press its button.
func (s *Sim) pressAtBoards() {
	for _, t := range s.Field.Trains() {
		board, _ := t.HeldAt()
		if board == nil || board.Kind != layouts.Board {
			continue
		}
		for _, c := range s.Layout.Buttons.All {
			if slices.Contains(c.Boards, board) {
				s.Press(c)
			}
		}
	}
}
