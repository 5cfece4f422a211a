package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// warningDistance lets a driver slow down from line speed, and leaves time to ring him.
const warningDistance = 2500 * layouts.Metre

// signalsOfAnOrder is how many signals the short form of an order lasts for.
const signalsOfAnOrder = 2

// dangerAt returns the order that a train needs to pass a node, and for what; or "".
func (e *Expert) dangerAt(n *layouts.Node, d layouts.Direction) (field.Order, interlocking.Ref) {
	if c := n.Crossing; c != nil && e.trouble(crossingFault(c)) != nil {
		return field.OVW, interlocking.CrossingRef(c)
	}
	if s := n.Signal(d); s != nil && e.trouble(signalFault(s)) != nil {
		return field.VR, interlocking.SignalRef(s)
	}
	if next := n.Next(d); next != nil && e.trouble(field.Fault{Kind: sighted, Section: next.Section}) != nil {
		return field.VR, interlocking.SectionRef(next.Section)
	}
	return "", interlocking.Ref{}
}

func (e *Expert) anyDanger() bool {
	return slices.ContainsFunc(e.troubles, func(t *Trouble) bool {
		return t.Suspect.Crossing != nil || t.Suspect.Signal != nil || t.Suspect.Kind == sighted || t.Suspect.Kind == works
	})
}

// warnings gives each train its order for a faulty crossing or a dark signal ahead.
func (e *Expert) warnings() (steps []Step) {
	if !e.anyDanger() {
		return nil
	}
	for j := range e.present() {
		if !j.Train.Wrecked() {
			steps = append(steps, e.warn(j)...)
		}
	}
	return steps
}

func (e *Expert) warn(j *sim.Journey) (steps []Step) {
	t, d, signals := j.Train, j.Train.Direction(), 0
	held, _ := t.HeldAt()
	cautioned, dictated := false, false
	for _, n := range e.ahead(j, warningDistance) {
		// The short form of an order lasts for two signals, so nobody is held to giving one sooner.
		idle := !t.Running() || signals > 1
		switch order, danger := e.dangerAt(n, d); {
		case order == field.OVW && !dictated && !t.WarnedBeyond(min(signals, 1), n.Crossing):
			step := crossingOrder("warn-crossing", t, e.faultyAhead(j))
			step.Object, step.Idle = danger, idle
			steps, dictated = append(steps, step), true
		case order != field.VR, cautioned, danger.Kind == interlocking.ASignal && (held != nil && held.Node == n || t.MayPass() == n.Signal(d)):
		case !t.Holds(field.VR) || signals > 0 && e.note(t).warnedAt != e.nextSignal(t):
			step := Step{Duty: duty("warn-sighting"), Subject: t.ID.Ref(), Object: danger, Command: orderLine(t, order), Idle: idle}
			if danger.Kind == interlocking.ASignal {
				step.Duty = duty("warn-dark")
			}
			steps, cautioned = append(steps, step), true
		}
		if n.Signal(d).Main() {
			signals++
		}
	}
	return steps
}

// faultyAhead lists all faulty crossings on a train's way for which it has no lasting order, so that one form will do.
func (e *Expert) faultyAhead(j *sim.Journey) (crossings []*layouts.Crossing) {
	for _, n := range e.ahead(j, settingDistance) {
		if c := n.Crossing; c != nil && e.trouble(crossingFault(c)) != nil && !j.Train.WarnedBeyond(signalsOfAnOrder, c) {
			crossings = circuit.Add(crossings, c)
		}
	}
	return crossings
}

func orderLine(t *field.Train, order field.Order) string {
	return "order " + source.Quote(string(t.ID)) + " " + string(order)
}

// toHold returns the neighbours whose trains could not be warned in time, or could meet one without a route, each with the reason.
func (e *Expert) toHold() map[string]Step {
	if len(e.escorts)+len(e.unblocked)+len(e.troubles) == 0 {
		return nil
	}
	wanted := map[string]Step{}
	for _, edge := range e.layout.Edges {
		if danger := e.dangerNear(edge); danger.Kind != "" {
			wanted[edge.Neighbour] = Step{Duty: duty("hold-neighbour"), Object: danger}
		}
	}
	for _, t := range e.troubles {
		if line := e.strands(t); line != nil {
			if edge := line.End(e.train(t.Suspect.Train.Ref()).Direction().Opposite()).Edge; edge != nil {
				wanted[edge.Neighbour] = Step{Duty: duty("hold-for-stranded"), Object: t.Suspect.Train.Ref()}
			}
		}
	}
	for _, u := range e.unblocked {
		if edge := u.route.To.End(u.route.From.Faces).Edge; edge != nil {
			wanted[edge.Neighbour] = Step{Duty: duty("keep-line-empty"), Object: interlocking.TrackRef(u.route.To)}
		}
	}
	for _, m := range e.inForce() {
		if m.Hold != nil {
			wanted[m.Hold.Neighbour] = Step{Duty: dutyOf(m)}
		}
	}
	return wanted
}

// noteHolding keeps the neighbours who hold their trains for a storing, so that they are told when it is over.
func (e *Expert) noteHolding() {
	wanted := e.toHold()
	for _, edge := range e.layout.Edges {
		if _, hold := wanted[edge.Neighbour]; hold {
			e.held = circuit.Add(e.held, edge.Neighbour)
		}
	}
	e.held = slices.DeleteFunc(e.held, func(name string) bool { return wanted[name].Duty == nil && !e.sim.Holding(name) })
}

func (e *Expert) neighbourSteps() (steps []Step) {
	wanted := e.toHold()
	for _, name := range e.held {
		step, hold := wanted[name]
		switch call := "call neighbour " + source.Quote(name); {
		case hold && !e.sim.Holding(name):
			step.Subject, step.Command = interlocking.Label(name), call+" hold"
			steps = append(steps, step)
		case !hold && e.sim.Holding(name):
			steps = append(steps, Step{Duty: duty("resume-neighbour"), Subject: interlocking.Label(name), Command: call + " send"})
		}
	}
	return steps
}

// dangerNear returns what a train that came in at an edge would meet too soon.
func (e *Expert) dangerNear(edge *layouts.Edge) interlocking.Ref {
	const tooNear = 1500 * layouts.Metre
	line, d := edge.Track(), edge.Inward
	for _, esc := range e.escorts {
		if esc.route == nil && esc.onto() == line && line.Block != layouts.Double && esc.train.Direction() != d {
			return esc.train.ID.Ref()
		}
	}
	if e.trouble(field.Fault{Kind: works, Line: line}) != nil && (line.Normal == d || e.logic.Direction(line) == d) {
		return interlocking.TrackRef(line)
	}
	if line.Normal == d.Opposite() {
		return interlocking.Ref{}
	}
	for s := range edge.Node.Straight(d) {
		if d.Along(edge.Node.X, s.End(d).X) > tooNear {
			break
		}
		// A sighting ends only by trains passing it.
		if order, danger := e.dangerAt(s.End(d), d); order == field.OVW || danger.Kind == interlocking.ASignal {
			return danger
		}
	}
	return interlocking.Ref{}
}
