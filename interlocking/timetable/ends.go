package timetable

import (
	"slices"
	"strings"

	"tco/interlocking/internal/places"
	"tco/layouts"
	"tco/layouts/source"
)

// end is where a train comes from or goes to.
type end struct {
	name string
	// ways lists the neighbours that lead there, the likeliest first. For the post itself there are none.
	ways []string
	// isFar is true unless it is the post or a neighbour.
	isFar bool
}

// neighboursOf gives the layout's own names for its neighbours, and "" for the post.
func neighboursOf(l *layouts.Layout) (names source.Names[string]) {
	for _, e := range l.Edges {
		names.Add(e.Neighbour, e.Neighbour)
	}
	for _, e := range l.Edges {
		if e.Written != "" {
			names.Alias(e.Written, e.Neighbour)
		}
		if line := e.Track(); line != nil && line.Block != "" && len(line.Name) > 1 {
			short, _, _ := strings.Cut(line.Name, "-")
			names.Alias(short, e.Neighbour)
		}
	}
	names.Add(l.Place(), "")
	for _, alias := range []string{l.Name, "beginpunt", "eindpunt", "begint hier", "eindigt hier", "starts here", "ends here"} {
		names.Alias(alias, "")
	}
	return names
}

// places returns the map, which a timetable that names only neighbours does without.
func (r *reader) places() *places.Map {
	if r.around == nil {
		r.around = places.Around(r.layout.Place(), r.layout)
	}
	return r.around
}

func (r *reader) endAt(p *places.Place) end {
	e, known := r.ends[p]
	if !known {
		e = end{name: p.Name, ways: r.places().Ways(p)}
		e.isFar = len(e.ways) > 0 && r.places().Find(e.ways[0]) != p
		r.ends[p] = e
	}
	return e
}

// findEnd reads a neighbour, a place further off, or "Utrecht via Geldermalsen".
func (r *reader) findEnd(text string) (e end, known bool) {
	if neighbour, known := r.neighbours.Find(text); known && neighbour != "" {
		return end{name: neighbour, ways: []string{neighbour}}, true
	} else if known || text == "" {
		return end{}, true
	}
	name, via, _ := strings.Cut(strings.ToLower(text), " via ")
	via, _, _ = strings.Cut(via, ",")
	m := r.places()
	p := m.Find(name)
	if on := m.Find(via); on != nil && on != m.Post && p != m.Post {
		p = on
	}
	if p == nil || p == m.Post {
		return end{}, p != nil
	}
	e = r.endAt(p)
	return e, len(e.ways) > 0
}

// endOf reads "from" or "to". A siding, such as one out on the line, stands for the post.
func (r *reader) endOf(row *row, v *source.Value) end {
	if siding, isTrack := r.layout.Tracks.Find(v.Text()); isTrack && siding.Yard {
		row.siding = siding
		return end{}
	}
	return r.knownEnd(v)
}

func (r *reader) knownEnd(v *source.Value) end {
	e, known := r.findEnd(v.Text())
	if !known {
		choices := r.neighbours.List()
		v.Failf("%q is no neighbour of this post, and no place that it knows; add it to the layout in a [[line]], or choose from %s%s",
			v.Text(), strings.Join(choices, ", "), source.Hint(v.Text(), slices.Concat(choices, r.places().Names())))
	}
	return e
}

// readEnds finds the neighbours that a row's train comes from and goes to.
func (r *reader) readEnds(row *row) {
	from, to := r.endOf(row, given(row.Get("from"))), r.endOf(row, given(row.Get("to")))
	for _, name := range strings.FieldsFunc(row.Get("via").Text(), func(r rune) bool { return r == ',' || r == '/' }) {
		if via, _ := r.findEnd(strings.TrimSpace(name)); len(via.ways) > 0 {
			from.goBy(via.ways[0], to)
			to.goBy(via.ways[0], from)
		}
	}
	row.from, row.to = r.chooseWays(row.Pos, from, to)
	if row.from == row.to && from.name != to.name && (from.isFar || to.isFar) && row.from != "" {
		row.Failf("%s and %s both lie beyond %s, so the train does not come past this post; if it turns here, name that neighbour twice",
			from.name, to.name, row.from)
	}
}

// goBy settles on one of an end's ways, unless the other end needs that.
func (e *end) goBy(neighbour string, other end) {
	if slices.Contains(e.ways, neighbour) && !slices.Equal(other.ways, []string{neighbour}) {
		e.ways = []string{neighbour}
	}
}

// chooseWays takes the shortest way to each end, unless that makes a train turn back which need not.
func (r *reader) chooseWays(pos source.Pos, from, to end) (in, out string) {
	var a, b int
	switch turns := len(from.ways) > 0 && len(to.ways) > 0 && from.ways[0] == to.ways[0] && from.name != to.name; {
	case turns && len(to.ways) > 1:
		b = 1
	case turns && len(from.ways) > 1:
		a = 1
	}
	return r.takeWay(pos, from, a), r.takeWay(pos, to, b)
}

func (r *reader) takeWay(pos source.Pos, e end, nth int) string {
	if len(e.ways) == 0 {
		return ""
	}
	if len(e.ways) > 1 {
		r.notes.Addf(pos, "for %s the way by %s is taken, and not that by %s", e.name, e.ways[nth], e.ways[1-nth])
	}
	return e.ways[nth]
}

// haltAt returns the name of the layout's platform at a place other than the post, or "".
func (r *reader) haltAt(p *places.Place) string {
	if r.halts == nil {
		r.halts = map[*places.Place]string{}
		for _, platform := range r.layout.Platforms {
			if at := r.places().Find(platform.Name); at != nil && at != r.places().Post {
				r.halts[at] = platform.Name
			}
		}
	}
	return r.halts[p]
}
