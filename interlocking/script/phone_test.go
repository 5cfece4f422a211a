package script_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// phoneDesk is a session at Lage Zwaluwe that keeps its events.
type phoneDesk struct {
	*script.Session
	t      *testing.T
	events []interlocking.Event
}

func newPhoneDesk(t *testing.T, lines string) *phoneDesk {
	d := &phoneDesk{Session: newSession(), t: t}
	d.Watchers = []script.Watcher{d}
	d.play("layout lage-zwaluwe; " + lines)
	return d
}

func (*phoneDesk) Acted(script.Statement, interlocking.Reason) {}
func (*phoneDesk) Ticked()                                     {}
func (d *phoneDesk) Happened(e interlocking.Event)             { d.events = append(d.events, e) }

func (d *phoneDesk) play(lines string) {
	d.t.Helper()
	for line := range strings.SplitSeq(lines, ";") {
		if err := d.Exec(line); err != nil {
			d.t.Fatalf("%s: %v", line, err)
		}
	}
}

func (d *phoneDesk) count(kind interlocking.EventKind) (n int) {
	for _, e := range d.events {
		if e.Kind == kind {
			n++
		}
	}
	return n
}

func TestThePhoneEmitsWhatARefereeNeeds(t *testing.T) {
	const grant = "works track 3; grant track 3 until 08:30; confirm"
	watched := []interlocking.EventKind{
		field.OrderForOtherSignal, sim.ReadBackDropped, sim.WrongSymptom, sim.GrantedInUse, sim.GrantedUnprotected, sim.EnteredWorks,
	}
	for lines, want := range map[string]interlocking.EventKind{
		"train 1 before 262; dictate 1 STS 262; confirm":                                         "",
		"train 1 before 262; dictate 1 STS 264; confirm":                                         field.OrderForOtherSignal,
		"train 1 before 262; dictate 1 STS 262; call technician power":                           sim.ReadBackDropped,
		"fault points 265 frozen; call technician points 265 symptom stuck; wait 10m":            "",
		"fault points 265 frozen; call technician points 265 symptom occupied; wait 10m":         sim.WrongSymptom,
		"remind track 3; train 1 before 262; " + grant + "; wait 5s":                             "",
		"remind signal 262; " + grant:                                                            sim.GrantedUnprotected,
		"remind track Bd-LS; works track Bd-LS; grant track Bd-LS until 08:30; confirm":          sim.GrantedUnprotected,
		"route NORM 262 track 3; remind track 3; " + grant:                                       sim.GrantedInUse,
		"train 1 before 308; remind track 3; " + grant + "; wait 5s":                             sim.GrantedInUse,
		"train 1 before 262; order 1 STS; remind track 3; " + grant:                              sim.GrantedInUse,
		"train 1 before 262; remind track 3; " + grant + "; dictate 1 STS 262; confirm; wait 3m": sim.EnteredWorks,
	} {
		d := newPhoneDesk(t, lines)
		for _, kind := range watched {
			if n := d.count(kind); n > 1 || (n == 1) != (kind == want) {
				t.Errorf("%s: %d of %s", lines, n, kind)
			}
		}
	}
}

func TestOnThePhoneAboutOneReadBackInFiveIsWrong(t *testing.T) {
	const tries = 200
	for _, form := range []string{"STS 262", "PASS P612", `OVW "aki 13.8" "ahob 13.5"`, "VR 40 from 15 to 14", "SB 60 from 15 to 14"} {
		d, wrong := newPhoneDesk(t, "train 1 before 262; mishearing on"), 0
		for range tries {
			d.play("dictate 1 " + form)
			if line := d.Sim.Telephone(); line.Said != line.Dictated {
				wrong++
			}
			d.play("confirm")
		}
		if wrong < tries/10 || wrong > 3*tries/10 || d.count(sim.WrongReadBackConfirmed) != wrong || d.count(field.OrderGiven) != tries {
			t.Errorf("%s: %d wrong, %d reported, %d given", form, wrong, d.count(sim.WrongReadBackConfirmed), d.count(field.OrderGiven))
		}
	}
}

func TestOnThePhoneADriverIsMistakenOnlyOnce(t *testing.T) {
	d, mistaken := newPhoneDesk(t, "mishearing on"), 0
	for seed := range 40 {
		d.play(fmt.Sprintf("seed %d; train 1 before 262; ask 1 where", seed))
		if named := d.Sim.Telephone().Said.Owner.Name; named != "262" {
			if mistaken++; d.Sim.Draft(d.Sim.Journey("1"), field.STS).Signal.Name != named {
				t.Error("the draft gives the true signal away")
			}
		}
		if d.play("ask 1 where"); d.Sim.Telephone().Said.Owner.Name != "262" {
			t.Errorf("seed %d: the second answer is wrong too", seed)
		}
		d.play("remove 1")
	}
	if mistaken == 0 || mistaken > 16 {
		t.Errorf("%d of 40 were mistaken", mistaken)
	}
}

func TestACopyHasItsOwnPhone(t *testing.T) {
	const rest = "confirm; grant track 3 until 08:02; confirm; route NORM 308 322 DOOR; wait 6m"
	d := newPhoneDesk(t, "mishearing on; train 1 before 308; works track 3; sighting track Bd-RS km 13; dictate 1 VR 30 from 14 to 12 inspect")
	other := newPhoneDesk(t, "")
	other.Open(d.Sim.Layout, d.Sim.Style)
	other.Sim.Copy(d.Sim)
	other.Monitor.Copy(d.Monitor)
	d.events = nil
	d.play(rest)
	if other.play(rest); !slices.Equal(d.events, other.events) {
		t.Errorf("the copy went otherwise:\n%v\n%v", d.events, other.events)
	}
}

func TestADraftCoversASightingThatCameOverThePhone(t *testing.T) {
	d := newPhoneDesk(t, "sighting track Bd-RS km 13; train 1 before 308; "+
		"route NORM 308 322 DOOR; wait until train 1 gone within 5m; train 2 before 308")
	if got := script.FormText("2", d.Sim.Draft(d.Sim.Journey("2"), field.VR)); got != "dictate 2 VR 40 from 13.400 to 12.600 inspect" {
		t.Error(got)
	}
}

func TestEveryDraftCanBeDictatedOnThePhone(t *testing.T) {
	for _, post := range []string{"lage-zwaluwe", "breda", "zevenbergen", "dordrecht", "roosendaal"} {
		d := &phoneDesk{Session: newSession(), t: t}
		d.play("layout " + post)
		for _, s := range d.Sim.Layout.Signals.All {
			if !s.Main() || d.Exec(fmt.Sprintf("train 1 before %q length 10", s.Name)) != nil {
				continue
			}
			for _, order := range []field.Order{field.STS, field.OVW, field.VR, field.SB} {
				if form := d.Sim.Draft(d.Sim.Journey("1"), order); order != field.OVW || form.Crossings != nil {
					if err := d.Exec(script.FormText("1", form)); err != nil {
						t.Errorf("%s, signal %s: %v", post, s.Name, err)
					}
				}
			}
			d.play("remove 1")
		}
	}
}

func TestOnThePhoneSeveralOrdersHaveOneSlipAtMostAndStartLast(t *testing.T) {
	const forms = `STS 262 and OVW "aki 13.8" and VR 40 from 15.000 to 14.000 "people"`
	d, slips := newPhoneDesk(t, "train 1 before 262; mishearing on"), map[string]int{}
	for range 100 {
		d.events = nil
		d.play("dictate 1 " + forms)
		line, wrong := d.Sim.Telephone(), 0
		heard := strings.Split(line.Said.Why.Dutch, ". ")
		for i, meant := range strings.Split(line.Dictated.Why.Dutch, ". ") {
			if heard[i] != meant {
				wrong++
			}
		}
		d.play("confirm")
		var given []string
		for _, e := range d.events {
			switch e.Kind {
			case field.OrderGiven:
				given = append(given, e.Object.Name)
			case sim.WrongReadBackConfirmed:
				slips[e.Object.Name]++
			}
		}
		if wrong > 1 || wrong != d.count(sim.WrongReadBackConfirmed) || !slices.Equal(given, []string{"OVW", "VR", "STS"}) {
			t.Fatalf("%d slips in %q, and %v given", wrong, heard, given)
		}
	}
	if len(slips) != 3 {
		t.Errorf("not every order can be misheard: %v", slips)
	}
}

func TestSeveralFormsAreWrittenAsOnePhoneCall(t *testing.T) {
	d := newPhoneDesk(t, "train 1 before 262")
	forms := []field.Form{
		{Order: field.VR, Speed: 30, From: 15 * layouts.Kilometre, To: 14 * layouts.Kilometre, Why: "and"},
		d.Sim.Draft(d.Sim.Journey("1"), field.STS),
	}
	d.play(script.FormsText("1", forms))
	const want = "Train 1, lastgeving VR: at most 30 km/h over km 15.000–14.000 (and). " +
		"Train 1, lastgeving STS: I pass signal 262 at stop, and go on on sight"
	if got := d.Phrases.Reason(d.Sim.Telephone().Said); got != want {
		t.Error(got)
	}
}

func TestStaffPhoneOnceAboutAFailureUnderTheirOwnName(t *testing.T) {
	const postB, guard = "layout roosendaal; time 08:15; timetable weekday", "layout dordrecht; time 09:20; timetable busy"
	for _, c := range []struct{ post, fault, who, what string }{
		{postB, "points 7b detection", "Post B", "7b"},
		{postB, "points 7b stuck", "Post B", "7b"},
		{guard, "points St frozen", "Guard", "St"},
		{guard, "brugvergrendeling", "Brugwachter", "brugvergrendeling"},
		{guard, `"grendeling Dubbeldamseweg"`, "Post I", "grendeling Dubbeldamseweg"},
		{postB, "power", "", ""},
	} {
		d := &phoneDesk{Session: newSession(), t: t}
		d.Watchers = []script.Watcher{d}
		d.play(c.post + "; staff auto; dispatcher auto; fault " + c.fault + "; wait 90m")
		var calls, want []string
		for _, e := range d.events {
			if e.Detail.Cause == sim.ApparatusFailed {
				calls = append(calls, e.Subject.Name, e.Detail.Subject.Name)
			}
		}
		if c.who != "" {
			want = []string{c.who, c.what}
		}
		if !slices.Equal(calls, want) {
			t.Errorf("fault %s: the calls are %q", c.fault, calls)
		}
	}
}
