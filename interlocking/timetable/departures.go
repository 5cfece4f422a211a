package timetable

import (
	"cmp"
	"iter"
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
	// listedTrack is the platform as the list has it. While unsettled is true, the planner may choose another.
	listedTrack string
	unsettled   bool
	// passengers is true if it calls at a platform.
	passengers bool
	// detours tells rows apart by their by and halts.
	detours string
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

func (r *reader) readDepartures(tables iter.Seq[*source.Table]) {
	var trains []*train
	for table := range tables {
		if r.full() {
			break
		}
		row, first := r.readRow(table)
		number := table.Get("number").Int(1, maxNumber)
		for id, at := range r.series(table, first) {
			own, _ := strconv.Atoi(string(id)) // it was made from a number
			trains = append(trains, &train{row: row, id: id, at: at, step: own - number})
		}
	}
	if r.full() {
		return
	}
	if r.tieUp(trains); len(trains) == 0 || len(r.problems) > 0 {
		return
	}
	if !r.byStops {
		r.noteMissingEnds(trains)
	}
	turnRound(trains)
	planner := newPlanner(r)
	planner.settleTracks(trains)
	for _, t := range trains {
		if planner.plan(t) {
			r.Runs = append(r.Runs, t.run)
		}
	}
}

// noteMissingEnds catches a column that was left out, or whose heading is not known.
func (r *reader) noteMissingEnds(trains []*train) {
	some := func(is func(*train) bool) bool { return slices.ContainsFunc(trains, is) }
	lacks := func(key string, needs func(*train) bool) bool {
		expected := r.sheet != nil && !r.sheet.Has(key) || some(needs)
		return expected && !some(func(t *train) bool { return t.Get(key) != nil })
	}
	file := r.wholeFile()
	if lacks("from", func(t *train) bool { return t.hasArrival }) {
		r.notes.Addf(file, `no row has "from", so all trains start at the post`)
	}
	if lacks("to", func(t *train) bool { return t.hasLeave }) {
		r.notes.Addf(file, `no row has "to", so all trains end at the post`)
	}
}

func (r *reader) readRow(t *source.Table) (*row, layouts.Tick) {
	row := &row{Table: t}
	row.kind, row.stock = readStock(t, t.Get("kind"))
	row.siding, row.front = r.trackOf(given(t.Get("siding"))), yes(given(t.Get("front")))
	r.readPlatform(row)
	r.readEnds(row)
	r.readDetours(row)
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
	hasKind := t.Get("kind") != nil
	row.passes = through && (passes != nil || hasKind && !row.kind.carriesPassengers() && row.stands == 0)
	row.passengers = row.kind.carriesPassengers()
	switch {
	case !through || passes != nil || row.stands != 0:
	case !hasKind:
		row.passengers = true
		r.notes.Addf(t.Pos, `this train has no kind, and is taken to call here; if it runs through, put its time under "passes"`)
	case row.passes && first.InCell():
		r.notes.Addf(t.Pos,
			"this train has no passengers and only one time, so it runs through; to have it stop, give both its arrival and its departure")
	}
	if passes != nil && (!through || first != passes) {
		passes.Failf(`a train that passes needs both "from" and "to", and no other time`)
	}
	return row, at
}

func (r *reader) readDetours(row *row) {
	for _, track := range source.LookupAll(row.Get("by"), layouts.WantTrack, &r.layout.Tracks) {
		if !slices.Contains(row.by, track) {
			row.by, row.detours = append(row.by, track), row.detours+track.Name+"\n"
		}
	}
	for _, place := range row.Get("stops").List() {
		if call, ok := r.haltOf(place); ok {
			row.halts, row.detours = append(row.halts, call), row.detours+"\t"+place.Text()
		}
	}
}

// haltOf also takes a halt by its code, or by the name that it has today.
func (r *reader) haltOf(v *source.Value) (call field.Call, ok bool) {
	if v.InCell() {
		if name := r.haltAt(r.places().Find(v.Text())); name != "" {
			call = ReadCallPlace(source.Split(source.Quote(name)), r.layout)
			call.Dwell = usualDwell
			return call, true
		}
	}
	return readCall(v, nil, r.layout)
}

// given takes a dash for an empty cell.
func given(v *source.Value) *source.Value {
	if v.InCell() && strings.Trim(v.Text(), "-") == "" {
		return nil
	}
	return v
}

var (
	yeses = []string{"yes", "ja", "true", "waar", "x", "j", "y", "1"}
	noes  = []string{"no", "nee", "false", "onwaar", "n", "0"}
)

func yes(v *source.Value) bool {
	if !v.InCell() {
		return v.Bool()
	}
	answer := strings.ToLower(v.Text())
	if !slices.Contains(yeses, answer) && !slices.Contains(noes, answer) {
		source.Choice(v, "yes", "ja", "no", "nee")
	}
	return slices.Contains(yeses, answer)
}

// tieUp follows the numbers that the rows name. Towards the end of a series, one that is not there is left out.
func (r *reader) tieUp(trains []*train) {
	byID := map[field.TrainID]*train{}
	for _, t := range trains {
		byID[t.id] = t
	}
	for _, t := range trains {
		other := func(v *source.Value) *train {
			if v = given(v); v == nil {
				return nil
			}
			id := field.TrainID(strconv.Itoa(v.Int(1, maxNumber) + t.step))
			found := byID[id]
			if found == nil && r.leftOut[id] {
				r.notes.Addf(v.Pos, "train %s is left out, so this one does without it", id)
				return nil
			}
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
	onTrack := map[string][]*train{}
	for _, t := range trains {
		if t.listedTrack != "" {
			onTrack[t.listedTrack] = append(onTrack[t.listedTrack], t)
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
