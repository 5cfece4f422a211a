package timetable

import (
	"cmp"
	"iter"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"tco/assets"
	"tco/interlocking/field"
	"tco/interlocking/internal/places"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	formatVersion = 2
	maxRuns       = 100_000
	maxNumber     = 999_999
	// A last train before nightEnds is taken to run after midnight.
	nightEnds = 4 * layouts.Hour
)

// BuiltIn lists the names of a layout's timetables in the program.
func BuiltIn(l *layouts.Layout) []string { return assets.Names(folder(l)) }

func folder(l *layouts.Layout) string { return path.Join("timetables", l.Name) }

// Load reads a built-in timetable by name, or a user's from a file.
func Load(name string, l *layouts.Layout) (*Timetable, error) {
	file, err := assets.Open(folder(l), name)
	if err != nil {
		if _, err := os.Stat(name); err != nil {
			return nil, source.Problem{Pos: source.Pos{File: name},
				What: "no such file, and no built-in timetable of that name" + source.Hint(name, BuiltIn(l))}
		}
		if file, err = source.OpenPath(name); err != nil {
			return nil, err
		}
	}
	return Parse(file, l)
}

// Parse reads a timetable. Its error lists every mistake with file and line, and the notes that may explain them.
func Parse(file source.File, l *layouts.Layout) (*Timetable, error) {
	r := &reader{
		layout: l, neighbours: neighboursOf(l), ends: map[*places.Place]end{},
		numbers: map[field.TrainID]bool{}, leftOut: map[field.TrainID]bool{},
	}
	r.Name, r.Source = strings.TrimSuffix(path.Base(file.Name), path.Ext(file.Name)), file
	if isSheet(file) {
		r.readSheet()
	} else if root := source.ParseTOML(file, &r.problems); root != nil && root.Format(formatVersion) {
		r.readTOML(root)
	}
	if r.notes.copyTo(&r.Notes); len(r.problems) > 0 {
		return nil, r.refusal()
	}
	_ = r.Notes.Err() // which puts them in order
	return &r.Timetable, nil
}

var formatLine = lazily(`(?m)^\s*format\s*=`)

func isSheet(file source.File) bool {
	switch strings.ToLower(path.Ext(file.Name)) {
	case ".csv":
		return true
	case ".tsv", ".tab", ".txt":
		return !formatLine().MatchString(file.Text)
	}
	return false
}

// reader fills a timetable.
type reader struct {
	Timetable
	layout   *layouts.Layout
	problems source.Problems
	notes    notebook
	// numbers has the trains so far, and leftOut those that do not run.
	numbers, leftOut map[field.TrainID]bool
	// earliest and latest are the timestamps so far.
	earliest, latest layouts.Tick

	// sheet is nil for TOML. Its headings are on the line headings, and byStops is true if it has a row for each stop.
	sheet    *source.Sheet
	headings int
	byStops  bool

	neighbours source.Names[string]
	// These are worked out when they are first needed.
	around *places.Map
	ends   map[*places.Place]end
	halts  map[*places.Place]string
	dotted *bool
}

func (r *reader) readTOML(root *source.Table) {
	r.Title, r.Invented = layouts.TextOf(root.Get("title")), root.Get("invented").Bool()
	r.readTrains(slices.Values(root.Tables("service")), slices.Values(root.Tables("train")))
	if start := root.Get("start"); start != nil {
		r.Start = r.clockOf(start) % layouts.Day
	}
	for _, t := range root.Tables("works") {
		track := source.Lookup(t.Need("track"), layouts.WantTrack, &r.layout.Tracks)
		works := Works{track, r.clockOf(t.Need("at")) % layouts.Day, spanOf(t.Need("takes"))}
		r.Works = append(r.Works, works)
	}
	root.ReportUnknown()
}

func (r *reader) readTrains(services, departures iter.Seq[*source.Table]) {
	for t := range services {
		if r.full() {
			break
		}
		first := r.clockOf(t.Need("first"))
		s := r.readService(t, first)
		for id, at := range r.series(t, first) {
			r.Runs = append(r.Runs, Run{id, at % layouts.Day, s})
		}
	}
	byService := len(r.Runs)
	r.readDepartures(departures)
	isList := len(r.Runs) > byService
	slices.SortStableFunc(r.Runs, func(a, b Run) int { return cmp.Compare(a.Enter, b.Enter) })
	if len(r.Runs) == 0 {
		return
	}
	// A list may well run from the evening into the night.
	r.Start = r.Runs[0].Enter
	longest := r.Start + layouts.Day - r.Runs[len(r.Runs)-1].Enter
	for i := 1; i < len(r.Runs) && isList; i++ {
		if gap := r.Runs[i].Enter - r.Runs[i-1].Enter; gap > longest {
			r.Start, longest = r.Runs[i].Enter, gap
		}
	}
	if isList {
		r.Start -= r.Start % layouts.Minute
	}
}

// full reports whether reading on is pointless.
func (r *reader) full() bool { return len(r.numbers) > maxRuns || r.problems.Full() }

// series yields the number and the time of each train that a row stands for. The times may go on past the end of the day.
func (r *reader) series(t *source.Table, first layouts.Tick) iter.Seq2[field.TrainID, layouts.Tick] {
	number, step := t.Need("number").Int(1, maxNumber), cmp.Or(t.Get("number_step").Int(1, 100), 2)
	first %= layouts.Day
	every, last := layouts.Day, layouts.Day-1
	if v := t.Get("last"); v != nil {
		written := r.clockOf(v)
		if last = written % layouts.Day; last < first {
			last += layouts.Day
		}
		if written < first && last-first > 12*layouts.Hour && last%layouts.Day > nightEnds {
			late := strconv.Itoa(int(last/layouts.Hour)) + last.HourMinute()[2:]
			v.Failf(`"last" comes before "first"; if it is after midnight, write it as %s`, late)
		}
	}
	if v := t.Get("every"); v != nil {
		if every = spanOf(v); every < layouts.Minute {
			v.Failf(`"every" must be a minute or more`)
			last = -1
		}
	}
	return func(yield func(field.TrainID, layouts.Tick) bool) {
		for at := first; at <= last; at, number = at+every, number+step {
			id := field.TrainID(strconv.Itoa(number))
			if r.numbers[id] && number > 0 {
				t.Failf("duplicate train number %s", id)
				return
			}
			if r.numbers[id] = true; len(r.numbers) > maxRuns {
				t.Failf("the timetable has more than %d trains a day", maxRuns)
				return
			}
			if !yield(id, at) {
				return
			}
		}
	}
}
