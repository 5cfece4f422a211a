package expert

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Trouble is a storing as the dispatcher knows it.
type Trouble struct {
	Suspect seat.Suspect
	Since   layouts.Tick

	// symptom is what the technician is told, or "" if the dispatcher cannot tell.
	symptom seat.Failure
	visit   seat.Visit
	variant string
	// said is the call that it is known from, if any.
	said interlocking.Reason
	// told is true if somebody has said so, and no lamp shows it.
	told bool
	// fromPost is true for a crossing from when another post has reported it until that post says that it is sound.
	fromPost bool
	// An occupancy is in one of sections, and real once it has turned out to be a vehicle.
	sections []*layouts.Section
	real     bool
	// explained is when something else last explained why a crossing stays closed, or 0.
	explained layouts.Tick
	// checked is true from the technician's word on a crossing until the storingsmelder shows it again.
	checked bool
	// approaches lists the sections in which anything may keep a crossing closed.
	approaches []*layouts.Section
	// beyond is the neighbour towards whom a crossing lies that is off the layout.
	beyond string
	// A sighting is at a place. Inspected counts the trains in a row that have seen nothing there.
	at        layouts.Distance
	inspected int
}

var procedureOf = map[seat.Failure]string{
	seat.Power: "power", seat.Transmission: "transmission", seat.FailedPoints: "points", seat.Occupancy: "occupancy",
	seat.DarkSignal: "signal", seat.HeldSignal: "held", seat.DeadLamp: "lamp", seat.Crossing: "crossing",
	seat.DeadMelder: "storingsmelder", seat.Direction: "direction", seat.Stranded: "stranded", seat.Apparatus: "apparatus",
	seat.Sighting: "sighting", seat.TrackWorks: "works", seat.Promise: "promise",
}

// Procedure returns the way to deal with it.
func (t *Trouble) Procedure() *Procedure {
	p := procedure(procedureOf[t.Suspect.Kind])
	return cmp.Or(p.variants[t.variant], p)
}

// staffed is the variant for points and barriers that other staff work.
const staffed = "staffed"

// variantFor names the book's words for a place that the usual ones do not fit, or is "".
func (e *Expert) variantFor(f seat.Suspect) string {
	driven := func(p *layouts.Points) bool { return p.Station == f.Station && p.Working == layouts.Central }
	switch {
	case f.Promise != nil:
		return string(f.Promise.Favour)
	case f.Kind == seat.Crossing && f.Crossing.Keeper() != nil:
		return "elsewhere"
	case f.Station != nil && f.Station.Post:
		return "post"
	case f.Station != nil && !slices.ContainsFunc(e.Layout.Points.All, driven):
		return "line"
	case f.Points != nil && f.Points.Working != layouts.Central, f.Crossing != nil && f.Crossing.Kind == layouts.Manned:
		return staffed
	}
	return ""
}

// Said returns the call that has told of it, and whether there is one that has not been passed on to the technician.
func (t *Trouble) Said() (interlocking.Reason, bool) { return t.said, t.said.Given() && t.visit == nil }

// Unconfirmed reports whether it is a crossing that the technician has been to, and that its storingsmelder has not shown sound since.
func (t *Trouble) Unconfirmed() bool { return t.checked && t.visit == nil }

// noted reports whether it is on the worksheet: the dispatcher has reported it, or been told. Nil is not.
func (t *Trouble) noted() bool { return t != nil && (t.visit != nil || t.said.Given() || t.checked) }

// passable reports whether a train can be got past it with its route locked.
func (t *Trouble) passable() bool {
	f := t.Suspect
	return f.Kind == seat.Occupancy && !t.real || f.Kind == seat.FailedPoints && f.Points.Working == layouts.Central
}

func (t *Trouble) mayCloseLine() bool {
	f := t.Suspect
	return f.Kind == seat.Stranded || f.Promise != nil || f.Track != nil && f.Track.Block != "" && f.Kind != seat.Occupancy
}

func failedPoints(p *layouts.Points) seat.Suspect {
	return seat.Suspect{Kind: seat.FailedPoints, Points: p}
}

func darkSignal(s *layouts.Signal) seat.Suspect {
	return seat.Suspect{Kind: seat.DarkSignal, Signal: s}
}

func heldSignal(s *layouts.Signal) seat.Suspect {
	return seat.Suspect{Kind: seat.HeldSignal, Signal: s}
}

func faultyCrossing(c *layouts.Crossing) seat.Suspect {
	return seat.Suspect{Kind: seat.Crossing, Crossing: c}
}

func stuckDirection(line *layouts.Track) seat.Suspect {
	return seat.Suspect{Kind: seat.Direction, Track: line}
}

func worksOn(track *layouts.Track) seat.Suspect {
	return seat.Suspect{Kind: seat.TrackWorks, Track: track}
}

func (e *Expert) trouble(suspect seat.Suspect) *Trouble {
	for _, t := range e.troubles {
		if t.Suspect == suspect {
			return t
		}
	}
	return nil
}

func (e *Expert) isStranded(t *train) bool {
	return e.trouble(seat.Suspect{Kind: seat.Stranded, Train: t.ID()}) != nil
}

// suspectedIn reports whether any of some sections is taken to read as occupied without a train.
func (e *Expert) suspectedIn(sections []*layouts.Section) bool {
	return slices.ContainsFunc(e.troubles, func(t *Trouble) bool { return overlap(t.sections, sections) })
}

func overlap[T comparable](a, b []T) bool {
	return slices.ContainsFunc(a, func(one T) bool { return slices.Contains(b, one) })
}

// open notes a trouble, unless it is known, and returns it.
func (e *Expert) open(suspect seat.Suspect) *Trouble {
	if t := e.trouble(suspect); t != nil {
		return t
	}
	if e.before == nil {
		e.before = new(e.precautions())
	}
	t := &Trouble{Suspect: suspect, Since: e.Now(), symptom: e.symptomOf(suspect), sections: suspect.Sections(), variant: e.variantFor(suspect)}
	if c := suspect.Crossing; c != nil && suspect.Promise == nil && !t.keptElsewhere() {
		if t.beyond, t.approaches = terms.NeighbourBefore(e.Layout, c), seat.Approaches(c); e.keptClosed(t.approaches) {
			t.explained = e.Now()
		}
	}
	e.troubles, e.troubled = append(e.troubles, t), true
	return t
}

// symptomOf names only what the dispatcher can know. Points that lose their lamp at rest differ from those that do not arrive.
func (e *Expert) symptomOf(suspect seat.Suspect) seat.Failure {
	switch p := suspect.Points; {
	case suspect.Kind == seat.Crossing, suspect.Kind == seat.HeldSignal:
		return ""
	case p != nil && (p.Working != layouts.Central || e.lastLie[p.ID] == layouts.NoLie):
		return ""
	case p != nil && e.lastLie[p.ID] == e.Sent(p):
		return seat.LostDetection
	}
	return suspect.Kind
}

func (e *Expert) close(over func(*Trouble) bool) {
	if slices.ContainsFunc(e.troubles, over) {
		e.troubles = slices.DeleteFunc(slices.Clone(e.troubles), over)
	}
}
