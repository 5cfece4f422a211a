package layouts

import "slices"

// Stretch is a post's own part of a railway, turned so that it starts where the post before it ends.
type Stretch struct {
	From, To Distance
	// Before and After name the neighbours at its two ends.
	Before, After []string
	Stations      []Landmark
}

// Landmark is a station, and how far along a Stretch it lies.
type Landmark struct {
	Name  string
	Along Distance
}

// Stretch returns that of a post of a railway.
func (l *Layout) Stretch() Stretch {
	ahead := l.downTheLine()
	inside := l.Edges[0].Node.X
	if len(l.Cuts) > 0 {
		inside = l.Cuts[0].X
	}
	s := Stretch{From: inside, To: inside}
	for _, e := range l.Edges {
		end := e.Node.X
		if e.Track() == nil {
			continue
		}
		if c := e.Track().Cut; c != nil {
			end = c.X
		}
		if ahead.Along(s.From, end) < 0 {
			s.From = end
		}
		if ahead.Along(s.To, end) > 0 {
			s.To = end
		}
		names := &s.After
		if e.Inward == ahead {
			names = &s.Before
		}
		if !slices.Contains(*names, e.Neighbour) && e.Track().Block != "" { // which leaves out the sidings
			*names = append(*names, e.Neighbour)
		}
	}
	for _, station := range l.Stations.All {
		var sum, count Distance
		for _, p := range l.Points.All {
			if along, own := s.Along(p.Turnouts[0].Node.X); own && p.Station == station {
				sum, count = sum+along, count+1
			}
		}
		if count > 0 {
			s.Stations = append(s.Stations, Landmark{station.Name, sum / count})
		}
	}
	return s
}

// downTheLine returns the direction away from the post before this one in the railway's list, or else towards the one after it.
func (l *Layout) downTheLine() Direction {
	posts := l.Railway.Posts.All
	at := slices.Index(posts, l)
	for _, c := range l.Cuts {
		if at > 0 && c.Far.Post == posts[at-1] {
			return c.Edge.Inward
		}
	}
	for _, c := range l.Cuts {
		if at+1 < len(posts) && c.Far.Post == posts[at+1] {
			return c.Edge.Inward.Opposite()
		}
	}
	return Right
}

// Length returns how long it is.
func (s Stretch) Length() Distance { return max(s.To-s.From, s.From-s.To) }

// Ahead returns the direction in which it is measured.
func (s Stretch) Ahead() Direction {
	if s.To < s.From {
		return Left
	}
	return Right
}

// Along returns how far from its start a place lies, and whether that is within it.
func (s Stretch) Along(x Distance) (Distance, bool) {
	along := s.Ahead().Along(s.From, x)
	return along, along >= 0 && along <= s.Length()
}
