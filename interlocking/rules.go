package interlocking

import (
	"cmp"
	"slices"

	"tco/layouts"
)

// effects says which rule in force acts on each thing, by ID.
type effects struct {
	held, white, clear []*layouts.Rule
	noOnSight          []*layouts.Rule
	disabled, local    []*layouts.Rule
	driven             []drive
}

type drive struct {
	rule *layouts.Rule
	lie  layouts.Lie
}

func newEffects(l *layouts.Layout) effects {
	rules := func(n int) []*layouts.Rule { return make([]*layouts.Rule, n) }
	signals, points := len(l.Signals.All), len(l.Points.All)
	return effects{rules(signals), rules(signals), rules(signals), rules(len(l.Routes)), rules(points), rules(points), make([]drive, points)}
}

func (e *effects) ofRules() [6][]*layouts.Rule {
	return [...][]*layouts.Rule{e.held, e.white, e.clear, e.noOnSight, e.disabled, e.local}
}

func (e *effects) reset() {
	for _, rules := range e.ofRules() {
		clear(rules)
	}
	clear(e.driven)
}

func (e *effects) copy(from *effects) {
	for i, rules := range from.ofRules() {
		copy(e.ofRules()[i], rules)
	}
	copy(e.driven, from.driven)
}

func (il *Interlocking) applyRules() (changed bool) {
	var risen []*layouts.Rule
	for id := range il.woken(il.wires.rules) {
		r := il.layout.Rules[id]
		if inForce := il.Holds(r.When); inForce != il.rules[r.ID] {
			il.rules[r.ID], changed = inForce, true
			il.ruleChanged(r)
			if inForce {
				risen = append(risen, r)
			}
			if inForce && r.Mistake {
				il.log.Add(Event{At: il.now, Kind: RuleWasBroken, Detail: ruleReason(r, Ref{})})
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
	il.effects.reset()
	clear(il.leverLocks)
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
	markSignals(e.clear, r.Clear, r)
	markSignals(il.Out.Dimmed, r.Dim, true)
	markSignals(il.Out.DimmedNumbers, r.Dim, true)
	markSignals(il.Out.DimmedNumbers, r.DimNumber, true)
	markPoints(e.disabled, r.Disable, r)
	markPoints(e.local, r.Local, r)
	markPoints(il.Out.Heated, r.Heat, true)
	for id, cancels := range r.Cancel {
		if cancels && r.NoOnSight {
			e.noOnSight[id] = r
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

func (il *Interlocking) barred(c *layouts.Control, position layouts.Position) Reason {
	return il.Barred(layouts.ControlPosition{Control: c, Position: position})
}

// Barred returns why a control cannot go to a position.
func (il *Interlocking) Barred(move layouts.ControlPosition) Reason {
	c := move.Control
	bar := il.ruleInForce(Label(c.Name), func(r *layouts.Rule) bool { return slices.Contains(r.Bar, move) })
	return cmp.Or(il.frameRefuses(move), bar, il.reverserRefuses(c))
}

// ruleInForce returns the reason of the first rule in force that has some effect.
func (il *Interlocking) ruleInForce(subject Ref, has func(*layouts.Rule) bool) Reason {
	for _, r := range il.layout.Rules {
		if il.rules[r.ID] && has(r) {
			why := ruleReason(r, subject)
			why.Left = il.runsOutIn(r.When)
			return why
		}
	}
	return Reason{}
}

// HandsOff returns why the dispatcher must leave the panel alone now.
func (il *Interlocking) HandsOff() Reason {
	return il.ruleInForce(Ref{}, func(r *layouts.Rule) bool { return r.HandsOff })
}

// Forbids returns the rule that refuses a route in some mode now.
func (il *Interlocking) Forbids(route *layouts.Route, mode layouts.Mode) Reason {
	return il.ruleInForce(RouteRef(route), func(r *layouts.Rule) bool {
		return r.Forbid.Has(route) && (r.ForbidModes == nil || slices.Contains(r.ForbidModes, mode))
	})
}

func (il *Interlocking) moveBridges() {
	for _, b := range il.layout.Bridges {
		il.Out.OpenBridges[b.ID] = il.Holds(b.Open)
	}
}
