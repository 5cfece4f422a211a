package interlocking_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/source"
)

// Switch X starts the chatter. Signal 4 stays at stop, P1 is automatic and 2v is distant.
const chatterPost = `
format = 1
name = "chatter"

[[rail]]
row = 2
items = [
  { km = 0.0, col = 0, edge = "West" },
  { km = 0.2, col = 10, track = "W", block = "double-single", normal = "right" },
  { km = 0.5, col = 20, signal = "P1", faces = "right" },
  { km = 1.0, col = 30, signal = "2v", faces = "right", kind = "distant" },
  { km = 2.0, col = 40, signal = "2", faces = "right" },
  { km = 2.1, col = 50, signal = "4", faces = "left" },
  { km = 2.5, col = 60, track = "1" },
  { km = 3.0, col = 70, edge = "East" },
]

[[switch]]
name = "X"
at = [0, 0]

[[relay]]
name = "calm"
when = "switch X on"
`

func chatterLogic(t *testing.T, circuit string) (*layouts.Layout, *interlocking.Interlocking, *interlocking.Log) {
	t.Helper()
	l, err := layouts.Parse([]source.File{{Name: "chatter.toml", Text: chatterPost + circuit}})
	if err != nil {
		t.Fatal(err)
	}
	log := &interlocking.Log{}
	return l, interlocking.New(l, l.Styles[0], layouts.Day, log), log
}

func eventNames(log *interlocking.Log) (names []string) {
	for _, e := range log.Take() {
		names = append(names, string(e.Kind)+" "+e.Subject.Name)
	}
	return names
}

func TestChatterPutsSignalsToStop(t *testing.T) {
	for _, c := range []struct{ name, circuit, culprit string }{
		{"a relay", "[[relay]]\nname = 'buzz'\nwhen = 'switch X on and not relay buzz'", "buzz"},
		{"a rule", "[[rule]]\nwhen = 'switch X on and signal 2 proceed'\nhold = 2\nwhy = 'it is clear'", "chatter.toml:"},
	} {
		t.Run(c.name, func(t *testing.T) {
			l, il, log := chatterLogic(t, c.circuit)
			entry, _ := l.Signals.Find("2")
			il.PressChoice(interlocking.Choice(layouts.NORM))
			il.PressSignal(entry)
			il.PressTrack(entry.Routes[0].To)
			log.Take()

			il.Work(l.Controls[0], layouts.On)
			il.Advance(layouts.Day + layouts.Second)
			if !strings.HasPrefix(il.Chatters(), c.culprit) || il.WhySignal(entry).Cause != interlocking.Chattering {
				t.Errorf("the culprit is %q, and the reason %v", il.Chatters(), il.WhySignal(entry))
			}
			if got, want := eventNames(log), []string{"relays-chatter " + il.Chatters(), "signal-changed 2"}; !slices.Equal(got, want) {
				t.Errorf("the events are %q, want %q", got, want)
			}
			for name, want := range map[string]interlocking.Beam{"P1": interlocking.Red, "2v": interlocking.Yellow, "2": interlocking.Red} {
				if s, _ := l.Signals.Find(name); il.Out.Aspects[s.ID].Beam != want {
					t.Errorf("signal %s shows %v", name, il.Out.Aspects[s.ID])
				}
			}

			il.Work(l.Controls[0], layouts.Off)
			if il.Chatters() != "" || !il.Out.Aspects[entry.ID].Passable() {
				t.Errorf("at rest again, signal 2 shows %v", il.Out.Aspects[entry.ID])
			}
		})
	}
}

func TestChatterFromTheStartIsReported(t *testing.T) {
	_, _, log := chatterLogic(t, "[[relay]]\nname = 'buzz'\nwhen = 'not relay buzz'")
	if got := eventNames(log); !slices.Equal(got, []string{"relays-chatter buzz"}) {
		t.Errorf("the events are %q", got)
	}
}

func TestChatterStopsTheLastSignalToo(t *testing.T) {
	l, il, _ := chatterLogic(t, `
[[rail]]
row = 6
items = [
  { km = 0.0, col = 0, edge = "West" },
  { km = 0.2, col = 10, track = "V", block = "double", normal = "right" },
  { km = 0.5, col = 20, signal = "P9", faces = "right" },
  { km = 3.0, col = 70, edge = "East" },
]

[[relay]]
name = "buzz"
when = "switch X on and not relay buzz"`)
	last := l.Signals.All[len(l.Signals.All)-1]
	before := il.Out.Aspects[last.ID]
	il.Work(l.Controls[0], layouts.On)
	if after := il.Out.Aspects[last.ID]; !before.Passable() || after.Passable() {
		t.Errorf("signal %s showed %v, and shows %v", last.Name, before, after)
	}
}

func TestChatterReportsEachSignalThatItFoundClear(t *testing.T) {
	const rail = `
[[rail]]
row = %d
items = [
  { km = 0.0, col = 0, edge = "West" },
  { km = 0.2, col = 10, track = "V%[1]d" },
  { km = 2.0, col = 40, signal = "%[1]d", faces = "right" },
  { km = 2.1, col = 50, signal = "1%[1]d", faces = "left" },
  { km = 2.5, col = 60, track = "%[1]d" },
  { km = 3.0, col = 70, buffer = true },
]
`
	// The rule puts both signals to stop before the chatter is noticed.
	l, il, log := chatterLogic(t, fmt.Sprintf(rail, 6)+fmt.Sprintf(rail, 9)+`
[[relay]]
name = "buzz"
when = "switch X on and not relay buzz"

[[rule]]
when = "switch X on"
hold = [6, 9]
why = "X is on"`)
	for _, name := range []string{"6", "9"} {
		s, _ := l.Signals.Find(name)
		il.PressChoice(interlocking.Choice(layouts.NORM))
		il.PressSignal(s)
		il.PressTrack(s.Routes[0].To)
	}
	log.Take()
	il.Work(l.Controls[0], layouts.On)
	if got, want := eventNames(log), []string{"relays-chatter buzz", "signal-changed 6", "signal-changed 9"}; !slices.Equal(got, want) {
		t.Errorf("the events are %q, want %q", got, want)
	}
}
