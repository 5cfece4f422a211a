// Package places knows the stations around a post by their names and codes, and by which neighbour a train reaches them.
package places

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tco/assets"
	"tco/layouts"
)

var builtIn = sync.OnceValue(func() (lines []layouts.Line) {
	for _, name := range assets.Names("places") {
		lines = append(lines, layouts.ReadLines(assets.Table("places", name).Tables("line"))...)
	}
	return lines
})

// Place is a station, or any other point of a line that has a name.
type Place struct {
	Name  string
	id    int
	links []link
}

type link struct {
	to     *Place
	length layouts.Distance
}

// Map is the railway network as one post sees it. It is not safe for concurrent use.
type Map struct {
	// Post is the main station.
	Post *Place

	all    []*Place
	byName map[string]*Place
	exits  []exit
	trees  map[*Place]tree
}

// exit is a neighbour, with the ways that lead past it.
type exit struct {
	neighbour string
	place     *Place
	ways      tree
}

// Around returns the built-in lines together with a layout's own. A neighbour that none of them reaches is joined to the post.
func Around(post string, l *layouts.Layout) *Map {
	m := &Map{byName: map[string]*Place{}, trees: map[*Place]tree{}}
	for _, line := range builtIn() {
		m.addLine(line)
	}
	for _, line := range l.Lines {
		m.replaceLinks(line)
		m.addLine(line)
	}
	m.Post = m.place(post)
	for _, e := range l.Edges {
		known := slices.ContainsFunc(m.exits, func(x exit) bool { return x.neighbour == e.Neighbour })
		if p := m.place(e.Neighbour); !known && p != m.Post {
			m.exits = append(m.exits, exit{neighbour: e.Neighbour, place: p})
		}
	}
	m.joinNeighbours()
	fromPost := m.treeFrom(m.Post)
	for i, x := range m.exits {
		first := x.place
		for fromPost[first.id].before != m.Post {
			first = fromPost[first.id].before
		}
		m.exits[i].ways = m.search(first, fromPost[first.id].length, m.Post)
	}
	return m
}

func (m *Map) place(name string) *Place {
	key := fold(name)
	if m.byName[key] == nil {
		m.byName[key] = &Place{Name: name, id: len(m.all)}
		m.all = append(m.all, m.byName[key])
	}
	return m.byName[key]
}

func (m *Map) addLine(line layouts.Line) {
	var before *Place
	for i, w := range line {
		p := m.place(w.Name)
		for _, alias := range w.Aliases {
			m.byName[fold(alias)] = p
		}
		if i > 0 {
			join(before, p, max(w.Km-line[i-1].Km, line[i-1].Km-w.Km))
		}
		before = p
	}
}

// replaceLinks lets a line put a new place between two that were next to each other.
func (m *Map) replaceLinks(line layouts.Line) {
	on := map[*Place]bool{}
	for _, w := range line {
		on[m.place(w.Name)] = true
	}
	for p := range on {
		p.links = slices.DeleteFunc(p.links, func(l link) bool { return on[l.to] })
	}
}

func join(a, b *Place, length layouts.Distance) {
	length = max(length, layouts.Metre)
	a.links, b.links = append(a.links, link{b, length}), append(b.links, link{a, length})
}

// joinNeighbours puts a post that is on no line halfway between neighbours that are next to each other.
func (m *Map) joinNeighbours() {
	reached := m.search(m.Post, 0, nil)
	isCutOff := func(p *Place) bool {
		return reached[p.id].length == unreached && slices.ContainsFunc(m.exits, func(x exit) bool { return x.place == p })
	}
	for _, x := range m.exits {
		if !isCutOff(x.place) {
			continue
		}
		length := layouts.UsualSpacing
		x.place.links = slices.DeleteFunc(x.place.links, func(l link) bool {
			if isCutOff(l.to) {
				length = l.length / 2
			}
			return isCutOff(l.to)
		})
		join(m.Post, x.place, length)
	}
}

// fold leaves of a name what tells it from others, so that "station Den Haag C." is "Den Haag Centraal".
func fold(name string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
	words := strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(words) > 1 && slices.Contains([]string{"station", "richting", "ri"}, words[0]) {
		words = words[1:]
	}
	if last := len(words) - 1; last > 0 && slices.Contains([]string{"centraal", "central", "centrum", "cs", "c", "hbf"}, words[last]) {
		words = words[:last]
	}
	return strings.Join(words, "")
}

// Find returns the place with a name or a code, or nil. An addition in brackets need not be known.
func (m *Map) Find(name string) *Place {
	if name == "" {
		return nil
	}
	if p := m.byName[fold(name)]; p != nil {
		return p
	}
	bare, _, _ := strings.Cut(name, "(")
	return m.byName[fold(bare)]
}

// Names lists all places.
func (m *Map) Names() []string {
	names := make([]string, len(m.all))
	for i, p := range m.all {
		names[i] = p.Name
	}
	return names
}

// Ways lists the neighbours by which a train may well reach a place, the shortest way first.
// It is assumed that none goes more than half as far again as it must.
func (m *Map) Ways(to *Place) (neighbours []string) {
	exits := slices.DeleteFunc(slices.Clone(m.exits), func(x exit) bool { return x.ways[to.id].length == unreached })
	slices.SortStableFunc(exits, func(a, b exit) int {
		// Where the lines to two neighbours part only beyond the post, the nearer neighbour has it.
		return cmp.Or(cmp.Compare(a.ways[to.id].length, b.ways[to.id].length),
			cmp.Compare(m.treeFrom(a.place)[to.id].length, m.treeFrom(b.place)[to.id].length))
	})
	for _, x := range exits {
		if x.place == to {
			return []string{x.neighbour}
		}
		if shortest := exits[0].ways[to.id].length; x.ways[to.id].length <= shortest+shortest/2 {
			neighbours = append(neighbours, x.neighbour)
		}
	}
	return neighbours
}

// Passes reports whether the shortest way between two other places leads over the post, and how far that is from each.
func (m *Map) Passes(from, to *Place) (before, after layouts.Distance, passes bool) {
	t := m.treeFrom(from)
	for p := t[to.id].before; p != nil && p != from; p = t[p.id].before {
		if p == m.Post {
			return t[p.id].length, t[to.id].length - t[p.id].length, true
		}
	}
	return 0, 0, false
}

// tree has, by a place's id, the last step of the shortest way to it.
type tree []step

type step struct {
	before *Place
	length layouts.Distance
}

const unreached layouts.Distance = math.MaxInt64

func (m *Map) treeFrom(start *Place) tree {
	if m.trees[start] == nil {
		m.trees[start] = m.search(start, 0, nil)
	}
	return m.trees[start]
}

// search finds the ways from a place that is some distance away already, and keeps out of another.
func (m *Map) search(start *Place, length layouts.Distance, barred *Place) tree {
	t := tree(slices.Repeat([]step{{length: unreached}}, len(m.all)))
	t[start.id].length = length
	for open := []*Place{start}; len(open) > 0; {
		p := slices.MinFunc(open, func(a, b *Place) int { return cmp.Compare(t[a.id].length, t[b.id].length) })
		open = slices.DeleteFunc(open, func(other *Place) bool { return other == p })
		for _, l := range p.links {
			if further := t[p.id].length + l.length; l.to != barred && further < t[l.to.id].length {
				t[l.to.id], open = step{p, further}, append(open, l.to)
			}
		}
	}
	return t
}
