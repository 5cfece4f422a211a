package film

import (
	"bytes"
	"compress/flate"
	"encoding/json"
	"reflect"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/journal"
	"tco/interlocking/sim"
	"tco/layouts"
)

// listEvery is how often the list of trains is taken, which counts down in such steps.
const listEvery = 10 * layouts.Second

// Camera makes one reel. The zero value is ready.
type Camera struct {
	// seen is what a projector would have after the frames so far, so that only the difference is taken.
	seen     *scene
	listed   layouts.Tick
	zipper   *flate.Writer
	zipped   bytes.Buffer
	exposed  bool
	underWay bool
}

// Shoot takes a frame, if anything has changed.
func (c *Camera) Shoot(still Still) {
	var f frame
	if c.seen == nil {
		c.seen, f.Cast = newScene(still.Layout, still.Style), castOf(still.Layout)
		c.zipper, _ = flate.NewWriter(&c.zipped, flate.DefaultCompression) // that level is valid
	}
	old, now := c.seen, still.Snapshot
	f.Lights, f.Positions = changed(old.Lights, now.Lights), changed(old.Positions, now.Positions)
	f.Keys, f.Detected, f.Blades = changed(old.Keys, now.Keys), changed(old.Detected, now.Detected), changed(old.Blades, now.Blades)
	f.Dots, f.Readings = changed(old.Dots, now.Dots), changed(old.Readings, now.Readings)
	f.Aspects, f.Dimmed = changed(old.Aspects, now.Aspects), changed(old.Dimmed, now.Dimmed)
	f.Crossings, f.Timers = changed(old.Crossings, now.Crossings), changed(old.timers, timersOf(now))
	f.Locks, f.Trains = revised(old.locks, locksOf(now)), c.movedTrains(now)
	f.Desk, f.Waiting = ifOther(old.desk, deskOf(now)), ifOther(old.waiting, waitingOf(now))
	f.Telephone, f.Progress = ifOther(old.telephone, telephoneOf(now)), ifOther(old.progress, still.Progress)
	if now.Now/listEvery != c.listed || len(now.Expected) != len(old.runs) || f.Locks != nil && f.Desk != nil {
		runs, lines := listOf(now)
		c.listed, f.Runs, f.Expected = now.Now/listEvery, revised(old.runs, runs), revised(old.expected, lines)
	}
	if reflect.ValueOf(f).IsZero() {
		return
	}
	f.After, c.exposed = now.Now-old.Now, true
	c.seen.take(&f)
	if err := json.NewEncoder(c.zipper).Encode(f); err != nil {
		panic(err) // frames are plain data, and a buffer takes all
	}
}

// Record returns the journal's line with the frames since the last, or "".
func (c *Camera) Record(at layouts.Tick) string {
	if !c.exposed {
		return ""
	}
	_ = c.zipper.Flush() // a buffer takes all
	line := journal.Write(journal.Panel, at, piece{!c.underWay, c.zipped.Bytes()})
	c.zipped.Reset()
	c.exposed, c.underWay = false, true
	return line
}

func changed[T comparable](old, now []T) (changes map[int]T) {
	for i, value := range now {
		if value != old[i] {
			changes = with(changes, i, value)
		}
	}
	return changes
}

func revised[K comparable, T any](old, now map[K]*T) (changes map[K]*T) {
	for key, value := range now {
		if !reflect.DeepEqual(old[key], value) {
			changes = with(changes, key, value)
		}
	}
	for key := range old {
		if now[key] == nil {
			changes = with(changes, key, nil)
		}
	}
	return changes
}

func with[K comparable, T any](m map[K]T, key K, value T) map[K]T {
	if m == nil {
		m = map[K]T{}
	}
	m[key] = value
	return m
}

func ifOther[T any](old, now T) *T {
	if reflect.DeepEqual(old, now) {
		return nil
	}
	return &now
}

func numbers[E any](elements []E, numberOf func(E) int) (all []int) {
	for _, e := range elements {
		all = append(all, numberOf(e))
	}
	return all
}

func signalNumber(s *layouts.Signal) int {
	if s == nil {
		return nobody
	}
	return s.ID
}

func (c *Camera) movedTrains(now *sim.Snapshot) (changes map[string]*train) {
	trains := byName(now.Trains)
	for name, truth := range trains {
		if last, known := c.seen.trains[name]; !known || !passesFor(rolled(last, now.Now-c.seen.Now, c.seen.Blades), truth) {
			changes = with(changes, name, trainOf(truth))
		}
	}
	for name := range c.seen.trains {
		if _, there := trains[name]; !there {
			changes = with(changes, name, nil)
		}
	}
	return changes
}

func timersOf(s *sim.Snapshot) []layouts.Tick {
	ends := slices.Clone(s.Countdowns)
	for i, left := range ends {
		if left > 0 {
			ends[i] += s.Now
		}
	}
	return ends
}

// locksOf puts two uses of one route, behind one train and before the next, together.
func locksOf(s *sim.Snapshot) map[int]*lock {
	locks := make(map[int]*lock, len(s.Locks))
	for _, l := range s.Locks {
		locks[l.Route.ID] = &lock{l.Mode, numbers(l.Sections, func(s *layouts.Section) int { return s.ID }), l.Entered, l.Cancelled}
	}
	return locks
}

func deskOf(s *sim.Snapshot) desk {
	return desk{
		s.Selection.Choice, signalNumber(s.Selection.From), s.Selection.Call, s.Buzzing, s.BuzzingOutside,
		numbers(s.Sounding, func(a *layouts.Announcement) int { return a.ID }),
		numbers(s.Buzzers, func(b *layouts.Buzzer) int { return slices.Index(s.Layout.Buzzers.All, b) }),
		s.Reminders, s.AutoDispatcher, s.ExpertDispatcher, s.AutoStaff,
	}
}

func waitingOf(s *sim.Snapshot) waiting {
	if s.Waiting == nil {
		return waiting{Signal: nobody}
	}
	w := waiting{s.Waiting.Signal.ID, s.Waiting.Why}
	w.Why.Left = 0
	return w
}

func telephoneOf(s *sim.Snapshot) telephone {
	t := telephone{s.Telephone.With, s.Telephone.Where, s.Telephone.Said, s.Telephone.Dictated, s.Ringing, nil, s.InForce}
	for _, w := range s.Telephone.Works {
		t.Works = append(t.Works, works{w.Track.ID, w.Stage, w.Takes, w.Until})
	}
	return t
}

func listOf(s *sim.Snapshot) (map[field.TrainID]*run, map[field.TrainID]*expected) {
	runs, lines := map[field.TrainID]*run{}, map[field.TrainID]*expected{}
	for _, e := range s.Expected {
		line := &expected{MinutesLate: int(e.Late / layouts.Minute), Doing: e.Doing, Needs: signalNumber(e.Needs), Sheet: e.Sheet}
		if line.Doing.Left = 0; e.In > 0 {
			line.By = (s.Now + e.In + listEvery/2) / listEvery
		}
		if line.Doing.Subject == e.ID.Ref() {
			line.Doing.Subject = interlocking.Ref{} // the list leaves it out
		}
		runs[e.ID], lines[e.ID] = runOf(e), line
	}
	return runs, lines
}

func runOf(e sim.Expected) *run {
	if e.Service == nil {
		return &run{Enter: e.Enter}
	}
	r := &run{Enter: e.Enter, Kind: e.Kind, Planned: true, Length: e.Stock.Length, To: &end{e.To.Neighbour, e.Ends()}}
	if e.From != nil {
		r.From = &end{e.From.Neighbour, e.Starts()}
	}
	for _, t := range e.Path {
		if r.Path = append(r.Path, t.ID); slices.ContainsFunc(e.Calls, func(c field.Call) bool { return c.Serves(t) }) {
			r.Stops = append(r.Stops, t.ID)
		}
	}
	for _, c := range e.Calls {
		if c.Track == nil && len(c.Platforms) > 0 {
			r.Halts = append(r.Halts, c.Platforms[0].Name)
		}
	}
	if w := e.Working; w != nil {
		if r.Working = (&working{w.Arrives, w.Departs, w.ArrivalGiven, w.CallsLeft, w.OutOf, "", w.Joins}); w.Forms != nil {
			r.Working.Forms = w.Forms.ID
		}
	}
	return r
}
