package script

import (
	"fmt"
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// trainFact is false for a train that does not exist yet, so that a script can wait for a timetabled one.
func (p *parser) trainFact() Condition {
	id := p.knownTrain()
	test := p.trainTest()
	return Condition{
		holds: func(s *Session) bool {
			j := s.Sim.Journey(id)
			return j != nil && test(s, j)
		},
		found: func(s *Session) string {
			j := s.Sim.Journey(id)
			if j == nil {
				return s.noTrain(id).Error()
			}
			found := s.describe(s.Sim.WhyTrain(j)[0])
			if t := j.Train; t.Scale() != nil {
				found += fmt.Sprintf("; head km %s, length %d", t.Scale().Km(t.Head()), t.Length/layouts.Metre)
			}
			return found
		},
	}
}

type trainTest func(*Session, *sim.Journey) bool

func onTrain(test func(*field.Train) bool) trainTest {
	return func(_ *Session, j *sim.Journey) bool { return test(j.Train) }
}

func (p *parser) trainTest() trainTest {
	switch source.OneOf(p.Words, "standing", "running", "gone", "head", "tail", "on", "above", "length", "wrecked", "holds", "because") {
	case "standing":
		return onTrain(func(t *field.Train) bool { return !t.Running() && !t.Gone() })
	case "running":
		return onTrain((*field.Train).Running)
	case "gone":
		return onTrain((*field.Train).Gone)
	case "wrecked":
		return onTrain((*field.Train).Wrecked)
	case "head":
		return p.past((*field.Train).Head)
	case "tail":
		return p.past((*field.Train).Tail)
	case "on":
		p.Expect("track")
		track := p.track()
		return onTrain(func(t *field.Train) bool {
			return len(t.Path()) > 0 && !slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return s.Track != track })
		})
	case "above":
		speed := p.speed(0)
		return onTrain(func(t *field.Train) bool { return t.Speed() > speed })
	case "length":
		length := p.length()
		return onTrain(func(t *field.Train) bool { return t.Length == length })
	case "holds":
		order := source.OneOf(p.Words, field.Forms...)
		return onTrain(func(t *field.Train) bool { return t.Holds(order) })
	}
	cause := p.cause()
	return func(s *Session, j *sim.Journey) bool { return s.Sim.WhyTrain(j)[0].Cause == cause }
}

// past compares one end of a train with a place, along the way that the train faces.
func (p *parser) past(end func(*field.Train) layouts.Distance) trainTest {
	p.Expect("past")
	var place func(*field.Train) layouts.Distance
	switch source.OneOf(p.Words, "km", "signal", "points") {
	case "km":
		km := layouts.ReadKm(p.Words)
		place = func(t *field.Train) layouts.Distance { return p.layout.Locate(km, t.Scale())[0] }
	case "signal":
		signal := p.signal()
		place = func(*field.Train) layouts.Distance { return signal.Node.X }
	default:
		at := p.placeOnPoints()
		place = func(*field.Train) layouts.Distance { return at.X }
	}
	return onTrain(func(t *field.Train) bool { return t.Scale() != nil && t.Direction().Along(place(t), end(t)) > 0 })
}
