package layouts

import (
	"cmp"
	"slices"

	"tco/layouts/source"
)

// findSections cuts the graph at its joints.
func (l *loader) findSections() {
	for _, first := range l.Segments {
		if first.Section != nil {
			continue
		}
		section := &Section{ID: len(l.Sections), Segments: []*Segment{first}}
		first.Section = section
		for i := 0; i < len(section.Segments); i++ {
			for _, n := range section.Segments[i].ends {
				section.growThrough(n)
			}
		}
		slices.SortStableFunc(section.Segments, func(a, b *Segment) int { return cmp.Compare(a.End(Left).X, b.End(Left).X) })
		l.Sections = append(l.Sections, section)
	}
}

func (s *Section) growThrough(n *Node) {
	if n.Joint {
		return
	}
	if n.Turnout != nil && n.Turnout.section == nil {
		n.Turnout.section = s
		s.Turnouts = append(s.Turnouts, n.Turnout)
	}
	for segment := range n.Segments() {
		if segment.Section == nil {
			segment.Section = s
			s.Segments = append(s.Segments, segment)
		}
	}
}

// findTracks stretches each track from its label to the signals at its ends.
func (l *loader) findTracks() {
	for _, t := range l.Tracks.All {
		left := t.extent(Left)
		slices.Reverse(left)
		t.Segments = slices.Concat(left, t.extent(Right))
		t.Sections = sectionsOf(t.Segments)
		for _, s := range t.Segments {
			if s.Track != nil {
				l.problems.Addf(t.Label.Pos, "tracks %s and %s are one stretch; part them with a controlled signal", s.Track.Name, t.Name)
			}
			s.Track = t
			s.Section.Track = cmp.Or(s.Section.Track, t)
			s.Section.Undetected = t.Yard
		}
		if slices.ContainsFunc(t.Sections, (*Section).hasRemotePoints) {
			l.problems.Addf(t.Label.Pos, "track %s shares a section with points; part them with a signal or a joint", t.Name)
		}
	}
	for _, s := range l.Sections {
		s.Name = s.describe()
	}
	for _, e := range l.Edges {
		if s := e.Node.Next(e.Inward); s != nil && s.Track == nil {
			l.problems.Addf(e.Node.Pos, "the line to %s needs a track item, so that routes can end on it", e.Neighbour)
		}
	}
}

// extent lists the segments from the label up to a controlled signal, remotely worked points or the rail's end.
// Another post's signal ends a station track, but not a line.
func (t *Track) extent(d Direction) []*Segment {
	var segments []*Segment
	for s := range t.Label.Straight(d) {
		n := s.End(d)
		joinsRail := n.Turnout != nil && n.Turnout.Branch == s
		if len(segments) > 0 && (s.Section.hasRemotePoints() || joinsRail && s.End(d.Opposite()).Joint) {
			break
		}
		segments = append(segments, s)
		stops := func(s *Signal) bool { return s != nil && (s.Kind == Controlled || s.Kind == Worked && t.Block == "") }
		if slices.ContainsFunc(n.signals[:], stops) || joinsRail {
			break
		}
	}
	return segments
}

func (s *Section) hasRemotePoints() bool {
	return slices.ContainsFunc(s.Turnouts, func(t *Turnout) bool { return t.Points.Remote() })
}

func (s *Section) hasCentralPoints() bool {
	return slices.ContainsFunc(s.Turnouts, func(t *Turnout) bool { return t.Points.Working == Central })
}

func (s *Section) describe() string {
	if s.Track == nil && len(s.Turnouts) > 0 {
		names := make([]string, len(s.Turnouts))
		for i, t := range s.Turnouts {
			names[i] = t.Name
		}
		return joinNames(names)
	}
	km := "km " + s.Segments[0].End(Left).Km() + "–" + s.Segments[len(s.Segments)-1].End(Right).Km()
	switch {
	case s.Track == nil:
		return km
	case len(s.Track.Sections) == 1:
		return s.Track.Name
	}
	return s.Track.Name + " (" + km + ")"
}

// sectionsOf lists the sections that a run of segments passes through.
func sectionsOf(segments []*Segment) []*Section {
	sections := make([]*Section, len(segments))
	for i, s := range segments {
		sections[i] = s.Section
	}
	return slices.Compact(sections)
}

func (l *loader) readStations() {
	byTrack := map[*Track]*Station{}
	for _, t := range l.tables("station") {
		s := &Station{ID: len(l.Stations.All), Name: t.Need("name").Text(), Post: t.Get("post").Bool(), Clause: clauseOf(t)}
		s.cancelClause, s.OnTheSpot = Clause(t.Get("cancel_bvs").Text()), t.Get("on_the_spot").Bool()
		s.Battery = cmp.Or(DurationOf(t.Get("battery")), 10*Minute)
		tracks := source.LookupAll(t.Get("tracks"), WantTrack, &l.Tracks)
		for _, track := range tracks {
			byTrack[track] = s
		}
		if !s.Post {
			if tracks == nil {
				s.from, s.to = spanOf(t.Need("km"), l.scales.All[0])
			}
			free := t.Need("free")
			l.later = append(l.later, func() { s.Free = l.condition(free) })
		} else if km, free := t.Get("km"), t.Get("free"); km != nil || free != nil {
			t.Failf(`a station with post = true is only the panel's own supply, and has no "km" or "free"; leave post out for one with track`)
		}
		register(&l.Stations, t, "station", s.Name, s)
	}
	for _, s := range l.Sections {
		s.Station = cmp.Or(byTrack[s.Track], l.stationAt(s.Segments[0].End(Left).X+1))
	}
	for _, s := range l.Signals.All {
		s.Station = cmp.Or(l.stationAt(s.Node.X), l.stationAt(s.Node.X-1))
		if beyond := s.Beyond(); beyond != nil && s.Kind != Controlled {
			s.Station = cmp.Or(byTrack[beyond.Track], s.Station)
		}
	}
	for _, p := range l.Points.All {
		if section := p.Turnouts[0].Section(); section != nil {
			p.Station = cmp.Or(byTrack[section.Track], l.stationAt(p.Turnouts[0].Node.X))
		}
	}
}

// spanOf reads two kilometres as a left and a right place.
func spanOf(v *source.Value, scale *Scale) (left, right Distance) {
	a, b := pairOf(v, "km = [15.3, 14.9]")
	left, right = scale.Place(kmOf(a)), scale.Place(kmOf(b))
	return min(left, right), max(left, right)
}

func (l *loader) stationAt(x Distance) *Station {
	for _, s := range l.Stations.All {
		if s.from <= x && x < s.to {
			return s
		}
	}
	return nil
}

func (l *loader) readPlatforms() {
	for _, t := range l.tables("platform") {
		p := &Platform{Name: t.Need("name").Text(), Row: t.Need("row").Int(0, maxRow), Pos: t.Pos}
		p.Tracks = source.LookupAll(t.Need("tracks"), WantTrack, &l.Tracks)
		km := t.Need("km")
		if clauseOf(t); len(p.Tracks) == 0 {
			t.Failf("platform %s lies along no track", p.Name)
			continue
		}
		p.From, p.To = spanOf(km, p.Tracks[0].Label.Scale)
		for _, track := range p.Tracks {
			if len(track.Segments) > 0 && (p.From < track.End(Left).X || p.To > track.End(Right).X) {
				km.Failf("impossible kilometre: track %s runs only from km %s to %s", track.Name, track.End(Left).Km(), track.End(Right).Km())
			}
		}
		l.Platforms = append(l.Platforms, p)
	}
}
