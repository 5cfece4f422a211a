package layouts

import "tco/layouts/source"

const maxNesting = 50

// conditionReader reads the grammar
//
//	either = both {"or" both}
//	both   = term {"and" term}
//	term   = "not" term | "becomes" term | ("(" either ")" | fact) ["for" DURATION]
type conditionReader struct {
	*Layout
	w     *source.Words
	depth int
	// shown makes a signal's aspect mean what it really shows, and not what it is fed with.
	shown bool
}

// condition reads a TOML value as a condition. It returns nil if the value is missing or wrong.
func (l *Layout) condition(v *source.Value) Condition { return (&conditionReader{Layout: l}).read(v) }

// lampCondition is condition for a lamp. One that repeats a signal goes out with the signal's own lamp.
func (l *Layout) lampCondition(v *source.Value) Condition {
	return (&conditionReader{Layout: l, shown: true}).read(v)
}

func (r *conditionReader) read(v *source.Value) (c Condition) {
	understood := v.Parse(func(w *source.Words) {
		r.w = w
		c = r.either()
	})
	if !understood {
		return nil
	}
	return c
}

// timer returns a relay that picks up once a condition has held for a time.
func (r *conditionReader) timer(c Condition, pick Tick) *Relay {
	timer := &Relay{ID: len(r.Relays), When: c, Pick: pick}
	r.Relays = append(r.Relays, timer)
	return timer
}

func (r *conditionReader) either() Condition {
	parts := r.joined("or", r.both)
	if len(parts) == 1 {
		return parts[0]
	}
	return AnyOf(parts)
}

func (r *conditionReader) both() Condition {
	parts := r.joined("and", r.term)
	if len(parts) == 1 {
		return parts[0]
	}
	return AllOf(parts)
}

func (r *conditionReader) joined(word string, part func() Condition) []Condition {
	parts := []Condition{part()}
	for r.w.Accept(word) {
		parts = append(parts, part())
	}
	return parts
}

func (r *conditionReader) term() (c Condition) {
	r.depth++
	defer func() { r.depth-- }()
	switch {
	case r.depth > maxNesting:
		r.w.Fail("a condition that is nested less deeply")
	case r.w.Accept("not"):
		return Not{r.term()}
	case r.w.Accept("becomes"):
		c = r.term()
		return AllOf{c, Not{r.timer(c, 1)}}
	case r.w.Accept("("):
		c = r.either()
		r.w.Expect(")")
	default:
		c = r.fact()
	}
	if r.w.Accept("for") {
		return r.timer(c, ReadDuration(r.w))
	}
	return c
}

func (r *conditionReader) fact() Condition {
	w := r.w
	switch source.OneOf(w, "relay", "claim", "button", "switch", "key", "points", "signal", "route", "track", "crossing", "station", "fault", "frost",
		"lever", "krukje", "taken", "knob", "minute", "move") {
	case "relay":
		return source.Pick(w, "a relay", &r.relayNames)
	case "claim":
		return source.Pick(w, "a claim", &r.Claims)
	case "button":
		return ControlPosition{source.Pick(w, WantButton, &r.Buttons), On}
	case "switch":
		c := source.Pick(w, WantSwitch, &r.Switches)
		return ControlPosition{c, ReadPosition(w, c)}
	case "lever":
		return r.ReadLever(w)
	case "krukje":
		return r.ReadKrukje(w)
	case "taken":
		return ControlPosition{source.Pick(w, WantKey, &r.Keys), On}
	case "knob":
		return Dot{source.Pick(w, WantSignal, &r.Signals), map[string]Mode{"down": BS, "up": AUT}[source.OneOf(w, "up", "down")]}
	case "minute":
		from := Tick(w.Number(source.WantNumber, 0, 59))
		w.Expect("to")
		return PastTheHour{from * Minute, Tick(w.Number(source.WantNumber, float64(from+1), 60)) * Minute}
	case "key":
		return Keyed(r.readSetting(w))
	case "points":
		return r.pointsFact()
	case "signal":
		return r.signalFact()
	case "route":
		return r.routes()
	case "move":
		return Moving(r.routes())
	case "track":
		return r.trackFact()
	case "crossing":
		c := source.Pick(w, WantCrossing, &r.Crossings)
		if source.OneOf(w, "warning", "working") == "working" {
			return Warns{c}
		}
		return c
	case "station":
		return Supplied{source.Pick(w, WantStation, &r.Stations), source.OneOf(w, OnMains, Alarmed, Dead, Restored, Linked)}
	case "fault":
		return source.Pick(w, "a fault", &r.Faults)
	}
	return Frost{}
}

func (r *conditionReader) pointsFact() Condition {
	p := source.Pick(r.w, WantPoints, &r.Points)
	word := source.Maybe(r.w, "occupied", "heading")
	if word == "" {
		return Detected{p, ReadLie(r.w, p)}
	}
	var sections []*Section
	for _, t := range p.Turnouts {
		sections = append(sections, t.Section())
	}
	return r.occupancy(word, sections)
}

// occupancy reads what follows the word "occupied" or "heading".
func (r *conditionReader) occupancy(word string, sections []*Section) Condition {
	if word == "occupied" {
		return Occupied(sections)
	}
	if source.OneOf(r.w, "left", "right") == "left" {
		return Headed{sections, Left}
	}
	return Headed{sections, Right}
}

func (r *conditionReader) routes() RouteSet {
	r.w.Expect("[")
	defer r.w.Expect("]")
	return r.ReadRoutes(r.w)
}

func (r *conditionReader) signalFact() Condition {
	s := source.Pick(r.w, WantSignal, &r.Signals)
	switch source.Maybe(r.w, "lamp", "dark") {
	case "lamp":
		defer r.w.Expect("out")
		return BulbOut{s, source.OneOf(r.w, Red, Yellow, Green)}
	case "dark":
		return Unlit{s}
	}
	fed := Showing{s, source.OneOf(r.w, AtStop, OnSight, ShowWhite, Proceed, ShowYellow, ShowGreen)}
	if r.shown && fed.State != AtStop {
		return AllOf{fed, Not{Unlit{s}}}
	}
	return fed
}

func (r *conditionReader) trackFact() Condition {
	t := source.Pick(r.w, WantTrack, &r.Tracks)
	switch word := source.OneOf(r.w, "occupied", "heading", "km", "left", "right", "taken", "offered"); word {
	case "offered":
		return Offered{t}
	case "occupied", "heading":
		return r.occupancy(word, t.Sections)
	case "km":
		stretch := r.readStretch(r.w, t.Label)
		return r.occupancy(source.OneOf(r.w, "occupied", "heading"), stretch)
	case "left":
		return Arrow{t, Left}
	case "right":
		return Arrow{t, Right}
	}
	return Taken{t}
}

// readStretch reads `22.697 to 28.179`: the sections between two joints on the rail through a node.
func (l *Layout) readStretch(w *source.Words, on *Node) []*Section {
	a := l.readJoint(w, on)
	w.Expect("to")
	b := l.readJoint(w, on)
	if !w.OK() {
		return nil
	}
	return sectionsBetween(a, b)
}

func (l *Layout) readJoint(w *source.Words, on *Node) *Node {
	ahead := *w
	joint := l.jointAt(ReadKm(&ahead), on)
	if joint == nil || !ahead.OK() {
		w.Fail("the kilometre of a joint on this rail")
		return nil
	}
	*w = ahead
	return joint
}

// jointAt finds the joint or the rail's end at a kilometre, straight on from a node either way.
func (l *Layout) jointAt(km Distance, on *Node) *Node {
	if on == nil {
		return nil
	}
	found := func(n *Node) bool {
		return n.Scale.Place(km) == n.X && (n.Joint || n.Next(Left) == nil || n.Next(Right) == nil)
	}
	if found(on) {
		return on
	}
	for _, d := range Directions {
		for s := range on.Straight(d) {
			if found(s.End(d)) {
				return s.End(d)
			}
		}
	}
	return nil
}

// sectionsBetween lists the sections from a straight on to b.
func sectionsBetween(a, b *Node) []*Section {
	d := Right
	if b.X < a.X {
		d = Left
	}
	var segments []*Segment
	for s := range a.Straight(d) {
		if d.Along(s.End(d).X, b.X) < 0 {
			break
		}
		segments = append(segments, s)
	}
	return sectionsOf(segments)
}
