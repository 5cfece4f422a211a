package seat

import (
	"iter"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/changes"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Panel tells what its lamps and knobs show, and what follows from those and from the post's rules.
// It keeps the relays to itself: what no lamp shows, it answers as a healthy railway would.
type Panel struct {
	Layout *layouts.Layout
	Style  layouts.Style
	// Zones lists what the occupation lamps stand for.
	Zones []*Zone

	logic *interlocking.Interlocking
	dead  Bulbs
	// provesLamps is true for the rules that hang on a signal's bulbs, which the panel does not show.
	provesLamps []bool
	// linkMissed is true for the stations whose transmission has been seen to have failed.
	linkMissed []bool
	// post is the station that the panel itself draws its power from, or nil.
	post *layouts.Station
	// hasHandsOff is true if any rule can want the panel left alone.
	hasHandsOff bool
}

// Bulbs lists the lamps of a panel that stay dark when they are fed.
type Bulbs func() []*layouts.Lamp

// NewPanel returns the panel of some logic.
func NewPanel(l *layouts.Layout, style layouts.Style, logic *interlocking.Interlocking, dead Bulbs) *Panel {
	p := &Panel{Layout: l, Style: style, Zones: zonesOf(l, style), logic: logic, dead: dead, linkMissed: make([]bool, len(l.Stations.All))}
	p.post = l.Post()
	for _, r := range l.Rules {
		p.hasHandsOff = p.hasHandsOff || r.HandsOff
		p.provesLamps = append(p.provesLamps, r.Hold != nil && InputsOf(r.When).Bulbs != nil)
	}
	return p
}

// InputsOf returns what a condition hangs on.
func InputsOf(c layouts.Condition) (in circuit.Inputs) {
	in.Trace(c)
	return in
}

// Revision stays the same for as long as nothing on the panel can have changed.
func (p *Panel) Revision() int { return p.logic.Revision() }

// Holds evaluates a condition by which the layout tells its dispatcher what to do.
func (p *Panel) Holds(c layouts.Condition) bool { return p.logic.Holds(c) }

// Calls is Holds for the condition of a duty.
func (p *Panel) Calls(d *layouts.Duty) bool { return p.logic.Calls(d) }

// CallsRevision stays the same for as long as Calls does.
func (p *Panel) CallsRevision() int { return p.logic.CallsRevision() }

// In the methods on stations, nil is the open line.

// Linked reports whether the panel is taken to show a station at all.
func (p *Panel) Linked(s *layouts.Station) bool {
	return s == nil || !p.lacksLink(s) && (p.post == nil || p.logic.In.Supplies[p.post.ID].Live)
}

// Cut reports whether the panel has power, and yet no transmission to a station.
func (p *Panel) Cut(s *layouts.Station) bool {
	return p.lacksLink(s) && !p.Station(p.post, layouts.Dead)
}

// lacksLink is known at once of a station that is worked from the panel, and of another when a lamp of it is first missed.
func (p *Panel) lacksLink(s *layouts.Station) bool {
	if p.logic.In.Supplies[s.ID].Linked {
		p.linkMissed[s.ID] = false
		return false
	}
	return p.missesLink(s)
}

func (p *Panel) missesLink(s *layouts.Station) bool {
	worked := func(signal *layouts.Signal) bool { return signal.Station == s && signal.Kind == layouts.Controlled }
	missed := func(lamp *layouts.Lamp) bool {
		holds := slices.ContainsFunc(lamp.Cases, func(c layouts.LampCase) bool { return p.logic.Holds(c.When) })
		return lamp.Station == s && !lamp.Outside && lamp.On(p.Style) && (holds || lamp.Cases == nil && p.logic.Occupied(shownBy(lamp)...))
	}
	p.linkMissed[s.ID] = p.linkMissed[s.ID] || slices.ContainsFunc(p.Layout.Signals.All, worked) || slices.ContainsFunc(p.Layout.Lamps, missed)
	return p.linkMissed[s.ID]
}

// Station reports whether a station is seen, or heard, to be in a state.
func (p *Panel) Station(s *layouts.Station, state layouts.StationState) bool {
	return s != nil && (s.Post || state == layouts.Alarmed || p.Linked(s)) && p.logic.Holds(layouts.Supplied{Station: s, State: state})
}

// Trusted reports whether a station's lamps can be believed.
func (p *Panel) Trusted(s *layouts.Station) bool {
	return s == nil || p.Linked(s) && p.logic.In.Supplies[s.ID].Live
}

// InService reports whether its routes can be set as well.
func (p *Panel) InService(s *layouts.Station) bool {
	return p.Trusted(s) && !p.Station(s, layouts.Restored)
}

// AllSupplied reports whether every station shows, with its power and its transmission in order.
func (p *Panel) AllSupplied() bool {
	for _, supply := range p.logic.In.Supplies {
		if !supply.Live || !supply.Linked || supply.Alarm {
			return false
		}
	}
	clear(p.linkMissed)
	return true
}

// Standing returns the route that stands from a signal, or nil.
func (p *Panel) Standing(s *layouts.Signal) *layouts.Route {
	if route := p.logic.Standing(s); route != nil && p.Linked(s.Station) {
		return route
	}
	return nil
}

// Locks lists the routes that are set or held, in the stations that the panel shows.
func (p *Panel) Locks() []interlocking.Lock { return p.AppendLocks(nil) }

// AppendLocks adds those to a list.
func (p *Panel) AppendLocks(locks []interlocking.Lock) []interlocking.Lock {
	allShown := p.AllSupplied()
	for lock := range p.logic.EachLock {
		if allShown || p.Linked(lock.Route.From.Station) {
			locks = append(locks, lock)
		}
	}
	return locks
}

// Shows reports whether a signal of the panel lets a train pass.
func (p *Panel) Shows(s *layouts.Signal) bool {
	return s.Kind == layouts.Controlled && p.Linked(s.Station) && p.logic.Out.Aspects[s.ID].Passable()
}

// Timing reports whether a signal waits for a crossing's delay, or for the call that STOP has announced.
func (p *Panel) Timing(s *layouts.Signal) bool {
	cause := p.logic.WhySignal(s).Cause
	return cause == interlocking.Delayed || cause == interlocking.AwaitsCall || cause == interlocking.AwaitsTrain
}

// RuleHolding returns a rule of the post that keeps a signal at stop now, or nil.
func (p *Panel) RuleHolding(s *layouts.Signal) *layouts.Rule {
	for _, r := range p.Layout.Rules {
		if !p.provesLamps[r.ID] && slices.Contains(r.Hold, s) && p.logic.Holds(r.When) {
			return r
		}
	}
	return nil
}

// Check returns the route that a request would get, or why it would be refused. What no lamp shows is only found by trying.
func (p *Panel) Check(q interlocking.Request) (*layouts.Route, interlocking.Reason) {
	route, why := p.logic.Check(q)
	switch paths := layouts.RoutesBetween(q.From, q.To); {
	case !p.Linked(q.From.Station):
		return nil, interlocking.Reason{Cause: interlocking.NoTransmission, Obstacle: interlocking.StationRef(q.From.Station)}
	case len(paths) > 0 && p.unseen(why):
		return paths[0], interlocking.Reason{}
	}
	return route, why
}

func (p *Panel) unseen(why interlocking.Reason) bool {
	if why.Cause != interlocking.PointsCovered {
		return why.Cause == interlocking.LineStuck || why.Cause == interlocking.PointsAstray
	}
	points, _ := p.Layout.Points.Find(why.Obstacle.Name)
	return !slices.ContainsFunc(points.Turnouts, func(t *layouts.Turnout) bool {
		return t.Section().Lamp != nil && p.logic.Occupied(t.Section())
	})
}

// Forbids returns the rule of the post that refuses a route even on sight.
func (p *Panel) Forbids(r *layouts.Route) interlocking.Reason { return p.logic.Forbids(r, layouts.BS) }

// HandsOff reports whether the rules want the panel left alone.
func (p *Panel) HandsOff() bool { return p.hasHandsOff && p.logic.HandsOff().Given() }

// Sent returns where the panel has sent points. It is NoLie for those that it does not work.
func (p *Panel) Sent(points *layouts.Points) layouts.Lie {
	if points.Working != layouts.Central || !p.Linked(points.Station) {
		return layouts.NoLie
	}
	return p.logic.Out.Points[points.ID]
}

// Detected returns the lie that the lamps of points show, or NoLie.
func (p *Panel) Detected(points *layouts.Points) layouts.Lie {
	if points.Working != layouts.Central {
		return layouts.NoLie
	}
	return p.logic.Indicated(points)
}

// Flashing yields the points whose lamp does so, in the stations that are in service.
func (p *Panel) Flashing() iter.Seq[*layouts.Points] {
	return func(yield func(*layouts.Points) bool) {
		for id := range changes.Between(p.logic.In.Points, p.logic.Out.Points) {
			points := p.Layout.Points.All[id]
			if points.Working == layouts.Central && p.InService(points.Station) && !yield(points) {
				return
			}
		}
	}
}

// NoteArrivals keeps a list of the lies in which the panel's points were last seen to have arrived. Its other entries mean nothing.
func (p *Panel) NoteArrivals(lies []layouts.Lie) {
	for id := range changes.Between(lies, p.logic.In.Points) {
		points := p.Layout.Points.All[id]
		if lie := p.Detected(points); points.Working != layouts.Central || lie != layouts.NoLie && lie == p.Sent(points) {
			lies[id] = p.logic.In.Points[id]
		}
	}
}

// Secured reports whether points that others work are bolted, or locked in their frame, in a lie. Those others vouch for that.
func (p *Panel) Secured(need layouts.Setting) bool {
	return p.logic.Locked(need.Points) && p.logic.Out.Points[need.Points.ID] == need.Lie
}

// Locked reports whether anything holds points.
func (p *Panel) Locked(points *layouts.Points) bool { return p.logic.Locked(points) }

// Key returns how a wisselsleutel stands.
func (p *Panel) Key(points *layouts.Points) layouts.Lie { return p.logic.Key(points) }

// Position returns how a control stands.
func (p *Panel) Position(c *layouts.Control) layouts.Position { return p.logic.Position(c) }

// Barred reports whether the post's rules keep a control from a position.
func (p *Panel) Barred(move layouts.ControlPosition) bool {
	why := p.logic.Barred(move)
	return why.Given() && why.Cause != interlocking.LineStuck
}

// Reminders lists the controls that have one.
func (p *Panel) Reminders() []interlocking.Ref { return p.logic.Reminders() }

// Choosing reports whether a route has been begun, and waits for its next button.
func (p *Panel) Choosing() bool { return p.logic.Selection().Choice != "" }

// Direction returns the way that a line is set.
func (p *Panel) Direction(line *layouts.Track) layouts.Direction { return p.logic.Direction(line) }

// Opposed returns that a line is set, or even in use, against a direction.
func (p *Panel) Opposed(line *layouts.Track, d layouts.Direction) interlocking.Reason {
	return p.logic.Opposed(line, d)
}

// Sounding reports whether an announcement's buzzer is heard.
func (p *Panel) Sounding(a *layouts.Announcement) bool { return p.logic.Sounding(a) }

// Missed lists the lamps that stay dark, although the rest of the panel says that they should burn.
func (p *Panel) Missed() (lamps []*layouts.Lamp) {
	for _, lamp := range p.dead() {
		if !lamp.Outside && lamp.On(p.Style) && p.logic.Light(lamp) != (layouts.Light{}) {
			lamps = append(lamps, lamp)
		}
	}
	return lamps
}

// Burns is LAMPENBEPROEVING for a lamp that has been missed.
func (p *Panel) Burns(lamp *layouts.Lamp) bool { return !slices.Contains(p.dead(), lamp) }
