package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Why a call to another post is pointless.
const (
	notLinked       interlocking.Cause = "not-linked"
	notTheirs       interlocking.Cause = "not-their-crossing"
	tooFarToWarnOf  interlocking.Cause = "too-far-to-warn"
	notBoundForThem interlocking.Cause = "not-bound-for-them"
)

// warnedStretch is how far before a signal a neighbour's VR begins. It is assumed.
const warnedStretch = layouts.Kilometre

// CallNeighbour asks a neighbouring post to hold its trains, or to send them again.
func (s *Sim) CallNeighbour(name string, hold bool) {
	s.phone.Ask(terms.Question{Request: terms.Request{Favour: terms.HoldTrains, Neighbour: name}, Off: !hold})
}

// Holding reports whether a neighbour has agreed to send nothing.
func (s *Sim) Holding(neighbour string) bool { return s.phone.Holding(neighbour) }

// WarnNeighbour asks a neighbour to give each train that he sends OVW for a crossing, or a VR up to a signal or over a section;
// or to stop that.
func (s *Sim) WarnNeighbour(name string, danger interlocking.Ref, on bool) interlocking.Reason {
	l, r := s.Layout, terms.Request{Favour: terms.WarnTrains, Neighbour: name, Danger: danger}
	inward := l.Edges[slices.IndexFunc(l.Edges, func(e *layouts.Edge) bool { return e.Neighbour == name })].Inward
	switch danger.Kind {
	case interlocking.ACrossing:
		r.Crossing, _ = l.Crossings.Find(danger.Name)
		if c := l.CutTo(name); c != nil && r.Crossing.At(c.Far.Post) == nil {
			return interlocking.Reason{Cause: tooFarToWarnOf, Subject: interlocking.Label(name), Obstacle: danger}
		}
	case interlocking.ASignal:
		signal, _ := l.Signals.Find(danger.Name)
		r.From, r.To = inward.Advance(signal.Node.X, -warnedStretch), signal.Node.X
	default:
		section := l.Sections[slices.IndexFunc(l.Sections, func(s *layouts.Section) bool { return interlocking.SectionRef(s) == danger })]
		r.From, r.To = section.Ends(inward)
	}
	s.phone.Ask(terms.Question{Request: r, Off: !on})
	return interlocking.Reason{}
}

// Warned lists the dangers that a neighbour warns his trains of.
func (s *Sim) Warned(name string) []interlocking.Ref { return s.phone.Warned(name) }

// AskForTrack asks the post at the other end of a line to keep it empty for a train, or gives it back.
func (s *Sim) AskForTrack(line *layouts.Track, train field.TrainID, on bool) interlocking.Reason {
	if line.Cut != nil && on && s.sending(train, line.Cut) == nil {
		return interlocking.Reason{Cause: notBoundForThem, Subject: train.Ref(), Obstacle: interlocking.Label(line.Cut.Edge.Neighbour)}
	}
	return s.askAbout(line, terms.Request{Favour: terms.GiveTrack, Train: terms.TrainID(train)}, on)
}

// TellBlocked tells the post at the other end of a line that it is blocked, or that it no longer is.
func (s *Sim) TellBlocked(line *layouts.Track, on bool) interlocking.Reason {
	return s.askAbout(line, terms.Request{Favour: terms.AvoidTrack}, on)
}

func (s *Sim) askAbout(line *layouts.Track, r terms.Request, on bool) interlocking.Reason {
	if line.Cut == nil {
		return interlocking.Reason{Cause: notLinked, Obstacle: interlocking.TrackRef(line)}
	}
	r.Neighbour, r.Track = line.Cut.Edge.Neighbour, line
	s.phone.Ask(terms.Question{Request: r, Off: !on})
	return interlocking.Reason{}
}

// Granted reports whether the post at the other end of a line keeps his trains off it: for a train, or since it is blocked.
func (s *Sim) Granted(line *layouts.Track) bool {
	return slices.ContainsFunc(s.phone.Promises(), func(p terms.Promise) bool { return !p.Ours && p.Track == line && p.Holds() })
}

// TellPost reports to the post that keeps a crossing that it is faulty, or that it is sound again.
func (s *Sim) TellPost(post *layouts.Layout, c *layouts.Crossing, faulty bool) interlocking.Reason {
	if c.Keeper() != post {
		return interlocking.Reason{Cause: notTheirs, Subject: interlocking.Label(post.Place()), Obstacle: interlocking.CrossingRef(c)}
	}
	s.phone.TellPost(post.Place(), c, faulty)
	far, says := s.network.Post(post), interlocking.Reason{Cause: CrossingSound, Subject: interlocking.CrossingRef(c.At(post))}
	if faulty {
		says.Cause = CrossingFaulty
	}
	far.Ring(interlocking.Label(s.Layout.Place()), says)
	s.news, far.news = true, true
	return interlocking.Reason{}
}

// Reply answers the question that a neighbour has put, and reports whether there is one on the line.
func (s *Sim) Reply(agrees bool) bool { return s.phone.Reply(agrees) }

// IsQuestion reports whether a neighbour's words wait for an answer, and whether that can be no.
func IsQuestion(said interlocking.Reason) (asks, mayRefuse bool) {
	return telephone.IsQuestion(said.Cause)
}

// HasPromises reports whether anything has been asked of a neighbour or promised to one, and is not over.
func (s *Sim) HasPromises() bool { return len(s.phone.Promises()) > 0 }

// translate returns the neighbour that a question is for, and the question as he has it. He is nil unless he is a post of the railway.
func (s *Sim) translate(q terms.Question) (*Sim, terms.Question) {
	c := s.Layout.CutTo(q.Neighbour)
	if c == nil {
		return nil, q
	}
	q.Neighbour = c.Far.Edge.Neighbour
	switch {
	case q.Track != nil:
		q.Track = q.Track.Cut.Far.Track()
	case q.Crossing != nil:
		q.Crossing = q.Crossing.At(c.Far.Post)
		q.Danger = interlocking.CrossingRef(q.Crossing)
	case q.Favour == terms.WarnTrains:
		q.From, q.To = c.Across(q.From), c.Across(q.To)
	}
	return s.network.Post(c.Far.Post), q
}

// Put has it ring at the neighbour's. A train that is offered on another track than planned is put down for that one.
func (r railway) Put(q terms.Question) {
	far, theirs := r.translate(q)
	if far == nil {
		return
	}
	if q.Favour == terms.GiveTrack {
		if own := r.sending(field.TrainID(q.Train), q.Track.Cut); own != nil && !q.Off && !far.isPresent(own.ID) {
			far.expect(own, theirs.Track.Cut).edge = theirs.Track.Cut.Edge
		}
		if q.Off {
			far.keepWayFor(theirs, false)
		}
	}
	far.phone.Receive(theirs)
	r.news, far.news = true, true
}

func (s *Sim) isPresent(id field.TrainID) bool {
	j := s.Journey(id)
	return j != nil && j.present()
}

// Replied takes the answer back to the post that has asked.
func (r railway) Replied(q terms.Question, agrees bool) {
	if q.Favour == terms.GiveTrack {
		r.keepWayFor(q, agrees && !q.Off)
	}
	far, theirs := r.translate(q)
	far.phone.Answered(theirs, agrees)
	r.traffic.commitments++
	r.news, far.news = true, true
}

// keepWayFor counts on a train that has been given a track, or puts it back on its own.
func (s *Sim) keepWayFor(q terms.Question, comes bool) {
	j := s.Journey(field.TrainID(q.Train))
	if !j.pending() {
		return
	}
	if j.accepted = comes; !comes && j.Service != nil && j.From != nil {
		j.edge = j.From
	}
	s.traffic.commitments++
}

// promisesInForce is their part of the worksheet.
func (s *Sim) promisesInForce() (all []interlocking.Event) {
	for _, p := range s.phone.Promises() {
		words, kind := telephone.Wording("", p.Request), "noted-"+string(p.Favour)
		switch {
		case p.Stage == terms.Refused:
			continue
		case p.Ours:
			kind += "-ours"
		case p.Stage == terms.Asked:
			kind = "noted-asked"
		case p.Favour == terms.WarnTrains:
			kind = string(NotedWarning)
		}
		all = append(all, interlocking.Event{Kind: interlocking.EventKind(kind), Subject: words.Subject, Object: words.Obstacle})
	}
	for _, c := range s.phone.Told() {
		all = append(all, interlocking.Event{Kind: notedTold, Subject: interlocking.Label(c.Keeper().Place()), Object: interlocking.CrossingRef(c)})
	}
	for _, c := range s.Layout.Cuts {
		if s.waitsFor(c) && !s.blockFree(c) {
			all = append(all, interlocking.Event{
				Kind: notedBlock, Subject: interlocking.Label(c.Edge.Neighbour), Object: interlocking.TrackRef(c.Track()),
			})
		}
	}
	return all
}

// waitsFor reports whether a train stands at the last signal before a cut.
func (s *Sim) waitsFor(c *layouts.Cut) bool {
	return slices.ContainsFunc(s.Field.Trains(), func(t *field.Train) bool {
		signal, _ := t.HeldAt()
		if signal == nil {
			return false
		}
		if _, route := s.Logic.RouteFrom(signal); route != nil {
			return s.Layout.CutAhead(signal, route.Block) == c
		}
		return s.Layout.CutAhead(signal, signal.Ahead) == c
	})
}
