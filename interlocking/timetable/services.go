package timetable

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
	"tco/layouts/source"
)

const usualDwell = 30 * layouts.Second

func (r *reader) readService(t *source.Table, first layouts.Tick) *Service {
	l, s := r.layout, &Service{Takes: spanOf(t.Need("takes")), Pos: t.Pos}
	s.Kind, s.Stock = readStock(t, t.Need("kind"))
	if t.Get("number").InCell() {
		s.Calls = r.callsInCells(t, first, s.Takes)
	} else {
		for _, table := range t.Tables("calls") {
			call, ok := readCall(table.Need("at"), table.Get("dwell"), l)
			if call.Depart, call.Reverse = spanOf(table.Get("depart")), table.Get("reverse").Bool(); ok {
				s.Calls = append(s.Calls, call)
			}
		}
	}
	path := t.Need("path")
	if s.Path = source.LookupAll(path, layouts.WantTrack, &l.Tracks); path != nil && len(s.Path) == len(path.List()) {
		s.checkPath(path)
		r.noteLengths(s)
	}
	return s
}

func readCall(at, dwell *source.Value, l *layouts.Layout) (call field.Call, ok bool) {
	// A platform's name stands without quotes, spaces and all.
	parse := at.ParseName
	if source.Split(at.Text()).Accept("track") {
		parse = at.Parse
	}
	ok = parse(func(w *source.Words) { call = ReadCallPlace(w, l) })
	call.Dwell = cmp.Or(spanOf(dwell), usualDwell)
	return call, ok
}

// WantPlatform is what a call needs.
const WantPlatform source.Want = "a platform or a track"

// ReadCallPlace reads where a train calls: `track 3`, or the name of a platform.
func ReadCallPlace(w *source.Words, l *layouts.Layout) (call field.Call) {
	if w.Accept("track") {
		call.Track = source.Pick(w, layouts.WantTrack, &l.Tracks)
	}
	for _, p := range l.Platforms {
		if call.Track == nil {
			w.Offer(p.Name)
		}
		if slices.Contains(p.Tracks, call.Track) || call.Track == nil && strings.EqualFold(p.Name, w.Peek()) {
			call.Platforms = append(call.Platforms, p)
		}
	}
	if call.Track == nil && call.Platforms == nil {
		w.Fail(WantPlatform)
	} else if call.Track == nil {
		w.Skip()
	}
	return call
}

// checkPath makes sure that routes lead from each track to the next, and that the calls lie on the way.
func (s *Service) checkPath(v *source.Value) {
	if len(s.Path) < 2 {
		v.Failf("a path needs at least two tracks: the line in and the line out")
		return
	}
	s.From = cmp.Or(s.Path[0].End(layouts.Left).Edge, s.Path[0].End(layouts.Right).Edge)
	if s.From == nil {
		v.Failf("a path must start on a line at the layout's edge; track %s is none", s.Path[0].Name)
		return
	}
	d, calls := s.From.Inward, s.Calls
	for i, track := range s.Path {
		for ; len(calls) > 0 && calls[0].Serves(track); calls = calls[1:] {
			if calls[0].Reverse {
				d = d.Opposite()
			}
		}
		if i == len(s.Path)-1 {
			s.To = track.End(d).Edge
		} else if exit := track.End(d).Signal(d); exit == nil || exit.Kind != layouts.Worked && len(layouts.RoutesBetween(exit, s.Path[i+1])) == 0 {
			v.Failf("no route leads from track %s to track %s", track.Name, s.Path[i+1].Name)
			return
		}
	}
	if s.To == nil {
		v.Failf("a path must end on a line that leaves the layout; track %s does not", s.Path[len(s.Path)-1].Name)
	}
	if len(calls) > 0 {
		v.Failf("the path does not come past the call at %s", calls[0].Where().Name)
	}
}

// noteLengths names the tracks that are too short for a train that stops there.
func (r *reader) noteLengths(s *Service) {
	for _, c := range s.Calls {
		at := slices.IndexFunc(s.Path, c.Serves)
		if at >= 0 && !ways.Fits(s.Stock.Length, s.Path[at]) {
			r.notes.Addf(s.Pos, "a train of %d m is too long for track %s, which holds %d m",
				s.Stock.Length/layouts.Metre, s.Path[at].Name, ways.Holds(s.Path[at])/layouts.Metre)
		}
	}
}
