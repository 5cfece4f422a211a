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
	b := bench(t, "zevenbergen")
	proof := prove.Prove(b, prove.Options{Depth: prove.DefaultDepth})
	for _, f := range proof.Findings {
		t.Errorf("%s:\n%s", f.Slice, f.Script)
	}
	if proof.Slices[prove.Route] != len(b.Layout.Routes) || proof.Slices[prove.Line] == 0 || proof.Unused != nil {
		t.Errorf("the slices were %v, and no train took %v", proof.Slices, proof.Unused)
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
		{"a grendel is free in a power failure", "dordrecht", "grendel 87, 16→7", dropRules("the power has failed"), "Points 87 can be moved", "fault power"},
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
