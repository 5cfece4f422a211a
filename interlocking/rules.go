package interlocking

import (
	"slices"

	"tco/layouts"
)

// effects says which rule in force acts on each thing, by ID.
type effects struct {
	held, white          []*layouts.Rule
	forbidden, noOnSight []*layouts.Rule
	disabled, local      []*layouts.Rule
	driven               []drive
}

type drive struct {
	rule *layouts.Rule
	lie  layouts.Lie
}

func newEffects(l *layouts.Layout) effects {
	rules := func(n int) []*layouts.Rule { return make([]*layouts.Rule, n) }
	signals, routes, points := len(l.Signals.All), len(l.Routes), len(l.Points.All)
	return effects{rules(signals), rules(signals), rules(routes), rules(routes), rules(points), rules(points), make([]drive, points)}
}

func (il *Interlocking) applyRules() (changed bool) {
	var risen []*layouts.Rule
	for _, r := range il.layout.Rules {
		if inForce := il.holdsTrue(r.When); inForce != il.rules[r.ID] {
			il.rules[r.ID], changed = inForce, true
			if inForce {
				risen = append(risen, r)
			}
		}
	}
	if !changed {
		return false
	}
	for _, h := range il.holds {
		if at := slices.IndexFunc(risen, func(r *layouts.Rule) bool { return r.Cancel.Has(h.route) }); at >= 0 && h.standing() {
			il.cancelHold(h, RouteWasRevoked, risen[at].Clause)
		}
	}
	il.indexLocks()
	il.effects = newEffects(il.layout)
	clear(il.Out.Heated)
	clear(il.Out.Dimmed)
	clear(il.Out.DimmedNumbers)
	for _, r := range il.layout.Rules {
		if il.rules[r.ID] {
			il.enforce(r)
		}
	}
	return true
}

func (il *Interlocking) enforce(r *layouts.Rule) {
	e := &il.effects
	markSignals(e.held, r.Hold, r)
	markSignals(e.white, r.White, r)
	markSignals(il.Out.Dimmed, r.Dim, true)
	markSignals(il.Out.DimmedNumbers, slices.Concat(r.Dim, r.DimNumber), true)
	markPoints(e.disabled, r.Disable, r)
	markPoints(e.local, r.Local, r)
	markPoints(il.Out.Heated, r.Heat, true)
	for _, route := range il.layout.Routes {
		if r.Forbid.Has(route) {
			e.forbidden[route.ID] = r
		}
		if r.NoOnSight && r.Cancel.Has(route) {
			e.noOnSight[route.ID] = r
		}
	}
	for _, s := range r.Drive {
		// Where two rules disagree the normal lie wins, whichever came first.
		if d := &e.driven[s.Points.ID]; d.lie != layouts.Plus {
			*d = drive{r, s.Lie}
		}
	}
}

func markSignals[T any](marks []T, signals []*layouts.Signal, mark T) {
	for _, s := range signals {
		marks[s.ID] = mark
	}
}

func markPoints[T any](marks []T, points []*layouts.Points, mark T) {
	for _, p := range points {
		marks[p.ID] = mark
	}
}

// barred returns why a control cannot go to a position.
func (il *Interlocking) barred(c *layouts.Control, position layouts.Position) Reason {
	for _, r := range il.layout.Rules {
		if il.rules[r.ID] && slices.Contains(r.Bar, layouts.ControlPosition{Control: c, Position: position}) {
			why := ruleReason(r, Label(c.Name))
			why.Left = il.runsOutIn(r.When)
			return why
		}
	}
	return il.reverserRefuses(c)
}

// HandsOff returns why the dispatcher must leave the panel alone now.
func (il *Interlocking) HandsOff() Reason {
	for _, r := range il.layout.Rules {
		if r.HandsOff && il.rules[r.ID] {
			return ruleReason(r, Ref{})
		}
	}
	return Reason{}
}

// Forbids returns the rule that refuses a route now.
func (il *Interlocking) Forbids(r *layouts.Route) Reason {
	if rule := il.effects.forbidden[r.ID]; rule != nil {
		return ruleReason(rule, RouteRef(r))
	}
	return Reason{}
}
