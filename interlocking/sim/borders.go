package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/blame"
	"tco/interlocking/internal/terms"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// twin is one train as two posts have it.
type twin struct {
	driven, shadow *field.Train
	// cut is on the side of the post that has the shadow.
	cut *layouts.Cut
	// straddles is true while the train lies over the cut.
	straddles bool
}

// Driven returns the post that drives a train, and the train as that post has it.
func (s *Sim) Driven(t *field.Train) (*Sim, *field.Train) {
	if t.Shadow() {
		for _, twin := range s.network.twins {
			if twin.shadow == t {
				return s.network.Post(twin.cut.Far.Post), twin.driven
			}
		}
	}
	return s, t
}

// followTrains gives each train near a cut its shadow, and hands it over as its head passes the cut.
func (n *Network) followTrains() {
	for _, s := range n.Posts {
		for _, t := range s.Field.Trains() {
			path := t.Path()
			if t.Shadow() || len(path) == 0 {
				continue
			}
			head, tail := path[len(path)-1].Track, path[0].Track
			if head != nil && head.Cut != nil {
				n.cast(s, t, head.Cut)
			}
			if tail != head && tail != nil && tail.Cut != nil {
				n.cast(s, t, tail.Cut)
			}
		}
	}
	for i := 0; i < len(n.twins); i++ {
		if !n.follow(&n.twins[i]) {
			n.twins, i = slices.Delete(n.twins, i, i+1), i-1
		}
	}
}

func (n *Network) cast(s *Sim, t *field.Train, own *layouts.Cut) {
	c := own.Far
	for i := range n.twins {
		if n.twins[i].driven == t && n.twins[i].cut == c {
			return
		}
	}
	if !t.ReachesOver(own) {
		return
	}
	far, shadow := n.Post(c.Post), field.NewTrain("", t.Stock, nil)
	if t.ID != "" {
		j := far.expect(s.Journey(t.ID), c)
		j.edge, j.Entered, j.waits, shadow = c.Edge, far.now, interlocking.Reason{}, j.Train
		j.keepTime()
		far.traffic.commitments++
	}
	far.Field.Cast(shadow, t, c)
	n.twins, far.news = append(n.twins, twin{driven: t, shadow: shadow, cut: c}), true
	n.echoFaults()
}

// keepTime has a train that comes in early lose that time before the station. At its best it could not have been there sooner.
func (j *Journey) keepTime() {
	if j.Entered >= j.Enter || j.working() == nil {
		return
	}
	edge := j.edge
	station, best := j.Working.Track.End(edge.Inward.Opposite()).X, min(j.Train.MaxSpeed, edge.Node.Next(edge.Inward).Speed)
	run := layouts.Tick(edge.Inward.Along(edge.Node.X, station)) * layouts.Hour / layouts.Tick(layouts.Distance(best)*layouts.Kilometre)
	j.Train.KeepTime(station, j.Enter+run)
}

// follow reports whether the two posts still share the train.
func (n *Network) follow(t *twin) bool {
	here, there := n.Post(t.cut.Post), n.Post(t.cut.Far.Post)
	if t.shadow.Gone() && !t.driven.Gone() { // it has been lifted off, or coupled to
		there.Field.Remove(t.driven)
	}
	if !t.driven.Gone() && here.Field.Follow(t.shadow, t.driven, t.cut) {
		here.hearOf(t.shadow)
		there.hearOf(t.driven)
	}
	if !t.shadow.Gone() && !t.driven.ReachesOver(t.cut.Far) {
		here.Field.Remove(t.shadow)
	}
	if t.shadow.Gone() {
		here.news, there.news = true, true
		return false
	}
	head, tail := t.cut.Depth(t.shadow.Head()), t.cut.Depth(t.shadow.Tail())
	if straddles := head > 0 != (tail > 0); straddles != t.straddles {
		t.straddles, here.news, there.news = straddles, true, true
	}
	if head > 0 {
		here.ledger.Carry(t.shadow, there.ledger.UnsignalledBy(t.driven))
		here.Field.TakeOver(t.shadow, t.driven, t.cut)
		t.driven, t.shadow, t.cut = t.shadow, t.driven, t.cut.Far
		here.hearOf(t.driven)
		there.hearOf(t.shadow)
	}
	return true
}

// hearOf has a driver say where he is and what he holds, as he does to both dispatchers when either has told him something.
func (s *Sim) hearOf(t *field.Train) {
	if j := s.Journey(t.ID); j != nil {
		j.spoken++
	}
}

// earliest is how long before its time a train from another post is still taken for that of the timetable.
const earliest = layouts.Hour

// expect returns the journey that a neighbour's train is to make here. One that has none is sent straight on.
func (s *Sim) expect(theirs *Journey, c *layouts.Cut) *Journey {
	comes := func(from *layouts.Edge) bool {
		return from != nil && from.Neighbour == c.Edge.Neighbour && from.Node.Edge == from
	}
	if j := s.Journey(theirs.ID); j.pending() && comes(j.edge) && !j.conjured {
		return j
	}
	j := &Journey{Run: timetable.Run{Enter: s.now}, Train: field.NewTrain(theirs.ID, theirs.Train.Stock, nil), edge: c.Edge, readyAt: s.now}
	if exit := s.exitAfter(c.Edge); theirs.Service != nil && exit != nil {
		j.Service = &timetable.Service{Kind: theirs.Kind, Stock: theirs.Train.Stock, To: exit}
	}
	for cursor := s.traffic.cursor; cursor.Due() < s.now+earliest; {
		if run := cursor.Take(); run.ID == theirs.ID && comes(run.From) {
			j = s.journeyFor(run)
			break
		}
	}
	s.register(j)
	return j
}

// exitAfter returns the edge for a train that has come in at another and has no plan: straight on if that leads out,
// or else the first that way.
func (s *Sim) exitAfter(entry *layouts.Edge) (exit *layouts.Edge) {
	leadsOut := func(e *layouts.Edge) bool { return e != nil && e.Inward != entry.Inward && e.Track().Block != "" }
	for segment := range entry.Node.Straight(entry.Inward) {
		exit = segment.End(entry.Inward).Edge
	}
	if at := slices.IndexFunc(s.Layout.Edges, leadsOut); !leadsOut(exit) && at >= 0 {
		return s.Layout.Edges[at]
	}
	return exit
}

// sender returns the cut over which another post is to send a train that waits, or nil.
func (j *Journey) sender() *layouts.Cut {
	if j.edge == nil || j.conjured || j.startsHere() {
		return nil
	}
	return j.edge.Track().Cut
}

// awaitFrom is called every second for such a train. It takes on the delay that it has there, and is dropped if it will never come.
func (s *Sim) awaitFrom(j *Journey, c *layouts.Cut) {
	theirs := s.network.Post(c.Far.Post).sending(j.ID, c.Far)
	if theirs == nil {
		s.Field.Remove(j.Train)
		return
	}
	why := s.Logic.KeepsOut(c.Track())
	if signal, _ := theirs.Train.HeldAt(); signal == nil || why.Cause == interlocking.ByRule {
		why = interlocking.Reason{}
	}
	if j.waits = why; !why.Given() {
		j.readyAt = max(j.Enter+theirs.Late(s.now), s.now+layouts.Second)
	}
}

// sending returns the train of a number that the post has, or is about to have, for the neighbour beyond a cut; or nil.
func (s *Sim) sending(id field.TrainID, c *layouts.Cut) *Journey {
	bound := func(service *timetable.Service) bool {
		return service != nil && !service.Ends() && service.To.Neighbour == c.Edge.Neighbour
	}
	if j := s.Journey(id); j != nil && !j.Train.Gone() && bound(j.Service) {
		return j
	}
	for cursor := s.traffic.cursor; cursor.Due() < s.now+2*offerLead; {
		if run := cursor.Take(); run.ID == id && bound(run.Service) {
			return s.journeyFor(run)
		}
	}
	return nil
}

// farEndInUse returns why a train cannot simply appear at the edge of a linked track.
func (s *Sim) farEndInUse(c *layouts.Cut) interlocking.Reason {
	if c == nil || s.network.Post(c.Far.Post).TrackUser(c.Far.Track()).Kind == "" {
		return interlocking.Reason{}
	}
	return interlocking.Reason{
		Cause: interlocking.FarBlockInUse, Subject: interlocking.Label(c.Edge.Neighbour), Obstacle: interlocking.TrackRef(c.Track()),
	}
}

// blockFree reports whether the neighbour has nothing between a cut and his first signal, and can take a train there.
func (s *Sim) blockFree(c *layouts.Cut) bool {
	far, way := s.network.Post(c.Far.Post), c.Far.Way
	dead := func(segment *layouts.Segment) bool {
		station := segment.Section.Station
		return station != nil && !far.Logic.In.Supplies[station.ID].Live
	}
	return far.Field.Beyond(c.Far, way) == nil && !slices.ContainsFunc(way, dead) && !far.Logic.KeepsOut(c.Far.Track()).Given()
}

// releaseTracks is called every second. A track that was given for a train is the neighbour's again once that train is off it.
func (s *Sim) releaseTracks() {
	for _, p := range s.phone.Promises() {
		if !p.Ours || p.Favour != terms.GiveTrack {
			continue
		}
		j := s.Journey(field.TrainID(p.Train))
		on := func(segment *layouts.Segment) bool { return segment.Track == p.Track }
		if j == nil || !j.pending() && !slices.ContainsFunc(j.Train.Path(), on) {
			far, theirs := s.translate(terms.Question{Request: *p.Request})
			s.phone.Forget(*p.Request, true)
			far.phone.Forget(theirs.Request, false)
			s.traffic.commitments++
		}
	}
}

// neighbours lets a post's ledger follow a cause over a cut.
type neighbours struct{ *Sim }

func (n neighbours) Beyond(c *layouts.Cut) *blame.Ledger { return n.network.Post(c.Far.Post).ledger }

func (n neighbours) Driving(t *field.Train) (*blame.Ledger, *field.Train) {
	post, driven := n.Driven(t)
	return post.ledger, driven
}
