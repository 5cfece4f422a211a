package blame_test

import (
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/blame"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

// clerk keeps a ledger of his own, which can be asked about an accident that has not happened.
type clerk struct {
	session *script.Session
	ledger  *blame.Ledger
}

func (c clerk) Acted(script.Statement, interlocking.Reason) { c.Ticked() }

func (c clerk) Happened(e interlocking.Event) { c.ledger.Happened(e) }

func (c clerk) Ticked() { c.ledger.Look(c.session.Sim.Now()) }

// trial is a script on a made-up layout, and the accident that train 1 then has.
type trial struct {
	lines  string
	kind   interlocking.EventKind
	object interlocking.Ref
}

func (tr trial) causes(t *testing.T, layout string) blame.Chain {
	t.Helper()
	s := &script.Session{Phrases: wording.For(layouts.English)}
	if err := s.Exec("layout ../../script/testdata/general/layouts/" + layout + ".toml"); err != nil {
		t.Fatal(err)
	}
	c := clerk{s, blame.New(s.Sim.Layout, s.Sim.Logic, s.Sim.Field)}
	s.Watchers = []script.Watcher{c}
	for line := range strings.SplitSeq(tr.lines, "; ") {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	if s.Sim.Journey("1").Train.Gone() {
		t.Fatal("the train has left")
	}
	return c.ledger.Explain(interlocking.Event{At: s.Sim.Now(), Kind: tr.kind, Subject: field.TrainID("1").Ref(), Object: tr.object})
}

func derails(points, lines string) trial {
	return trial{lines, field.Derailed, interlocking.Ref{Kind: interlocking.APoints, Name: points}}
}

func overruns(signal, lines string) trial {
	return trial{lines, field.PassedAtStop, interlocking.Ref{Kind: interlocking.ASignal, Name: signal}}
}

func findsOpen(crossing, lines string) trial {
	return trial{lines, field.OpenCrossing, interlocking.Ref{Kind: interlocking.ACrossing, Name: crossing}}
}

func collides(lines string) trial { return trial{lines, field.Collided, field.TrainID("2").Ref()} }

func fallsIn(lines string) trial {
	return trial{lines, field.OpenBridge, interlocking.Label("the bridge")}
}

func past(signal string) string {
	return "wait until train 1 head past signal " + signal + " within 5m"
}

// TestEachExcuseHasItsLimit follows the list in docs/monitor.md. One accident has a cause, and one just beyond that has none.
func TestEachExcuseHasItsLimit(t *testing.T) {
	const (
		drops    = "fault before 8 km 2.02 occupied"
		entering = "train 1 toward P1 speed 30; "
		mended   = entering + `fault crossing "ahob 2.0"; wait 1m; repair all; `
		cutIn    = "train 1 toward P1; route NORM 2 track 1; train 2 before 2; "
		siding   = "switch BOLT on; throw 33 -; wait 4s; switch CLEAR on; train 1 before 1B; wait 45s"
	)
	var (
		signalled = "route NORM 2 track 1; train 1 before 2; " + past("2")
		onSight   = "route BS 2 track 1; train 1 before 2; " + past("2")
		ordered   = "train 1 before 2; order 1 STS; " + past("2")
		turned    = signalled + "; wait 3m; reverse 1"
		shunts    = "switch WHITE on; train 1 before 2; " + past("2")
		second    = "train 2 before 12; "
		onLine    = "switch CLEAR on; train 1 before 1B; "
		through   = "route NORM 8 track E; route NORM 2 track 1; "
	)
	for _, c := range []struct {
		name, layout   string
		within, beyond trial
	}{
		{"a placing", "fork", derails("1", "train 1 before 2"), derails("1", signalled)},
		{"an order", "fork", derails("3", ordered), derails("3", "route NORM 8 track E; "+ordered+"; "+past("8"))},
		{"a reversal", "fork", derails("1", turned), derails("1", turned+"; route NORM 4 track W; "+past("4"))},
		{"cutting in", "fork", collides(cutIn + "wait until train 2 head past signal 2 within 1m"),
			collides(cutIn + "wait until train 2 tail past signal 2 within 1m")},
		{"shunting", "fork", collides(second + shunts), collides("route BS 12 track 1; " + second + shunts)},
		{"another post's signal", "paths", derails("31", siding), findsOpen("aki 1.0", siding)},
		{"a power failure", "fork", derails("1", signalled+"; fault power"), derails("1", signalled+"; fault power battery 10m")},
		{"a power failure that is over", "fork", derails("1", signalled+"; fault power; repair all; press FREE"),
			derails("1", "fault power; repair all; press FREE; "+signalled)},
		{"a cancelling unseen", "fork", derails("1", drops+"; "+onSight+"; cancel 2"), derails("1", onSight+"; "+drops+"; cancel 2")},
		{"a false occupancy without a cancelling", "fork", derails("1", drops+"; "+onSight+"; cancel 2"), derails("1", drops+"; "+onSight)},
		{"the crank", "fork", derails("1", signalled+"; crank 1 +; crank 1 out"),
			derails("1", "crank 1 +; crank 1 out; "+signalled+"; fault points 1 stuck")},
		{"points on the spot", "paths", derails("33", onLine+past("1B")+"; switch BOLT on"), derails("33", onLine+past("1B"))},
		{"a dead lamp", "fork", overruns("2", entering+"route NORM 2 track 1; fault signal 2 lamp yellow"),
			overruns("2", entering+"route NORM 2 track 1; fault signal 2 lamp green")},
		{"a signal taken back", "fork", overruns("8", through+"train 1 before P1; "+past("2")+"; cancel 8"),
			overruns("8", through+"cancel 8; train 1 before P1; "+past("2"))},
		{"a signal that a fault drops", "paths", overruns("1B", onLine+"fault track L km 2.0 occupied"),
			overruns("1B", onLine+"fault track E occupied; switch BOLT on")},
		{"a signal without power", "lists", overruns("2", "route NORM 2 track L; train 1 on track 1 right; fault power"),
			overruns("2", "route NORM 2 track L; train 1 on track 1 right; fault power battery 10m; switch HOLD on")},
		{"no warning", "fork", overruns("2", "occupy track 1; train 1 before 2"), overruns("2", "train 1 before 2")},
		{"a dead crossing", "crossings", findsOpen("ahob 2.0", mended+"wait 40s"), findsOpen("ahob 2.0", mended+"wait 40.1s")},
		{"a train from nowhere", "crossings", findsOpen("ahob 2.0", entering+"wait 39s"), findsOpen("ahob 2.0", entering+"wait 41s")},
		{"an overriding button", "bridge", fallsIn(entering + "switch OPEN on; wait 5m"), fallsIn(entering + "switch OPEN on; wait 5m0.1s")},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.within.causes(t, c.layout) == nil {
				t.Error("within the excuse there is no cause")
			}
			if causes := c.beyond.causes(t, c.layout); causes != nil {
				t.Errorf("beyond it the causes are %v", causes)
			}
		})
	}
}
