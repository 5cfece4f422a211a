package recording

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// goal is something that the run achieved. Its condition says nothing of how, and stays true for a pupil who works ahead.
type goal struct {
	at   layouts.Tick
	done string
	say  layouts.Text
	// train is empty unless it is about one.
	train string
	// unreached is true for a storing that the run has left unreported.
	unreached bool
	// cues are given when it has been reached.
	cues []string
}

// achievements is how far the run has come.
type achievements struct {
	trains []*progress
	// noticed is when the latest storing was, and settled when all had last been put back.
	noticed, settled layouts.Tick
	unsettled        bool
	// reports and controls hold conditions: what the technician was told of, and how the dispatcher left the panel.
	reports    []string
	controls   []string
	handedOver layouts.Tick
}

// progress is how far one train has come.
type progress struct {
	*sim.Journey
	ahead *layouts.Signal
	// passed is the last signal that somebody had to clear for it.
	passed            *layouts.Signal
	passedAt, movedAt layouts.Tick
}

// follow is called every second.
func (a *achievements) follow(session *script.Session) {
	railway := session.Sim
	for _, j := range railway.Journeys() {
		at := slices.IndexFunc(a.trains, func(p *progress) bool { return p.Journey == j })
		if at < 0 {
			at, a.trains = len(a.trains), append(a.trains, &progress{Journey: j})
		}
		if len(j.Train.Path()) > 0 && !j.Train.Gone() {
			a.trains[at].follow(railway)
		}
	}
	switch was := a.unsettled; session.Unsettled() {
	case was:
	case true:
		a.unsettled, a.noticed = true, railway.Now()
	default:
		a.unsettled, a.settled, a.reports = false, railway.Now(), nil
	}
}

func (p *progress) follow(railway *sim.Sim) {
	train, last := p.Train, p.ahead
	if train.Running() {
		p.movedAt = railway.Now()
	}
	p.ahead = railway.Field.NextSignal(train)
	worked := last != nil && (last.Kind == layouts.Controlled || last.Kind == layouts.Worked)
	if worked && last != p.ahead && last.Faces == train.Direction() && last.Faces.Along(last.Node.X, train.Head()) > 0 {
		p.passed, p.passedAt = last, railway.Now()
	}
}

func (a *achievements) noteDeed(st script.Statement, now layouts.Tick) {
	switch place, reports := strings.CutPrefix(st.Text, "call technician "); {
	case reports:
		place, _, _ = strings.Cut(place, " symptom ")
		a.reports = append(a.reports, "reported "+place)
	case st.Verb == "handover":
		a.handedOver = now
	case st.Verb == "key", st.Verb == "switch", st.Verb == "lever", st.Verb == "krukje": // which read as conditions too
		a.controls = append(a.controls, st.Text)
	}
}

// goals lists what was achieved after a time, in that order. A storing comes last, since a pupil may notice it later.
func (t *Take) goals(begin layouts.Tick) (goals []goal) {
	for _, p := range t.trains {
		if g, reached := p.goal(begin); reached {
			g.at = roundUp(g.at, layouts.Second)
			goals = append(goals, g)
		}
	}
	slices.SortStableFunc(goals, func(a, b goal) int { return cmp.Compare(a.at, b.at) })
	if t.unsettled || t.settled > begin {
		goals = append(goals, t.storingGoal())
	}
	if t.handedOver > 0 {
		goals = append(goals, goal{at: t.handedOver, done: "relieved", say: bilingual.Say("script.hand-over")})
	}
	if left := t.panelAsLeft(); goals == nil && left != nil {
		goals = []goal{{at: t.now(), done: strings.Join(left, " and "), say: bilingual.Say("record.panel", strings.Join(left, "; "))}}
	}
	return goals
}

func (p *progress) goal(begin layouts.Tick) (g goal, reached bool) {
	id := string(p.ID)
	train, passed := "train "+source.Quote(id), p.passedAt > begin
	switch track := p.standsOn(); {
	case p.Left > 0 && p.Service != nil && !p.Ends():
		return goal{at: p.Left, done: train + " gone", say: bilingual.Say("record.to", id, p.To.Neighbour), train: id}, passed
	case p.Left > 0:
		return goal{at: p.Left, done: train + " gone", say: bilingual.Say("record.through", id), train: id}, passed
	case p.Train.Gone(): // it was lifted off, or has become part of another
	case p.Service == nil && track != nil:
		done := train + " on track " + source.Quote(track.Name) + " and " + train + " standing"
		return goal{at: p.movedAt + layouts.Second, done: done, say: bilingual.Say("record.onto", id, track.Name), train: id}, p.movedAt > begin
	case passed:
		done := train + " head past signal " + source.Quote(p.passed.Name) + " or " + train + " gone"
		return goal{at: p.passedAt, done: done, say: bilingual.Say("record.past", id, p.passed.Name), train: id}, true
	}
	return g, false
}

// standsOn returns the track on which all of the train is at rest, or nil.
func (p *progress) standsOn() *layouts.Track {
	path := p.Train.Path()
	if len(path) == 0 || p.Train.Running() || path[0].Track != path[len(path)-1].Track {
		return nil
	}
	return path[0].Track
}

// storingGoal asks nothing of a pupil whose way never meets the fault. The referee holds any other to the procedure.
func (t *Take) storingGoal() goal {
	over := "time " + t.noticed.Clock() + " and not storing"
	switch {
	case !t.unsettled:
		return goal{at: t.settled, done: over, say: bilingual.Say("record.restore")}
	case t.reports == nil:
		return goal{at: t.now(), done: over, say: bilingual.Say("record.restore"), unreached: true}
	}
	return goal{at: t.now(), done: strings.Join(t.reports, " and ") + " or " + over, say: bilingual.Say("record.report")}
}

// panelAsLeft lists the routes that stand, and the controls that are still as the dispatcher put them.
func (t *Take) panelAsLeft() (states []string) {
	for _, signal := range t.session.Sim.Layout.Signals.All {
		if state, route := t.session.Sim.Logic.RouteFrom(signal); state == interlocking.Set {
			states = append(states, "route "+source.Quote(signal.Name)+" set to track "+source.Quote(route.To.Name))
		}
	}
	for _, text := range t.controls {
		if c, err := t.session.ParseCondition(text); err == nil && c.Holds(t.session) && !slices.Contains(states, text) {
			states = append(states, text)
		}
	}
	return states
}
