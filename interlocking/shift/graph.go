package shift

import (
	"slices"

	"tco/interlocking/internal/chronicle"
	"tco/layouts"
)

// graphSamples is about the most moments that a time–distance graph has, however long the shift.
const graphSamples = 3000

// Sample is where a train's head was at a time.
type Sample struct {
	At layouts.Tick
	X  layouts.Distance
}

// samplesOf thins a line out to one sample in each gap, and keeps both its ends.
func samplesOf(places []chronicle.Place, gap layouts.Tick) (line []Sample) {
	for _, p := range places {
		if n := len(line); gap > 0 && n >= 2 && line[n-1].At-line[n-2].At < gap {
			line = line[:n-1]
		}
		line = append(line, Sample{layouts.Tick(p.At), layouts.Distance(p.Metres) * layouts.Metre})
	}
	return line
}

// cutAt ends a line where it is at some time.
func cutAt(line []Sample, end layouts.Tick) []Sample {
	at := slices.IndexFunc(line, func(s Sample) bool { return s.At > end })
	if at <= 0 {
		return line
	}
	from, to := line[at-1], line[at]
	return append(line[:at], Sample{end, from.X + (to.X-from.X)*layouts.Distance(end-from.At)/layouts.Distance(to.At-from.At)})
}

// Landmark is a name on the distance axis.
type Landmark struct {
	Name string
	X    layouts.Distance
}

// Lines lists the trains in the graph. In a railway that is of the whole line, and a train that changes branch is there twice.
func (d *Debrief) Lines() []*TrainRecord {
	if d.Team != nil {
		return d.Team.lines
	}
	return d.Trains
}

// Landmarks lists the platforms, and the stations that have none. In a railway it lists the stations of all posts.
func (d *Debrief) Landmarks() []Landmark {
	if d.Team != nil {
		return d.Team.landmarks
	}
	var marks []Landmark
	add := func(name string, x layouts.Distance) {
		if !slices.ContainsFunc(marks, func(m Landmark) bool { return m.Name == name }) {
			marks = append(marks, Landmark{name, x})
		}
	}
	for _, p := range d.Layout.Platforms {
		add(p.Name, (p.From+p.To)/2)
	}
	for _, p := range d.Layout.Points.All {
		if p.Station != nil {
			add(p.Station.Name, p.Turnouts[0].Node.X)
		}
	}
	return marks
}

// TimeMarks returns round times for the time axis, at most so many.
func (d *Debrief) TimeMarks(most int) []layouts.Tick {
	step := layouts.Minute
	for _, minutes := range []layouts.Tick{2, 5, 10, 15, 30, 60, 120, 240, 480, 1440, 10080} {
		if (d.To-d.From)/step >= layouts.Tick(most) {
			step = minutes * layouts.Minute
		}
	}
	var marks []layouts.Tick
	for t := (d.From + step - 1) / step * step; t <= d.To; t += step {
		marks = append(marks, t)
	}
	return marks
}

// Plot returns where a moment lies in the graph, from 0 to 1 both ways: time across, and the panel's left at the top.
func (d *Debrief) Plot(s Sample) (x, y float64) {
	unit := func(part, whole float64) float64 { return min(max(part/max(whole, 1), 0), 1) }
	return unit(float64(s.At-d.From), float64(d.To-d.From)), unit(float64(s.X-d.left), float64(d.right-d.left))
}
