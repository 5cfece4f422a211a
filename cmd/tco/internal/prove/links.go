package prove

import (
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"tco/cmd/tco/internal/explore"
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Link is the kind of slice that is one track between two posts of a railway.
const Link Kind = "link"

// linkSlice is a linked track, with a train that waits to go onto it at each end that has a route there.
type linkSlice struct {
	title string
	cut   *layouts.Cut
	setup []order
	moves []linkMove
	// senders has a bit for each post that has such a train.
	senders uint8
}

// order is a line of script for the first post of a link or for the second.
type order struct {
	post int
	line string
}

// linkMove can be made once in a run.
type linkMove struct {
	orders []order
	cost   depth
	// after, if set, is one more than the index of the move that must have been made.
	after int
}

func orders(post int, lines ...string) (all []order) {
	for _, line := range lines {
		all = append(all, order{post, line})
	}
	return all
}

// add returns what another move can wait for.
func (s *linkSlice) add(after int, cost depth, post int, lines ...string) int {
	s.moves = append(s.moves, linkMove{orders(post, lines...), cost, after})
	return len(s.moves)
}

func newLinkSlice(c *layouts.Cut, phrases *wording.Phrases) (*linkSlice, error) {
	s := &linkSlice{title: "link " + c.Post.Name + " " + c.Track().Name + ", " + c.Far.Post.Name + " " + c.Far.Track().Name, cut: c}
	for post, end := range []*layouts.Cut{c, c.Far} {
		alone, err := layouts.Load(end.Post.Path())
		if err != nil {
			return nil, err
		}
		s.setup = append(s.setup, order{post, staffAuto})
		s.addEnd(post, end, newWorkshop(explore.Bench{Layout: alone, Phrases: phrases}, nil, nil, 0))
	}
	return s, nil
}

// addEnd gives a post its moves: ask the direction and send the train, take that back and ask again,
// let the other's train in, and any fault.
// What else a route needs is found out at the post alone.
func (s *linkSlice) addEnd(post int, c *layouts.Cut, alone *workshop) {
	l, line, outward := c.Post, c.Track(), c.Edge.Inward.Opposite()
	setting := func(r *layouts.Route) []string {
		needs := alone.consent(alone.Layout.Routes[r.ID])
		isWait := func(line string) bool { return strings.HasPrefix(line, "wait ") }
		s.setup = append(s.setup, orders(post, slices.DeleteFunc(needs.before, isWait)...)...)
		return append(explore.PathLines(l, l.Styles[0], r, layouts.NORM, interlocking.Door), needs.after...)
	}
	exit := plainestRoute(l, func(r *layouts.Route) bool { return r.To == line && r.From.Faces == outward })
	if exit != nil {
		if far := c.Far.Track(); far.Block != layouts.Double || far.Normal == c.Far.Edge.Inward { // or it must never get there
			s.senders |= 1 << post
		}
		s.setup = append(s.setup, order{post, "train " + string(trainIDs[post]) + " before " + source.Quote(exit.From.Name) + stock})
		turned := 0
		if turn := turnLine(line, outward); turn != nil {
			turned = s.add(0, 0, post, turn...)
			s.add(turned, 0, post, script.MoveText(layouts.ControlPosition{Control: line.Reverser}))
		}
		lines := setting(exit)
		s.add(s.add(s.add(turned, 0, post, lines...), upset, post, "cancel "+source.Quote(exit.From.Name)), 0, post, lines...)
	}
	entry := plainestRoute(l, func(r *layouts.Route) bool {
		return r.From.Approach().Track == line && r.From.Faces != outward && (exit == nil || r.To != exit.From.Approach().Track)
	})
	if entry != nil {
		s.add(0, 0, post, setting(entry)...)
	}
	for _, f := range linkFaults(c) {
		s.add(s.add(0, faultsUpset, post, "fault "+script.FaultText(f)), 0, post, "repair all")
	}
}

// plainestRoute returns the one with the fewest points among those that fit, or nil.
func plainestRoute(l *layouts.Layout, fits func(*layouts.Route) bool) (best *layouts.Route) {
	for _, r := range l.RouteTable() {
		if r.Preferred && slices.Contains(r.Modes, layouts.NORM) && fits(r) && (best == nil || len(r.Points) < len(best.Points)) {
			best = r
		}
	}
	return best
}

// linkFaults lists what can fail on a post's side of a linked track.
func linkFaults(c *layouts.Cut) []field.Fault {
	var (
		line      = c.Track()
		signals   []*layouts.Signal
		crossings []*layouts.Crossing
	)
	for _, segment := range line.Segments {
		n := segment.End(c.Edge.Inward)
		if c.Depth(n.X) <= 0 {
			continue
		}
		for _, s := range []*layouts.Signal{n.Signal(layouts.Left), n.Signal(layouts.Right)} {
			if s.Main() {
				signals = append(signals, s)
			}
		}
		if n.Crossing != nil && crossings == nil { // the nearest, which both posts work
			crossings = append(crossings, n.Crossing)
		}
	}
	faults := faultsOf(slices.DeleteFunc(slices.Clone(line.Sections), (*layouts.Section).Mirrors), nil, signals, crossings)
	for _, station := range c.Post.Stations.All {
		if power := (field.Fault{Kind: field.PowerFailure, Station: station}); !slices.Contains(faults, power) {
			faults = append(faults, power)
		}
	}
	return append(faults, field.Fault{Kind: field.StuckLine, Line: line})
}

// Links searches each linked track of a railway, with the two posts that share it.
func Links(r *layouts.Railway, phrases *wording.Phrases, options Options) (*Proof, error) {
	var searches []*linkSearch
	for i := range r.Links {
		pair, err := r.Pair(i)
		if err != nil {
			return nil, err
		}
		for _, c := range pair.Links[0] {
			s, err := newLinkSlice(c, phrases)
			if err != nil {
				return nil, err
			}
			if options.keeps(s.title) {
				searches = append(searches, &linkSearch{linkSlice: s, phrases: phrases, options: options})
			}
		}
	}
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range searches {
		workers.Go(s.run)
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	p := &Proof{Slices: map[Kind]int{Link: len(searches)}}
	for _, s := range searches {
		p.States, p.Steps = p.States+len(s.seen), p.Steps+s.steps
		for _, m := range s.moves {
			if m.cost == faultsUpset {
				p.Faults++
			}
		}
		switch {
		case s.failure != nil:
			what := phrases.Event(s.failure.violation)
			text := "# " + what + "\nrailway " + source.Quote(r.Path()) + "\n" + strings.Join(s.failure.lines, "\n") + "\n"
			p.Findings = append(p.Findings, Finding{s.title, what, text})
		case s.crossed&s.senders != s.senders:
			p.Idle = append(p.Idle, s.title)
		}
	}
	return p, nil
}
