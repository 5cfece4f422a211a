package timetable

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"tco/interlocking/internal/places"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// renumbering is added to a number that another train of the day has.
	renumbering = 100_000
	// nextTrip is so long after a stop that a row with the same number is another day's.
	nextTrip = 12 * layouts.Hour
)

// journey is a train of a list with a row for each stop. Nothing in it depends on the post that reads the list.
type journey struct {
	number int
	kind   string
	// day counts from 1970. It is 0 if the list has no dates.
	day   int
	stops []stop
	// whyLeftOut is the cell that says that it does not run.
	whyLeftOut string
	// partOf is the train that runs at the same times, if this is only a portion of it.
	partOf *journey
}

// stop is a row of a journey.
type stop struct {
	// place is nil for a station that is not known.
	place *places.Place
	name  string
	// arrives and leaves count on over midnight. They are the same if only one is given.
	arrives, leaves      layouts.Tick
	line, number         int32
	hasArrival, hasLeave bool
	passes               bool
	// starts and ends are true where the part before or after it is cancelled.
	starts, ends bool
}

type journeyKey struct {
	service     string
	number, day int
}

// journeyReader gathers the rows of each train, in whatever order they come.
type journeyReader struct {
	*reader
	all   []*journey
	byKey map[journeyKey]*journey
	// above is the key of the row before, which stands for a number that is left blank.
	above   journeyKey
	byName  map[string]*places.Place
	unknown []string
}

// readJourneys returns the trains that run on one date.
func (r *reader) readJourneys() []*journey {
	jr := &journeyReader{reader: r, byKey: map[journeyKey]*journey{}, byName: map[string]*places.Place{}}
	for row := range r.tidyRows() {
		jr.take(row)
	}
	if len(r.problems) > 0 {
		return nil
	}
	if count := len(jr.unknown); count > 0 {
		firstFew := strings.Join(jr.unknown[:min(count, 8)], ", ")
		r.notes.Addf(r.wholeFile(), "stations that are not known are passed over (%d in all): %s", count, firstFew)
	}
	for _, j := range jr.all {
		slices.SortStableFunc(j.stops, func(a, b stop) int { return cmp.Or(cmp.Compare(a.arrives, b.arrives), cmp.Compare(a.leaves, b.leaves)) })
	}
	journeys := r.ofOneDate(slices.DeleteFunc(jr.all, func(j *journey) bool { return len(j.stops) == 0 }))
	if r.sheet.Has("service") {
		markDoubles(journeys)
	}
	return journeys
}

func (jr *journeyReader) take(row *source.Row) {
	key := journeyKey{service: row.Cell("service"), number: row.Value("number").Int(1, maxNumber), day: dayOf(row.Value("date"))}
	if key.number == 0 && (key.service == "" || key.service == jr.above.service) {
		key.service, key.number = jr.above.service, jr.above.number
	}
	if key.day == 0 {
		key.day = jr.above.day
	}
	if jr.above = key; key.number == 0 {
		if row.Cell("number") == "" {
			jr.problems.Addf(row.Pos, "%q is missing", "number")
		}
		return
	}
	number := key.number
	if key.service != "" {
		key.number = 0 // which may change on the way
	}
	j, why := jr.byKey[key], jr.whyLeftOut(row)
	s, isStop, isDated := jr.readStop(row, why != "")
	if j != nil && isStop && len(j.stops) > 0 {
		before := j.stops[len(j.stops)-1].leaves
		if shift := before + after(before, s.arrives) - s.arrives; !isDated {
			s.arrives, s.leaves = s.arrives+shift, s.leaves+shift
		} else if key.day == 0 && max(s.arrives-before, before-s.arrives) > nextTrip {
			j = nil
		}
	}
	if j == nil {
		j = &journey{number: number, day: key.day}
		jr.all, jr.byKey[key] = append(jr.all, j), j
	}
	j.kind, j.whyLeftOut = cmp.Or(j.kind, row.Cell("kind")), cmp.Or(j.whyLeftOut, why)
	if s.number = int32(number); isStop {
		j.stops = append(j.stops, s)
	}
}

// readStop finds none in a row that only names the train of the rows below it, or in one that is cancelled.
func (jr *journeyReader) readStop(row *source.Row, leftOut bool) (s stop, isStop, isDated bool) {
	s.name, s.line = cmp.Or(row.Cell("station"), row.Cell("station_name")), int32(row.Pos.Line)
	arrival, departure, passes := row.Value("arrival"), row.Value("departure"), row.Value("passes")
	switch first := cmp.Or(arrival, departure, passes); {
	case s.name == "" && first == nil, leftOut && !hasTime(row):
		return s, false, false
	case s.name == "":
		jr.problems.Addf(row.Pos, "%q is missing", "station")
	case first == nil:
		jr.notes.Addf(row.Pos, "this stop has no time, and is passed over")
		return s, false, false
	default:
		s.arrives, isDated = jr.momentOf(first)
		s.leaves, s.passes = s.arrives, first == passes
	}
	if s.hasArrival, s.hasLeave = arrival != nil, departure != nil; s.hasArrival && s.hasLeave {
		leaves, _ := jr.momentOf(departure)
		s.leaves += after(s.arrives, leaves)
	}
	s.place = jr.placeOf(s.name, row.Cell("station_name"))
	s.starts, s.ends = yes(row.Value("arrival_cancelled")), yes(row.Value("departure_cancelled"))
	if skipped := (s.starts || !s.hasArrival) && (s.ends || !s.hasLeave) && !s.passes; skipped && !leftOut {
		jr.noteCancelled(row.Pos, s)
		return s, false, false
	}
	return s, true, isDated
}

func (r *reader) noteCancelled(pos source.Pos, s stop) {
	if s.place != nil && (s.place == r.places().Post || r.haltAt(s.place) != "") {
		r.notes.Addf(pos, "this stop is cancelled")
	}
}

func (jr *journeyReader) placeOf(code, name string) *places.Place {
	p, seen := jr.byName[code]
	if !seen {
		m := jr.places()
		p = cmp.Or(m.Find(code), m.Find(name))
		if neighbour, known := jr.neighbours.Find(code); known && p == nil {
			p = m.Find(cmp.Or(neighbour, m.Post.Name))
		}
		if jr.byName[code] = p; p == nil {
			jr.unknown = append(jr.unknown, cmp.Or(name, code))
		}
	}
	return p
}

// ofOneDate keeps the date with the most trains. Without a column for it, a train has the date of its first stop.
func (r *reader) ofOneDate(journeys []*journey) []*journey {
	if len(journeys) == 0 {
		return nil
	}
	byStart := func(a, b *journey) int { return cmp.Compare(a.stops[0].arrives, b.stops[0].arrives) }
	first, last := slices.MinFunc(journeys, byStart).stops[0].arrives, slices.MaxFunc(journeys, byStart).stops[0].arrives
	trains := map[int]int{}
	for _, j := range journeys {
		if j.day == 0 && last-first >= layouts.Day && first > 2*layouts.Day {
			j.day = int(j.stops[0].arrives / layouts.Day)
		}
		trains[j.day]++
	}
	day := slices.MaxFunc(slices.Sorted(maps.Keys(trains)), func(a, b int) int { return trains[a] - trains[b] })
	if len(trains) > 1 {
		date := time.Unix(0, 0).UTC().AddDate(0, 0, day).Format(time.DateOnly)
		r.notes.Addf(r.wholeFile(), "the list has %d dates; only the trains of %s are taken", len(trains), date)
	}
	return slices.DeleteFunc(journeys, func(j *journey) bool { return j.day != day })
}

// markDoubles finds the services all of whose stops another has at the same times, as the open data lists coupled portions.
func markDoubles(journeys []*journey) {
	type event struct {
		station string
		at      layouts.Tick
	}
	owners, longestFirst := map[event]*journey{}, slices.Clone(journeys)
	slices.SortStableFunc(longestFirst, func(a, b *journey) int { return len(b.stops) - len(a.stops) })
	for _, j := range longestFirst {
		if j.whyLeftOut != "" || len(j.stops) < 2 {
			continue
		}
		// The first stop counts by its departure, and the others by their arrival.
		whole := owners[event{j.stops[0].name, j.stops[0].leaves}]
		if whole != nil && !slices.ContainsFunc(j.stops[1:], func(s stop) bool { return owners[event{s.name, s.arrives}] != whole }) {
			j.partOf = whole
			continue
		}
		for _, s := range j.stops {
			for _, e := range []event{{s.name, s.arrives}, {s.name, s.leaves}} {
				owners[e] = cmp.Or(owners[e], j)
			}
		}
	}
}
