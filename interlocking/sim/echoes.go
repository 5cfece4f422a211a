package sim

import (
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
)

// echo is a fault as it shows at another post than that where it struck. Whoever's technician mends one has mended both.
type echo struct{ origin, shown faultAt }

type faultAt struct {
	post *layouts.Layout
	field.Fault
}

func (n *Network) has(f faultAt) bool { return n.Post(f.post).Field.Has(f.Fault) }

func (n *Network) echoFaults() {
	for _, e := range n.echoes {
		if !n.has(e.shown) && n.has(e.origin) {
			n.Post(e.origin.post).Field.Repair(e.origin.Fault)
		}
	}
	n.echoes = slices.DeleteFunc(n.echoes, func(e echo) bool {
		over := !n.has(e.origin)
		if over && n.has(e.shown) {
			n.Post(e.shown.post).Field.Repair(e.shown.Fault)
		}
		return over
	})
	for _, s := range n.Posts {
		for _, f := range s.Field.Faults() {
			n.echo(faultAt{s.Layout, f})
		}
	}
	n.showCrossings()
}

func (n *Network) echo(origin faultAt) {
	if slices.ContainsFunc(n.echoes, func(e echo) bool { return e.shown == origin }) {
		return
	}
	for _, shown := range n.echoesOf(origin) {
		if !n.has(shown) {
			n.Post(shown.post).Field.Break(shown.Fault, field.Outage{})
			n.echoes = append(n.echoes, echo{origin, shown})
		}
	}
}

func (n *Network) echoesOf(f faultAt) (all []faultAt) {
	add := func(post *layouts.Layout, there field.Fault) {
		there.Kind, there.Colour = f.Kind, f.Colour
		all = append(all, faultAt{post, there})
	}
	if c := f.Crossing; c != nil && c.Shared != nil {
		for _, name := range c.Shared.Names {
			if name.Watched || len(name.Nodes) > 0 {
				add(name.Post, field.Fault{Crossing: name.Crossing})
			}
		}
	}
	for _, t := range n.twins {
		if f.Train != "" && f.Train == t.driven.ID && (f.post == t.cut.Post || f.post == t.cut.Far.Post) {
			add(t.cut.Post, field.Fault{Train: f.Train})
			add(t.cut.Far.Post, field.Fault{Train: f.Train})
		}
	}
	for _, c := range f.post.Cuts {
		switch {
		case f.Line == c.Track():
			add(c.Far.Post, field.Fault{Line: c.Far.Track()})
		case f.Signal != nil && c.Twin(f.Signal) != nil:
			add(c.Far.Post, field.Fault{Signal: c.Twin(f.Signal)})
		case f.Section != nil:
			for _, section := range sectionsAcross(c, f.Section) {
				add(c.Far.Post, field.Fault{Section: section})
			}
		}
	}
	return all
}

// sectionsAcross lists the neighbour's sections that lie where one of this post's does. One that holds the neighbour's last signal
// at stop shows in that signal's block, also if his layout ends before it.
func sectionsAcross(c *layouts.Cut, section *layouts.Section) (across []*layouts.Section) {
	add := func(s *layouts.Section) {
		if !slices.Contains(across, s) {
			across = append(across, s)
		}
	}
	for _, own := range c.Rail {
		if own.Section != section {
			continue
		}
		from, to := c.Across(own.End(layouts.Left).X), c.Across(own.End(layouts.Right).X)
		for _, theirs := range c.Far.Track().Segments {
			if min(from, to) < theirs.End(layouts.Right).X && theirs.End(layouts.Left).X < max(from, to) {
				add(theirs.Section)
			}
		}
		if across == nil && slices.Contains(c.Way, own) {
			add(c.Far.Rail[0].Section)
		}
	}
	return across
}
