package expert

import (
	"slices"

	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// longestLocomotive tells one from a train that has no destination yet.
const longestLocomotive = 40 * layouts.Metre

func (e *Expert) fetcherOf(stranded terms.TrainID) *train {
	for _, t := range e.Present() {
		if t.Meets() == stranded {
			return t
		}
	}
	return nil
}

// fetches returns the stranded train that a locomotive is on its way to, or nil.
func (e *Expert) fetches(t *train) *train {
	if t == nil {
		return nil
	}
	if other := e.Train(t.Meets()); other != nil && e.isStranded(other) {
		return other
	}
	return nil
}

// fetching sends a spare locomotive up behind a train that is stranded on a line, to push it on.
func (e *Expert) fetching() (steps []Step) {
	for _, trouble := range e.troubles {
		stranded := e.Train(trouble.Suspect.Train)
		if stranded == nil {
			continue
		}
		if t := e.fetcherOf(stranded.ID()); t != nil {
			if held, _ := t.HeldAt(); held == nil && !t.Running() && !e.note(t).couples && t.Front().Track == stranded.Path()[0].Track {
				steps = append(steps, fetchStep("couple", t, stranded, seat.Tell{Train: t.ID(), Request: seat.Couple}))
			}
		} else if t := e.spareLocomotive(stranded); t != nil && t.Direction() != stranded.Direction() {
			steps = append(steps, fetchStep("turn-locomotive", t, stranded, seat.Tell{Train: t.ID(), Request: seat.Reverse}))
		} else if t != nil {
			steps = append(steps, fetchStep("fetch", t, stranded, seat.Fetch{Locomotive: t.ID(), Stranded: stranded.ID()}))
		}
	}
	return steps
}

func fetchStep(name string, locomotive, stranded *train, a seat.Action) Step {
	return Step{Duty: duty(name), Subject: locomotive.ID().Ref(), Object: stranded.ID().Ref(), Action: a}
}

// spareLocomotive returns one that stands without a duty, and that routes can take up to a stranded train with no other in between.
func (e *Expert) spareLocomotive(stranded *train) *train {
	line, d := stranded.Front().Track, stranded.Direction()
	if plan := stranded.Plan(); !stranded.Front().OnLine() || plan == nil || plan.Exit == "" {
		return nil
	}
	follows := func(t *train) bool { return t.MayBeIn(line.Sections...) && d.Along(t.Head(), stranded.Head()) > 0 }
	for _, t := range e.Present() {
		spare := t.Plan() == nil && !t.Running() && t.Stock().Length <= longestLocomotive && t.Front().Track != nil
		if spare && !e.isStranded(t) && routesLead(t.Front().Track, line, d) && !slices.ContainsFunc(e.Present(), follows) {
			return t
		}
	}
	return nil
}

func routesLead(from, to *layouts.Track, d layouts.Direction) bool {
	exit := from.End(d).Signal(d)
	return exit != nil && slices.ContainsFunc(exit.Routes, func(r *layouts.Route) bool { return r.To == to || routesLead(r.To, to, d) })
}
