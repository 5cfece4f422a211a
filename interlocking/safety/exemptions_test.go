package safety_test

import (
	"slices"
	"testing"

	"tco/interlocking"
	"tco/interlocking/safety"
	"tco/layouts"
)

func freeAtOnce(r rig) { r.signal("2").Cancel.Time = 0 }

// TestEachExemptionHasItsLimit follows the list in docs/monitor.md. One script is within an exemption, and the other just beyond it.
func TestEachExemptionHasItsLimit(t *testing.T) {
	const (
		throats, paths = "layout " + madeUp + "throats.toml; ", "layout " + madeUp + "paths.toml; "
		worked, single = "layout " + madeUp + "worked.toml; ", "layout " + madeUp + "single.toml; "

		drops  = "fault before 8 km 2.02 occupied; "
		across = drops + "route BS 2 track 1; train 1 before 2; " +
			"wait until train 1 head past signal 2 within 1m; halt 1; cancel 2; wait 2m; expect route 2 idle"
		inThroat = fork +
			"route NORM 2 track 1; train 1 before 2 length 10 speed 20; wait until train 1 tail past km 2.05 within 1m; halt 1; wait 20s; "
		shunting = `switch "VRIJGAVE RANGEREN 1" on; switch "VRIJGAVE RANGEREN 1 zuid" on; `
	)
	for _, c := range []struct {
		name, within, beyond string
		sabotage             func(rig)
		want                 interlocking.EventKind
	}{
		{"on sight", "occupy track 3; route BS 262 track 3", "sabotage; route BS 262 track 3",
			func(r rig) { r.route("262", "3").Points = nil }, safety.OverFreePoints},
		{"a dark signal", "sabotage; fault signal 262 lamp yellow; occupy track 3; route NORM 262 track 3",
			"sabotage; fault signal 262 lamp green; occupy track 3; route NORM 262 track 3",
			func(r rig) { r.route("262", "3").Block.Sections = nil }, safety.OntoOccupied},
		{"a white signal", "sabotage; " + shunting + "occupy track 6", "sabotage; " + shunting + "route NORM 270 track 6",
			func(r rig) {
				for _, rule := range r.Rules {
					rule.Forbid, rule.Disable = nil, nil
				}
			}, safety.TowardsWhite},
		{"hand points", throats + "sabotage; throw 9 -; wait 4s; occupy track y; route NORM 30 track 5; expect signal 30 proceed",
			throats + "sabotage; occupy track 5; route NORM 30 track 5",
			func(r rig) { r.route("30", "5").Block.Sections = nil }, safety.OntoOccupied},
		{"another post's signal", worked + "sabotage; occupy track 4; switch CLEAR on; expect signal 3B proceed",
			worked + "sabotage; occupy track L km 2.0; switch CLEAR on",
			func(r rig) { r.signal("1B").Ahead.Sections = nil }, safety.OntoOccupied},
		{"a single line at rest", single + "expect signal P1 proceed and signal P2 proceed", single + "train 1 toward P1 speed 30; wait 5s; sabotage",
			func(r rig) { r.Sim.Logic.Out.Aspects[r.signal("P2").ID].Beam = interlocking.Yellow }, safety.IntoOtherMove},
		{"the layout's edge", paths + "route NORM 8 track E; expect signal 8 green", paths + "sabotage; route NORM 22 track 2",
			func(r rig) { r.route("22", "2").Block.Open = true }, safety.NoWarning},
		{"a fast branch", paths + "route NORM 22 track F DOOR; wait 4s; expect signal 22 green", paths + "sabotage; route NORM 22 track F DOOR",
			func(r rig) { r.points("11").Turnouts[0].Branch.Speed = 120 }, safety.TooFast},
		{"a short crossover", "layout roosendaal; sabotage; occupy points 177B; route NORM 172 track B; wait 30s; expect signal 172 proceed",
			"layout roosendaal; sabotage; occupy points 105 km 22.343; route NORM 68 track 5b; wait 30s",
			func(r rig) { r.route("172", "B").Block.Fouling, r.route("68", "5b").Block.Fouling = nil, nil }, safety.PastFouling},
		{"a power failure", fork + "route NORM 2 track 1; fault power; repair all; press FREE; expect points 1 free",
			fork + "sabotage; route NORM 2 track 1; fault power battery 10m; cancel 2",
			freeAtOnce, safety.FreedEarly},
		{"a drop with no train near", fork + "sabotage; route NORM 2 track 1; " + drops + "repair all; cancel 2; expect points 1 free",
			fork + "sabotage; occupy before 2; route NORM 2 track 1; " + drops + "repair all; cancel 2", freeAtOnce, safety.FreedEarly},
		{"a drop that reads like a train",
			fork + "sabotage; occupy before 2; route BS 2 track 1; fault points 1 occupied; " + drops + "repair all; cancel 2; expect points 1 free",
			fork + "sabotage; occupy before 2; route BS 2 track 1; fault before 8 km 2.2 occupied; " + drops + "repair all; cancel 2",
			freeAtOnce, safety.FreedEarly},
		{"a train that no circuit sees go in", fork + across, fork + "sabotage; " + across,
			func(r rig) { r.signal("2").Cancel.Time = 119 * layouts.Second }, safety.FreedEarly},
		{"a train that turns back", inThroat + "remove 1; sabotage; cancel 2; expect points 1 free", inThroat + "reverse 1; sabotage; cancel 2",
			func(r rig) { freeAtOnce(r); clear(r.Sim.Logic.In.Occupied) }, safety.FreedUnderVehicle},
		{"no track circuit", throats + "occupy track y; route NORM 30 track 5; train 1 before 30; wait 2m; expect route 30 idle",
			throats + "occupy before 30; route BS 30 track 5; occupy points 9 km 1.02; cancel 30; sabotage; wait 2m",
			func(r rig) { clear(r.Sim.Logic.In.Occupied) }, safety.FreedUnderVehicle},
		{"the crank", fork + "route NORM 2 track 1; crank 1 -; wait 41s; crank 1 out",
			fork + "route NORM 2 track 1; crank 1 +; crank 1 out; wait 1s; sabotage",
			func(r rig) { r.drive("1", layouts.Minus) }, safety.MovedAhead},
		{"a train without a signal", paths + "train 1 before 1B; order 1 STS; wait 20s; switch BOLT on",
			paths + "train 1 before 1B; switch CLEAR on; wait 20s; switch BOLT on",
			nil, safety.UnlockedAhead},
		{"a lock that reads occupied", fork + "route NORM 2 track 1; " + drops + "cancel 2; wait 3m; expect route 2 held",
			fork + "sabotage; route NORM 2 track 1; " + drops + "cancel 2; repair all; wait 3m",
			func(r rig) { r.signal("2").Cancel.Time = 10 * layouts.Minute }, safety.LockLeftBehind},
		{"a lock that is not this train's",
			fork + "sabotage; route NORM 2 track 1; " + strays + "route NORM 2 track 1; train 1 before 2; wait 2m; expect route 2 held",
			fork + "sabotage; route NORM 2 track 1; train 1 before 2; wait 2m",
			func(r rig) { r.route("2", "1").Entry = r.route("2", "2").Entry }, safety.LockLeftBehind},
	} {
		t.Run(c.name, func(t *testing.T) {
			if kinds := run(t, c.within, c.sabotage); kinds != nil {
				t.Errorf("within the exemption it finds %v", kinds)
			}
			if kinds := run(t, c.beyond, c.sabotage); !slices.Contains(kinds, c.want) {
				t.Errorf("beyond it finds %v, want %s", kinds, c.want)
			}
		})
	}
}

func TestAnIdleMonitorJudgesOnceItIsWoken(t *testing.T) {
	const lines = "sabotage; route NORM 262 track 3"
	var session rig
	if kinds := run(t, lines, func(r rig) { session, r.Monitor.Idle, r.route("262", "3").Points = r, true, nil }); kinds != nil {
		t.Errorf("while idle it finds %v", kinds)
	}
	session.Monitor.Idle = false
	if session.Step(); len(session.Monitor.Violations()) == 0 {
		t.Error("awake, it finds nothing")
	}
}
