package staff

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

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

// Stage is how far the work on a track has come.
type Stage string

// The stages. The track is out of service in the last two.
const (
	WorksNone    Stage = "none"
	WorksAsked   Stage = "asked"
	WorksGranted Stage = "granted"
	WorksClear   Stage = "clear"
)

// Works is a buitendienststelling, from the request until the track is taken back.
type Works struct {
	Track *layouts.Track
	Stage Stage
	// Takes is the time asked for, and Until the end of the grant as the foreman read it back.
	Takes, Until layouts.Tick
	doneAt       layouts.Tick
}

// Protection tells what can still come onto a track.
type Protection interface {
	// TrackUser returns a route or a train that is on it or leads there, or the zero Ref.
	TrackUser(*layouts.Track) interlocking.Ref
	// Unprotected lists the signals and neighbours that can send a train there.
	Unprotected(*layouts.Track) []interlocking.Ref
}

// Foreman leads the work on tracks.
type Foreman struct {
	post       *Post
	protection Protection
	works      []Works
}

// NewForeman returns one who has asked for nothing.
func NewForeman(post *Post, protection Protection) *Foreman {
	return &Foreman{post: post, protection: protection}
}

// Copy makes him the same as another.
func (f *Foreman) Copy(from *Foreman) { f.works = slices.Clone(from.works) }

// Works lists what he has asked for or has. The caller must not keep or change it.
func (f *Foreman) Works() []Works { return f.works }

func (f *Foreman) worksOn(track *layouts.Track) *Works {
	for i := range f.works {
		if f.works[i].Track == track {
			return &f.works[i]
		}
	}
	return nil
}

// Stage returns how far the work on a track has come.
func (f *Foreman) Stage(track *layouts.Track) Stage {
	if w := f.worksOn(track); w != nil {
		return w.Stage
	}
	return WorksNone
}

func aboutTrack(cause interlocking.Cause, track *layouts.Track) interlocking.Reason {
	return interlocking.Reason{Cause: cause, Subject: interlocking.TrackRef(track)}
}

// Request has the foreman ring to ask for a track.
func (f *Foreman) Request(track *layouts.Track, takes layouts.Tick) interlocking.Reason {
	if f.worksOn(track) != nil {
		return aboutTrack(worksExist, track)
	}
	f.works = append(f.works, Works{Track: track, Stage: WorksAsked, Takes: takes})
	request := aboutTrack(AsksForTrack, track)
	request.Obstacle = interlocking.Label(strconv.Itoa(int((takes + layouts.Minute - 1) / layouts.Minute)))
	f.post.Phone.Ring(terms.Foreman, request)
	return interlocking.Reason{}
}

// Grant offers the foreman a track until a time of day. He reads that back, and it holds only after Confirm.
func (f *Foreman) Grant(track *layouts.Track, timeOfDay layouts.Tick) interlocking.Reason {
	until := f.post.Now() + (timeOfDay-f.post.Now()%layouts.Day+layouts.Day)%layouts.Day
	why := f.cannotGrant(track, until)
	if !why.Given() {
		f.stopRinging(track)
		f.post.Phone.Grant(track, until)
	}
	return why
}

func (f *Foreman) cannotGrant(track *layouts.Track, until layouts.Tick) interlocking.Reason {
	switch stage := f.Stage(track); {
	case stage == WorksNone:
		return aboutTrack(noWorks, track)
	case stage != WorksAsked:
		return aboutTrack(worksExist, track)
	case until <= f.post.Now() || until-f.post.Now() > longestGrant+telephone.TimeSlip:
		return interlocking.Reason{Cause: timeIsPast, Subject: interlocking.Label(until.HourMinute())}
	}
	return interlocking.Reason{}
}

func (f *Foreman) stopRinging(track *layouts.Track) {
	about := interlocking.TrackRef(track)
	f.post.Phone.StopRinging(func(c telephone.Call) bool { return c.From == terms.Foreman && c.Says.Subject == about })
}

// HandOver makes a grant hold, as it was read back.
func (f *Foreman) HandOver(track *layouts.Track, until layouts.Tick) interlocking.Reason {
	if why := f.cannotGrant(track, until); why.Given() {
		return why
	}
	w, ref := f.worksOn(track), interlocking.TrackRef(track)
	w.Stage, w.Until, w.doneAt = WorksGranted, until, min(until, f.post.Now()+w.Takes)
	f.post.report(TrackGranted, ref, interlocking.Label(until.HourMinute()))
	if user := f.protection.TrackUser(track); user != (interlocking.Ref{}) {
		f.post.report(GrantedInUse, ref, user)
	}
	if open := f.protection.Unprotected(track); len(open) > 0 {
		f.post.report(GrantedUnprotected, ref, open[0])
	}
	return interlocking.Reason{}
}

// TakeBack puts a track in service again after the all-clear, or turns a request down.
func (f *Foreman) TakeBack(track *layouts.Track) interlocking.Reason {
	switch f.Stage(track) {
	case WorksNone:
		return aboutTrack(noWorks, track)
	case WorksGranted:
		return aboutTrack(stillAtWork, track)
	}
	f.post.Phone.DropGrant(track)
	f.stopRinging(track)
	f.works = slices.DeleteFunc(f.works, func(w Works) bool { return w.Track == track })
	f.post.Phone.Say(terms.Foreman, aboutTrack(inService, track))
	f.post.report(TrackTakenBack, interlocking.TrackRef(track), interlocking.Ref{})
	return interlocking.Reason{}
}

// ReportClear is called every second, and has him ring when the work is done, or the time is up.
func (f *Foreman) ReportClear() {
	for i := range f.works {
		if w := &f.works[i]; w.Stage == WorksGranted && f.post.Now() >= w.doneAt {
			w.Stage = WorksClear
			f.post.Phone.Ring(terms.Foreman, aboutTrack(TrackIsClear, w.Track))
		}
	}
}

// Enters is told of a train whose head has come onto a track.
func (f *Foreman) Enters(train field.TrainID, track *layouts.Track) {
	if w := f.worksOn(track); w != nil && w.Stage != WorksAsked {
		f.post.report(EnteredWorks, train.Ref(), interlocking.TrackRef(track))
	}
}
