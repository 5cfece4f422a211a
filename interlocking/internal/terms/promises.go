package terms

import (
	"tco/interlocking"
	"tco/layouts"
)

// Favour is what one dispatcher asks of the next. No BVS has them agree anything by telephone, so all of this is assumed.
type Favour string

// The favours.
const (
	// HoldTrains is to send none.
	HoldTrains Favour = "hold"
	// WarnTrains is to give each an order for a danger.
	WarnTrains Favour = "warn"
	// GiveTrack is to have a track empty, and to keep it so for one train that comes the other way.
	GiveTrack Favour = "give"
	// AvoidTrack is to send none onto a track that is blocked.
	AvoidTrack Favour = "avoid"
)

// Request is a favour, in the terms of one of the two posts.
type Request struct {
	Favour Favour
	// Neighbour is the other.
	Neighbour string
	// Danger is the Crossing to give OVW for. Without one it is a signal or a section, with a VR between the places From and To.
	Danger   interlocking.Ref
	Crossing *layouts.Crossing
	From, To layouts.Distance
	Track    *layouts.Track
	Train    TrainID
}

// Bars reports whether the post that has agreed to a request may send no train onto a line.
func (r *Request) Bars(line *layouts.Track) bool {
	return r.Track == line || r.Favour == HoldTrains && line.Cut != nil && line.Cut.Edge.Neighbour == r.Neighbour
}

// Due returns where a train that is sent over a cut must have its order: at the danger, or at the cut if that comes first.
func (r *Request) Due(c *layouts.Cut) layouts.Distance {
	places := []layouts.Distance{r.From, r.To}
	if r.Crossing != nil {
		places = nil
		for _, n := range r.Crossing.Nodes {
			places = append(places, n.X)
		}
		for _, unseen := range c.Unseen {
			if unseen.Crossing == r.Crossing {
				places = append(places, unseen.X)
			}
		}
	}
	due := c.X
	for _, x := range places {
		if c.Depth(x) > c.Depth(due) {
			due = x
		}
	}
	return due
}

// Stage is how far a request has come.
type Stage int

// The stages. One that is Ending has been called off, which the other has yet to hear.
const (
	Asked Stage = iota
	Refused
	Agreed
	Ending
)

// Promise is a request, and what has come of it. It locks nothing.
type Promise struct {
	*Request
	// Ours is true at the post that has to keep it.
	Ours  bool
	Stage Stage
	Since layouts.Tick
}

// Holds reports whether it is in force.
func (p Promise) Holds() bool { return p.Stage >= Agreed }

// Question is a request that has been put on the telephone, or with Off the word that it is over.
type Question struct {
	Request
	Off bool
}
