package safety_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/safety"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// rig is a railway to sabotage: its route table, or the wires between logic and field.
type rig struct {
	*script.Session
	*layouts.Layout
}

func (r rig) signal(name string) *layouts.Signal {
	s, _ := r.Signals.Find(name)
	return s
}

func (r rig) route(from, to string) *layouts.Route {
	track, _ := r.Tracks.Find(to)
	return layouts.RoutesBetween(r.signal(from), track)[0]
}

func (r rig) points(name string) *layouts.Points {
	p, _ := r.Points.Find(name)
	return p
}

// forget takes a set of points off a route's list.
func (r rig) forget(from, to, points string) {
	route := r.route(from, to)
	route.Points = slices.DeleteFunc(route.Points, func(need layouts.RoutePoints) bool { return need.Points.Name == points })
}

// drive sends points off behind the back of the logic.
func (r rig) drive(name string, lie layouts.Lie) {
	r.Sim.Logic.Out.Points[r.points(name).ID] = lie
	r.Sim.Logic.Update(r.Sim.Now())
}

func isGrendel(c *layouts.Claim) bool { return c.Name == "grendel 285" }

const (
	madeUp = "../script/testdata/general/layouts/"
	fork   = "layout " + madeUp + "fork.toml; "
	// strays has something go past the fork's signal 2, and back.
	strays = "occupy before 8 km 2.02; vacate before 8 km 2.02; "
)

// derailment turns a key just before a train reaches the section of the points, which defeatLock lets them follow.
const derailment = "sabotage; route NORM 260 track 4; train 1 before 260; wait until train 1 head past km 15.660 within 2m; key 267 -; wait 1m"

func defeatLock(r rig) { r.route("260", "4").Points = nil }

func newSession() *script.Session { return &script.Session{Phrases: wording.For(layouts.English)} }

// run plays a script, with the sabotage at the line "sabotage", and returns the kinds of violation.
func run(t *testing.T, lines string, sabotage func(rig)) (kinds []interlocking.EventKind) {
	t.Helper()
	s := newSession()
	if !strings.HasPrefix(lines, "layout ") {
		lines = "layout lage-zwaluwe; " + lines
	}
	for line := range strings.SplitSeq(lines+"; wait 5s", "; ") {
		if line == "sabotage" {
			sabotage(rig{s, s.Sim.Layout})
		} else if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	for _, v := range s.Monitor.Violations() {
		kinds = append(kinds, v.Kind)
	}
	return kinds
}

func TestEachSabotageIsCaught(t *testing.T) {
	const runThrough = "sabotage; train 1 before 266; route NORM 266 track 4; wait 2m"
	for _, c := range []struct {
		name, script string
		sabotage     func(rig)
		want         interlocking.EventKind
	}{
		{"a route forgets to lock its points", "sabotage; route NORM 262 track 3",
			func(r rig) { r.route("262", "3").Points = nil }, safety.OverFreePoints},
		{"a route has trailing points the wrong way", "sabotage; route NORM 254 track e; wait 5s",
			func(r rig) { r.route("254", "e").Points[0].Lie = layouts.Plus }, safety.OverWrongPoints},
		{"detection sticks while the blades stay behind", "fault points 245 stuck; route NORM 254 track e; wait 5s; sabotage; press NORM; key 121 +",
			func(r rig) { r.Sim.Logic.In.Points[r.points("245").ID] = layouts.Minus }, safety.OverWrongPoints},
		{"a route does not prove its track clear", "sabotage; occupy track 3; route NORM 262 track 3",
			func(r rig) { r.route("262", "3").Block.Sections = nil }, safety.OntoOccupied},
		{"a block signal forgets a section", "sabotage; occupy before P616",
			func(r rig) { r.signal("P620").Ahead.Sections = r.signal("P620").Ahead.Sections[:1] }, safety.OntoOccupied},
		{"a track circuit does not see a vehicle", "occupy track 4; sabotage; route NORM 260 track 4",
			func(r rig) { clear(r.Sim.Logic.In.Occupied) }, safety.OntoOccupied},
		{"opposing routes onto one track", "route NORM 262 track 3; sabotage; try route NORM 322 track 3",
			func(r rig) { r.route("262", "3").To = r.route("262", "4").To; r.Sim.Logic.Update(r.Sim.Now()) }, safety.IntoOtherMove},
		{"a line has no direction lock", "train 1 toward 324; wait 10s; sabotage; try route NORM 306 324",
			func(r rig) { r.route("306", "Bd-LS").To.Normal, r.route("306", "Bd-LS").To.Block = 0, "" }, safety.IntoOtherMove},
		{"a signal does not follow the next", "sabotage; route NORM 262 track 3",
			func(r rig) { b := &r.route("262", "3").Block; b.Next, b.Open = nil, true }, safety.NoWarning},
		{"HERR frees at once", "sabotage; route NORM 262 track 3; cancel 262",
			func(r rig) { r.signal("262").Cancel.Time = 0 }, safety.FreedEarly},
		{"HERR looks at too short an approach", "occupy before 232 km 20.5; route NORM 232 track a; sabotage; cancel 232",
			func(r rig) { r.signal("232").Cancel.Approach = r.signal("232").Cancel.Approach[:1] }, safety.FreedEarly},
		{"points are released ahead of the train", runThrough,
			func(r rig) { r.route("266", "4").Points[3].Until = 0 }, safety.FreedEarly},
		{"a route never notices that its train has arrived", runThrough,
			func(r rig) { r.route("266", "4").Entry = r.route("266", "1").Entry }, safety.LockLeftBehind},
		{"a motor starts under a train", "occupy points 245; sabotage; key 245 -",
			func(r rig) { clear(r.Sim.Logic.In.Occupied) }, safety.MovedUnderTrain},
		{"a signal does not wait for its barriers", "sabotage; train 1 before 308; wait 1m; route NORM 308 322 DOOR; wait 30s",
			func(r rig) { r.route("308", "Bd-RS").Delays = nil }, safety.BarriersLate},
		{"a crossing's announcement path is too short", "sabotage; route NORM 324 track 4; train 1 toward 324; wait 5m",
			func(r rig) { c, _ := r.Crossings.Find("ahob 13.5"); c.Reach = 1 }, safety.BarriersLate},
		{"two trains overlap", "train 1 before 308; occupy track 3; sabotage",
			func(r rig) { r.Sim.Journey("1").Train.Length = 400 * layouts.Metre }, safety.Overlap},
		{"a motor starts beyond a clear signal", "route NORM 262 track 3; sabotage; wait 1s",
			func(r rig) { r.drive("265", layouts.Minus) }, safety.MovedAhead},
		{"a route forgets its turnout's speed", "sabotage; route NORM 262 track 4; route NORM 306 324",
			func(r rig) { r.route("262", "4").Turnout = 0 }, safety.TooFast},
		{"a short block is taken for a long one", "layout " + madeUp + "short-block.toml; sabotage",
			func(r rig) { r.signal("P3").Ahead.Length *= 10; r.Sim.Logic.Update(r.Sim.Now()) }, safety.NoRoomToBrake},
		{"a route does not prove the track beside its points",
			"layout " + madeUp + "throats.toml; sabotage; train 1 on track 2 right length 780; route NORM 2 track 1",
			func(r rig) { r.route("2", "1").Block.Fouling = nil }, safety.PastFouling},
		{"a shunting release lets routes in",
			`sabotage; switch "VRIJGAVE RANGEREN 1" on; switch "VRIJGAVE RANGEREN 1 zuid" on; try route NORM 270 track 6`,
			func(r rig) {
				for _, rule := range r.Rules {
					rule.Forbid, rule.Disable = nil, nil
				}
			}, safety.TowardsWhite},
		{"a bolt can be drawn ahead of a train", "sabotage; train 1 before 266; route NORM 266 track 1; wait 15s; " +
			`try switch "grendel 285" on; try switch "grendelstelknop 285" OM`,
			func(r rig) { r.Claims.All[slices.IndexFunc(r.Claims.All, isGrendel)].Terms = nil }, safety.UnlockedAhead},
		{"an open bridge does not hold its signal", "layout " + madeUp + "bridge.toml; sabotage; switch OPEN on",
			func(r rig) { r.Rules[0].Hold = nil }, safety.OverBridge},
		{"a route forgets its trap points", "layout breda; sabotage; key 85 -; wait 4s; try route NORM 88 track Nvb-RS",
			func(r rig) { r.forget("88", "Nvb-RS", "85") }, safety.OpenFlank},
		{"flank points follow a route, but it does not lock them", "layout dordrecht; sabotage; route NORM 16 track 2a; wait 30s",
			func(r rig) { r.forget("16", "2a", "11") }, safety.OpenFlank},
		{"trap points come free as the train enters",
			"layout breda; route NORM 88 track Nvb-RS; train 1 before 88; wait until train 1 head past signal 88 within 1m; sabotage; cancel 88",
			func(r rig) { r.forget("88", "Nvb-RS", "85") }, safety.FreedEarly},
		{"a route proves only the first section that can foul it",
			"layout roosendaal; sabotage; route NORM 68 track 5b; occupy points 105 km 22.343; wait 30s",
			func(r rig) { b := &r.route("68", "5b").Block; b.Fouling = b.Fouling[:1] }, safety.PastFouling},
		{"a cancelled route does not see a vehicle further on",
			fork + "route NORM 2 track 1; occupy before 8 km 2.2; " + strays + "cancel 2; sabotage; wait 2m",
			func(r rig) { clear(r.Sim.Logic.In.Occupied) }, safety.FreedUnderVehicle},
		{"a train derails on points that no route has locked", derailment, defeatLock, safety.NoCause},
	} {
		t.Run(c.name, func(t *testing.T) {
			if kinds := run(t, c.script, c.sabotage); !slices.Contains(kinds, c.want) {
				t.Errorf("found %v, want %s", kinds, c.want)
			}
			if kinds := run(t, c.script, func(rig) {}); kinds != nil {
				t.Errorf("without the sabotage it finds %v", kinds)
			}
		})
	}
}

func TestAWrongOrderIsNoViolation(t *testing.T) {
	if kinds := run(t, "train 1 before 308; wait 1m; order 1 STS; wait 2m; expect accident", nil); kinds != nil {
		t.Errorf("found %v", kinds)
	}
}

func TestARouteThatARemovedTrainLeftIsNotTheNextTrainsFault(t *testing.T) {
	const lines = "layout breda; train 1 toward 40 length 100 speed 60; wait 18s; route NORM 94 track g; wait 13m53.4s; remove 1; " +
		"train 15 toward P613 length 100 speed 140; route NORM 94 track f; wait 6m50s"
	if kinds := run(t, lines, nil); kinds != nil {
		t.Errorf("found %v", kinds)
	}
}

func TestAFaultElsewhereExcusesNothing(t *testing.T) {
	const faults = "fault points 315 stuck; fault track 7 occupied; fault signal 324 lamp red; fault power Willemsdorp; "
	if kinds := run(t, faults+derailment+"; expect train 1 wrecked", defeatLock); !slices.Contains(kinds, safety.NoCause) {
		t.Errorf("found %v, want %s", kinds, safety.NoCause)
	}
}

// lockBreaker sends points 267 off just before a train on route 260→4 reaches them.
type lockBreaker struct {
	session *script.Session
	near    *script.Condition
	derails bool
}

func (*lockBreaker) Acted(script.Statement, interlocking.Reason) {}

func (b *lockBreaker) Happened(e interlocking.Event) {
	b.derails = b.derails || e.Kind == field.Derailed
}

func (b *lockBreaker) Ticked() {
	if b.near == nil {
		near, _ := b.session.ParseCondition("train 1 head past km 15.660") // the text is well formed
		b.near = &near
	}
	if b.near.Holds(b.session) {
		rig{b.session, b.session.Sim.Layout}.drive("267", layouts.Minus)
	}
}

func TestADerailmentOnLockedPointsFailsAScript(t *testing.T) {
	file := source.File{Name: "run.tco", Text: "layout lage-zwaluwe\nroute NORM 260 track 4\ntrain 1 before 260\nwait 1m\n"}
	if err := newSession().Run(file); err != nil {
		t.Fatalf("with the lock in place: %v", err)
	}
	s := newSession()
	breaker := &lockBreaker{session: s}
	s.Watchers = []script.Watcher{breaker}
	err := s.Run(file)
	unexplained := slices.ContainsFunc(s.Monitor.Violations(), func(v interlocking.Event) bool { return v.Kind == safety.NoCause })
	if !breaker.derails || !unexplained || !script.IsFailure(err) {
		t.Errorf("derailed: %t; violations: %v; error: %v", breaker.derails, s.Monitor.Violations(), err)
	}
}

func TestAPowerFailureAtAnyMomentIsNoAccident(t *testing.T) {
	l, err := layouts.Load("lage-zwaluwe")
	if err != nil {
		t.Fatal(err)
	}
	incidents := 0
	for i := range 30 {
		// The moments span the timetable's hour, and do not keep step with its trains.
		wait := fmt.Sprintf("wait %ds", 600+127*i)
		s := newSession()
		s.Open(l, l.Styles[0])
		for _, line := range []string{"timetable", "dispatcher auto", wait, `fault power "Lage Zwaluwe"`, "wait 10m", "expect not accident"} {
			if err := s.Exec(line); err != nil {
				t.Errorf("after %s: %v", wait, err)
			}
		}
		if violations := s.Monitor.Violations(); len(violations) > 0 {
			t.Errorf("after %s: %v", wait, violations)
		}
		incidents += s.Sim.Totals().Incidents
	}
	if incidents == 0 {
		t.Error("no failure came in the face of a train")
	}
}
