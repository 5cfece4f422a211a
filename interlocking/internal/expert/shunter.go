package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// shunterNote is what has been agreed with the shunter.
type shunterNote struct {
	busy bool
	// attends lists the points that he may be working at while he is.
	attends []*layouts.Points
	// cranked holds where he has said that points with a crank in lie. Those halfway count as normal, and are in unsure.
	cranked map[*layouts.Points]layouts.Lie
	unsure  []*layouts.Points
}

func (e *Expert) hearShunter(says interlocking.Reason) {
	note := &e.shunter
	if note.busy = says.Cause == terms.OnTheWay; note.busy {
		note.attends = slices.DeleteFunc(slices.Clone(e.Layout.Points.All), func(p *layouts.Points) bool {
			return p.Working != layouts.Central || e.trouble(failedPoints(p)) == nil && note.cranked[p] == layouts.NoLie
		})
		return
	}
	note.attends, note.cranked, note.unsure = nil, map[*layouts.Points]layouts.Lie{}, nil
	for _, setting := range e.ShuntersWord() {
		if setting.Lie == layouts.NoLie {
			setting.Lie, note.unsure = layouts.Plus, append(note.unsure, setting.Points)
		}
		note.cranked[setting.Points] = setting.Lie
	}
}

// proved reports whether points are known to lie one way, and to stay so: by their lamp, or by the word of whoever works them.
func (e *Expert) proved(need layouts.Setting) bool {
	switch p := need.Points; {
	case p.Working == layouts.Hand:
		return true
	case p.Working != layouts.Central:
		return e.Secured(need) && e.trouble(failedPoints(p)) == nil
	case slices.Contains(e.shunter.attends, p):
		return false
	default:
		return e.Detected(p) == need.Lie || e.shunter.cranked[p] == need.Lie && !slices.Contains(e.shunter.unsure, p)
	}
}

// crank has failed points wound to where a train needs them. The motor must be sent the same way.
func (e *Expert) crank(t *train, settings []layouts.Setting) []Step {
	for _, need := range settings {
		p := need.Points
		wanted := e.trouble(failedPoints(p)) != nil && !e.proved(need) && e.Sent(p) == need.Lie
		if wanted && !e.shunter.busy && e.InService(p.Station) && !e.underTrain(p) && !e.neededOtherwise(need) {
			return []Step{{Duty: duty("crank"), Subject: interlocking.PointsRef(p), Object: t.ID().Ref(), Action: seat.Crank{Setting: need}}}
		}
	}
	return nil
}

func (e *Expert) underTrain(p *layouts.Points) bool {
	return slices.ContainsFunc(p.Turnouts, func(t *layouts.Turnout) bool { return e.TrainIn(nil, t.Section()) })
}

func (e *Expert) neededOtherwise(need layouts.Setting) bool {
	return slices.ContainsFunc(e.escorts, func(esc *escort) bool {
		return slices.Contains(esc.settings, layouts.Setting{Points: need.Points, Lie: need.Lie.Other()})
	})
}

// crankOut gives points back to their motor once they are mended, or before the freeing after a power failure.
func (e *Expert) crankOut() []Step {
	if e.shunter.busy || len(e.shunter.cranked) == 0 {
		return nil
	}
	for _, p := range e.Layout.Points.All {
		lie := e.shunter.cranked[p]
		inUse := slices.ContainsFunc(e.escorts, func(esc *escort) bool {
			return esc.under && slices.Contains(esc.settings, layouts.Setting{Points: p, Lie: lie})
		})
		if lie != layouts.NoLie && (e.Station(p.Station, layouts.Restored) || e.trouble(failedPoints(p)) == nil && !inUse && e.InService(p.Station)) {
			return []Step{{Duty: duty("crank-out"), Subject: interlocking.PointsRef(p), Action: seat.Crank{Setting: layouts.Setting{Points: p}}}}
		}
	}
	return nil
}
