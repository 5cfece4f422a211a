package prove_test

import (
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"tco/cmd/tco/internal/explore"
	"tco/cmd/tco/internal/prove"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
)

func bench(t *testing.T, name string) explore.Bench {
	t.Helper()
	l, err := layouts.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return explore.Bench{Layout: l, Name: name, Phrases: wording.For(layouts.English)}
}

func TestTheSmallestPostIsProved(t *testing.T) {
	sweep.Only(t)
	b := bench(t, "zevenbergen")
	proof := prove.Prove(b, prove.Options{Depth: prove.DefaultDepth})
	for _, f := range proof.Findings {
		t.Errorf("%s:\n%s", f.Slice, f.Script)
	}
	if proof.Slices[prove.Route] != len(b.Layout.Routes) || proof.Slices[prove.Line] == 0 || proof.Unused != nil {
		t.Errorf("the slices were %v, and no train took %v", proof.Slices, proof.Unused)
	}
	for _, kind := range []prove.Kind{prove.Vehicle, prove.Reversal, prove.Crank, prove.Crossing} {
		if proof.Slices[kind] == 0 {
			t.Errorf("there is no slice of the kind %s", kind)
		}
	}
	if proof.Idle != nil {
		t.Errorf("these never came to what they are for: %q", proof.Idle)
	}
}

// The smallest post has none of these.
func TestRoutesWithTrapPointsFlankPointsAndFoulingAreProved(t *testing.T) {
	for post, route := range map[string]string{"breda": "route 88→Nvb-RS", "dordrecht": "route 16→2a", "roosendaal": "vehicle 68→5b"} {
		proof := prove.Prove(bench(t, post), prove.Options{Depth: prove.DefaultDepth, Only: route})
		if proof.States == 0 || proof.Findings != nil || proof.Idle != nil || proof.Unused != nil {
			t.Errorf("%s, %s: %+v", post, route, proof)
		}
	}
}

func TestASliceThatNeverComesToItsAimIsListed(t *testing.T) {
	b := bench(t, "zevenbergen")
	b.Layout.Rules = append(b.Layout.Rules, &layouts.Rule{
		ID: len(b.Layout.Rules), When: layouts.AllOf{}, Hold: []*layouts.Signal{signal(b.Layout, "511")},
	})
	const only = "reversal 511→3"
	if idle := prove.Prove(b, prove.Options{Depth: 1, Only: only}).Idle; !slices.Equal(idle, []string{only}) {
		t.Errorf("with its signal held at stop, the idle slices are %q", idle)
	}
}

func TestTheNumberOfCoresDoesNotChangeAProof(t *testing.T) {
	b, options := bench(t, "zevenbergen"), prove.Options{Depth: 1, Only: "route 51"}
	several := prove.Prove(b, options)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if one := prove.Prove(b, options); one.States == 0 || !reflect.DeepEqual(one, several) {
		t.Errorf("one core gives %+v, and several %+v", one, several)
	}
}

func TestPlayingStatesAgainDoesNotChangeAProof(t *testing.T) {
	b, options := bench(t, "zevenbergen"), prove.Options{Depth: prove.DefaultDepth, Only: "511→3"}
	whole := prove.Prove(b, options)
	defer prove.KeepNothingWhole()()
	if played := prove.Prove(b, options); played.States == 0 || !reflect.DeepEqual(played, whole) {
		t.Errorf("played again they give %+v, and kept whole %+v", played, whole)
	}
}

func signal(l *layouts.Layout, name string) *layouts.Signal {
	s, _ := l.Signals.Find(name)
	return s
}

// dropRules disarms the rules whose reason has some words in it.
func dropRules(words string) func(*layouts.Layout) {
	return func(l *layouts.Layout) {
		for _, r := range l.Rules {
			if strings.Contains(r.Why.In(layouts.English), words) {
				r.Bar, r.Hold = nil, nil
			}
		}
	}
}

func TestEachSabotageIsFound(t *testing.T) {
	for _, c := range []struct {
		name, layout, only string
		sabotage           func(*layouts.Layout)
		what, needs        string
	}{
		{"points are released ahead of the train", "zevenbergen", "route 511→3", func(l *layouts.Layout) {
			for _, r := range signal(l, "511").Routes {
				r.Points[len(r.Points)-1].Until = 0
			}
		}, "freed while a train", "train 1"},
		{"a route does not prove its track, which only a second train shows", "zevenbergen", "route 511→2", func(l *layouts.Layout) {
			for _, r := range signal(l, "511").Routes {
				r.Block.Sections = r.Sections
			}
		}, "shows proceed onto", "train 1"},
		{"flank points are released ahead of the train", "dordrecht", "route 16→2a", func(l *layouts.Layout) {
			for _, r := range signal(l, "16").Routes {
				for i, need := range r.Points {
					if need.Points.Name == "11" {
						r.Points[i].Until = 0
					}
				}
			}
		}, "Points 11 are freed while a train", "train 1"},
		{"only the first section that can foul a route is proved", "roosendaal", "vehicle 68→5b", func(l *layouts.Layout) {
			for _, r := range signal(l, "68").Routes {
				r.Block.Fouling = r.Block.Fouling[:min(len(r.Block.Fouling), 1)]
			}
		}, "stands foul", "occupy points 105"},
		{"a crossing hears of trains too late", "zevenbergen", "crossing aob 7.5", func(l *layouts.Layout) {
			c, _ := l.Crossings.Find("aob 7.5")
			c.Reach = 1
		}, "not closed in time", "train 1"},
		{
			"a grendel is free in a power failure", "dordrecht", "grendel 87, 16→7", dropRules("the power has failed"),
			"Points 87 can be moved", "fault power",
		},
		{"a release can never be returned", "dordrecht", "Uitstoten, 24→", func(l *layouts.Layout) {
			for _, r := range l.Rules {
				if slices.ContainsFunc(r.Bar, func(p layouts.ControlPosition) bool {
					return p.Control.Name == "kast wissel 41" && p.Position == layouts.Off
				}) {
					r.When = layouts.AllOf{}
				}
			}
		}, "Normal working cannot be restored", `switch "kast wissel 41" on`},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := bench(t, c.layout)
			c.sabotage(b.Layout)
			findings := prove.Prove(b, prove.Options{Depth: prove.DefaultDepth, Only: c.only}).Findings
			if len(findings) != 1 || !strings.Contains(findings[0].What, c.what) || !strings.Contains(findings[0].Script, c.needs) {
				t.Errorf("found %+v", findings)
			}
		})
	}
}
