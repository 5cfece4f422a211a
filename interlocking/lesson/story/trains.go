package story

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/wording"
	"tco/layouts"
)

const (
	// kept is how long a train must stand at a signal to have waited.
	kept = 10 * layouts.Second
	// fresh is how long the reason why a train has set off still explains it at the place.
	fresh = 4 * layouts.Minute
)

// passage is how one train has fared since the first symptom.
type passage struct {
	// It waits while it stands at signal, has been halted by the dispatcher, or is stranded.
	signal           *layouts.Signal
	halted, stranded bool
	// told is when the dispatcher last told it to go on, and explained when it last set off in spite of the fault.
	told, explained layouts.Tick
	// warned is true if it held OVW a second ago, and cautioned if VR: an order is spent as the train comes to its place.
	warned, cautioned bool
	// reached lists the places that it has come to.
	reached []int
}

func (p *passage) waits() bool { return p.signal != nil || p.halted || p.stranded }

func (n *Narrator) passageOf(id field.TrainID) *passage {
	if n.trains[id] == nil {
		n.trains[id] = &passage{}
	}
	return n.trains[id]
}

// watchTrains explains each train that sets off after waiting, and each that runs past a fault.
func (n *Narrator) watchTrains() {
	f := n.session.Sim.Field
	for _, t := range f.Trains() {
		if t.ID == "" {
			continue
		}
		p := n.passageOf(t.ID)
		p.stranded = p.stranded || f.Has(field.Fault{Kind: field.StrandedTrain, Train: t.ID}) && !t.Running()
		if signal, since := t.HeldAt(); signal != nil && n.now()-since >= kept {
			p.signal = signal
		}
		if p.waits() && t.Running() && !t.Halted() {
			n.tellDeparture(t, p)
		}
		for i := range n.places {
			if !slices.Contains(p.reached, i) && n.places[i].reachedBy(t) {
				p.reached = append(p.reached, i)
				n.tellPassing(t, p, i)
			}
		}
		p.warned, p.cautioned = t.Holds(field.OVW), t.Holds(field.VR)
	}
}

// tellLastDepartures is for the trains that have their signal when the drill ends, and have not begun to move.
func (n *Narrator) tellLastDepartures() {
	f := n.session.Sim.Field
	for _, t := range f.Trains() {
		if p := n.passageOf(t.ID); p.waits() && !t.Halted() && (p.signal == nil || f.Aspect(p.signal).Passable()) {
			n.tellDeparture(t, p)
		}
	}
}

func (n *Narrator) tellDeparture(t *field.Train, p *passage) {
	why, thing := n.whyItStarts(t, p)
	if justTold := why == "goes.told" && n.now()-p.told < kept; len(n.scenes) > 0 && !justTold {
		n.tellTrain(t, "story.goes-on", why, thing)
	}
	*p = passage{reached: p.reached, warned: p.warned, cautioned: p.cautioned}
	if why == "goes.by-order" || why == "goes.on-sight" || why == "goes.cranked" {
		p.explained = n.now()
	}
}

func (n *Narrator) whyItStarts(t *field.Train, p *passage) (why wording.Key, thing interlocking.Ref) {
	f := n.session.Sim.Field
	cleared := p.signal != nil && f.Aspect(p.signal).Passable()
	switch cranked := n.crankedAhead(t); {
	case t.MayPass() != nil:
		return "goes.by-order", interlocking.SignalRef(t.MayPass())
	case p.stranded && f.Has(field.Fault{Kind: field.StrandedTrain, Train: t.ID}):
		return "goes.pushed", thing
	case p.stranded:
		return "goes.restarted", thing
	case cleared && f.Aspect(p.signal).Beam == interlocking.YellowFlashing, t.OnSight() && !cleared:
		return "goes.on-sight", thing
	case cleared && cranked != nil:
		return "goes.cranked", interlocking.PointsRef(cranked)
	case p.halted:
		return "goes.told", thing
	case cleared && n.mended > 0:
		return "goes.mended", interlocking.SignalRef(p.signal)
	case cleared:
		return "goes.cleared", interlocking.SignalRef(p.signal)
	}
	return "goes.free", thing
}

// crankedAhead returns points with the crank in, up to the end of the route that a train stands before; or nil.
func (n *Narrator) crankedAhead(t *field.Train) *layouts.Points {
	f := n.session.Sim.Field
	for _, s := range f.WayAhead(t, 2) {
		if turnout := s.End(t.Direction()).Turnout; turnout != nil && f.Cranked(turnout.Points) {
			return turnout.Points
		}
	}
	return nil
}

func (n *Narrator) tellPassing(t *field.Train, p *passage, place int) {
	fault := n.places[place].Fault
	known := slices.Contains(n.traced, place) && n.session.Sim.Field.Has(fault)
	if !known || !t.Running() || t.Halted() || p.explained > 0 && n.now()-p.explained < fresh && fault.Crossing == nil {
		return
	}
	if fault.Kind == field.PowerFailure && n.now()-n.scenes[0].At < kept { // it is about to be halted
		return
	}
	n.place = place
	n.tellTrain(t, "story.runs-past", n.whyItPasses(t, p, fault), fault.Subject())
}

func (n *Narrator) whyItPasses(t *field.Train, p *passage, fault field.Fault) wording.Key {
	switch {
	case fault.Crossing != nil && p.warned:
		return "goes.warned"
	case fault.Crossing != nil:
		return "goes.unwarned"
	case t.OnSight():
		return "goes.on-sight"
	case fault.Signal != nil && p.cautioned:
		return "goes.cautioned"
	case fault.Signal != nil:
		return "goes.other-lamp"
	case fault.Points != nil && n.session.Sim.Field.Cranked(fault.Points):
		return "goes.cranked"
	case fault.Kind == field.StuckPoints, fault.Kind == field.FrozenPoints:
		return "goes.lie-right"
	}
	return "goes.signalled"
}

func (n *Narrator) tellTrain(t *field.Train, headline, why wording.Key, thing interlocking.Ref) {
	n.add(Scene{
		Kind: Departure, topic: string(why), Headline: phrase(headline, t.ID.Ref()), Text: phrase(why, thing),
		About: []interlocking.Ref{t.ID.Ref(), thing},
	})
}
