package interlocking

import "tco/layouts"

// EventKind is the kind of an Event. Its value is the key of its wording.
type EventKind string

// What the logic reports.
const (
	RouteWasSet       EventKind = "route-set"
	RouteWasCancelled EventKind = "route-cancelled"
	// A rule revokes routes; a route that set itself is withdrawn when its condition ends.
	RouteWasRevoked   EventKind = "route-revoked"
	RouteWasWithdrawn EventKind = "route-withdrawn"
	RouteWasReleased  EventKind = "route-released"
	SignalChanged     EventKind = "signal-changed"
	LineTurned        EventKind = "line-turned"
	TrainAnnounced    EventKind = "train-announced"
	// RuleWasBroken is a layout's rule that names a mistake.
	RuleWasBroken   EventKind = "rule-broken"
	PointsWereFreed EventKind = "points-freed"
	// Overridden is the use of a control that undoes a protection.
	Overridden EventKind = "overridden"
	// PointsCameFree is PointsWereFreed without anybody pressing a button.
	PointsCameFree EventKind = "points-came-free"
)

// Event is something that happened.
type Event struct {
	At              layouts.Tick
	Kind            EventKind
	Subject, Object Ref
	// Detail is what was said, or the rule behind it.
	Detail Reason
}

// Log collects events until somebody takes them.
type Log struct{ events []Event }

// Add appends an event.
func (l *Log) Add(e Event) { l.events = append(l.events, e) }

// Empty reports whether there is nothing to take.
func (l *Log) Empty() bool { return len(l.events) == 0 }

// Take returns the events since the last call.
func (l *Log) Take() []Event {
	if l.Empty() {
		return nil
	}
	events := l.events
	l.events = nil
	return events
}

// Reuse gives back a list that Take has returned, to save making another.
func (l *Log) Reuse(room []Event) {
	if l.Empty() {
		l.events = room[:0]
	}
}
