package sim

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/layouts"
)

// Foreman leads the work on a track.
var Foreman = interlocking.Ref{Kind: interlocking.AStaff, Name: "foreman"}

// What happens to a track that is worked on. It is the Subject, except in EnteredWorks.
const (
	TrackGranted   interlocking.EventKind = "track-granted"
	TrackTakenBack interlocking.EventKind = "track-taken-back"
	// GrantedInUse has as its Object a route or a train that is on the track, or leads there.
	GrantedInUse interlocking.EventKind = "granted-in-use"
	// GrantedUnprotected has as its Object a signal or a neighbour that can still send a train there.
	GrantedUnprotected interlocking.EventKind = "granted-unprotected"
	// EnteredWorks is a train coming onto a track that is out of service.
	EnteredWorks interlocking.EventKind = "entered-works"
)

// What the foreman rings about, with the track as Subject; and why a step is refused.
const (
	AsksForTrack interlocking.Cause = "asks-for-track"
	TrackIsClear interlocking.Cause = "track-is-clear"

	inService   interlocking.Cause = "track-in-service"
	noWorks     interlocking.Cause = "no-works"
	worksExist  interlocking.Cause = "works-exist"
	stillAtWork interlocking.Cause = "still-at-work"
	timeIsPast  interlocking.Cause = "time-is-past"
)

// longestGrant tells a time that is past from one that is to come.
const longestGrant = 12 * layouts.Hour

// WorksStage is how far the work on a track has come.
type WorksStage string

// The stages. The track is out of service in the last two.
const (
	WorksNone    WorksStage = "none"
	WorksAsked   WorksStage = "asked"
	WorksGranted WorksStage = "granted"
	WorksClear   WorksStage = "clear"
)

// Works is a buitendienststelling, from the request until the track is taken back.
type Works struct {
	Track *layouts.Track
	Stage WorksStage
	// Takes is the time asked for, and Until the end of the grant as the foreman read it back.
	Takes, Until layouts.Tick
	doneAt       layouts.Tick
}

func (s *Sim) worksOn(track *layouts.Track) *Works {
	for i := range s.phone.works {
		if s.phone.works[i].Track == track {
			return &s.phone.works[i]
		}
	}
	return nil
}

// WorksStage returns how far the work on a track has come.
func (s *Sim) WorksStage(track *layouts.Track) WorksStage {
	if w := s.worksOn(track); w != nil {
		return w.Stage
	}
	return WorksNone
}

func aboutTrack(cause interlocking.Cause, track *layouts.Track) interlocking.Reason {
	return interlocking.Reason{Cause: cause, Subject: interlocking.TrackRef(track)}
}

// RequestWorks has the foreman ring to ask for a track.
func (s *Sim) RequestWorks(track *layouts.Track, takes layouts.Tick) interlocking.Reason {
	if s.worksOn(track) != nil {
		return aboutTrack(worksExist, track)
	}
	s.phone.works = append(s.phone.works, Works{Track: track, Stage: WorksAsked, Takes: takes})
	request := aboutTrack(AsksForTrack, track)
	request.Obstacle = interlocking.Label(strconv.Itoa(int((takes + layouts.Minute - 1) / layouts.Minute)))
	s.Ring(Foreman, request)
	return interlocking.Reason{}
}

// Grant offers the foreman a track until a time of day. He reads that back, and it holds only after Confirm.
func (s *Sim) Grant(track *layouts.Track, timeOfDay layouts.Tick) interlocking.Reason {
	until := s.now + (timeOfDay-s.now%layouts.Day+layouts.Day)%layouts.Day
	why := s.cannotGrant(track, until)
	if !why.Given() {
		s.stopRinging(track)
		s.dictate(nil, message{track: track, until: until})
	}
	return why
}

func (s *Sim) cannotGrant(track *layouts.Track, until layouts.Tick) interlocking.Reason {
	switch stage := s.WorksStage(track); {
	case stage == WorksNone:
		return aboutTrack(noWorks, track)
	case stage != WorksAsked:
		return aboutTrack(worksExist, track)
	case until <= s.now || until-s.now > longestGrant+timeSlip:
		return interlocking.Reason{Cause: timeIsPast, Subject: interlocking.Label(until.HourMinute())}
	}
	return interlocking.Reason{}
}

func (s *Sim) stopRinging(track *layouts.Track) {
	s.phone.ringing = slices.DeleteFunc(s.phone.ringing, func(c PhoneCall) bool { return c.From == Foreman && c.Says.Subject == interlocking.TrackRef(track) })
}

func (s *Sim) handOver(track *layouts.Track, until layouts.Tick) interlocking.Reason {
	if why := s.cannotGrant(track, until); why.Given() {
		return why
	}
	w, ref := s.worksOn(track), interlocking.TrackRef(track)
	w.Stage, w.Until, w.doneAt = WorksGranted, until, min(until, s.now+w.Takes)
	s.Report(TrackGranted, ref, interlocking.Label(until.HourMinute()))
	if user := s.TrackUser(track); user != (interlocking.Ref{}) {
		s.Report(GrantedInUse, ref, user)
	}
	if open := s.Unprotected(track); len(open) > 0 {
		s.Report(GrantedUnprotected, ref, open[0])
	}
	for _, j := range s.traffic.active {
		if !s.absent(j).Given() && front(j.Train).Track == track {
			j.cab.track = track // it was there first
		}
	}
	return interlocking.Reason{}
}

// TakeBack puts a track in service again after the all-clear, or turns a request down.
func (s *Sim) TakeBack(track *layouts.Track) interlocking.Reason {
	switch s.WorksStage(track) {
	case WorksNone:
		return aboutTrack(noWorks, track)
	case WorksGranted:
		return aboutTrack(stillAtWork, track)
	}
	if p := s.phone.pending; p != nil && p.dictated.track == track {
		s.dropReadBack()
	}
	s.stopRinging(track)
	s.phone.works = slices.DeleteFunc(s.phone.works, func(w Works) bool { return w.Track == track })
	s.say(Foreman, aboutTrack(inService, track))
	s.Report(TrackTakenBack, interlocking.TrackRef(track), interlocking.Ref{})
	return interlocking.Reason{}
}

// reportWorks has the foreman ring when the work is done, or the time is up.
func (s *Sim) reportWorks() {
	for i := range s.phone.works {
		if w := &s.phone.works[i]; w.Stage == WorksGranted && s.now >= w.doneAt {
			w.Stage = WorksClear
			s.Ring(Foreman, aboutTrack(TrackIsClear, w.Track))
		}
	}
}

func (s *Sim) watchWorks(j *Journey) {
	track := front(j.Train).Track
	if w := s.worksOn(track); w != nil && w.Stage != WorksAsked && track != j.cab.track {
		s.Report(EnteredWorks, j.ID.Ref(), interlocking.TrackRef(track))
	}
	j.cab.track = track
}
