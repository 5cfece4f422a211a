// Package terms is the railway's vocabulary: the plain values in which the field, the telephone and the dispatcher speak of
// trains. It has no state, so whoever imports it can see nothing by it. Package field offers the same under its own names.
package terms

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// TrainID is a train's number or name.
type TrainID string

// Ref names the train for reasons and events.
func (id TrainID) Ref() interlocking.Ref {
	return interlocking.Ref{Kind: interlocking.ATrain, Name: string(id)}
}

// Stock is what a train can do. Accel and Brake are in mm/s².
type Stock struct {
	Length       layouts.Distance
	MaxSpeed     layouts.Speed
	Accel, Brake int64
}

// StopMargin is kept to a signal at stop, a vehicle or a buffer stop.
const StopMargin = 10 * layouts.Metre

// StopBefore returns where the head of a train is that waits for a signal.
func StopBefore(s *layouts.Signal) layouts.Distance {
	return s.Faces.Advance(s.Node.X, -min(StopMargin, s.Approach().Length()/2))
}

// Call is a stop that a train has to make: on Track, or without one at whichever of the Platforms it comes to.
type Call struct {
	Track     *layouts.Track
	Platforms []*layouts.Platform
	// The train stands for Dwell, and at least until Depart. With a Dwell of Never it waits to be told.
	Dwell, Depart layouts.Tick
	Reverse       bool
	// Attended makes it last until the train is given other calls, as when it is to be split or put away.
	Attended bool
	// Movable lets it be made on a like track, if the train is sent there.
	Movable bool
}

// Where names the place of the call.
func (c Call) Where() interlocking.Ref {
	if c.Track != nil {
		return interlocking.TrackRef(c.Track)
	}
	return interlocking.Label(c.Platforms[0].Name)
}

// Serves reports whether the call can be made on a track.
func (c Call) Serves(track *layouts.Track) bool {
	return track != nil && (c.Track == track || c.Track == nil && c.platformOn(track) != nil)
}

func (c Call) platformOn(track *layouts.Track) *layouts.Platform {
	for _, p := range c.Platforms {
		if slices.Contains(p.Tracks, track) {
			return p
		}
	}
	return nil
}

// Mark returns where the head of a train stops. One that is to change ends or to be worked on draws up until its tail is clear.
func (c Call) Mark(track *layouts.Track, d layouts.Direction, length layouts.Distance) layouts.Distance {
	mark := c.usualMark(track, d, length)
	if !c.Reverse && !c.Attended && !c.Movable {
		return mark
	}
	start := track.End(d.Opposite()).X
	along := d.Along(start, mark)
	if along < length+layouts.Metre {
		along = length + StopMargin
	}
	return d.Advance(start, min(along, d.Along(start, track.End(d).X)-StopMargin))
}

// usualMark is at the platform's end, else at the signal, else with the train round the track's label.
func (c Call) usualMark(track *layouts.Track, d layouts.Direction, length layouts.Distance) layouts.Distance {
	if p := c.platformOn(track); p != nil && d == layouts.Left {
		return p.From
	} else if p != nil {
		return p.To
	}
	if s := track.End(d).Signal(d); s != nil && !track.Yard {
		return StopBefore(s)
	}
	return d.Advance(track.Label.X, length/2)
}
