package sim

import (
	"tco/interlocking"
	"tco/interlocking/internal/staff"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Foreman leads the work on a track.
var Foreman = terms.Foreman

// What happens to a track that is worked on. It is the Subject, except in EnteredWorks.
const (
	TrackGranted   = staff.TrackGranted
	TrackTakenBack = staff.TrackTakenBack
	// GrantedInUse has as its Object a route or a train that is on the track, or leads there.
	GrantedInUse = staff.GrantedInUse
	// GrantedUnprotected has as its Object a signal or a neighbour that can still send a train there.
	GrantedUnprotected = staff.GrantedUnprotected
	// EnteredWorks is a train coming onto a track that is out of service.
	EnteredWorks = staff.EnteredWorks
)

// What the foreman rings about, with the track as Subject.
const (
	AsksForTrack = staff.AsksForTrack
	TrackIsClear = staff.TrackIsClear
)

// WorksStage is how far the work on a track has come.
type WorksStage string

// The stages. The track is out of service in the last two.
const (
	WorksNone    = WorksStage(staff.WorksNone)
	WorksAsked   = WorksStage(staff.WorksAsked)
	WorksGranted = WorksStage(staff.WorksGranted)
	WorksClear   = WorksStage(staff.WorksClear)
)

// Works is a buitendienststelling, from the request until the track is taken back.
type Works struct {
	Track *layouts.Track
	Stage WorksStage
	// Takes is the time asked for, and Until the end of the grant as the foreman read it back.
	Takes, Until layouts.Tick
}

func (s *Sim) works() (all []Works) {
	for _, w := range s.foreman.Works() {
		all = append(all, Works{Track: w.Track, Stage: WorksStage(w.Stage), Takes: w.Takes, Until: w.Until})
	}
	return all
}

// WorksStage returns how far the work on a track has come.
func (s *Sim) WorksStage(track *layouts.Track) WorksStage { return WorksStage(s.foreman.Stage(track)) }

// RequestWorks has the foreman ring to ask for a track.
func (s *Sim) RequestWorks(track *layouts.Track, takes layouts.Tick) interlocking.Reason {
	return s.foreman.Request(track, takes)
}

// Grant offers the foreman a track until a time of day. He reads that back, and it holds only after Confirm.
func (s *Sim) Grant(track *layouts.Track, timeOfDay layouts.Tick) interlocking.Reason {
	return s.foreman.Grant(track, timeOfDay)
}

// TakeBack puts a track in service again after the all-clear, or turns a request down.
func (s *Sim) TakeBack(track *layouts.Track) interlocking.Reason { return s.foreman.TakeBack(track) }

func (s *Sim) handOver(track *layouts.Track, until layouts.Tick) interlocking.Reason {
	if why := s.foreman.HandOver(track, until); why.Given() {
		return why
	}
	for _, j := range s.traffic.active {
		if j.present() && front(j.Train).Track == track {
			j.headOn = track // it was there first
		}
	}
	return interlocking.Reason{}
}

func (s *Sim) watchWorks(j *Journey) {
	if j.present() && front(j.Train).Track != j.headOn {
		j.headOn = front(j.Train).Track
		s.foreman.Enters(j.ID, j.headOn)
	}
}
