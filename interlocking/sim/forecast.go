package sim

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Stay is the time for which a train is expected to have a station track or a single line. Without a Train it is work on the track.
type Stay struct {
	Train    field.TrainID
	Track    *layouts.Track
	From, To layouts.Tick
	Stops    bool
	// Clashes is true if another stay wants the track at the same time.
	Clashes bool

	direction layouts.Direction
	// stock lists the train, the one that it comes out of, and the one that it joins; forms is the one that it goes on as.
	stock [3]field.TrainID
	forms field.TrainID
}

// Meets reports whether two stays cannot both be had. Trains may follow each other on a line, and share a track to be split or joined.
func (a Stay) Meets(b Stay) bool {
	return a.Track == b.Track && a.Train != b.Train && a.From < b.To && b.From < a.To &&
		(a.Track.Block == "" || a.direction != b.direction) &&
		!slices.ContainsFunc(a.stock[:], func(id field.TrainID) bool { return id != "" && slices.Contains(b.stock[:], id) })
}

func stayOf(j *Journey) Stay {
	stay := Stay{Train: j.ID}
	if w := j.Working; w != nil {
		if stay.stock = [...]field.TrainID{j.ID, w.OutOf, w.Joins}; w.Forms != nil {
			stay.forms = w.Forms.ID
		}
	}
	return stay
}

// Forecast returns the stays that begin within some time, if each train goes on from where it is, and none waits for another.
func (s *Sim) Forecast(span layouts.Tick) (stays []Stay) {
	journeys := slices.Clone(s.traffic.active)
	for cursor := s.traffic.cursor; cursor.Due() < s.now+span; {
		journeys = append(journeys, s.journeyFor(cursor.Take()))
	}
	for _, j := range journeys {
		if j.Service != nil && !j.Train.Gone() {
			stays = s.appendStays(stays, j)
		}
	}
	stays = append(stays, s.worksAhead()...)
	stays = slices.DeleteFunc(stays, func(stay Stay) bool {
		return stay.From >= s.now+span || stay.To <= s.now || stay.Train != "" && stay.Track.Block != "" && stay.Track.Block != layouts.Single
	})
	for i := range stays {
		stays[i].Clashes = slices.ContainsFunc(stays, stays[i].Meets)
	}
	return stays
}

func (s *Sim) worksAhead() (stays []Stay) {
	for _, w := range s.works() {
		if w.Stage == WorksAsked {
			w.Until = s.now + w.Takes
		}
		stays = append(stays, Stay{Track: w.Track, From: s.now, To: max(w.Until, s.now+layouts.Minute)})
	}
	if t := s.traffic.timetable; t != nil {
		for _, w := range t.Works {
			at := s.now + 1 + (w.At-(s.now+1)%layouts.Day+layouts.Day)%layouts.Day
			stays = append(stays, Stay{Track: w.Track, From: at, To: at + w.Takes})
		}
	}
	return stays
}

// wayAhead lists the tracks that a train has before it, from the one that it is on or comes to.
func (s *Sim) wayAhead(j *Journey) (tracks []*layouts.Track) {
	plan := &ways.Plan{Map: s.tracks(), Length: j.Train.Length, Chosen: j.chosenTracks(), Exact: j.partners() != nil}
	plan.Add(plain.Calls(j.Train.Calls()...)...)
	if carryOn(plan, j.Service, 0); j.Entered == 0 {
		start := s.planner().Start(s.planned(j))
		return append([]*layouts.Track{start.Track}, plan.Way(plan.Arrive(start))...)
	}
	r := s.planner().ReachBy(s.planned(j), plan)
	for _, segment := range r.Over[len(j.Train.Path())-1:] {
		if segment.Track != nil && !slices.Contains(tracks, segment.Track) {
			tracks = append(tracks, segment.Track)
		}
	}
	if r.At.Track == nil {
		return tracks
	}
	return append(tracks, plan.Way(r.At)...)
}

func (s *Sim) appendStays(stays []Stay, j *Journey) []Stay {
	t, tracks := j.Train, s.wayAhead(j)
	if len(tracks) == 0 {
		return stays
	}
	paper := paperRun{Run: ways.Run{Stock: plain.Stock(t.Stock), First: tracks[0]}, clock: s.now, calls: slices.Clone(t.Calls())}
	switch leavesAt, calling := t.LeavesAt(); {
	case j.Entered > 0:
		if paper.Direction, paper.From, paper.Starts = t.Direction(), t.Head(), !t.Running(); calling {
			paper.calls[0].Dwell, paper.calls[0].Depart = 0, min(leavesAt, s.now+layouts.Day)
		}
	default:
		paper.Direction, paper.From, paper.Starts, paper.clock = j.edge.Inward, j.edge.Node.X, j.Starts(), max(s.now, j.readyAt)
		// It starts when and where the train before it has done.
		for i := len(stays) - 1; i >= 0 && j.Starts(); i-- {
			if before := &stays[i]; before.forms == j.ID {
				paper.clock = max(paper.clock, before.To)
				before.To, paper.startsOn = paper.clock, before.Track
				break
			}
		}
	}
	return paper.follow(stays, s.tracks(), j, tracks)
}

// paperRun takes a train along on paper. Its Run is the one since the last stop, which ended at clock.
type paperRun struct {
	ways.Run
	clock layouts.Tick
	calls []field.Call
	// startsOn, if given, is where its stock stands in place of the first track.
	startsOn *layouts.Track
}

func (p *paperRun) timeAt(x layouts.Distance, stops bool) layouts.Tick {
	if p.Direction.Along(p.From, x) <= 0 {
		return p.clock
	}
	p.To, p.Stops = x, stops
	return p.clock + p.Time()
}

func (p *paperRun) follow(stays []Stay, m *ways.Map, j *Journey, tracks []*layouts.Track) []Stay {
	for i, track := range tracks {
		if i > 0 {
			hop := m.Hop(tracks[i-1], track, p.Direction)
			if hop == nil {
				break
			}
			p.Hops = append(p.Hops, hop)
		}
		stay := stayOf(j)
		stay.Track, stay.From, stay.direction = track, p.timeAt(track.End(p.Direction.Opposite()).X, false), p.Direction
		for ; len(p.calls) > 0 && p.calls[0].Serves(track); p.calls = p.calls[1:] {
			p.stop(track, p.calls[0])
			stay.Stops = true
		}
		if stay.To = p.clock; i < len(tracks)-1 || !j.Ends() {
			stay.To = p.timeAt(p.Direction.Advance(track.End(p.Direction).X, p.Length), false)
		}
		if i == len(tracks)-1 && stay.stock[2] != "" {
			stay.To = min(stay.To, stay.From+2*layouts.Minute) // from then on it is part of the other
		}
		if i == 0 && p.startsOn != nil {
			stay.Track = p.startsOn
		}
		stays = append(stays, stay)
	}
	return stays
}

func (p *paperRun) stop(track *layouts.Track, call field.Call) {
	mark := call.Mark(track, p.Direction, p.Length)
	p.clock = max(p.timeAt(mark, true)+min(call.Dwell, layouts.Day), call.Depart)
	p.Run = ways.Run{Stock: p.Stock, First: track, Direction: p.Direction, From: mark, Starts: true}
	if call.Reverse {
		p.Direction = p.Direction.Opposite()
		p.From = p.Direction.Advance(mark, p.Length)
	}
}
