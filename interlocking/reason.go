package interlocking

import "tco/layouts"

// RefKind says what a Ref refers to.
type RefKind string

// The kinds of thing that reasons and events speak of.
const (
	ASignal    RefKind = "signal"
	APoints    RefKind = "points"
	ATrack     RefKind = "track"
	ASection   RefKind = "section"
	ARoute     RefKind = "route"
	ACrossing  RefKind = "crossing"
	AMelder    RefKind = "storingsmelder"
	AStation   RefKind = "station"
	ATrain     RefKind = "train"
	AnAspect   RefKind = "aspect"
	ADirection RefKind = "direction"
	AState     RefKind = "state"
	AStaff     RefKind = "staff"
	// AGesture is a mode, as what the hand does to a beginknop.
	AGesture RefKind = "gesture"
	// ALabel is a name or a figure that reads the same in every language.
	ALabel RefKind = "label"
)

// Ref names a thing, so that the edge of the program can word it.
type Ref struct {
	Kind RefKind
	Name string
}

// SignalRef names a signal.
func SignalRef(s *layouts.Signal) Ref { return Ref{ASignal, s.Name} }

// PointsRef names a set of points.
func PointsRef(p *layouts.Points) Ref { return Ref{APoints, p.Name} }

// TrackRef names a track.
func TrackRef(t *layouts.Track) Ref { return Ref{ATrack, t.Name} }

// SectionRef names a section, as a track if it is part of one.
func SectionRef(s *layouts.Section) Ref {
	if s.Track != nil {
		return Ref{ATrack, s.Name}
	}
	return Ref{ASection, s.Name}
}

// RouteRef names a route.
func RouteRef(r *layouts.Route) Ref { return Ref{ARoute, r.Name} }

// CrossingRef names a crossing.
func CrossingRef(c *layouts.Crossing) Ref { return Ref{ACrossing, c.Name} }

// AspectRef names an aspect.
func AspectRef(a Aspect) Ref { return Ref{AnAspect, a.String()} }

// Label makes a Ref of text that needs no translation.
func Label[T ~string](text T) Ref { return Ref{ALabel, string(text)} }

// StationRef names a station.
func StationRef(s *layouts.Station) Ref { return Ref{AStation, s.Name} }

func directionRef(d layouts.Direction) Ref { return Ref{ADirection, d.String()} }

// Cause is the kind of a Reason. Its value is the key of its wording.
type Cause string

// Why a button is refused.
const (
	ChoiceFirst     Cause = "choice-first"
	SignalFirst     Cause = "signal-first"
	NoButton        Cause = "no-button"
	NoStopDoor      Cause = "no-stop-door"
	StopDoorNeeded  Cause = "stop-door-needed"
	DoorNeeded      Cause = "door-needed"
	ModeNotAllowed  Cause = "mode-not-allowed"
	NoPath          Cause = "no-path"
	NoRouteToYard   Cause = "no-route-to-yard"
	AlreadySet      Cause = "already-set"
	NothingToCancel Cause = "nothing-to-cancel"
	ThroughOnlyNORM Cause = "through-only-norm"
	ThroughInUse    Cause = "through-in-use"
	NotOnThisPanel  Cause = "not-on-this-panel"
	NoKey           Cause = "no-key"
	NotLocal        Cause = "not-local"
	NoPower         Cause = "no-power"
	NoTransmission  Cause = "no-transmission"
	NotFreed        Cause = "not-freed"
)

// What stands in the way of a route, a signal or a set of points.
const (
	SectionLocked   Cause = "section-locked"
	SectionOccupied Cause = "section-occupied"
	OpposingRoute   Cause = "opposing-route"
	PointsLocked    Cause = "points-locked"
	PointsKeyed     Cause = "points-keyed"
	PointsDriven    Cause = "points-driven"
	PointsCovered   Cause = "points-occupied"
	PointsAstray    Cause = "points-undetected"
	LineOpposed     Cause = "line-opposed"
	LineInUse       Cause = "line-in-use"
	LineByHand      Cause = "line-by-hand"
	LineNotOurs     Cause = "line-not-ours"
	LineStuck       Cause = "line-stuck"
	ByRule          Cause = "by-rule"
	NotCleared      Cause = "not-cleared"
	Unbolted        Cause = "unbolted"
	LineOneWay      Cause = "line-one-way"
	NoRoute         Cause = "no-route"
	PassedByTrain   Cause = "passed-by-train"
	Cancelled       Cause = "cancelled"
	Delayed         Cause = "delayed"
	AwaitsTrain     Cause = "awaits-train"
	AwaitsCall      Cause = "awaits-call"
)

// What the inspector tells.
const (
	Shows           Cause = "shows"
	RouteStands     Cause = "route-stands"
	RouteInUse      Cause = "route-in-use"
	ModesAre        Cause = "modes-are"
	CancelTakes     Cause = "cancel-takes"
	CancelAtOnce    Cause = "cancel-at-once"
	DelayRule       Cause = "delay-rule"
	CallRule        Cause = "call-rule"
	StandsAt        Cause = "stands-at"
	StandsAbout     Cause = "stands-about"
	PointsFree      Cause = "points-free"
	PointsByLever   Cause = "points-by-lever"
	PointsLocal     Cause = "points-local"
	PointsFollow    Cause = "points-follow"
	SectionClear    Cause = "section-clear"
	SectionUnwired  Cause = "section-undetected"
	LineSet         Cause = "line-set"
	IsButton        Cause = "is-button"
	SwitchStands    Cause = "switch-stands"
	CrossingWarns   Cause = "crossing-warns"
	CrossingResting Cause = "crossing-idle"
)

// Reason says why something is refused, held or as it is. The zero value means that nothing stands in the way.
type Reason struct {
	Cause Cause
	// Subject is what the reason is about, and Obstacle what it runs into.
	Subject, Obstacle Ref
	// Owner holds the lock.
	Owner Ref
	// Left is the time that a running timer still needs.
	Left   layouts.Tick
	Clause layouts.Clause
	// Why is the layout's own explanation of a rule.
	Why layouts.Text
}

// Given reports whether there is a reason.
func (r Reason) Given() bool { return r.Cause != "" }

func ruleReason(rule *layouts.Rule, subject Ref) Reason {
	return Reason{Cause: ByRule, Subject: subject, Why: rule.Why, Clause: rule.Clause}
}

// LampRef names what a lamp belongs to.
func LampRef(lamp *layouts.Lamp) Ref {
	switch {
	case lamp.Signal != nil:
		return SignalRef(lamp.Signal)
	case lamp.Leg.Points != nil:
		return PointsRef(lamp.Leg.Points)
	case lamp.Track != nil:
		return TrackRef(lamp.Track)
	}
	return Label(lamp.Name)
}
