package sim

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/staff"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// SheetLine is what the dispatcher's worksheet has of a train that is on the railway.
type SheetLine struct {
	// Where has as its Obstacle the signal that the train stands at, its station track, the signal that it is making for,
	// or the line by which it leaves.
	Where interlocking.Reason `json:"where,omitzero"`
	// Orders names those that its driver holds, with spaces between.
	Orders string `json:"orders,omitempty"`
	Halted bool   `json:"halted,omitempty"`
	// Leaves is when the call that it is making is due to end, to the minute; or 0.
	Leaves layouts.Tick `json:"leaves,omitempty"`
	// Unsure is true while it runs where the lamps cannot be believed.
	Unsure bool `json:"unsure,omitempty"`
}

// How a train's place is noted.
const (
	NotedAtSignal interlocking.Cause = "noted-at-signal"
	notedOnTrack  interlocking.Cause = "noted-on-track"
	notedBefore   interlocking.Cause = "noted-before"
	notedOnLine   interlocking.Cause = "noted-on-line"
)

// Where a reported thing is, as the Detail of NotedReport and NotedDoubt.
const (
	notedBeyond    interlocking.Cause = "noted-beyond"
	notedAtStation interlocking.Cause = "noted-at-station"
)

// The kinds of thing that can be in force.
const (
	NotedReport   interlocking.EventKind = "noted-report"
	NotedCall     interlocking.EventKind = "noted-call"
	NotedDoubt    interlocking.EventKind = "noted-doubt"
	NotedWorks    interlocking.EventKind = "noted-works"
	NotedHalt     interlocking.EventKind = "noted-halt"
	NotedHold     interlocking.EventKind = "noted-hold"
	NotedWarning  interlocking.EventKind = "noted-warning"
	NotedKeys     interlocking.EventKind = "noted-keys"
	NotedCrank    interlocking.EventKind = "noted-crank"
	NotedReminder interlocking.EventKind = "noted-reminder"
)

func (s *Sim) noted(j *Journey) (n SheetLine) {
	if s.expert == nil || !j.present() {
		return n
	}
	t := s.expert.Train(terms.TrainID(j.ID))
	if t == nil {
		return n
	}
	held, _ := t.HeldAt()
	switch track, next := t.Front().Track, t.NextSignal(); {
	case held != nil:
		n.Where = interlocking.Reason{Cause: NotedAtSignal, Obstacle: interlocking.Label(held.Name)}
	case track != nil && track.Block == "":
		n.Where = interlocking.Reason{Cause: notedOnTrack, Obstacle: interlocking.Label(track.Name)}
	case next != nil:
		n.Where = interlocking.Reason{Cause: notedBefore, Obstacle: interlocking.Label(next.Name)}
	case track != nil:
		n.Where = interlocking.Reason{Cause: notedOnLine, Obstacle: interlocking.Label(track.Name)}
	}
	if at, calling := t.LeavesAt(); calling {
		n.Leaves = at / layouts.Minute * layouts.Minute
	}
	var orders []string
	for _, order := range []field.Order{field.OVW, field.VR, field.SB} {
		if j.Train.Holds(order) {
			orders = append(orders, string(order))
		}
	}
	if signal := t.MayPass(); signal != nil {
		orders = append(orders, string(plain.OrderToPass(signal)))
	}
	n.Orders, n.Halted, n.Unsure = strings.Join(orders, " "), t.Halted(), t.Unsure()
	return n
}

// inForce lists what has been reported, agreed or put in place. It holds nothing that the dispatcher has not done or been told.
func (s *Sim) inForce() (all []interlocking.Event) {
	note := func(kind interlocking.EventKind, subject, object interlocking.Ref) {
		if e := (interlocking.Event{Kind: kind, Subject: subject, Object: object}); !slices.Contains(all, e) {
			all = append(all, e)
		}
	}
	all = s.openReports()
	all = append(all, s.openTroubles()...)
	for _, w := range s.works() {
		if w.Stage != WorksAsked {
			note(NotedWorks, interlocking.TrackRef(w.Track), interlocking.Label(w.Until.HourMinute()))
		}
	}
	for _, j := range s.traffic.active {
		if j.present() && j.Train.Halted() {
			note(NotedHalt, j.ID.Ref(), interlocking.Ref{})
		}
	}
	for _, edge := range s.Layout.Edges {
		if s.Holding(edge.Neighbour) {
			note(NotedHold, interlocking.Label(edge.Neighbour), interlocking.Ref{})
		}
		for _, danger := range s.Warned(edge.Neighbour) {
			note(NotedWarning, interlocking.Label(edge.Neighbour), danger)
		}
	}
	if keys := s.turnedKeys(); keys != "" {
		note(NotedKeys, interlocking.Label(keys), interlocking.Ref{})
	}
	for _, crank := range s.ShuntersWord() {
		note(NotedCrank, interlocking.PointsRef(crank.Points), interlocking.Label(strings.Replace(crank.Lie.String(), "free", "?", 1)))
	}
	for _, control := range s.Logic.Reminders() {
		note(NotedReminder, control, interlocking.Ref{})
	}
	return all
}

// openReports has each thing that the technician is on his way to, with the first time that he was called there.
func (s *Sim) openReports() (all []interlocking.Event) {
	for _, r := range s.technician.Reports() {
		if r.Done {
			continue
		}
		e := interlocking.Event{Kind: NotedReport, Subject: r.Suspect, Object: interlocking.Label(r.At.HourMinute()), Detail: s.whereabouts(r)}
		if !slices.ContainsFunc(all, func(first interlocking.Event) bool { return first.Subject == e.Subject && first.Detail == e.Detail }) {
			all = append(all, e)
		}
	}
	return all
}

// whereabouts places what its name does not: a station's power or transmission, or a crossing beyond the layout's edge.
func (s *Sim) whereabouts(r *staff.Report) interlocking.Reason {
	for _, station := range s.Layout.Stations.All {
		if r.Suspect.Kind == interlocking.AStaff && r.Concerns(field.Fault{Kind: field.FaultKind(r.Suspect.Name), Station: station}) {
			return interlocking.Reason{Cause: notedAtStation, Obstacle: interlocking.StationRef(station)}
		}
	}
	return s.beyondEdge(r.Suspect)
}

func (s *Sim) beyondEdge(ref interlocking.Ref) interlocking.Reason {
	if c, ok := s.Layout.Crossings.Find(ref.Name); ok && ref.Kind == interlocking.ACrossing && len(c.Nodes) == 0 {
		if neighbour := terms.NeighbourBefore(s.Layout, c); neighbour != "" {
			return interlocking.Reason{Cause: notedBeyond, Obstacle: interlocking.Label(neighbour)}
		}
	}
	return interlocking.Reason{}
}

// openTroubles has what a caller has told of and the technician does not know, and the crossings that his visit has not cleared.
func (s *Sim) openTroubles() (all []interlocking.Event) {
	if s.expert == nil {
		return nil
	}
	for _, t := range s.expert.Troubles() {
		switch said, open := t.Said(); {
		case t.Unconfirmed():
			crossing := t.Suspect.Subject()
			all = append(all, interlocking.Event{Kind: NotedDoubt, Subject: crossing, Detail: s.beyondEdge(crossing)})
		case open:
			all = append(all, interlocking.Event{Kind: NotedCall, Detail: said})
		}
	}
	return all
}

// turnedKeys leaves out those of an AR panel, where every route is laid with them.
func (s *Sim) turnedKeys() string {
	var keys []string
	for _, p := range s.Layout.Points.All {
		if lie := s.Logic.Key(p); lie != layouts.NoLie && s.Style != layouts.AR {
			keys = append(keys, p.Name+" "+lie.String())
		}
	}
	return strings.Join(keys, ", ")
}

// FormsAhead lists the orders that a train could be given, each for one signal or crossing, in the order in which it comes to those.
// A VR has the Signal at which it ends. It goes by the worksheet, and tells of no failure that is not on that.
func (s *Sim) FormsAhead(j *Journey) (forms []field.Form) {
	dispatcher, _ := s.Seat()
	if t := dispatcher.Train(terms.TrainID(j.ID)); t != nil {
		for _, choice := range dispatcher.OrdersAhead(t) {
			form := plain.Forms(choice.Dictate)[0]
			form.Signal = cmp.Or(form.Signal, choice.UpTo)
			forms = append(forms, form)
		}
	}
	return forms
}
