package layouts

import (
	"cmp"
	"slices"
	"strings"

	"tco/layouts/source"
)

const (
	maxCol       = 20000
	maxRow       = 200
	maxItems     = 50000
	noCol        = -1
	lineSpeed    = Speed(130)
	turnoutSpeed = Speed(40)
)

// rail is one unbroken run of track, as the layout lists it from left to right.
type rail struct {
	pos   source.Pos
	items []*item
	level bool
}

// item is a line in a rail's list. Several can share one node.
type item struct {
	table *source.Table
	node  *Node
	cell  Cell
	// speed holds for the track that leads to the item.
	speed Speed
	// branch names the turnout at which the rail starts or ends; the node is then that turnout's.
	branch string
	closed bool
}

// railCursor holds the settings that last from one item to the next.
type railCursor struct {
	scale *Scale
	row   int
	speed Speed
}

func (l *loader) readRails() {
	for _, t := range l.tables("rail") {
		r := &rail{pos: t.Pos, level: t.Get("level").Bool()}
		at := railCursor{scale: l.scales.All[0], speed: lineSpeed}
		t.Need("row")
		l.moveCursor(&at, t)
		items := t.Tables("items")
		if len(l.Nodes)+len(items) > maxItems {
			t.Failf("the layout has more than %d items on its rails", maxItems)
			return
		}
		for i, table := range items {
			speed := at.speed
			l.moveCursor(&at, table)
			if it := l.readItem(table, at, r, i == 0, i == len(items)-1); it != nil {
				it.speed = speed
				r.items = append(r.items, it)
			}
		}
		l.rails = append(l.rails, r)
	}
	if len(l.rails) == 0 {
		l.files[0].Failf("the layout has no [[rail]]")
	}
}

func (l *loader) moveCursor(at *railCursor, t *source.Table) {
	at.scale = cmp.Or(source.Lookup(t.Get("scale"), "a scale", &l.scales), at.scale)
	at.speed = cmp.Or(Speed(t.Get("speed").Int(5, 300)), at.speed)
	if v := t.Get("row"); v != nil {
		at.row = v.Int(0, maxRow)
	}
}

var itemKinds = []string{"signal", "points", "derailer", "track", "crossing", "joint", "bend", "edge", "buffer", "branch"}

func (l *loader) readItem(t *source.Table, at railCursor, r *rail, first, last bool) *item {
	var kinds []string
	for _, kind := range itemKinds {
		if t.Get(kind) != nil {
			kinds = append(kinds, kind)
		}
	}
	clauseOf(t)
	if len(kinds) != 1 {
		t.Get("km")
		t.Get("col")
		t.Failf("an item is exactly one of %s; found %s", strings.Join(itemKinds, ", "), cmp.Or(strings.Join(kinds, " and "), "none"))
		return nil
	}
	kind := kinds[0]
	it := &item{table: t, cell: Cell{noCol, at.row}, closed: kind == "edge" || kind == "buffer" || kind == "branch"}
	if end := first || last; end && !it.closed {
		t.Failf("dangling track: a rail must start and end with an edge, a buffer or a branch")
	} else if !end && it.closed {
		t.Failf("%s can only be a rail's first or last item", kind)
	}
	if kind == "branch" {
		it.branch = t.Get(kind).Text()
		return it
	}
	if col := t.Get("col"); col != nil || kind != "joint" {
		it.cell.Col = t.Need("col").Int(0, maxCol)
	}
	it.node = l.nodeFor(it, kind, at.scale, r)
	l.equip(it, kind, first)
	return it
}

// nodeFor makes an item's node. Signals, joints and crossings at one kilometre share theirs.
func (l *loader) nodeFor(it *item, kind string, scale *Scale, r *rail) *Node {
	km := kmOf(it.table.Need("km"))
	n := &Node{X: scale.Place(km), Scale: scale, Cell: it.cell, Pos: it.table.Pos}
	n.Joint = kind == "signal" || kind == "joint" || kind == "crossing"
	if len(r.items) > 0 {
		if before := r.items[len(r.items)-1].node; before != nil && before.X == n.X && before.Joint && n.Joint {
			return before
		}
	}
	scale.low, scale.high = min(scale.low, km), max(scale.high, km)
	l.Nodes = append(l.Nodes, n)
	return n
}

func (l *loader) equip(it *item, kind string, first bool) {
	t, n := it.table, it.node
	switch kind {
	case "signal":
		l.readSignal(it)
	case "points", "derailer":
		l.readTurnout(t, n, kind)
	case "track":
		l.readTrack(t, n)
	case "crossing":
		l.placeCrossing(t, n)
	case "edge":
		n.Edge = &Edge{Neighbour: t.Get(kind).Text(), Node: n, Inward: Left}
		if first {
			n.Edge.Inward = Right
		}
		l.Edges = append(l.Edges, n.Edge)
	default:
		if !t.Get(kind).Bool() {
			t.Failf("write %s = true, or leave the item out", kind)
		}
	}
}

func (l *loader) readSignal(it *item) {
	t := it.table
	s := &Signal{
		ID: len(l.Signals.All), Name: t.Get("signal").Text(), Node: it.node, Cell: it.cell, Pos: t.Pos, Clause: clauseOf(t),
		Faces: directionOf(t.Need("faces")), Kind: source.Choice(t.Get("kind"), Controlled, Automatic, Worked, Distant, Board),
	}
	if s.Kind == "" {
		s.Kind = Controlled
		if strings.HasPrefix(s.Name, "P") {
			s.Kind = Automatic
		}
	}
	if s.Faces == 0 {
		return
	}
	if other := it.node.Signal(s.Faces); other != nil {
		t.Failf("signal %s stands at the same kilometre as %s, and faces the same way", s.Name, other.Name)
	} else if register(&l.Signals, t, "signal", s.Name, s) {
		it.node.signals[s.Faces.side()] = s
	}
	if number, ok := strings.CutPrefix(s.Name, "P"); ok && s.Kind == Automatic {
		l.later = append(l.later, func() { l.Signals.Alias(number, s) }) // a BVS often leaves the P out
	}
}

func (l *loader) readTurnout(t *source.Table, n *Node, kind string) {
	turnout := &Turnout{Name: t.Get(kind).Text(), Node: n, Straight: Plus, derailer: kind == "derailer"}
	turnout.speed, turnout.Trailable = Speed(t.Get("branch_speed").Int(5, 300)), t.Get("trailable").Bool()
	if source.Choice(t.Get("straight"), "+", "-") == "-" {
		turnout.Straight = Minus
	}
	working := cmp.Or(source.Choice(t.Get("worked"), Central, ByLever, Bolted, Hand), Central)
	if !register(&l.Turnouts, t, kind, turnout.Name, turnout) {
		return
	}
	n.Turnout = turnout
	name := turnout.Name
	if len(name) > 1 && strings.ContainsAny(name[len(name)-1:], "AB") {
		name = name[:len(name)-1]
	}
	p, known := l.Points.Find(name)
	switch {
	case !known:
		p = &Points{ID: len(l.Points.All), Name: name, Working: working}
		l.Points.Add(name, p)
	case name == turnout.Name || name == p.Turnouts[0].Name:
		t.Failf("duplicate points %s: the ends of a crossover are %sA and %sB", name, name, name)
	}
	l.Points.Alias(turnout.Name, p)
	for _, alias := range t.Get("aliases").List() {
		l.Points.Alias(alias.Text(), p)
	}
	if turnout.Name != name {
		l.Points.Alias(name+"A/B", p)
	}
	turnout.Points = p
	p.Turnouts = append(p.Turnouts, turnout)
}

func (l *loader) readTrack(t *source.Table, n *Node) {
	track := &Track{
		ID: len(l.Tracks.All), Name: t.Get("track").Text(), Label: n, Yard: t.Get("yard").Bool(), Clause: clauseOf(t),
		Block: source.Choice(t.Get("block"), DoubleSingle, Double, Single, ProtectedLeft), EndButton: source.Choice(t.Get("end_button"), Blue, Red),
	}
	if track.Block != "" && track.Block != Single {
		track.Normal = directionOf(t.Need("normal"))
	}
	reverser := t.Get("reverser")
	l.later = append(l.later, func() { track.Reverser = source.Lookup(reverser, WantSwitch, &l.Switches) })
	included := t.Get("block_includes")
	l.later = append(l.later, func() { track.BlockIncludes = source.Lookup(included, WantTrack, &l.Tracks) })
	register(&l.Tracks, t, "track", track.Name, track)
}

func (l *loader) placeCrossing(t *source.Table, n *Node) {
	name := t.Get("crossing").Text()
	c, known := l.Crossings.Find(name)
	if !known {
		c = &Crossing{ID: len(l.Crossings.All), Name: name, Reach: crossingReach, Clause: clauseOf(t)}
		kinds := []CrossingKind{Ahob, Aob, Aki, Haki, Wubo, Wido, Awi, Manned}
		first, _, _ := strings.Cut(strings.ToLower(name), " ")
		if c.Kind = cmp.Or(source.Choice(t.Get("kind"), kinds...), CrossingKind(first)); !slices.Contains(kinds, c.Kind) {
			t.Failf(`crossing %s needs a "kind", or a name that starts with one: %v`, name, kinds)
		}
		register(&l.Crossings, t, "crossing", name, c)
	}
	t.Get("kind") // it may be repeated on every rail
	c.Nodes = append(c.Nodes, n)
	n.Crossing = c
}
