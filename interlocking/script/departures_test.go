package script_test

import (
	"fmt"
	"slices"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// Every way from a neighbour over a platform to a neighbour gets a train of its own, an hour after the one before.
func TestATrainOfADepartureListIsAtItsPlatformOnTime(t *testing.T) {
	const earliest, latest = -75 * layouts.Second, 20 * layouts.Second
	forEachPost(t, func(t *testing.T, post string) {
		s := openPost(t, post, "staff auto", "dispatcher auto")
		l, tried := s.Sim.Layout, 0
		var calls, departs []interlocking.Event
		observe := s.Sim.Observe
		s.Sim.Observe = func(e interlocking.Event) {
			if observe(e); e.Kind == field.TrainCalls {
				calls = append(calls, e)
			} else if e.Kind == field.TrainDeparts {
				departs = append(departs, e)
			}
		}
		for i, way := range platformWays(l) {
			due := s.Sim.Now() - s.Sim.Now()%layouts.Hour + layouts.Hour + 20*layouts.Minute // which no bridge opens for
			row := fmt.Sprintf("%d,%s,%s,%s,%s", i+1, []string{"IC", "Sprinter"}[i%2], way, due.HourMinute(), (due + 3*layouts.Minute).HourMinute())
			day, err := timetable.Parse(source.File{Name: "list.csv", Text: "trein,soort,van,spoor,naar,aankomst,vertrek\n" + row}, l)
			if err != nil {
				continue // no routes lead that way
			}
			tried, calls, departs = tried+1, nil, nil
			s.Sim.RunTimetable(day)
			exec(t, s, "wait "+(due+20*layouts.Minute-s.Sim.Now()).String(), fmt.Sprintf("expect train %d gone and not accident", i+1))
			if len(calls) != 1 || calls[0].At < due+earliest || calls[0].At > due+latest || (departs[0].At-due)/layouts.Second != 180 {
				t.Errorf("%s: it calls %v, and departs %v", row, clocks(calls), clocks(departs))
			}
		}
		if totals := s.Sim.Totals(); tried < 2 || totals.Trains != tried || totals.Delay > layouts.Tick(tried)*10*layouts.Second {
			t.Errorf("of %d trains: %+v", tried, totals)
		}
	})
}

// platformWays lists from, track and to, for each platform of the main station and the neighbours in turn.
func platformWays(l *layouts.Layout) (ways []string) {
	var neighbours []string
	for _, e := range l.Edges {
		if e.Track() != nil && e.Track().Block != "" && !slices.Contains(neighbours, e.Neighbour) {
			neighbours = append(neighbours, e.Neighbour)
		}
	}
	for _, p := range l.Platforms {
		for _, track := range p.Tracks {
			for i := 0; i < len(neighbours) && p.Name == l.Stations.All[0].Name; i++ {
				ways = append(ways, neighbours[i]+","+track.Name+","+neighbours[(i+1+track.ID%max(len(neighbours)-1, 1))%len(neighbours)])
			}
		}
	}
	return ways
}

func clocks(events []interlocking.Event) (times []string) {
	for _, e := range events {
		times = append(times, e.At.Clock())
	}
	return times
}
