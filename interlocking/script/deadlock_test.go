package script_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/internal/ways"
	"tco/interlocking/script"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

var (
	upsets      = flag.Int("upsets", 6, "how many upset days to work on each post, and on single lines")
	firstUpset  = flag.Int("first-upset", 0, "the seed of the first")
	upsetEvents = flag.Bool("upset-events", false, "log all that happens")
)

func forEachUpset(t *testing.T, test func(t *testing.T, seed int, random *rand.Rand)) {
	for seed := *firstUpset; seed < *firstUpset+*upsets; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			test(t, seed, rand.New(rand.NewPCG(uint64(seed), 0)))
		})
	}
}

// The seed goes through each day with each dispatcher.
func TestEveryTrainGetsThroughAnUpsetDay(t *testing.T) {
	forEachPost(t, func(t *testing.T, post string) {
		forEachUpset(t, func(t *testing.T, seed int, random *rand.Rand) {
			name := []string{"weekday", "busy", "night"}[seed/2%3]
			s := openPost(t, post)
			day, err := timetable.Load(name, s.Sim.Layout)
			if err != nil {
				t.Fatal(err)
			}
			start := day.Start + layouts.Tick(random.IntN(4*60))*layouts.Minute
			t.Logf("%s from %s", name, start.Clock())
			exec(t, s, "time "+start.Clock())
			changeLengths(day, random)
			workUpset(t, s, day, seed, random)
		})
	})
}

func TestEveryTrainGetsThroughASingleLine(t *testing.T) {
	forEachUpset(t, func(t *testing.T, seed int, random *rand.Rand) {
		layout, trains := singleLine(random)
		t.Log(layout, trains)
		s := openPost(t, saved(t, "line.toml", layout))
		day, err := timetable.Parse(source.File{Name: "day.csv", Text: trains}, s.Sim.Layout)
		if err != nil {
			t.Fatal(err)
		}
		workUpset(t, s, day, seed, random)
	})
}

func exec(t *testing.T, s *script.Session, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
}

// changeLengths gives half of the trains any length. Only where a train is worked on or changes ends must it fit,
// since that takes an order otherwise.
func changeLengths(day *timetable.Timetable, random *rand.Rand) {
	for i, run := range day.Runs {
		if w := run.Working; random.IntN(2) == 0 || run.Starts() || w != nil && len(w.Drops)+len(w.Couples)+len(w.Joins) > 0 {
			continue
		}
		longest := 700 * layouts.Metre
		for service := run.Service; ; service = service.Working.Forms.Service {
			for _, call := range service.Calls {
				if call.Reverse || call.Attended {
					longest = min(longest, ways.Holds(call.Track))
				}
			}
			if service.Working == nil || service.Working.Forms == nil {
				break
			}
		}
		service := *run.Service
		service.Stock.Length = layouts.Distance(20+random.IntN(int(longest/layouts.Metre)-19)) * layouts.Metre
		day.Runs[i].Service = &service
	}
}

// workUpset lets the neighbours hold trains and send them in bunches for two hours. Then no more come, and all must get through.
func workUpset(t *testing.T, s *script.Session, day *timetable.Timetable, seed int, random *rand.Rand) {
	exec(t, s, fmt.Sprint("seed ", seed), "staff auto", "dispatcher "+[]string{"auto", "expert"}[seed%2])
	railway := s.Sim
	if observe := railway.Observe; *upsetEvents {
		railway.Observe = func(e interlocking.Event) { observe(e); t.Log(e.At.Clock(), s.Phrases.Event(e)) }
	}
	s.Watchers = append(s.Watchers, &sheetCheck{t: t, railway: railway})
	railway.SetDelays(true)
	railway.RunTimetable(day)
	tell := func(e *layouts.Edge, what string) {
		exec(t, s, "try call neighbour "+source.Quote(e.Neighbour)+" "+what)
	}
	for range 12 {
		tell(railway.Layout.Edges[random.IntN(len(railway.Layout.Edges))], []string{"hold", "send"}[random.IntN(2)])
		exec(t, s, fmt.Sprintf("wait %ds", 1+random.IntN(1200)))
	}
	railway.RunTimetable(nil)
	for _, e := range railway.Layout.Edges {
		tell(e, "send")
	}
	for end := railway.Now() + 10*layouts.Hour; len(railway.Journeys()) > 0 && railway.Now() < end; {
		s.Step()
	}
	for _, j := range railway.Journeys() {
		advice, _ := railway.Advise(j)
		t.Errorf("train %s of %d m is stuck: %s", j.ID, j.Train.Length/layouts.Metre, wordAll(s, append(railway.WhyTrain(j), advice.Obstacle)))
	}
	if totals := railway.Totals(); totals.Trains == 0 || totals.Accidents+totals.Astray > 0 || len(s.Monitor.Violations()) > 0 {
		t.Errorf("%+v, %v", totals, s.Monitor.Violations())
	}
}

func wordAll(s *script.Session, reasons []interlocking.Reason) string {
	var words []string
	for _, why := range slices.DeleteFunc(reasons, func(why interlocking.Reason) bool { return !why.Given() }) {
		words = append(words, s.Phrases.Reason(why))
	}
	return strings.Join(words, "; ")
}

// singleLine makes one with up to four passing loops of different lengths, and trains both ways, some too long for a loop.
func singleLine(random *rand.Rand) (layout, trains string) {
	item := func(km float64, keys string, args ...any) string {
		return fmt.Sprintf("{ km = %.3f, col = %.0f, %s },\n", km, 60*km, fmt.Sprintf(keys, args...))
	}
	km, loops := 3.0, ""
	main := item(0, "edge = 'West'") + item(1, "track = 'line0', block = 'single'")
	for n := range 1 + random.IntN(4) {
		end := km + 0.2 + float64(2+random.IntN(6))/10
		track := func(name string) string {
			return item(km+0.2, "signal = 'w%d%s', faces = 'left'", n, name) +
				item(km+0.3, "track = '%d%s'", n, name) + item(end, "signal = 'e%d%s', faces = 'right'", n, name)
		}
		main += item(km, "signal = 'w%d', faces = 'right'", n) + item(km+0.1, "points = 'w%d'", n) + track("a") + item(end+0.1, "points = 'e%d'", n) +
			item(end+0.2, "signal = 'e%d', faces = 'left'", n) + item(end+1, "track = 'line%d', block = 'single'", n+1)
		loops += fmt.Sprintf("[[rail]]\nrow = 4\nitems = [\n{ branch = 'w%d' },\n%s{ branch = 'e%d' },\n]\n", n, track("b"), n)
		km = end + 2.2 + float64(random.IntN(3))
	}
	layout = "format = 1\nname = 'line'\ntitle = 'Generated'\n[[rail]]\nrow = 2\nspeed = 100\nitems = [\n" +
		main + item(km, "edge = 'East'") + "]\n" + loops
	trains = "number,kind,length,from,to,platform,departure\n"
	for n := range 8 + random.IntN(12) {
		ends := []string{"West,East", "East,West"}[random.IntN(2)]
		kind, length := []string{"stopping", "freight"}[random.IntN(2)], 50+random.IntN(650)
		if random.IntN(5) == 0 {
			ends, kind, length = []string{"West,West", "East,East"}[random.IntN(2)], "stopping", 100
		}
		trains += fmt.Sprintf("%d,%s,%d,%s,%s,08:%02d\n", n+1, kind, length, ends, []string{"0a", "0b"}[random.IntN(2)], 25+random.IntN(35))
	}
	return layout, trains
}
