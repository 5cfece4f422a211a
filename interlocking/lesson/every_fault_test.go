package lesson_test

import (
	"flag"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/sweep"
)

var (
	everyNth   = flag.Int("every-nth-fault", 97, "each so manieth fault is tried by itself; 1 is all of them")
	faultsLike = flag.String("faults-like", "", "only the faults with this in their text are tried")
)

// onlooker takes in what a person at the panel does, straight from the railway and not through the seat's own code:
// lamps, buzzers and storingsmelders, all that rings or is said, the trains that come and go, and why their drivers stand.
type onlooker struct {
	*script.Session
	referee *lesson.Referee
	seen    maphash.Hash
	// panel is as it was at a revision of the logic, with so many faults.
	panel, revision, faults int
}

var hashSeed = maphash.MakeSeed()

func (*onlooker) Acted(script.Statement, interlocking.Reason) {}

func (*onlooker) Ticked() {}

func (o *onlooker) Happened(e interlocking.Event) {
	switch e.Kind {
	case sim.Spoke, field.TrainEntered, field.TrainLeft:
		maphash.WriteComparable(&o.seen, e)
	case sim.PhoneRang:
		maphash.WriteComparable(&o.seen, e.Subject)
	}
}

// second lets one pass, and returns a hash of all that has been seen and heard so far.
func (o *onlooker) second() uint64 {
	o.look()
	for range layouts.Second {
		o.Step()
	}
	return o.look()
}

func (o *onlooker) look() uint64 {
	s := o.Sim
	if struck, _ := s.Field.FaultCount(); o.revision != s.Logic.Revision() || o.faults != struck {
		o.revision, o.faults = s.Logic.Revision(), struck
		var panel maphash.Hash
		panel.SetSeed(hashSeed)
		for _, lamp := range s.Layout.Lamps {
			if !lamp.Outside {
				maphash.WriteComparable(&panel, s.Light(lamp))
			}
		}
		maphash.WriteComparable(&panel, s.Logic.Buzzing(false))
		o.panel = int(panel.Sum64() >> 1)
	}
	maphash.WriteComparable(&o.seen, o.panel)
	for _, m := range s.Layout.Storingsmelders.All {
		maphash.WriteComparable(&o.seen, s.Reading(m))
	}
	for _, t := range s.Field.Trains() {
		if !t.Running() {
			maphash.WriteComparable(&o.seen, t.Why(s.Now()).Cause)
		}
	}
	return o.seen.Sum64()
}

// told returns the advice and the duties as they stand.
func (o *onlooker) told() string {
	var text strings.Builder
	for _, a := range o.Advice() {
		fmt.Fprintln(&text, a.Duty, a.Statement.Text, a.Owed)
	}
	fmt.Fprintln(&text, len(o.referee.Duties()), len(o.referee.Mistakes()))
	return text.String()
}

// traffic is the commands before a fault strikes and after it, and how long it is watched.
type traffic struct {
	before, after []string
	watched       layouts.Tick
}

func (tr traffic) begin(t *testing.T, post, fault string) *onlooker {
	t.Helper()
	o := &onlooker{Session: &script.Session{Phrases: english, Library: testposts.Library{}}}
	o.seen.SetSeed(hashSeed)
	o.referee = lesson.NewReferee(o.Session)
	o.Watchers = []script.Watcher{o.referee, o}
	opening := []string{"layout " + post, "time " + *start, "staff auto", "dispatcher auto"}
	for _, line := range slices.Concat(opening, tr.before, []string{"wait 12m", fault}, tr.after) {
		if err := o.Exec(line); err != nil && !slices.Contains(tr.before, line) && !slices.Contains(tr.after, line) { // a train may not fit
			t.Fatalf("%s: %v", line, err)
		}
	}
	return o
}

// soundRun is what is seen, and every few seconds what is advised, with some traffic and no fault.
type soundRun struct {
	seen []uint64
	told []string
}

const adviceEvery = 10

func (tr traffic) sound(t *testing.T, post string) (run soundRun) {
	t.Helper()
	o := tr.begin(t, post, "")
	for second := range tr.watched.Seconds() {
		if run.seen = append(run.seen, o.second()); second%adviceEvery == 0 {
			run.told = append(run.told, o.told())
		}
	}
	return run
}

// faultTrial tries the faults of one post, each by itself.
type faultTrial struct {
	*testing.T
	post  string
	sound map[string]soundRun
}

// shows plays a fault beside the sound run until the view differs, and returns the railway as it is then, or nil.
func (t faultTrial) shows(tr traffic, fault string) *onlooker {
	key := fmt.Sprint(tr)
	if t.sound[key].seen == nil {
		t.sound[key] = tr.sound(t.T, t.post)
	}
	sound, o := t.sound[key], tr.begin(t.T, t.post, "fault "+fault)
	for second, seen := range sound.seen {
		if o.second() != seen {
			return o
		}
		if second%adviceEvery == 0 && o.told() != sound.told[second/adviceEvery] {
			t.Errorf("fault %s: at %s the view is the same, but the advice is\n%swhere it was\n%s",
				fault, o.Sim.Now().Clock(), o.told(), sound.told[second/adviceEvery])
			break
		}
	}
	return nil
}

// mends lets the expert take over, and reports whether it finds the fault. Either way it must end in normal working.
func (t faultTrial) mends(o *onlooker, tr traffic, f field.Fault) bool {
	fault := script.FaultText(f)
	_ = o.Exec("dispatcher expert")
	_ = o.Exec("wait until not fault " + fault + " within " + tr.watched.String()) // it may not
	var wrong []string
	if err := o.Exec("wait until not storing and not advice within 1h"); err != nil && o.Unsettled() {
		wrong = append(wrong, err.Error())
	}
	if wrong = slices.Concat(wrong, misdeeds(o.Session, o.referee), abnormal(o.Session)); len(wrong) > 0 {
		t.Errorf("fault %s, with %q: %s", fault, tr.after, strings.Join(wrong[:min(len(wrong), 2)], "; "))
	}
	return !o.Sim.Field.Has(f)
}

// abnormal says what keeps a railway from normal working.
func abnormal(s *script.Session) (left []string) {
	for _, j := range s.Sim.Journeys() {
		if signal, since := j.Train.HeldAt(); signal != nil && s.Sim.Now()-since > 30*layouts.Minute {
			left = append(left, english.Reason(s.Sim.WhyTrain(j)[0]))
		}
	}
	for _, p := range s.Sim.Layout.Points.All {
		if s.Sim.Field.Cranked(p) || s.Sim.Logic.Key(p) != layouts.NoLie && s.Sim.Style != layouts.AR {
			left = append(left, "points "+p.Name+" are not given back")
		}
	}
	return left
}

// While the view is the same as without a fault, so are advice and duties. Once it differs, the fault is found and mended.
func TestEachFaultIsMendedOrNeverShows(t *testing.T) {
	const ownRunsTried = 2
	for _, post := range sweep.Or(layouts.BuiltIn(), "lage-zwaluwe") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			timetabled := traffic{before: []string{"timetable " + *day}, watched: 90 * layouts.Minute}
			trial, probe := faultTrial{t, post, map[string]soundRun{}}, timetabled.begin(t, post, "").Sim
			own, mended, unseen := lesson.OwnTraffic(probe.Layout), 0, 0
			for i, f := range probe.PossibleFaults() {
				if i%*everyNth != 0 || !strings.Contains(script.FaultText(f), *faultsLike) {
					continue
				}
				all := []traffic{timetabled}
				if lesson.NeedsFrost(probe.Layout, f) {
					all[0].after = []string{"weather frost"}
				}
				for _, commands := range own(f)[:min(len(own(f)), ownRunsTried)] {
					all = append(all, traffic{commands[0], commands[1], 30 * layouts.Minute})
				}
				var showed *traffic
				found := slices.ContainsFunc(all, func(tr traffic) bool {
					o := trial.shows(tr, script.FaultText(f))
					if o != nil {
						showed = &tr
					}
					return o != nil && trial.mends(o, tr, f)
				})
				switch {
				case found:
					mended++
				case showed != nil:
					t.Errorf("fault %s shows with %q, and is not found", script.FaultText(f), showed.after)
				default:
					unseen++
				}
			}
			t.Logf("%d faults are found and mended; with %d the view never differs", mended, unseen)
		})
	}
}
