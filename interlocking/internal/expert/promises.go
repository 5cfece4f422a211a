package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// In a railway a neighbour is a dispatcher too, who asks and can say no.

// askAgainAfter passes between a no and the same request.
const askAgainAfter = layouts.Minute

// promised lists what this post has to keep to, each as a trouble of its own.
func (e *Expert) promised() (suspects []seat.Suspect) {
	for _, p := range e.Promises() {
		if p.Ours {
			suspects = append(suspects, seat.Suspect{Kind: seat.Promise, Promise: p.Request, Crossing: p.Crossing})
		}
	}
	return suspects
}

// request returns how far one that this post has made has come. A no that is old enough to ask again counts for nothing.
func (e *Expert) request(is func(*terms.Request) bool) (stage terms.Stage, made bool) {
	for _, p := range e.Promises() {
		if !p.Ours && is(p.Request) && (p.Stage != terms.Refused || e.Now()-p.Since < askAgainAfter) {
			return p.Stage, true
		}
	}
	return stage, false
}

// mustRing reports whether a neighbour has yet to be told that something is wanted, or that it no longer is.
func (e *Expert) mustRing(wanted bool, is func(*terms.Request) bool) bool {
	stage, made := e.request(is)
	if wanted {
		return !made || stage == terms.Ending
	}
	return made && (stage == terms.Asked || stage == terms.Agreed)
}

func holdBy(neighbour string) func(*terms.Request) bool {
	return func(r *terms.Request) bool { return r.Favour == terms.HoldTrains && r.Neighbour == neighbour }
}

func trackFor(line *layouts.Track, t *train) func(*terms.Request) bool {
	return func(r *terms.Request) bool { return r.Track == line && r.Train == t.ID() }
}

// mayGoAgainst reports whether nobody else has a say in a train's going onto a line against the traffic, or has said yes.
func (e *Expert) mayGoAgainst(line *layouts.Track, t *train) bool {
	stage, made := e.request(trackFor(line, t))
	return line.Cut == nil || made && stage == terms.Agreed
}

// comesByAgreement reports whether a track has been given to the neighbour for a train.
func (e *Expert) comesByAgreement(t *train, line *layouts.Track) bool {
	return slices.ContainsFunc(e.Promises(), func(p terms.Promise) bool { return p.Ours && trackFor(line, t)(p.Request) })
}

// replying answers the neighbour who is on the line.
func (e *Expert) replying() []Step {
	q := e.Question()
	if q == nil {
		return nil
	}
	step := Step{Duty: duty("agree"), Subject: interlocking.Label(q.Neighbour), Action: seat.Reply{Yes: true}}
	if !q.Off && !e.canKeep(&q.Request) {
		step.Duty, step.Action = duty("decline").as(string(q.Favour)), seat.Reply{}
	}
	return []Step{step}
}

func (e *Expert) canKeep(r *terms.Request) bool {
	// Routes that set themselves, or stand on AUT in a station that the panel does not reach, cannot be held back.
	unheld := func(route *layouts.Route) bool {
		return r.Bars(route.To) && (!e.Linked(route.From.Station) && e.Route(route.From) == route || e.HandsOff())
	}
	switch r.Favour {
	case terms.WarnTrains, terms.AvoidTrack:
		return true
	case terms.HoldTrains:
		return !slices.ContainsFunc(e.Layout.Routes, unheld)
	}
	return !slices.ContainsFunc(e.Layout.Routes, unheld) && e.shown(r.Track) && e.canTake(r.Train, r.Track)
}

// canTake wants nothing of this post's on a line or long due for it, and a way on for the train that is offered there.
func (e *Expert) canTake(id terms.TrainID, line *layouts.Track) bool {
	inward := line.Cut.Edge.Inward
	opposes := func(t *train) bool {
		if s, _ := t.HeldAt(); s != nil && e.hasWaited(t, s, waitForPlan) && e.Direction(line) == inward {
			if planned, ok := e.needs(t); ok && planned.To == line {
				return true
			}
		}
		return t.Direction() != inward && t.MayBeIn(line.Sections...)
	}
	leads := func(l interlocking.Lock) bool { return l.Route.To == line }
	claims := func(u *unblocked) bool { return u.route.To == line && u.ordered }
	unavailable := e.blocked(line) || slices.ContainsFunc(e.Present(), opposes)
	if unavailable || slices.ContainsFunc(e.Locks(), leads) || slices.ContainsFunc(e.unblocked, claims) {
		return false
	}
	return !slices.ContainsFunc(e.All(), func(t *train) bool {
		return t.ID() == id && t.Arrival() != nil && (!e.Planner.CanEnter(t.Planned) || e.Planner.EntryLocks(t.Planned))
	})
}

// keepingPromises takes back the routes that stand onto a line which has been promised empty, unless a train is running for them.
func (e *Expert) keepingPromises() (steps []Step) {
	if len(e.Promises()) == 0 {
		return nil
	}
	for _, lock := range e.Locks() {
		r := lock.Route
		why := e.Promised(r.To)
		runsFor := func(t *train) bool {
			return (t.Running() || t.MayPass() == r.From) && e.takes(t, r.To) && !t.MayBeIn(r.To.Sections...)
		}
		if why.Given() && e.Standing(r.From) == r && e.mayCancel(r.From) && !slices.ContainsFunc(e.Present(), runsFor) {
			step := cancelling("keep-promise", r)
			step.Object = why.Subject
			steps = append(steps, step)
		}
	}
	return steps
}

// trackSteps asks for the left track that a train needs, gives it back if the train has gone another way, and tells of a blocked line.
func (e *Expert) trackSteps() (steps []Step) {
	if len(e.troubles)+len(e.Promises()) == 0 || e.Layout.Cuts == nil {
		return nil
	}
	for _, t := range e.Present() {
		needed := e.leftTrackFor(t)
		if u := e.unblockedOf(t); u != nil {
			needed = u.route.To
		}
		for _, c := range e.Layout.Cuts {
			line := c.Track()
			wanted := line == needed
			if e.mustRing(wanted, trackFor(line, t)) && (wanted || !e.takes(t, line)) {
				steps = append(steps, Step{
					Duty:    duty(choose(wanted, "ask-track", "return-track")),
					Subject: interlocking.Label(c.Edge.Neighbour), Object: interlocking.TrackRef(line),
					Action: seat.AskTrack{Track: line, Train: t.ID(), Off: !wanted},
				})
			}
		}
	}
	for _, c := range e.Layout.Cuts {
		line := c.Track()
		shut := slices.ContainsFunc(e.troubles, func(t *Trouble) bool {
			return e.strands(t) == line && e.Train(t.Suspect.Train).Direction() == c.Edge.Inward
		})
		if e.mustRing(shut, func(r *terms.Request) bool { return r.Favour == terms.AvoidTrack && r.Track == line }) {
			steps = append(steps, Step{
				Duty:    duty(choose(shut, "tell-blocked", "tell-unblocked")),
				Subject: interlocking.Label(c.Edge.Neighbour), Object: interlocking.TrackRef(line),
				Action: seat.TellBlocked{Track: line, Off: !shut},
			})
		}
	}
	return steps
}

// takes reports whether a train is on a line, or has its route to there.
func (e *Expert) takes(t *train, line *layouts.Track) bool {
	for at := range e.ahead(t) {
		if at.Track == line && !at.planned {
			return true
		}
	}
	return t.MayBeIn(line.Sections...)
}

// crossingReports tells the post that keeps a crossing what the storingsmelder shows of it.
func (e *Expert) crossingReports() (steps []Step) {
	tell := func(name string, c *layouts.Crossing, sound bool) {
		steps = append(steps, Step{
			Duty: duty(name), Subject: interlocking.Label(c.Keeper().Place()), Object: interlocking.CrossingRef(c),
			Action: seat.TellPost{Crossing: c, Sound: sound},
		})
	}
	for _, t := range e.troubles {
		if c := t.Suspect.Crossing; t.keptElsewhere() && c.Watched && !slices.Contains(e.Told(), c) {
			tell("tell-post", c, false)
		}
	}
	for _, c := range e.Told() {
		if e.trouble(faultyCrossing(c)) == nil {
			tell("tell-post-sound", c, true)
		}
	}
	return steps
}

// keptElsewhere reports whether it is a crossing that another post keeps.
func (t *Trouble) keptElsewhere() bool {
	return t.Suspect.Kind == seat.Crossing && t.Suspect.Crossing.Keeper() != nil
}

// farBlockInUse reports whether a block reaches over a cut, and the neighbour has not given his part of it free.
func (e *Expert) farBlockInUse(s *layouts.Signal, b layouts.Block) bool {
	c := e.Layout.CutAhead(s, b)
	return c != nil && !e.BlockFree(c)
}

// placeOfPromise returns where on a segment a train must have the order that has been promised.
func placeOfPromise(r *terms.Request, s *layouts.Segment, d layouts.Direction) (x layouts.Distance, there bool) {
	if r.Favour != terms.WarnTrains || s.Track == nil || s.Track.Cut == nil {
		return 0, false
	}
	c := s.Track.Cut
	x = r.Due(c)
	first := s.End(d.Opposite()) == s.Track.End(d.Opposite())
	return x, c.Edge.Neighbour == r.Neighbour && d != c.Edge.Inward && d.Along(x, s.End(d).X) >= 0 && (first || d.Along(s.End(d.Opposite()).X, x) > 0)
}

func choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
