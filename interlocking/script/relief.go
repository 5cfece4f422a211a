package script

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// What comes of handing a shift over. The last two have the topic as their object.
const (
	handedOver    interlocking.EventKind = "handed-over"
	HandOverLacks interlocking.EventKind = "hand-over-lacks"
	HandOverWrong interlocking.EventKind = "hand-over-wrong"

	reliefIsHere interlocking.Cause = "relief-is-here"
	noRelief     interlocking.Cause = "no-relief"
)

const handOverTime = 5 * layouts.Minute

var colleague = interlocking.Ref{Kind: interlocking.AStaff, Name: "colleague"}

// Topic is something that a dispatcher must tell his relief of, if it is in force.
type Topic string

// Topics lists them, as `handover` takes them.
var Topics = []Topic{"faults", "works", "orders", "blocked"}

type reliefStage int

const (
	noReliefYet reliefStage = iota
	reliefWaits
	relieved
)

// ReliefWaits reports whether a colleague is waiting for the shift to be handed over.
func (s *Session) ReliefWaits() bool { return s.relief == reliefWaits }

func (*parser) relieve() action {
	return done(func(s *Session) {
		s.relief = reliefWaits
		s.Sim.Ring(colleague, interlocking.Reason{Cause: reliefIsHere})
	})
}

func (p *parser) handOver() action {
	var told []Topic
	for topic := source.Maybe(p.Words, Topics...); topic != ""; topic = source.Maybe(p.Words, Topics...) {
		told = append(told, topic)
	}
	return func(s *Session) interlocking.Reason {
		if !s.ReliefWaits() {
			return interlocking.Reason{Cause: noRelief}
		}
		s.relief = relieved
		for _, topic := range Topics {
			about := interlocking.Ref{Kind: interlocking.AState, Name: string(topic)}
			switch must, may := s.inForce(topic); {
			case must && !slices.Contains(told, topic):
				s.Sim.Report(HandOverLacks, colleague, about)
			case !must && !may && slices.Contains(told, topic):
				s.Sim.Report(HandOverWrong, colleague, about)
			}
		}
		s.Sim.Report(handedOver, colleague, interlocking.Ref{})
		return interlocking.Reason{}
	}
}

// inForce says whether a topic must be told of. It may be told of where two dispatchers could differ.
func (s *Session) inForce(topic Topic) (must, may bool) {
	railway, l := s.Sim, s.Sim.Layout
	switch topic {
	case "faults":
		must = slices.ContainsFunc(railway.Reports(), func(r *sim.Report) bool { return !r.Done && slices.ContainsFunc(r.Found, railway.Field.Has) })
		open := slices.ContainsFunc(railway.Reports(), func(r *sim.Report) bool { return !r.Done })
		return must, open || s.Unsettled() || len(railway.Field.Faults()) > 0
	case "works":
		granted := func(t *layouts.Track) bool { return railway.WorksStage(t) == sim.WorksGranted }
		return slices.ContainsFunc(l.Tracks.All, granted), len(railway.Telephone().Works) > 0
	case "orders":
		instructed := func(e *layouts.Edge) bool { return railway.Holding(e.Neighbour) || railway.Warned(e.Neighbour) != nil }
		must = slices.ContainsFunc(railway.Field.Trains(), (*field.Train).Halted) || slices.ContainsFunc(l.Edges, instructed)
		return must, s.Unsettled() || slices.ContainsFunc(railway.Field.Trains(), func(t *field.Train) bool {
			return slices.ContainsFunc([]field.Order{field.STS, field.OVW, field.VR, field.SB, field.Pass}, t.Holds)
		})
	}
	// On an AR panel every route is laid with the keys, so there a turned one blocks nothing.
	keyed := slices.ContainsFunc(l.Points.All, func(p *layouts.Points) bool { return railway.Logic.Key(p) != layouts.NoLie })
	return len(railway.Logic.Reminders()) > 0 || keyed && railway.Style != layouts.AR, keyed
}

// handOverAdvice comes last, so that a shift is handed over with its work done.
func (s *Session) handOverAdvice() []Advice {
	if !s.ReliefWaits() {
		return nil
	}
	words := []string{"handover"}
	for _, topic := range Topics {
		if must, _ := s.inForce(topic); must {
			words = append(words, string(topic))
		}
	}
	st, _ := s.Parse(strings.Join(words, " ")) // these words always parse
	return []Advice{{
		Duty: "hand-over", Statement: st, Within: handOverTime, Owed: true, Critical: true, Subject: colleague,
		Goal: bilingual.Say("script.hand-over"),
		Why:  bilingual.Say("script.hand-over-why"),
	}}
}
