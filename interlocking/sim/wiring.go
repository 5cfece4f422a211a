package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/staff"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// wire gives a new railway its telephone and its staff.
func (s *Sim) wire() {
	r := railway{s}
	s.phone = telephone.New(s.Layout, s.Field, &s.log, r)
	s.post = &staff.Post{Railway: r, Layout: s.Layout, Logic: s.Logic, Field: s.Field, Phone: s.phone, Log: &s.log}
	s.crew, s.technician, s.foreman = staff.NewCrew(s.post, r), staff.NewTechnician(s.post), staff.NewForeman(s.post, s)
}

// railway is the Sim as the telephone and the staff see it. It keeps their questions out of the released names.
type railway struct{ *Sim }

func (r railway) Chance(n int, purpose string) int { return r.chance(n, purpose, r.now) }

func (r railway) Unsettled() bool { return r.fieldChanged() }

func (r railway) Reported(says interlocking.Reason) { r.noteReport(says) }

func (r railway) Tracks() *ways.Map { return r.tracks() }

func (r railway) Driver(id field.TrainID) telephone.Driver {
	if j := r.Journey(id); j != nil {
		return (*driver)(j)
	}
	return nil
}

func (r railway) Doing(d telephone.Driver) interlocking.Reason {
	return r.WhyTrain((*Journey)(d.(*driver)))[0]
}

func (r railway) Wanted(move *layouts.Move) (field.TrainID, bool) {
	if t := r.planner().Wanted(move); t != nil {
		return field.TrainID(t.ID()), true
	}
	return "", false
}

func (r railway) Promise(id field.TrainID) *ways.Hop {
	if j := r.Journey(id); j.present() {
		return j.promised
	}
	return nil
}

func (r railway) Promising() bool {
	return slices.ContainsFunc(r.traffic.active, func(j *Journey) bool { return j.promised != nil })
}

func (r railway) Ready(yield func(field.TrainID, *ways.Hop) bool) {
	for _, j := range r.traffic.active {
		ready := j.promised != nil && j.present() && front(j.Train).Track == j.promised.From
		if ready && !yield(j.ID, j.promised) {
			return
		}
	}
}

// driver is a Journey as the telephone sees it.
type driver Journey

func (d *driver) Number() field.TrainID { return d.ID }

func (d *driver) Drives() *field.Train { return d.Train }

func (d *driver) HasEntered() bool { return d.Entered > 0 }

func (d *driver) Cab() *telephone.Cab { return &d.cab }

func (d *driver) Waits() (wait telephone.Wait, offered bool) {
	if (*Journey)(d).startsHere() {
		return wait, false
	}
	return telephone.Wait{
		Neighbour: d.edge.Neighbour, Why: d.waits, Since: max(d.readyAt, d.Enter),
		Unforeseen: d.waits.Given() && d.waits.Cause != NeighbourHolds && d.waits.Cause != WouldLock,
	}, true
}
