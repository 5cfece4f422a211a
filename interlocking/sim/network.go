package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// mostRounds bounds the news that goes to and fro in one moment. Each round takes it one post further.
const mostRounds = 64

// Network is the posts of a railway on one clock. Each keeps its own logic, field and telephone, and stepping any of them steps all.
type Network struct {
	Railway *layouts.Railway
	// Posts is in the railway's order, which is also that in which they step.
	Posts []*Sim
	// Tamper, if set, changes what the wires carry. It is for tests of the monitor.
	Tamper func(interlocking.FarEnd) interlocking.FarEnd

	twins   []twin
	echoes  []echo
	watches []watch
	// stepping is true within a tick, and spreading while news is being passed on.
	stepping, spreading bool
}

// passedOn is what the neighbours know of a post.
type passedOn struct {
	revision int
	faults   [2]int
}

// Link joins new railways, one for each layout of a railway and all at the same time of day.
func Link(r *layouts.Railway, posts []*Sim) *Network {
	n := &Network{Railway: r, Posts: posts}
	for _, s := range posts {
		s.network, s.news = n, true
		s.ledger.Others = neighbours{s}
	}
	n.findWatches()
	n.spread()
	return n
}

// Network returns the one that the post is part of, or nil.
func (s *Sim) Network() *Network { return s.network }

// Post returns the one that has a layout.
func (n *Network) Post(l *layouts.Layout) *Sim {
	return n.Posts[slices.IndexFunc(n.Posts, func(s *Sim) bool { return s.Layout == l })]
}

// step moves all posts before anybody acts, so that what one does reaches the others at the same time of day.
func (n *Network) step() {
	n.stepping = true
	for _, s := range n.Posts {
		if s.move(); s.passed.revision != s.Logic.Revision() {
			n.tell(s)
		}
	}
	n.followTrains()
	if n.Posts[0].now%layouts.Second == 0 {
		n.showCrossings()
	}
	for _, s := range n.Posts {
		if s.isQuiet() {
			s.ledger.Look(s.now)
			continue
		}
		s.react()
		s.playPeople()
	}
	n.stepping = false
}

// isQuiet reports whether the second half of a tick has nothing to do at a post.
func (s *Sim) isQuiet() bool {
	appointed := len(s.agenda) > 0 && s.agenda[0].at <= s.now
	return s.now%layouts.Second != 0 && !appointed && s.log.Empty() && !s.fieldChanged() && s.Logic.Due() > s.now && !s.hasNews()
}

// settled is told that a post has come to rest. Between ticks anything may have been done to its trains.
func (n *Network) settled(s *Sim) {
	if !n.spreading && (!n.stepping || s.hasNews()) {
		n.spread()
	}
}

func (s *Sim) hasNews() bool {
	struck, repaired := s.Field.FaultCount()
	return s.news || s.passed != passedOn{s.Logic.Revision(), [2]int{struck, repaired}}
}

// spread lets the posts react to each other until all are at rest. So a direction is claimed as the command for it is given.
func (n *Network) spread() {
	n.spreading = true
	if !n.stepping {
		n.followTrains()
	}
	for round, stirred := 0, true; stirred && round < mostRounds; round++ {
		stirred = false
		for _, s := range n.Posts {
			if !s.hasNews() && !s.fieldChanged() {
				continue
			}
			s.news, stirred = false, true
			if !s.fieldChanged() {
				s.Logic.Advance(s.now)
			}
			s.Settle()
			if struck, repaired := s.Field.FaultCount(); s.passed.faults != [2]int{struck, repaired} {
				s.passed.faults = [2]int{struck, repaired}
				n.echoFaults()
			}
			n.tell(s)
		}
	}
	n.spreading = false
}

// tell puts a post's relays on the wires to its neighbours.
func (n *Network) tell(s *Sim) {
	s.passed.revision = s.Logic.Revision()
	for _, c := range s.Layout.Cuts {
		told := s.Logic.Tell(c, s.Field.OccupiedAtCut(c))
		if n.Tamper != nil {
			told = n.Tamper(told)
		}
		if far := n.Post(c.Far.Post); far.Logic.Hear(c.Far, told) {
			far.news = true
		}
	}
}

// watch is a crossing on one post's storingsmelder, and the same at the post that keeps it.
type watch struct {
	watcher, keeper *field.Field
	shown, kept     *layouts.Crossing
}

func (n *Network) findWatches() {
	for _, s := range n.Posts {
		for _, c := range s.Layout.Crossings.All {
			if c.Watched && c.Keeper() != nil {
				n.watches = append(n.watches, watch{s.Field, n.Post(c.Keeper()).Field, c, c.At(c.Keeper())})
			}
		}
	}
}

// showCrossings brings each crossing's state to the storingsmelders of other posts.
func (n *Network) showCrossings() {
	for _, w := range n.watches {
		w.watcher.SetFarReport(w.shown, w.keeper.ReportsFault(w.kept))
	}
}

// Copy makes this network the same as another of the same railway, as Sim.Copy does for one post.
func (n *Network) Copy(from *Network) {
	for i, s := range n.Posts {
		s.Copy(from.Posts[i])
		s.passed, s.news = from.Posts[i].passed, from.Posts[i].news
	}
	own := func(l *layouts.Layout, theirs *field.Train) *field.Train {
		return n.Post(l).Field.Trains()[slices.Index(from.Post(l).Field.Trains(), theirs)]
	}
	n.twins, n.echoes = append(n.twins[:0], from.twins...), append(n.echoes[:0], from.echoes...)
	for i, t := range n.twins {
		n.twins[i].shadow, n.twins[i].driven = own(t.cut.Post, t.shadow), own(t.cut.Far.Post, t.driven)
	}
}
