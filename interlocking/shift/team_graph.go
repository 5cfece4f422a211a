package shift

import (
	"cmp"
	"slices"

	"tco/layouts"
)

// The graph of a railway has a band for each post, one under the other.

// widestJoin is how far apart two legs of a train can lie in the graph, and still be one line.
const widestJoin = 3 * layouts.Kilometre

// leg is a train's way through one post.
type leg struct {
	post *Debrief
	*TrainRecord
}

// journeys lists each train's legs, in the order in which it has run them.
func (t *Team) journeys() (all [][]leg) {
	var legs []leg
	for _, d := range t.Posts {
		for _, r := range d.Trains {
			if r.state.In > 0 && (r.state.Out == 0 || layouts.Tick(r.state.Out) > d.From) {
				legs = append(legs, leg{d, r})
			}
		}
	}
	slices.SortStableFunc(legs, func(a, b leg) int { return cmp.Compare(a.state.In, b.state.In) })
	last := map[string]int{}
	for _, next := range legs {
		if at, known := last[string(next.ID)]; known && all[at][len(all[at])-1].state.For == next.post.Layout.Place() {
			all[at] = append(all[at], next)
			continue
		}
		last[string(next.ID)], all = len(all), append(all, []leg{next})
	}
	return all
}

// drawLine puts the trains and the stations of all posts on one axis, and returns its length.
func (t *Team) drawLine() (length layouts.Distance) {
	starts, stretches := map[*Debrief]layouts.Distance{}, map[*Debrief]layouts.Stretch{}
	for _, d := range t.Posts {
		stretch := d.Layout.Stretch()
		starts[d], stretches[d] = length, stretch
		for _, station := range stretch.Stations {
			t.landmarks = append(t.landmarks, Landmark{station.Name, length + station.Along})
		}
		length += stretch.Length()
	}
	for _, legs := range t.journeys() {
		var line *TrainRecord
		for _, l := range legs {
			for _, s := range l.Trace {
				along, own := stretches[l.post].Along(s.X)
				if s.X = starts[l.post] + along; !own || s.At < l.post.From {
					continue
				}
				switch {
				case line != nil && s.At <= line.Trace[len(line.Trace)-1].At: // both posts have it near the cut
				case line != nil && follows(line.Trace[len(line.Trace)-1], s):
					line.Trace = append(line.Trace, s)
				default:
					line = &TrainRecord{ID: l.ID, Kind: l.Kind, Trace: []Sample{s}}
					t.lines = append(t.lines, line)
				}
			}
		}
	}
	return length
}

// follows reports whether a train can have run from one place in the graph to the next. If not, it has gone on in another band.
func follows(from, to Sample) bool {
	const mostInASecond = 45 * layouts.Metre
	return max(to.X-from.X, from.X-to.X) <= widestJoin+layouts.Distance((to.At-from.At)/layouts.Second)*mostInASecond
}
