package interlocking_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

var oracleRuns = flag.Int("oracle-runs", 2, "how many runs of each post are held against the full evaluation")

// meddling returns a command, such as a user who does anything at all might give.
func meddling(l *layouts.Layout, dice *rand.Rand) string {
	pick := func(words ...string) string { return words[dice.IntN(len(words))] }
	route, points, control := l.Routes[dice.IntN(len(l.Routes))], l.Points.All[dice.IntN(len(l.Points.All))], l.Controls[dice.IntN(len(l.Controls))]
	signal, train := source.Quote(route.From.Name), dice.IntN(4)+1
	return pick(
		fmt.Sprintf("route %s %s track %s %s", pick("NORM", "BS", "AUT"), signal, source.Quote(route.To.Name), pick("", "", "STOP", "DOOR")),
		fmt.Sprintf("route NORM %s track %s", signal, source.Quote(route.To.Name)),
		"cancel "+signal,
		"key "+source.Quote(points.Name)+pick(" +", " -", " free", " free", " free"),
		script.MoveText(layouts.ControlPosition{Control: control, Position: layouts.Position(dice.IntN(2))}),
		fmt.Sprintf("train %d before %s", train, signal),
		fmt.Sprintf(pick("order %d STS", "order %d STS", "reverse %d", "remove %d"), train),
		pick("fault random", "repair all", "repair all", "answer", "answer", "answer"),
	)
}

func TestEvaluatingWhatChangesGivesWhatEvaluatingEverythingDoes(t *testing.T) {
	for _, post := range append(sweep.Or(layouts.BuiltIn(), "lage-zwaluwe", "dordrecht"), "../layouts/testdata/apparatus.toml") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			for seed := range *oracleRuns {
				compareWithOracle(t, post, seed)
			}
		})
	}
}

func compareWithOracle(t *testing.T, post string, seed int) {
	english, _ := wording.Both()
	usual, oracle := &script.Session{Phrases: english}, &script.Session{Phrases: english}
	done := 0
	both := func(line string) {
		a, b := usual.Exec(line), oracle.Exec(line)
		if a == nil {
			done++
		}
		if fmt.Sprint(a) != fmt.Sprint(b) {
			t.Fatalf("seed %d, %s: %v, but in full %v", seed, line, a, b)
		}
		x, y := usual.Sim, oracle.Sim
		if x.Digest() != y.Digest() || !bytes.Equal(x.AppendState(nil), y.AppendState(nil)) || !reflect.DeepEqual(x.Logic.Out, y.Logic.Out) {
			t.Fatalf("seed %d, at %s after %s: the two differ", seed, x.Now().Clock(), line)
		}
	}
	both("layout " + post)
	oracle.Sim.Logic.NeverSleep()
	for _, line := range []string{fmt.Sprint("seed ", seed), "staff auto", "timetable", []string{"dispatcher auto", "dispatcher expert"}[seed%2]} {
		both(line)
	}
	dice := rand.New(rand.NewPCG(uint64(seed), 0))
	for range 400 {
		both(meddling(usual.Sim.Layout, dice))
		both(fmt.Sprintf("wait %ds", 1+dice.IntN(12)))
	}
	if done < 450 {
		t.Errorf("seed %d: only %d commands were taken", seed, done)
	}
}

const twoCrossings = `
format = 1
name = "two-crossings"

[[rail]]
row = 2
items = [
  { km = 0.0, col = 0, edge = "West" },
  { km = 0.2, col = 10, track = "W", block = "double", normal = "right" },
  { km = 0.5, col = 20, signal = "P1", faces = "right" },
  { km = 3.0, col = 30, crossing = "aki 3.0" },
  { km = 4.0, col = 40, crossing = "aki 4.0" },
  { km = 5.0, col = 50, edge = "East" },
]

[[relay]]
name = "working"
when = "crossing 'aki 4.0' working"
`

// A fault that comes by itself wakes everything. These come together with a track circuit that the relay does not read.
func TestCrossingFaultIsNoticedWhileATrainMoves(t *testing.T) {
	l, err := layouts.Parse([]source.File{{Name: "two-crossings.toml", Text: twoCrossings}})
	if err != nil {
		t.Fatal(err)
	}
	il := interlocking.New(l, l.Styles[0], layouts.Day, &interlocking.Log{})
	crossing, _ := l.Crossings.Find("aki 4.0")
	elsewhere := &il.In.Occupied[l.Signals.All[0].Approach().Section.ID]

	il.In.HeldDown[crossing.ID], *elsewhere = layouts.Day, true
	if il.Update(layouts.Day); !il.Holds(l.Relays[0]) {
		t.Error("the crossing is held down, but its relay is not up")
	}
	il.In.DeadCrossings[crossing.ID], *elsewhere = true, false
	if il.Update(layouts.Day); il.Holds(l.Relays[0]) {
		t.Error("the crossing is dead, but its relay is still up")
	}
}
