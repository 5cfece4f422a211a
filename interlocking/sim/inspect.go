package sim

import (
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// What the inspector sees outside, beside what the interlocking says.
const (
	BulbDead       interlocking.Cause = "bulb-dead"
	SignalDimmed   interlocking.Cause = "signal-dimmed"
	NumberDimmed   interlocking.Cause = "number-dimmed"
	BladesLie      interlocking.Cause = "blades-lie"
	BladesMove     interlocking.Cause = "blades-move"
	BladesHalfway  interlocking.Cause = "blades-halfway"
	BladesFrozen   interlocking.Cause = "blades-frozen"
	BladesHeated   interlocking.Cause = "blades-heated"
	CrankIsIn      interlocking.Cause = "crank-in"
	CrossingReally interlocking.Cause = "crossing-really"
	TrainIs        interlocking.Cause = "train-is"
	TrainPlan      interlocking.Cause = "train-plan"
	TrainWillCall  interlocking.Cause = "train-will-call"
	TrainHasOrder  interlocking.Cause = "train-has-order"
)

// WhySignal says why a signal shows what it does, outside.
func (s *Sim) WhySignal(signal *layouts.Signal) interlocking.Reason {
	if fed := s.Logic.Out.Aspects[signal.ID]; fed != s.Field.Aspect(signal) {
		return interlocking.Reason{Cause: BulbDead, Subject: interlocking.SignalRef(signal), Obstacle: interlocking.AspectRef(fed)}
	}
	return s.Logic.WhySignal(signal)
}

// InspectSignal lists all that is known of a signal.
func (s *Sim) InspectSignal(signal *layouts.Signal) []interlocking.Reason {
	facts := s.Logic.InspectSignal(signal)
	facts[0] = s.WhySignal(signal)
	if lamps, number := s.Field.Dimmed(signal); lamps {
		facts = append(facts, interlocking.Reason{Cause: SignalDimmed})
	} else if number {
		facts = append(facts, interlocking.Reason{Cause: NumberDimmed})
	}
	return facts
}

// InspectPoints says where the blades really are, and then what the interlocking makes of them.
func (s *Sim) InspectPoints(p *layouts.Points) []interlocking.Reason {
	lie := s.Field.Blades(p)
	blades := interlocking.Reason{Cause: BladesLie, Subject: interlocking.PointsRef(p), Obstacle: interlocking.Label(lie.String())}
	if s.Field.Moving(p) {
		blades.Cause = BladesMove
	} else if lie == layouts.NoLie {
		blades.Cause = BladesHalfway
	}
	facts := append([]interlocking.Reason{blades}, s.Logic.InspectPoints(p)...)
	for _, fact := range []struct {
		holds bool
		cause interlocking.Cause
	}{{s.Field.Cranked(p), CrankIsIn}, {s.Field.Frozen(p), BladesFrozen}, {s.Logic.Out.Heated[p.ID], BladesHeated}} {
		if fact.holds {
			facts = append(facts, interlocking.Reason{Cause: fact.cause})
		}
	}
	return facts
}

// InspectCrossing says what a crossing is told, and what it really does.
func (s *Sim) InspectCrossing(c *layouts.Crossing) []interlocking.Reason {
	state := interlocking.Ref{Kind: interlocking.AState, Name: string(s.Field.Crossing(c))}
	return append(s.Logic.InspectCrossing(c), interlocking.Reason{Cause: CrossingReally, Obstacle: state})
}

// InspectTrain lists what a train is, does, and has to do.
func (s *Sim) InspectTrain(j *Journey) []interlocking.Reason {
	facts, t := s.WhyTrain(j), j.Train
	if j.Entered > 0 && !t.Gone() {
		facts = append(facts, interlocking.Reason{
			Cause: TrainIs, Subject: interlocking.Label(t.Scale().Km(t.Head())),
			Obstacle: interlocking.Label(strconv.Itoa(int(t.Length / layouts.Metre))), Owner: interlocking.Label(strconv.Itoa(int(t.MaxSpeed))),
		})
	}
	if j.Service != nil {
		way := make([]string, len(j.Path), len(j.Path)+1)
		for i, track := range j.Path {
			way[i] = track.Name
		}
		facts = append(facts, interlocking.Reason{Cause: TrainPlan, Obstacle: interlocking.Label(strings.Join(append(way, j.To.Neighbour), " → "))})
	}
	for _, call := range t.Calls() {
		facts = append(facts, interlocking.Reason{Cause: TrainWillCall, Obstacle: call.Where()})
	}
	for _, order := range []field.Order{field.STS, field.OVW, field.VR, field.SB} {
		if t.Holds(order) {
			facts = append(facts, interlocking.Reason{Cause: TrainHasOrder, Obstacle: interlocking.Label(order)})
		}
	}
	return facts
}

// InspectMelder says what a storingsmelder shows, and what its numbers mean.
func (s *Sim) InspectMelder(m *layouts.Storingsmelder) []interlocking.Reason {
	reading, legend := s.Reading(m), make([]string, len(m.Crossings))
	for i, c := range m.Crossings {
		if legend[i] = strconv.Itoa(c.Number) + " " + c.Name; strconv.Itoa(c.Number) == reading {
			reading += ": " + c.Name
		}
	}
	return []interlocking.Reason{
		{Cause: interlocking.Shows, Subject: interlocking.Ref{Kind: interlocking.AMelder, Name: m.Name}, Obstacle: interlocking.Label(reading)},
		{Cause: Says, Why: layouts.Text{English: strings.Join(legend, ", ")}, Clause: m.Clause},
	}
}
