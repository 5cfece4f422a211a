// Package layouts describes posts. It loads a description from TOML, checks
// it, and derives the track graph, the routes and the picture from it. A
// loaded Layout never changes, so many simulations can share one.
package layouts

import (
	"cmp"
	"slices"

	"tco/layouts/source"
)

// Layout is one post. Each element's ID is its index in the list that holds it.
type Layout struct {
	// Name is the short name used in commands; Title is for people.
	Name, Title string
	// Fingerprint changes whenever the description does.
	Fingerprint string
	// Files holds the paths of a user's layout, the main file first and its timetable last. A built-in one has none.
	Files []string
	// Sources holds the files that it was read from, the main one first, each under its path from the layout's folder.
	Sources []source.File
	// Styles lists the post's panels, the usual one first.
	Styles []Style
	// Timetable names the timetable that the panel starts with, or is empty.
	Timetable string
	// Folds are the columns at which the picture can be cut into strips.
	Folds []int
	// PointsTime is how long points take to move.
	PointsTime Tick

	// Railway is nil for a post alone, which has no Cuts.
	Railway *Railway
	Cuts    []*Cut

	Nodes     []*Node
	Segments  []*Segment
	Sections  []*Section
	Edges     []*Edge
	Platforms []*Platform
	Tracks    source.Names[*Track]
	Points    source.Names[*Points]
	Turnouts  source.Names[*Turnout]
	Signals   source.Names[*Signal]
	Crossings source.Names[*Crossing]
	// Stations has the main station first.
	Stations source.Names[*Station]
	// Lines adds to the places that a timetable can name.
	Lines []Line

	Routes        []*Route
	Couplings     []*Coupling
	Announcements source.Names[*Announcement]
	StopDoors     source.Names[*StopDoor]
	Claims        source.Names[*Claim]
	Relays        []*Relay
	Rules         []*Rule
	SelfSettings  []*SelfSetting
	Faults        source.Names[*Fault]
	Bridges       []*Bridge
	Lockings      []*Locking
	Duties        []*Duty
	Measures      []*Measure
	// Workplaces has the dispatcher's first. It is empty if the post takes one person.
	Workplaces source.Names[*Workplace]

	Controls []*Control
	Buttons  source.Names[*Control]
	Switches source.Names[*Control]
	Keys     source.Names[*Control]
	// Levers goes by field, and Krukjes by field and side: 25R.
	Levers          source.Names[*Control]
	Krukjes         source.Names[ControlPosition]
	Storingsmelders source.Names[*Storingsmelder]
	Lamps           []*Lamp
	LampGroups      source.Names[*LampGroup]
	Buzzers         source.Names[*Buzzer]
	Captions        []*Caption

	scales       source.Names[*Scale]
	krukjeFields source.Names[*Control]
	relayNames   source.Names[*Relay]
}

// Locate converts a kilometre to the places that it can mean, the likeliest
// first. Where lines with their own kilometres meet, that is the line which has
// that kilometre, and among equals the line of near.
func (l *Layout) Locate(km Distance, near *Scale) []Distance {
	scales := append([]*Scale{near}, l.scales.All...)
	slices.SortStableFunc(scales, func(a, b *Scale) int { return cmp.Compare(a.remoteness(km), b.remoteness(km)) })
	places := make([]Distance, len(scales))
	for i, s := range scales {
		places[i] = s.Place(km)
	}
	return places
}

// Post returns the panel's own supply, or nil if it has none.
func (l *Layout) Post() *Station {
	for _, s := range l.Stations.All {
		if s.Post {
			return s
		}
	}
	return nil
}

// RoutesBetween returns the paths from a signal to a track, the preferred one first.
func RoutesBetween(from *Signal, to *Track) []*Route {
	var routes []*Route
	for i, r := range from.Routes {
		switch {
		case r.To != to:
		case routes == nil:
			routes = from.Routes[i : i+1 : i+1] // most have one path, which then takes no copying
		default:
			routes = append(routes, r)
		}
	}
	return routes
}

// EdgeBehind returns the edge from which the rail leads straight to a signal, or nil.
func EdgeBehind(s *Signal) *Edge {
	back, last := s.Faces.Opposite(), s.Node
	for segment := range s.Node.Straight(back) {
		last = segment.End(back)
	}
	return last.Edge
}

// RouteTable lists the routes by signal number, and then by track with the preferred path first.
func (l *Layout) RouteTable() []*Route {
	signals := slices.SortedFunc(slices.Values(l.Signals.All), func(a, b *Signal) int {
		return cmp.Or(cmp.Compare(len(a.Name), len(b.Name)), cmp.Compare(a.Name, b.Name))
	})
	var routes []*Route
	for _, s := range signals {
		routes = append(routes, s.Routes...)
	}
	return routes
}
