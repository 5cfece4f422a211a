package film

import (
	"cmp"
	"maps"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// scene is what the frames of a reel add up to. Its snapshot has the lists that go by ID, and the time of the last frame.
type scene struct {
	sim.Snapshot
	numberings
	timers    []layouts.Tick
	locks     map[int]*lock
	trains    map[string]sim.TrainView
	runs      map[field.TrainID]*run
	expected  map[field.TrainID]*expected
	desk      desk
	waiting   waiting
	telephone telephone
	progress  Progress
}

// newScene has every lamp out, and every signal at stop.
func newScene(l *layouts.Layout, style layouts.Style) *scene {
	points, signals := len(l.Points.All), len(l.Signals.All)
	return &scene{
		Snapshot: sim.Snapshot{
			Layout: l, Style: style, Lights: make([]layouts.Light, len(l.Lamps)), Positions: make([]layouts.Position, len(l.Controls)),
			Keys: make([]layouts.Lie, points), Detected: make([]layouts.Lie, points), Blades: make([]layouts.Lie, points),
			Dots: make([]layouts.Mode, signals), Aspects: make([]interlocking.Aspect, signals), Dimmed: make([]bool, signals),
			Readings: make([]string, len(l.Storingsmelders.All)), Crossings: slices.Repeat([]field.CrossingState{field.Open}, len(l.Crossings.All)),
		},
		timers: make([]layouts.Tick, signals), locks: map[int]*lock{}, trains: map[string]sim.TrainView{},
		runs: map[field.TrainID]*run{}, expected: map[field.TrainID]*expected{},
		desk: desk{From: nobody}, waiting: waiting{Signal: nobody},
	}
}

// take passes over what cannot be so on this layout, since a frame comes from a user's file.
func (s *scene) take(f *frame) {
	if f.Cast != nil {
		s.numberings = f.Cast.against(castOf(s.Layout))
	}
	s.Now += f.After
	s.takeTrains(f)
	isLie := func(_ int, lie layouts.Lie) bool {
		return lie == layouts.NoLie || lie == layouts.Plus || lie == layouts.Minus
	}
	set(s.Lights, s.lamps, f.Lights, nil)
	set(s.Positions, s.controls, f.Positions, func(i int, p layouts.Position) bool {
		return p >= 0 && int(p) < max(len(s.Layout.Controls[i].Positions), 2)
	})
	set(s.Keys, s.points, f.Keys, isLie)
	set(s.Detected, s.points, f.Detected, isLie)
	set(s.Blades, s.points, f.Blades, isLie)
	set(s.Dots, s.signals, f.Dots, nil)
	set(s.Readings, s.melders, f.Readings, nil)
	set(s.Aspects, s.signals, f.Aspects, func(_ int, a interlocking.Aspect) bool { return a.Beam <= interlocking.Green })
	set(s.Dimmed, s.signals, f.Dimmed, nil)
	set(s.Crossings, s.crossings, f.Crossings, nil)
	set(s.timers, s.signals, f.Timers, nil)
	revise(s.locks, f.Locks)
	revise(s.runs, f.Runs)
	revise(s.expected, f.Expected)
	s.desk, s.waiting = *cmp.Or(f.Desk, &s.desk), *cmp.Or(f.Waiting, &s.waiting)
	s.telephone, s.progress = *cmp.Or(f.Telephone, &s.telephone), *cmp.Or(f.Progress, &s.progress)
}

func (s *scene) takeTrains(f *frame) {
	for name, v := range s.trains {
		s.trains[name] = rolled(v, f.After, s.Blades)
	}
	for name, t := range f.Trains {
		if delete(s.trains, name); t == nil || t.Direction != layouts.Left && t.Direction != layouts.Right {
			continue
		}
		if path := some(s.Layout.Segments, s.segments, t.Path); path != nil {
			s.trains[name] = t.view(path)
		}
	}
}

func set[T any](list []T, n numbering, changes map[int]T, possible func(int, T) bool) {
	for number, value := range changes {
		if i, known := n.index(number); known && (possible == nil || possible(i, value)) {
			list[i] = value
		}
	}
}

func revise[K comparable, T any](m, changes map[K]*T) {
	for key, value := range changes {
		if m[key] = value; value == nil {
			delete(m, key)
		}
	}
}

// still returns the screen at a time after the last frame. Later frames leave it as it is.
func (s *scene) still(now layouts.Tick) Still {
	l, d, t := s.Layout, s.desk, s.telephone
	shot := &sim.Snapshot{
		Layout: l, Style: s.Style, Now: now, Lights: slices.Clone(s.Lights), Positions: slices.Clone(s.Positions),
		Keys: slices.Clone(s.Keys), Detected: slices.Clone(s.Detected), Blades: slices.Clone(s.Blades),
		Dots: slices.Clone(s.Dots), Readings: slices.Clone(s.Readings), Aspects: slices.Clone(s.Aspects),
		Dimmed: slices.Clone(s.Dimmed), Crossings: slices.Clone(s.Crossings),
		Selection: interlocking.Selection{Choice: d.Choice, From: one(l.Signals.All, s.signals, d.From), Call: d.Call},
		Buzzing:   d.Buzzing, BuzzingOutside: d.BuzzingOutside, Reminders: d.Reminders,
		Sounding: some(l.Announcements.All, s.announcements, d.Sounding), Buzzers: some(l.Buzzers.All, s.buzzers, d.Buzzers),
		AutoDispatcher: d.Auto, ExpertDispatcher: d.Expert, AutoStaff: d.Staff,
		Telephone: sim.Telephone{With: t.With, Where: t.Where, Said: t.Said, Dictated: t.Dictated}, Ringing: t.Ringing,
		Locks: s.lockList(), Expected: s.trainList(now), InForce: t.InForce,
	}
	for _, ends := range s.timers {
		shot.Countdowns = append(shot.Countdowns, max(ends-now, 0))
	}
	for _, name := range slices.Sorted(maps.Keys(s.trains)) {
		shot.Trains = append(shot.Trains, rolled(s.trains[name], now-s.Now, s.Blades))
	}
	for _, w := range t.Works {
		if track := one(l.Tracks.All, s.tracks, w.Track); track != nil {
			shot.Telephone.Works = append(shot.Telephone.Works, sim.Works{Track: track, Stage: w.Stage, Takes: w.Takes, Until: w.Until})
		}
	}
	if signal := one(l.Signals.All, s.signals, s.waiting.Signal); signal != nil {
		shot.Waiting = &sim.Waiting{Signal: signal, Why: s.waiting.Why}
		shot.Waiting.Why.Left = shot.Countdowns[signal.ID]
	}
	return Still{shot, s.progress}
}

func (s *scene) lockList() (locks []interlocking.Lock) {
	for _, number := range slices.Sorted(maps.Keys(s.locks)) {
		if route, l := one(s.Layout.Routes, s.routes, number), s.locks[number]; route != nil {
			sections := some(s.Layout.Sections, s.sections, l.Sections)
			locks = append(locks, interlocking.Lock{Route: route, Mode: l.Mode, Sections: sections, Entered: l.Entered, Cancelled: l.Cancelled})
		}
	}
	return locks
}

func (s *scene) trainList(now layouts.Tick) (list []sim.Expected) {
	for id, r := range s.runs {
		line := cmp.Or(s.expected[id], &expected{Needs: nobody})
		list = append(list, sim.Expected{
			Run: timetable.Run{ID: id, Enter: r.Enter, Service: s.service(r)}, Late: layouts.Tick(line.MinutesLate) * layouts.Minute,
			Sheet: line.Sheet, Doing: line.Doing, Needs: one(s.Layout.Signals.All, s.signals, line.Needs), In: max(line.By*listEvery-now, 0),
		})
	}
	slices.SortFunc(list, func(a, b sim.Expected) int { return cmp.Or(cmp.Compare(a.Enter, b.Enter), cmp.Compare(a.ID, b.ID)) })
	return list
}

func (s *scene) service(r *run) *timetable.Service {
	if !r.Planned || r.To == nil {
		return nil
	}
	tracks := s.Layout.Tracks.All
	service := &timetable.Service{
		Kind: r.Kind, Stock: field.Stock{Length: r.Length}, From: r.From.edge(), To: r.To.edge(), Path: some(tracks, s.tracks, r.Path),
	}
	for _, stop := range some(tracks, s.tracks, r.Stops) {
		service.Calls = append(service.Calls, field.Call{Track: stop})
	}
	for _, name := range r.Halts {
		named := slices.DeleteFunc(slices.Clone(s.Layout.Platforms), func(p *layouts.Platform) bool { return p.Name != name })
		service.Calls = append(service.Calls, field.Call{Platforms: named})
	}
	if w := r.Working; w != nil {
		service.Working = &timetable.Working{
			Arrives: w.Arrives, Departs: w.Departs, ArrivalGiven: w.ArrivalGiven, CallsLeft: w.CallsLeft, OutOf: w.OutOf, Joins: w.Joins,
		}
		if w.Forms != "" {
			service.Working.Forms = &timetable.Run{ID: w.Forms}
		}
	}
	return service
}

// edge returns one that has a name, and tells whether it is the post's own. It lies nowhere.
func (e *end) edge() *layouts.Edge {
	if e == nil {
		return nil
	}
	edge := &layouts.Edge{Neighbour: e.Name, Node: &layouts.Node{}}
	if !e.Here {
		edge.Node.Edge = edge
	}
	return edge
}
