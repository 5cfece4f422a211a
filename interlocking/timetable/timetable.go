// Package timetable reads the trains that run over a layout, day after day.
package timetable

import (
	"cmp"
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// Timetable is one day of traffic, which repeats.
type Timetable struct {
	Name  string
	Title layouts.Text
	// Invented is true unless the times come from a historical source.
	Invented bool
	// Start is the time of day at which the panel opens.
	Start layouts.Tick
	// Runs is in order of entry.
	Runs []Run
	// Source is the file that it was read from.
	Source source.File
	// Works lists the planned work on the track.
	Works []Works
	// Notes say what the file has that was ignored, could be read in two ways, or cannot be done as written.
	Notes source.Problems
}

// Works is a track that a foreman asks for at a time of day.
type Works struct {
	Track     *layouts.Track
	At, Takes layouts.Tick
}

// Kind is a sort of train.
type Kind string

// The kinds of train.
const (
	Intercity     Kind = "intercity"
	Stopping      Kind = "stopping"
	International Kind = "international"
	Freight       Kind = "freight"
	// Other is any train that a script makes.
	Other Kind = "other"
)

// Service is what the trains of one series share.
type Service struct {
	Kind  Kind
	Stock field.Stock
	// For a train that starts or ends at the post, From or To bears the post's name, and is none of the layout's Edges.
	From *layouts.Edge
	To   *layouts.Edge
	// Path lists the planned tracks, from the first to the last.
	Path []*layouts.Track
	// Calls count their Depart from the time of entry.
	Calls []field.Call
	// Takes is the planned time from entry until the train has left.
	Takes layouts.Tick
	// Working is given for a train of a departure list.
	Working *Working
	// Pos is where the file has it.
	Pos source.Pos
}

// Starts reports whether the train starts at the post.
func (s *Service) Starts() bool { return s.From != nil && s.From.Node.Edge != s.From }

// Ends reports whether the train ends at the post.
func (s *Service) Ends() bool { return s.To != nil && s.To.Node.Edge != s.To }

// Working is what a train does at the post's main station, and with which other trains.
type Working struct {
	// Track is where it stops or passes, from Arrives to Departs after its entry.
	Track            *layouts.Track
	Arrives, Departs layouts.Tick
	// ArrivalGiven is false if Arrives has only been worked out.
	ArrivalGiven bool
	// CallsLeft counts its calls from that stop on. It is 0 if it passes.
	CallsLeft int
	// OutOf is the train whose stock, or a portion of it, it starts with.
	OutOf field.TrainID
	// Forms takes over its stock where it ends. Joins is the train that it is coupled to in place of that.
	Forms *Run
	Joins field.TrainID
	// Drops are the portions that it leaves at its stop. Front is true if it is such a portion, and the leading one.
	Drops []*Run
	Front bool
	// Couples are the trains that join it there, and Awaits the connections that it waits for.
	Couples, Awaits []field.TrainID
}

// Run is one train of a service.
type Run struct {
	ID field.TrainID
	// Enter is when it reaches the layout's edge, or is ready to start at the post.
	Enter layouts.Tick
	*Service
}

// NewTrain makes the train for a run.
func (r Run) NewTrain() *field.Train {
	calls := slices.Clone(r.Calls)
	for i := range calls {
		calls[i].Depart += r.Enter
	}
	return field.NewTrain(r.ID, r.Stock, calls)
}

// Cursor walks through a timetable's runs without end.
type Cursor struct {
	runs     []Run
	next     int
	midnight layouts.Tick
}

// From returns a cursor at the first run that enters at or after a time.
func (t *Timetable) From(now layouts.Tick) Cursor {
	c := Cursor{runs: t.Runs, midnight: now - now%layouts.Day}
	c.next, _ = slices.BinarySearchFunc(t.Runs, now%layouts.Day, func(r Run, at layouts.Tick) int { return cmp.Compare(r.Enter, at) })
	c.wrap()
	return c
}

func (c *Cursor) wrap() {
	if c.next == len(c.runs) {
		c.next, c.midnight = 0, c.midnight+layouts.Day
	}
}

// Due returns when the next run enters; without runs that is Never.
func (c *Cursor) Due() layouts.Tick {
	if len(c.runs) == 0 {
		return layouts.Never
	}
	return c.midnight + c.runs[c.next].Enter
}

// Take returns the next run, with its time of entry on the right day.
func (c *Cursor) Take() Run {
	run := c.runs[c.next]
	run.Enter = c.Due()
	c.next++
	c.wrap()
	return run
}
