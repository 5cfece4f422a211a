package expert

import (
	"cmp"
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
	for _, n := range e.ahead(j, warningDistance) {
		order, danger := e.dangerAt(n, d)
		sees := danger.Kind == interlocking.ASignal && held != nil && held.Node == n
		if order != "" && !sees && !e.covered(t, order, signals) && !slices.ContainsFunc(steps, func(s Step) bool { return s.Command == orderLine(t, order) }) {
			name := cmp.Or(map[interlocking.RefKind]string{interlocking.ACrossing: "warn-crossing", interlocking.ASignal: "warn-dark"}[danger.Kind], "warn-sighting")
			// An order lasts for two signals, so nobody is held to giving it sooner.
			steps = append(steps, Step{Duty: duty(name), Subject: t.ID.Ref(), Object: danger, Command: orderLine(t, order), Idle: !t.Running() || signals > 1})
		}
		if n.Signal(d).Main() {
			signals++
		}
	}
	return steps
}

// covered reports whether a train has an order that lasts past some signals, or as far as one can.
func (e *Expert) covered(t *field.Train, order field.Order, signals int) bool {
	return t.Holds(order) && (signals == 0 || e.note(t).orderedAt[order] == e.nextSignal(t))
}

func orderLine(t *field.Train, order field.Order) string {
	return "order " + source.Quote(string(t.ID)) + " " + string(order)
}

// toHold returns the neighbours whose trains could not be warned in time, or could meet one without a route, and what the danger is.
func (e *Expert) toHold() map[string]interlocking.Ref {
	if len(e.escorts) == 0 && !e.anyDanger() {
		return nil
	}
	wanted := map[string]interlocking.Ref{}
	for _, edge := range e.layout.Edges {
		if danger := e.dangerNear(edge); danger.Kind != "" {
			wanted[edge.Neighbour] = danger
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
	e.held = slices.DeleteFunc(e.held, func(name string) bool { return wanted[name].Kind == "" && !e.sim.Holding(name) })
}

func (e *Expert) neighbourSteps() (steps []Step) {
	wanted := e.toHold()
	for _, name := range e.held {
		danger, hold := wanted[name]
		switch call := "call neighbour " + source.Quote(name); {
		case hold && !e.sim.Holding(name):
			steps = append(steps, Step{Duty: duty("hold-neighbour"), Subject: interlocking.Label(name), Object: danger, Command: call + " hold"})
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
