package timetable

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking/internal/ways"
	"tco/layouts"
	"tco/layouts/source"
)

// trackInCell is "spoor 1 B", "03b" or "5.0", and also "1a/b" for both halves.
var trackInCell = lazily(`^(?:(?:spoor|sp\.?|perron|track|platform) ?)?0*(\d{1,3})(?:[.,]0)?[ -]?(?:([a-z])|a ?[-/+]? ?\d*b)?$`)

// trackName returns the name that a cell means, and whether that is written as stations number their platforms.
func (r *reader) trackName(v *source.Value) (name string, numbered bool) {
	parts := trackInCell().FindStringSubmatch(strings.ToLower(v.Text()))
	if _, known := r.layout.Tracks.Find(v.Text()); known || parts == nil || !v.InCell() {
		return v.Text(), parts != nil && v.InCell()
	}
	return parts[1] + parts[2], true
}

func (r *reader) trackOf(v *source.Value) (track *layouts.Track) {
	if v == nil {
		return nil
	}
	name, _ := r.trackName(v)
	if track, known := r.layout.Tracks.Find(name); known {
		return track
	}
	read := func(w *source.Words) {
		w.Accept("track")
		track = source.Pick(w, layouts.WantTrack, &r.layout.Tracks)
	}
	parts := slices.DeleteFunc(slices.Clone(r.layout.Tracks.List()), func(other string) bool { return other != name+"a" && other != name+"b" })
	switch slices.Sort(parts); {
	case len(parts) > 0:
		v.Failf("there is no track %s as a whole; choose from %s", v.Text(), strings.Join(parts, ", "))
	case source.Split(v.Text()).Accept("track"):
		v.Parse(read)
	default:
		v.ParseName(read)
	}
	return track
}

// readPlatform leaves the choice to the planner where a list may have been made for the station as it is today.
func (r *reader) readPlatform(row *row) {
	v := given(row.Get("platform"))
	if v.InCell() && v.Text() == "?" {
		v = nil
	}
	name, numbered := r.trackName(v)
	track, known := r.layout.Tracks.Find(name)
	if row.unsettled = r.byStops || numbered && !known; !row.unsettled {
		track = r.trackOf(v)
	}
	if row.platform, row.listedTrack = track, name; track != nil {
		row.listedTrack = track.Name
	}
}

// diary has the minutes of the day for which each track is taken.
type diary map[*layouts.Track]*[layouts.Day / layouts.Minute]bool

// minutes calls visit for each minute that a train has its track, with some to spare.
func (d diary) minutes(t *train, track *layouts.Track, visit func(taken *bool)) {
	const spare = 2 * layouts.Minute
	from, to := t.at-spare, t.leaves()+spare
	if t.from == "" {
		from -= boarding
	}
	if t.forms != nil {
		to = max(to, t.at+after(t.at, t.forms.leaves())+spare)
	} else if t.to == "" {
		to += alighting
	}
	if d[track] == nil {
		d[track] = new([layouts.Day / layouts.Minute]bool)
	}
	for at := from; at < to; at += layouts.Minute {
		visit(&d[track][(at+layouts.Day)%layouts.Day/layouts.Minute])
	}
}

func (d diary) book(t *train) {
	if t.platform != nil {
		d.minutes(t, t.platform, func(taken *bool) { *taken = true })
	}
}

func (d diary) clashes(t *train, track *layouts.Track) (minutes int) {
	d.minutes(t, track, func(taken *bool) {
		if *taken {
			minutes++
		}
	})
	return minutes
}

// settleTracks gives a track to each train whose own is missing or will not do, after the others have had theirs.
func (p *planner) settleTracks(trains []*train) {
	if !slices.ContainsFunc(trains, func(t *train) bool { return t.unsettled }) {
		return
	}
	for _, t := range trains {
		if t.unsettled && (t.outOf != nil || t.joins != nil) {
			t.platform, t.unsettled = nil, false // it goes where the other train is
		}
	}
	taken := diary{}
	for _, t := range trains {
		if t.unsettled && t.platform != nil && slices.Contains(p.tracksFor(t), t.platform) {
			t.unsettled = false
		}
		if !t.unsettled {
			taken.book(t)
		}
	}
	for _, t := range trains {
		p.settle(t, taken)
	}
}

func (p *planner) settle(t *train, taken diary) {
	if t.unsettled {
		t.platform, t.unsettled = nil, false
		if t.passes && p.byStops && p.try(t, nil) == nil {
			t.passes, t.hasArrival = false, true // it has to change ends
		}
		tracks := p.tracksFor(t)
		if next := t.forms; len(tracks) == 0 && next != nil && t.Get("forms") == nil {
			t.forms, next.outOf, next.unsettled = nil, nil, true
			tracks = p.tracksFor(t)
			p.settle(next, taken)
		}
		if len(tracks) > 0 {
			t.platform = slices.MinFunc(tracks, func(a, b *layouts.Track) int { return taken.clashes(t, a) - taken.clashes(t, b) })
		}
	}
	taken.book(t)
}

// try returns a train's course if it stops on some track, or on the best if that is nil.
func (p *planner) try(t *train, track *layouts.Track) *course {
	row := *t.row
	row.platform = track
	return p.search(courseKey{row: &row, stays: t.forms != nil && t.siding == nil})
}

// tracksFor lists the tracks that a train can well stop on: first those with the number that it is listed for, and then the best.
func (p *planner) tracksFor(t *train) (tracks []*layouts.Track) {
	best := p.try(t, nil)
	if best == nil || t.passes && t.platform == nil {
		return nil
	}
	options := []*layouts.Track{best.in.End.Track}
	if t.platform != nil && (!t.passengers || t.passes || len(p.platforms) == 0) {
		options = append(options, t.platform)
	}
	for _, platform := range p.platforms {
		options = append(options, platform.Tracks...)
	}
	for _, track := range options {
		if c := p.try(t, track); !slices.Contains(tracks, track) && c != nil && p.isAsGood(t, c, best) {
			tracks = append(tracks, track)
		}
	}
	differs := func(track *layouts.Track) int {
		if strings.TrimRight(track.Name, "abc") == strings.TrimRight(t.listedTrack, "abc") {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(tracks, func(a, b *layouts.Track) int { return cmp.Compare(differs(a), differs(b)) })
	return tracks
}

// isAsGood reports whether a course takes nothing unusual that the best does without, and lets the next train leave.
func (p *planner) isAsGood(t *train, c, best *course) bool {
	fits := func(c *course) bool { return ways.Fits(t.stock.Length, c.in.End.Track) }
	if c.oddities() > best.oddities() || fits(best) && !fits(c) {
		return false
	}
	if t.forms == nil || t.siding != nil {
		return true
	}
	next := p.search(courseKey{row: t.forms.row, start: c.out.End, fromStop: true})
	return next != nil && (next.oddities() == 0 || t.forms.to == "")
}

// oddities counts where a course takes the left track of a line, or can only be had on sight.
func (c *course) oddities() (count int) {
	for _, part := range []ways.Course{c.in, c.out} {
		// A move to or from a siding is made on sight anyway.
		onLine := part.Start.Track.Block != "" || part.End.Track.Block != ""
		for _, h := range part.Hops {
			if h.Against() || onLine && h.Route != nil && h.Route.Modes[0] == layouts.BS {
				count++
			}
		}
	}
	return count
}

// noteOtherTrack says so if a train does not get the track that it is listed for.
func (p *planner) noteOtherTrack(t *train) {
	taken := t.course.in.End.Track
	switch listed, exists := p.layout.Tracks.Find(t.listedTrack); {
	case t.listedTrack == "" || listed == taken:
	case !exists:
		p.notes.Addf(t.Pos, "this post has no track %s, so the train gets track %s", t.listedTrack, taken.Name)
	case t.passengers && !p.hasPlatform(listed):
		p.notes.Addf(t.Pos, "track %s has no platform here, so the train gets track %s", listed.Name, taken.Name)
	default:
		p.notes.Addf(t.Pos, "track %s does not suit this train's way or length here, so it gets track %s", listed.Name, taken.Name)
	}
}
