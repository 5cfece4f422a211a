package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// tooNear is how far from an edge a danger is too near to warn a train after it has come in.
const tooNear = 3 * layouts.Kilometre

// toHold returns the neighbours whose trains must stay with them, each with the reason.
func (e *Expert) toHold() map[string]Step {
	if len(e.escorts)+len(e.unblocked)+len(e.troubles) == 0 {
		return nil
	}
	wanted := map[string]Step{}
	for _, edge := range e.Layout.Edges {
		if s := e.deadStationAfter(edge); s != nil {
			wanted[edge.Neighbour] = Step{Duty: duty("hold-for-power"), Object: interlocking.StationRef(s)}
		}
		if user := e.needsAlone(edge); user.Kind != "" {
			wanted[edge.Neighbour] = Step{Duty: duty("hold-neighbour").as(string(user.Kind)), Object: user}
		}
	}
	for _, t := range e.troubles {
		if line := e.strands(t); line != nil {
			if edge := line.End(e.Train(t.Suspect.Train).Direction().Opposite()).Edge; edge != nil && line.Cut == nil {
				wanted[edge.Neighbour] = Step{Duty: duty("hold-for-stranded"), Object: t.Suspect.Train.Ref()}
			}
		}
	}
	for _, u := range e.unblocked {
		if edge := u.route.To.End(u.route.From.Faces).Edge; edge != nil && u.route.To.Cut == nil {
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

// comesIn reports whether a neighbour sends trains over an edge in normal working.
func comesIn(edge *layouts.Edge) bool { return edge.Track().Normal != edge.Inward.Opposite() }

// deadStationAfter returns the first station that trains come to from an edge, if it has lost its routes.
func (e *Expert) deadStationAfter(edge *layouts.Edge) *layouts.Station {
	if !comesIn(edge) || edge.Track().Block == "" || !slices.ContainsFunc(e.Layout.Stations.All, e.routeless) {
		return nil
	}
	if s := firstStation(edge); e.routeless(s) {
		return s
	}
	return nil
}

func firstStation(edge *layouts.Edge) *layouts.Station {
	for s := range edge.Node.Straight(edge.Inward) {
		if signal := s.End(edge.Inward).Signal(edge.Inward); signal != nil && signal.Kind == layouts.Controlled {
			return signal.Station
		}
	}
	return nil
}

// needsAlone returns what a train that came in at an edge would meet without the block's protection: a train, or works.
func (e *Expert) needsAlone(edge *layouts.Edge) interlocking.Ref {
	line, d := edge.Track(), edge.Inward
	for _, esc := range e.escorts {
		if esc.route == nil && esc.onto() == line && line.Block != layouts.Double && esc.train.Direction() != d {
			return esc.train.ID().Ref()
		}
	}
	if e.trouble(worksOn(line)) != nil && e.canSend(edge) {
		return interlocking.TrackRef(line)
	}
	return interlocking.Ref{}
}

func (e *Expert) canSend(edge *layouts.Edge) bool {
	return edge.Track().Normal == edge.Inward || e.Direction(edge.Track()) == edge.Inward
}

// noteHolding keeps the neighbours who hold their trains for a storing, so that they are told when it is over.
func (e *Expert) noteHolding() {
	wanted := e.toHold()
	for _, edge := range e.Layout.Edges {
		if _, hold := wanted[edge.Neighbour]; hold {
			e.held = circuit.Add(e.held, edge.Neighbour)
		}
	}
	e.held = slices.DeleteFunc(e.held, func(name string) bool { return wanted[name].Duty == nil && !e.mustRing(false, holdBy(name)) })
}

func (e *Expert) neighbourSteps() (steps []Step) {
	wanted := e.toHold()
	for _, name := range e.held {
		step, hold := wanted[name]
		if !hold {
			step.Duty = duty("resume-neighbour")
		}
		if e.mustRing(hold, holdBy(name)) {
			step.Subject, step.Action = interlocking.Label(name), seat.Hold{Neighbour: name, Off: !hold}
			steps = append(steps, step)
		}
	}
	return append(steps, e.neighbourWarnings()...)
}

// neighbourWarnings has each neighbour warn his trains of the dangers near him, for as long as those last.
func (e *Expert) neighbourWarnings() (steps []Step) {
	if !e.troubled {
		return nil
	}
	var seen []string
	for _, edge := range e.Layout.Edges {
		name := edge.Neighbour
		if slices.Contains(seen, name) {
			continue
		}
		seen = append(seen, name)
		ask := func(d string, danger interlocking.Ref, off bool) {
			warn := seat.Warn{Neighbour: name, Danger: danger, Off: off}
			steps = append(steps, Step{Duty: duty(d), Subject: interlocking.Label(name), Object: danger, Action: warn})
		}
		warningOf := func(danger interlocking.Ref) func(*terms.Request) bool {
			return func(r *terms.Request) bool { return r.Neighbour == name && r.Danger == danger }
		}
		for _, t := range e.troubles {
			// A post that holds its trains may have one under way already.
			held := e.Holding(name) && edge.Track().Cut == nil
			if danger := t.Suspect.Subject(); e.isNear(t, name) && !held && e.mustRing(true, warningOf(danger)) {
				ask("warn-neighbour", danger, false)
			}
		}
		for _, danger := range e.Warned(name) {
			lasts := func(t *Trouble) bool { return t.Suspect.Promise == nil && t.Suspect.Subject() == danger }
			if !slices.ContainsFunc(e.troubles, lasts) && e.mustRing(false, warningOf(danger)) {
				ask("unwarn-neighbour", danger, true)
			}
		}
	}
	return steps
}

// isNear reports whether a neighbour's trains meet a faulty crossing or a dark signal soon after they have come in, or before.
func (e *Expert) isNear(t *Trouble, neighbour string) bool {
	cut := e.Layout.CutTo(neighbour)
	if !t.endangers() || t.Suspect.Promise != nil || t.Suspect.Kind == seat.Sighting && cut == nil {
		return false
	}
	switch c := t.Suspect.Crossing; {
	case c != nil && cut != nil && c.At(cut.Far.Post) == nil:
		return false
	case c != nil && len(c.Nodes) == 0:
		return t.beyond == neighbour
	}
	for _, edge := range e.Layout.Edges {
		for s := range edge.Node.Straight(edge.Inward) {
			x, there := e.placeOn(t, s, edge.Inward)
			far := edge.Inward.Along(edge.Node.X, x) > tooNear
			if edge.Neighbour != neighbour || !comesIn(edge) && !e.canSend(edge) || far && there {
				break
			}
			if there {
				return true
			}
		}
	}
	return false
}
