package timetable

import (
	"cmp"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tco/assets"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	formatVersion = 1
	maxRuns       = 100_000
)

var stockOf = map[Kind]field.Stock{
	Intercity:     {Length: 220 * layouts.Metre, MaxSpeed: 140, Accel: 500, Brake: 750},
	Stopping:      {Length: 105 * layouts.Metre, MaxSpeed: 130, Accel: 700, Brake: 800},
	International: {Length: 260 * layouts.Metre, MaxSpeed: 130, Accel: 400, Brake: 700},
	Freight:       {Length: 480 * layouts.Metre, MaxSpeed: 80, Accel: 200, Brake: 450},
	Other:         field.OrdinaryStock,
}

// BuiltIn lists the names of a layout's timetables in the program.
func BuiltIn(l *layouts.Layout) []string { return assets.Names(folder(l)) }

func folder(l *layouts.Layout) string { return path.Join("timetables", l.Name) }

// Load reads a built-in timetable by name, or a user's from a file.
func Load(name string, l *layouts.Layout) (*Timetable, error) {
	file, err := assets.Open(folder(l), name)
	if err != nil {
		if _, err := os.Stat(name); err != nil {
			return nil, source.Problem{Pos: source.Pos{File: name}, What: "no such file, and no built-in timetable of that name" + source.Hint(name, BuiltIn(l))}
		}
		if file, err = source.OpenPath(name); err != nil {
			return nil, err
		}
	}
	return Parse(file, l)
}

// Parse reads a timetable. Its error lists every mistake with file and line.
func Parse(file source.File, l *layouts.Layout) (*Timetable, error) {
	var problems source.Problems
	t := &Timetable{Name: strings.TrimSuffix(path.Base(file.Name), path.Ext(file.Name)), Source: file}
	var services []*source.Table
	hasStart, finish := false, func() {}
	if strings.EqualFold(path.Ext(file.Name), ".csv") {
		if services = source.ParseCSV(file, columns, &problems); len(services) == 0 && problems.Err() == nil {
			problems.Addf(source.Pos{File: file.Name}, "there are no trains under the headings")
		}
	} else if root := source.ParseTOML(file, &problems); root != nil && root.Format(formatVersion) {
		t.Title, t.Invented, t.Start = layouts.TextOf(root.Get("title")), root.Get("invented").Bool(), clockOf(root.Get("start"))
		services, hasStart = root.Tables("service"), root.Get("start") != nil
		finish = root.ReportUnknown
	}
	numbers := map[field.TrainID]bool{}
	for _, table := range services {
		if len(t.Runs) > maxRuns || problems.Full() {
			table.Failf("the timetable has more than %d trains a day", maxRuns)
			break
		}
		for _, run := range readRuns(table, readService(table, l)) {
			if numbers[run.ID] {
				table.Failf("duplicate train number %s", run.ID)
				break
			}
			numbers[run.ID] = true
			t.Runs = append(t.Runs, run)
		}
	}
	slices.SortStableFunc(t.Runs, func(a, b Run) int { return cmp.Compare(a.Enter, b.Enter) })
	if finish(); !hasStart && len(t.Runs) > 0 {
		t.Start = t.Runs[0].Enter
	}
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return t, nil
}

var shortMinutes = regexp.MustCompile(`^\d\d?[.,]\d$`)

func clockOf(v *source.Value) (t layouts.Tick) {
	if shortMinutes.MatchString(v.Text()) {
		v.Failf("%s has lost a digit, as a spreadsheet does to 8.10; write the time with a colon", v.Text())
		return 0
	}
	v.Parse(func(w *source.Words) { t = layouts.ReadClock(w) })
	return t
}

func readRuns(t *source.Table, s *Service) []Run {
	number, step := t.Need("number").Int(1, 999999), cmp.Or(t.Get("number_step").Int(1, 100), 2)
	first, every, last := clockOf(t.Need("first")), layouts.Day, layouts.Day-1
	if v := t.Get("every"); v != nil {
		if every = spanOf(v); every < layouts.Minute {
			v.Failf(`"every" must be a minute or more`)
			return nil
		}
	}
	if v := t.Get("last"); v != nil {
		if last = clockOf(v); last < first {
			v.Failf(`"last" comes before "first"; give trains after midnight a service of their own`)
		}
	}
	var runs []Run
	for at := first; at <= last; at, number = at+every, number+step {
		runs = append(runs, Run{field.TrainID(strconv.Itoa(number)), at, s})
	}
	return runs
}

func readService(t *source.Table, l *layouts.Layout) *Service {
	s := &Service{Kind: kindOf(t.Need("kind")), Takes: spanOf(t.Need("takes"))}
	usual := stockOf[s.Kind]
	s.Stock = field.Stock{
		Length:   cmp.Or(layouts.Distance(t.Get("length").Int(10, 1000))*layouts.Metre, usual.Length),
		MaxSpeed: cmp.Or(layouts.Speed(t.Get("speed").Int(5, 300)), usual.MaxSpeed),
		Accel:    cmp.Or(field.Rate(t.Get("acceleration").Number(0.05, 2)*1000), usual.Accel),
		Brake:    cmp.Or(field.Rate(t.Get("braking").Number(0.3, 1.2)*1000), usual.Brake),
	}
	if t.Get("number").InCell() {
		s.Calls = callsInCells(t, l)
	} else {
		for _, table := range t.Tables("calls") {
			call, ok := readCall(table.Need("at"), table.Get("depart"), table.Get("dwell"), l)
			if call.Reverse = table.Get("reverse").Bool(); ok {
				s.Calls = append(s.Calls, call)
			}
		}
	}
	path := t.Need("path")
	if s.Path = source.LookupAll(path, layouts.WantTrack, &l.Tracks); path != nil && len(s.Path) == len(path.List()) {
		s.checkPath(path)
	}
	return s
}

func kindOf(v *source.Value) Kind {
	dutch := map[string]Kind{"stoptrein": Stopping, "internationaal": International, "goederen": Freight}
	if kind, ok := dutch[strings.ToLower(v.Text())]; ok {
		return kind
	}
	return source.Choice(v, Intercity, Stopping, International, Freight, Other)
}

func readCall(at, depart, dwell *source.Value, l *layouts.Layout) (call field.Call, ok bool) {
	// A platform's name stands without quotes, spaces and all.
	parse := at.ParseName
	if source.Split(at.Text()).Accept("track") {
		parse = at.Parse
	}
	ok = parse(func(w *source.Words) { call = ReadCallPlace(w, l) })
	call.Depart, call.Dwell = spanOf(depart), cmp.Or(spanOf(dwell), 30*layouts.Second)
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
