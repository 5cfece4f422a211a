package timetable

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// A train that ends and one that starts on the same track are taken for one if there is this much time between them.
	shortestTurn, longestTurn = 2 * layouts.Minute, 45 * layouts.Minute
)

// row is a line of a departure list.
type row struct {
	*source.Table
	kind  Kind
	stock field.Stock
	// from and to are neighbours, or empty for the post itself.
	from, to         string
	platform, siding *layouts.Track
	by               []*layouts.Track
	halts            []field.Call
	// stands is how long the train does so if that is given, and passes is true if it does not.
	stands               layouts.Tick
	hasArrival, hasLeave bool
	passes, front        bool
}

// train is one of a row's.
type train struct {
	*row
	id field.TrainID
	// at is its arrival, or else its departure.
	at layouts.Tick
	// step is how far its number is from the row's, and so are the numbers that the row names.
	step int

	outOf, forms, joins *train
	drops, couples      []*train
	awaits              []field.TrainID

	course   *course
	planning bool
	run      Run
}

func (t *train) leaves() layouts.Tick { return t.at + t.stands }

func (r *reader) readDepartures(tables []*source.Table) {
	var trains []*train
	for _, table := range tables {
		if r.full(table) {
			break
		}
		row, first := r.readRow(table)
		number := table.Get("number").Int(1, 999999)
		for id, at := range r.series(table, first) {
			own, _ := strconv.Atoi(string(id)) // it was made from a number
			trains = append(trains, &train{row: row, id: id, at: at, step: own - number})
		}
	}
	if tieUp(trains); len(trains) == 0 || len(r.problems) > 0 {
		return
	}
	r.noteMissingEnds(trains)
	turnRound(trains)
	planner := newPlanner(r)
	for _, t := range trains {
		if planner.plan(t) {
			r.Runs = append(r.Runs, t.run)
		}
	}
}

// noteMissingEnds catches a column that was left out, or whose heading is not known.
func (r *reader) noteMissingEnds(trains []*train) {
	some := func(is func(*train) bool) bool { return slices.ContainsFunc(trains, is) }
	file := source.Pos{File: r.Source.Name}
	if some(func(t *train) bool { return t.hasArrival }) && !some(func(t *train) bool { return t.Get("from") != nil }) {
		r.Notes.Addf(file, `no row has "from", so all trains start at the post`)
	}
	if some(func(t *train) bool { return t.hasLeave }) && !some(func(t *train) bool { return t.Get("to") != nil }) {
		r.Notes.Addf(file, `no row has "to", so all trains end at the post`)
	}
}

func (r *reader) readRow(t *source.Table) (*row, layouts.Tick) {
	l, row := r.layout, &row{Table: t}
	row.kind, row.stock = readStock(t, t.Get("kind"))
	row.platform, row.siding, row.front = r.trackOf(given(t.Get("platform"))), r.trackOf(given(t.Get("siding"))), yes(given(t.Get("front")))
	row.from, row.to = r.endOf(row, given(t.Get("from"))), r.endOf(row, given(t.Get("to")))
	row.by = source.LookupAll(t.Get("by"), layouts.WantTrack, &l.Tracks)
	for _, place := range t.Get("stops").List() {
		if call, ok := readCall(place, nil, l); ok {
			row.halts = append(row.halts, call)
		}
	}
	t.Get("remark")
	arrival, departure, passes := given(t.Get("arrival")), given(t.Get("departure")), given(t.Get("passes"))
	first := cmp.Or(arrival, departure, passes)
	if first == nil {
		t.Failf(`a train needs a time: "arrival", "departure" or "passes"`)
	}
	at := r.clockOf(first)
	if row.hasArrival, row.hasLeave = arrival != nil, departure != nil; row.hasArrival && row.hasLeave {
		problems := len(r.problems)
		if row.stands = after(at, r.clockOf(departure)); row.stands < 0 && len(r.problems) == problems {
			departure.Failf("the train leaves at %s, before it arrives at %s", departure.Text(), arrival.Text())
		}
	}
	through := row.from != "" && row.to != ""
	row.passes = through && (passes != nil || !row.kind.carriesPassengers() && row.stands == 0)
	if passes != nil && (!through || first != passes) {
		passes.Failf(`a train that passes needs both "from" and "to", and no other time`)
	}
	return row, at
}

// given takes a dash for an empty cell.
func given(v *source.Value) *source.Value {
	if v.InCell() && strings.Trim(v.Text(), "-") == "" {
		return nil
	}
	return v
}

// endOf returns a neighbour, or "" for the post. A siding, such as one out on the line, stands for the post too.
func (r *reader) endOf(row *row, v *source.Value) string {
	if siding, isTrack := r.layout.Tracks.Find(v.Text()); isTrack && siding.Yard {
		row.siding = siding
		return ""
	}
	return r.neighbourOf(v)
}

func yes(v *source.Value) bool {
	if !v.InCell() {
		return v.Bool()
	}
	answer := source.Choice(v, "yes", "ja", "true", "waar", "x", "no", "nee", "false", "onwaar")
	return slices.Contains([]string{"yes", "ja", "true", "waar", "x"}, answer)
}

func (r *reader) trackOf(v *source.Value) (track *layouts.Track) {
	read := func(w *source.Words) {
		w.Accept("track")
		track = source.Pick(w, layouts.WantTrack, &r.layout.Tracks)
	}
	name, parts := strings.ToLower(v.Text()), []string{}
	for _, other := range r.layout.Tracks.List() {
		if part, found := strings.CutPrefix(other, strings.TrimPrefix(name, "spoor ")); found && (part == "a" || part == "b") {
			parts = append(parts, other)
		}
	}
	if _, known := r.layout.Tracks.Find(strings.TrimPrefix(name, "spoor ")); v != nil && !known && len(parts) > 0 {
		slices.Sort(parts)
		v.Failf("there is no track %s as a whole; choose from %s", v.Text(), strings.Join(parts, ", "))
	} else if source.Split(v.Text()).Accept("track") {
		v.Parse(read)
	} else {
		v.ParseName(read)
	}
	return track
}

func (r *reader) neighbourOf(v *source.Value) string {
	var names source.Names[string]
	for _, e := range r.layout.Edges {
		names.Add(e.Neighbour, e.Neighbour)
	}
	for _, e := range r.layout.Edges {
		if e.Written != "" {
			names.Alias(e.Written, e.Neighbour)
		}
		if line := e.Track(); line != nil && line.Block != "" && len(line.Name) > 1 {
			short, _, _ := strings.Cut(line.Name, "-")
			names.Alias(short, e.Neighbour)
		}
	}
	names.Add(r.layout.Place(), "")
	names.Alias(r.layout.Name, "")
	name, known := names.Find(v.Text())
	if v != nil && !known {
		v.Failf("%q is no neighbour of this post; choose from %s%s", v.Text(), strings.Join(names.List(), ", "), source.Hint(v.Text(), names.List()))
	}
	return name
}

// tieUp follows the numbers that the rows name. Towards the end of a series, one that is not there is left out.
func tieUp(trains []*train) {
	byID := map[field.TrainID]*train{}
	for _, t := range trains {
		byID[t.id] = t
	}
	for _, t := range trains {
		other := func(v *source.Value) *train {
			if v = given(v); v == nil {
				return nil
			}
			found := byID[field.TrainID(strconv.Itoa(v.Int(1, 999999)+t.step))]
			if found == t || found == nil && t.step == 0 {
				v.Failf("there is no other train %s", v.Text())
				return nil
			}
			return found
		}
		t.tie(other(t.Get("forms")), other(t.Get("joins")), other(t.Get("part_of")))
		for _, v := range t.Get("awaits").List() {
			if feeder := other(v); feeder != nil {
				t.awaits = append(t.awaits, feeder.id)
			}
		}
	}
}

func (t *train) tie(forms, joins, whole *train) {
	switch {
	case (forms != nil || joins != nil) && t.to != "", forms != nil && joins != nil:
		t.Failf("only a train that ends here can form or join another, and only one")
	case forms != nil && (forms.from != "" || forms.outOf != nil), whole != nil && (t.from != "" || t.outOf != nil):
		t.Failf("a train that is formed from another must start here, and be formed from only one")
	case joins != nil && joins.passes, whole != nil && whole.passes:
		t.Failf("a train that passes cannot be split or joined")
	default:
		if t.forms, t.joins = forms, joins; forms != nil {
			forms.outOf = t
		}
		if joins != nil {
			joins.couples = append(joins.couples, t)
		}
		if whole != nil {
			t.outOf, whole.drops = whole, append(whole.drops, t)
		}
	}
}

// turnRound lets a train that ends form the next one on its track, if that starts there soon, and is of its kind.
func turnRound(trains []*train) {
	onTrack := map[*layouts.Track][]*train{}
	for _, t := range trains {
		if t.platform != nil {
			onTrack[t.platform] = append(onTrack[t.platform], t)
		}
	}
	for _, sharing := range onTrack {
		slices.SortStableFunc(sharing, func(a, b *train) int { return cmp.Compare(a.at%layouts.Day, b.at%layouts.Day) })
		for i, t := range sharing {
			next := sharing[(i+1)%len(sharing)]
			ends := t.from != "" && t.to == "" && t.forms == nil && t.joins == nil && t.siding == nil
			starts := next.from == "" && next.to != "" && next.outOf == nil && next.siding == nil
			if gap := after(t.at, next.leaves()); ends && starts && next.kind == t.kind && gap >= shortestTurn && gap <= longestTurn {
				t.forms, next.outOf = next, t
			}
		}
	}
}
