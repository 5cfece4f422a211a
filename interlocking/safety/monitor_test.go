package safety_test

import (
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/safety"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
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

// run plays a script, with the sabotage at the line "sabotage", and returns the kinds of violation.
func run(t *testing.T, lines string, sabotage func(rig)) (kinds []interlocking.EventKind) {
	t.Helper()
	s := &script.Session{Phrases: wording.For(layouts.English)}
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
