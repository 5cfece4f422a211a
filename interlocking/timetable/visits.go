package timetable

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"tco/layouts"
	"tco/layouts/source"
)

const (
	// gettingAway is assumed to be lost in starting from a stop, and again in braking for the next.
	gettingAway = 45 * layouts.Second
	// fastest is in km/h. A train that averages more cannot be meant to take the old line.
	fastest = 130
)

// visit is a journey's way past the post.
type visit struct {
	*journey
	// before and after are the stops on either side, or nil. If it passes, here is only worked out, and has no row.
	before, after *stop
	here          stop
	halts         []string
	// id is its number, unless another train has that.
	id int
	// tooFast is true if it has too little time between those stops.
	tooFast bool
}

// row returns the line that it is told by: the stop at the post, or else the last one before that.
func (v *visit) row() int {
	if v.here.line > 0 {
		return int(v.here.line)
	}
	return int(v.before.line)
}

// visitRows turns a list with a row for each stop into the post's departure list.
func (r *reader) visitRows() iter.Seq[*source.Table] {
	return func(yield func(*source.Table) bool) {
		visits := r.findVisits(r.readJourneys())
		if len(visits) == 0 {
			return
		}
		for row := range r.sheet.Rows() {
			if v := visits[row.Pos.Line]; v != nil && r.rewrite(row, v) && !yield(row.Table()) {
				return
			}
		}
	}
}

// findVisits returns them by their row.
// All trains are numbered, also those that go elsewhere, so that every post finds the same numbers.
func (r *reader) findVisits(journeys []*journey) map[int]*visit {
	visits, listed, given := map[int]*visit{}, map[int]bool{}, map[int]bool{}
	for _, j := range journeys {
		listed[j.number] = true
	}
	for _, j := range journeys {
		id, runs := j.number, j.whyLeftOut == "" && j.partOf == nil
		for runs && id <= maxNumber && (given[id] || id != j.number && listed[id]) {
			id += renumbering
		}
		given[id] = given[id] || runs
		v := r.visitOf(j)
		if v == nil {
			continue
		}
		switch pos := (source.Pos{File: r.Source.Name, Line: v.row()}); {
		case j.whyLeftOut != "":
			r.notes.Addf(pos, "this train is left out, because of %q", j.whyLeftOut)
		case j.partOf != nil:
			r.notes.Addf(pos, "this train is left out, because another has all of its stops and times")
		case id > maxNumber:
			r.problems.Addf(pos, "duplicate train number %s", strconv.Itoa(j.number))
		default:
			if id != j.number {
				r.notes.Addf(pos, "another train has the number %d too, so this one runs as %d", j.number, id)
			} else if v.here.number != 0 && int(v.here.number) != id {
				r.notes.Addf(pos, "this train changes its number on the way, and keeps its first one here")
			}
			v.id, visits[v.row()] = id, v
		}
	}
	return visits
}

// visitOf returns nil for a train that does not come past the post.
func (r *reader) visitOf(j *journey) (first *visit) {
	m, known := r.places(), knownStops(j)
	for i := range known {
		s, v := &known[i], visit{journey: j}
		next := i + 1
		if next < len(known) && !s.ends && !known[next].starts {
			v.after = &known[next]
		}
		if s.place == m.Post {
			if v.here = *s; i > 0 && !s.starts && !known[i-1].ends {
				v.before = &known[i-1]
			}
		} else if v.before = s; v.after == nil || !r.passes(&v) {
			continue
		}
		if first != nil {
			r.notes.Addf(source.Pos{File: r.Source.Name, Line: v.row()}, "this train comes past the post again, and runs only the first time")
			break
		}
		v.halts = r.haltsAround(known, i)
		first = new(v)
	}
	return first
}

// knownStops leaves out the stations that are not known, but not that a train starts or ends at one.
// Two rows for the same station, one with the arrival and one with the departure, become one.
func knownStops(j *journey) []stop {
	known, broken := make([]stop, 0, len(j.stops)), false
	for _, s := range j.stops {
		switch last := len(known) - 1; {
		case s.place == nil:
			broken = broken || s.starts || s.ends
		case last >= 0 && known[last].place == s.place && !known[last].hasLeave && !s.hasArrival:
			known[last].leaves, known[last].hasLeave, known[last].ends = s.leaves, s.hasLeave, s.ends
		case last >= 0 && known[last].place == s.place && known[last].arrives == s.arrives: // the same row twice
		default:
			s.starts = s.starts || broken && last >= 0 && known[last].ends
			known, broken = append(known, s), false
		}
	}
	return known
}

// passes reports whether the post lies between two stops, and works out from the distances when the train is there.
func (r *reader) passes(v *visit) bool {
	before, after, passes := r.places().Passes(v.before.place, v.after.place)
	if !passes {
		return false
	}
	takes := max(v.after.arrives-v.before.leaves, 0)
	lost := min(gettingAway, takes/4)
	at := v.before.leaves + lost + (takes-2*lost)*layouts.Tick(before/layouts.Metre)/layouts.Tick((before+after)/layouts.Metre)
	at = (at + layouts.Minute/2) / layouts.Minute * layouts.Minute
	v.here = stop{arrives: at, leaves: at, passes: true}
	v.tooFast = layouts.Tick((before+after)/layouts.Kilometre)*layouts.Hour > fastest*takes
	return true
}

// haltsAround lists the layout's other platforms that a train calls at just before and after the post.
func (r *reader) haltsAround(stops []stop, at int) (halts []string) {
	isElsewhere := func(s stop) bool { return r.haltAt(s.place) == "" && s.place != r.places().Post }
	from, to := at, at+1
	for from >= 0 && !isElsewhere(stops[from]) {
		from--
	}
	for to < len(stops) && !isElsewhere(stops[to]) {
		to++
	}
	for _, s := range stops[from+1 : to] {
		if halt := r.haltAt(s.place); halt != "" && !s.passes {
			halts = append(halts, halt)
		}
	}
	return halts
}

// ofTheTrain are the columns that hold at the post, although they stand in another station's row.
var ofTheTrain = []string{"length", "speed", "acceleration", "braking", "every", "number_step"}

// rewrite makes a visit's row that of a departure list. It reports whether enough is known for that.
func (r *reader) rewrite(row *source.Row, v *visit) bool {
	from, to, known := r.endsOf(row, v)
	if !known {
		r.notes.Addf(row.Pos, "this train is left out, because none of its other stations is known")
		return false
	}
	// Only the shortest ways, since those are what the other posts go by.
	in, out := r.takeWay(row.Pos, from, 0), r.takeWay(row.Pos, to, 0)
	row.Clear(func(key, text string) bool {
		return saysSomething(key, text) && !slices.Contains(timeKeys, key) && key != "via" && (v.here.line > 0 || slices.Contains(ofTheTrain, key))
	})
	if _, known := kindNamed(v.kind); !known && v.kind != "" {
		r.notes.Addf(row.Pos, "the kind %q is not known, and is taken for a stopping train", v.kind)
		v.kind = string(Stopping)
	}
	if v.tooFast {
		r.notes.Addf(row.Pos, "this train is sent past the post, although its times are too fast for the old line")
	}
	for key, text := range map[string]string{
		"number": strconv.Itoa(v.id), "kind": v.kind, "from": in, "to": out, "stops": strings.Join(v.halts, "/"),
	} {
		row.Set(key, text)
	}
	clock := func(at layouts.Tick) string { return ((at%layouts.Day + layouts.Day) % layouts.Day).Clock() }
	s := v.here
	if s.passes && in != "" && out != "" {
		row.Set("passes", clock(s.arrives))
		return true
	}
	if in != "" && (s.hasArrival || out == "") {
		row.Set("arrival", clock(s.arrives))
	}
	if out != "" && (s.hasLeave || in == "") {
		row.Set("departure", clock(s.leaves))
	}
	return true
}

// endsOf goes by the stops on either side. Beyond the last that is listed, it goes by "from" and "to", or else straight on.
func (r *reader) endsOf(row *source.Row, v *visit) (from, to end, known bool) {
	beyond := func(s *stop, key string, cut bool) (e end) {
		if s != nil {
			return r.endAt(s.place)
		}
		if !cut && saysSomething(key, row.Cell(key)) {
			e = r.knownEnd(row.Value(key))
		}
		return e
	}
	s := v.here
	from, to = beyond(v.before, "from", s.starts), beyond(v.after, "to", s.ends)
	if from.ways == nil && to.ways == nil {
		return from, to, false
	}
	if s.starts || s.ends {
		r.notes.Addf(row.Pos, "a part of this train's journey is cancelled, so it starts or ends here")
	}
	if from.ways == nil && !s.starts && (s.passes || s.hasArrival && s.arrives != s.leaves || v.stops[0].place == nil) {
		from = r.across(row.Pos, to)
	} else if to.ways == nil && !s.ends && (s.passes || s.hasLeave && s.arrives != s.leaves || v.stops[len(v.stops)-1].place == nil) {
		to = r.across(row.Pos, from)
	}
	return from, to, true
}

// across returns the first neighbour with a line on the other side of the post, or the post if there is none.
func (r *reader) across(pos source.Pos, e end) end {
	edges := r.layout.Edges
	side := edges[slices.IndexFunc(edges, func(edge *layouts.Edge) bool { return edge.Neighbour == e.ways[0] })].Inward
	for _, edge := range edges {
		if line := edge.Track(); edge.Inward != side && line != nil && line.Block != "" {
			r.notes.Addf(pos, "the list has no known station on one side of this stop, so the way by %s is taken", edge.Neighbour)
			return end{name: edge.Neighbour, ways: []string{edge.Neighbour}}
		}
	}
	return end{}
}
