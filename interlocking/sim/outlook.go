package sim

import (
	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/walk"
	"tco/layouts"
)

// WouldLock is why a train is best kept where it is: some trains could never get past each other afterwards.
const WouldLock = planning.WouldLock

// outside is the true railway, by which the neighbours, the crews and the other posts plan. The dispatcher has his worksheet.
type outside struct{ *Sim }

func (s *Sim) planner() *planning.Planner {
	if s.traffic.planner == nil {
		s.traffic.planner = planning.New(outside{s}, s.tracks())
	}
	return s.traffic.planner
}

func (o outside) Revision() int { return o.Logic.Revision() }

func (o outside) Commitments() int { return o.traffic.commitments }

func (o outside) Trains() []*planning.Train {
	if t := &o.traffic; t.planned == nil {
		t.planned = each(t.active, o.planned)
	}
	return o.traffic.planned
}

func (o outside) Vehicles() (all []planning.Vehicle) {
	for _, t := range o.Field.Trains() {
		if t.ID == "" {
			all = append(all, planning.Vehicle{Path: t.Path(), Head: t.Head()})
		}
	}
	return all
}

func (o outside) Routed(signal *layouts.Signal) bool { return o.Logic.Standing(signal) != nil }

func (o outside) Cleared(signal *layouts.Signal) bool {
	return o.Logic.Out.Aspects[signal.ID].Passable()
}

func (o outside) Check(q interlocking.Request) (*layouts.Route, interlocking.Reason) {
	return o.Logic.Check(q)
}

func (o outside) Occupied(section *layouts.Section) bool { return o.Logic.In.Occupied[section.ID] }

func (o outside) Ahead(t *planning.Train, segment *layouts.Segment) bool {
	return o.Field.Count(segment) > 0 && o.Field.TrainAhead(t.Position.(onRails).journey.Train, segment)
}

// trueLies goes by where the panel has sent points, and for those that are worked by hand by where they lie.
func (s *Sim) trueLies() walk.Lies {
	return func(t *layouts.Turnout) layouts.Lie {
		if lie := s.Field.Blades(t.Points); !t.Points.Remote() && lie != layouts.NoLie {
			return lie
		}
		return s.Logic.Out.Points[t.Points.ID]
	}
}

// onRails is where a journey's train really is.
type onRails struct {
	journey *Journey
	lies    walk.Lies
}

func (r onRails) Path() []*layouts.Segment { return r.journey.Train.Path() }

func (r onRails) Head() layouts.Distance { return r.journey.Train.Head() }

func (r onRails) Direction() layouts.Direction { return r.journey.Train.Direction() }

func (r onRails) Running() bool { return r.journey.Train.Running() }

func (r onRails) Wrecked() bool { return r.journey.Train.Wrecked() }

func (r onRails) HeldAt() (*layouts.Signal, layouts.Tick) { return r.journey.Train.HeldAt() }

func (r onRails) Lies() walk.Lies { return r.lies }
