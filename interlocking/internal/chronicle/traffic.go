package chronicle

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/journal"
	"tco/layouts"
)

// Train is all that is on record of one train.
type Train struct {
	TrainState
	Plan, Trace []Place
}

// Trains lists the trains that have come, or were due to, in the order in which they were first recorded.
func (c *Chronicle) Trains() ([]*Train, error) {
	var all []*Train
	latest := map[field.TrainID]*Train{}
	for line := range journal.Lines(c.File) {
		switch line.Kind {
		case journal.Train:
			_, news, err := journal.Decode[TrainNews](line)
			if err != nil {
				return nil, err
			}
			t := latest[news.Number]
			if t == nil || t.Due != news.Due {
				t = &Train{}
				latest[news.Number], all = t, append(all, t)
			}
			if t.TrainState = news.TrainState; t.Plan == nil {
				t.Plan = news.Plan
			}
		case journal.Trace:
			at, heads, err := journal.Decode[Heads](line)
			if err != nil {
				return nil, err
			}
			for number, metres := range heads {
				latest[number].passes(Place{journal.Moment(at), metres})
			}
		}
	}
	return slices.DeleteFunc(all, func(t *Train) bool { return t.In == 0 && layouts.Tick(t.Due) > c.Written }), nil
}

func (t *Train) passes(p Place) {
	if t != nil && (t.Trace == nil || t.Trace[len(t.Trace)-1].At < p.At) {
		t.Trace = append(t.Trace, p)
	}
}

// Events lists all that happened.
func (c *Chronicle) Events() (events []interlocking.Event, err error) {
	for line := range journal.Lines(c.File) {
		if line.Kind != journal.Event {
			continue
		}
		e, err := journal.ReadEvent(line)
		if err != nil {
			return nil, err
		}
		events = append(events, e)
	}
	return events, nil
}
