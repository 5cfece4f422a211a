package layouts

import (
	"cmp"
	"slices"
	"strconv"

	"tco/layouts/source"
)

// readStoringsmelders also makes the crossings that they watch beyond the layout's edge.
func (l *loader) readStoringsmelders() {
	for _, t := range l.tables("storingsmelder") {
		name := t.Need("name").Text()
		m := &Storingsmelder{
			ID: len(l.Storingsmelders.All), Name: name, Off: cmp.Or(source.Choice(t.Get("off"), "UIT", "0"), "UIT"), Widget: l.widgetOf(t, name),
		}
		for _, key := range []string{"crossings", "elsewhere"} {
			if numbers := t.Get(key).Table(); numbers != nil {
				l.readNumbered(m, numbers, key == "elsewhere")
			}
		}
		slices.SortFunc(m.Crossings, func(a, b NumberedCrossing) int { return cmp.Compare(a.Number, b.Number) })
		register(&l.Storingsmelders, t, "storingsmelder", name, m)
	}
}

func (l *loader) readNumbered(m *Storingsmelder, numbers *source.Table, elsewhere bool) {
	for _, key := range numbers.Keys() {
		v := numbers.Get(key)
		number, err := strconv.Atoi(key)
		if err != nil || number < 1 || number > 99 || slices.ContainsFunc(m.Crossings, func(c NumberedCrossing) bool { return c.Number == number }) {
			v.Failf("each crossing needs its own number from 1 to 99; found %q", key)
		}
		if elsewhere {
			register(&l.Crossings, numbers, "crossing", v.Text(), &Crossing{ID: len(l.Crossings.All), Name: v.Text(), Kind: Aki, Clause: m.Clause})
		}
		if c := source.Lookup(v, WantCrossing, &l.Crossings); c != nil {
			c.Watched, m.Crossings = true, append(m.Crossings, NumberedCrossing{number, c})
		}
	}
}

func (l *loader) readBridges() {
	for _, t := range l.tables("bridge") {
		b := &Bridge{ID: len(l.Bridges), Name: t.Need("name").Text(), Released: l.condition(t.Need("released")), Open: l.condition(t.Need("open"))}
		clauseOf(t)
		for _, v := range t.Need("over").List() {
			v.Parse(func(w *source.Words) {
				track := source.Pick(w, WantTrack, &l.Tracks)
				if w.Expect("km"); w.OK() {
					for _, s := range l.readStretch(w, track.Label) {
						s.Bridge = b
					}
				}
			})
		}
		l.Bridges = append(l.Bridges, b)
	}
}
