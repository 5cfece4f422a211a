package layouts

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tco/layouts/source"
)

// What the phrases about a lever frame and about keys can need.
const (
	WantLever  source.Want = "a lever"
	WantKrukje source.Want = "a krukje"
	WantKey    source.Want = "a key"
)

// framePitch is the number of columns from one field of a frame to the next.
const framePitch = 3

// Locking is a row of a frame's locking table. While its control stands in its
// position, all of All must hold, and one of OneOf if there are any. The frame
// refuses every move that would break a row, so locks work both ways.
type Locking struct {
	ControlPosition
	All, OneOf []ControlPosition
	// None must not hold.
	None   []ControlPosition
	Clause Clause
}

func (p ControlPosition) String() string {
	switch c := p.Control; {
	case c.Kind == Krukje && p.Position != Off:
		return c.Name + strings.TrimSuffix(c.Positions[p.Position], "om")
	case c.Positions != nil:
		return c.Name + " " + c.Positions[p.Position]
	}
	return p.Control.Name
}

// ReadLever reads `46 reverse` or `46 normal`.
func (l *Layout) ReadLever(w *source.Words) ControlPosition {
	lever := ControlPosition{source.Pick(w, WantLever, &l.Levers), Off}
	if source.OneOf(w, "reverse", "normal") == "reverse" {
		lever.Position = On
	}
	return lever
}

// ReadKrukje reads `25R`, `51` or `25 normal`.
func (l *Layout) ReadKrukje(w *source.Words) ControlPosition {
	ahead := *w
	if field, ok := l.krukjeFields.Find(ahead.Word(WantKrukje)); ok && ahead.Accept("normal") {
		*w = ahead
		return ControlPosition{field, Off}
	}
	krukje := source.Pick(w, WantKrukje, &l.Krukjes)
	if w.Accept("normal") {
		krukje.Position = Off
	}
	return krukje
}

func (l *loader) readFrames() {
	for _, t := range l.tables("frame") {
		widget := l.widgetOf(t, "")
		levers, krukjes := t.Tables("levers"), t.Tables("krukjes")
		first := maxCol
		for _, row := range slices.Concat(levers, krukjes) {
			first = min(first, row.Need("field").Int(1, 999))
		}
		place := func(row *source.Table) (string, Widget) {
			field, at := row.Get("field").Int(1, 999), widget
			at.At.Col, at.Label, at.Pos = at.At.Col+framePitch*(field-first), strconv.Itoa(field), row.Pos
			return at.Label, at
		}
		for _, row := range levers {
			field, at := place(row)
			l.readLever(row, field, at)
		}
		for _, row := range krukjes {
			field, at := place(row)
			l.readKrukje(row, field, at)
		}
	}
}

func (l *loader) readLever(t *source.Table, field string, at Widget) {
	c := &Control{Kind: Lever, Name: "handel " + field, Positions: []string{"normaal", "om"}, Widget: at}
	c.Plates = []string{"", t.Get("plate").Text()}
	for _, p := range source.LookupAll(t.Get("points"), WantPoints, &l.Points) {
		if p.Working != ByLever || p.Lever != nil {
			t.Failf(`points %s need worked = "lever", and one lever only`, p.Name)
		}
		p.Lever, c.Points = c, append(c.Points, p)
	}
	if c.Signals = source.LookupAll(t.Get("signals"), WantSignal, &l.Signals); c.Signals != nil {
		l.addRule(t, &Rule{When: ControlPosition{c, On}, Clear: c.Signals, Clause: at.Clause})
	}
	if register(&l.Levers, t, "lever", field, c) {
		l.addControl(c)
	}
	l.readLocking(t, ControlPosition{c, On})
}

func (l *loader) readKrukje(t *source.Table, field string, at Widget) {
	c, known := l.krukjeFields.Find(field)
	if !known {
		c = l.addControl(&Control{Kind: Krukje, Name: "krukje " + field, Positions: []string{"normaal"}, Plates: []string{""}, Widget: at})
		l.krukjeFields.Add(field, c)
	}
	side := source.Choice(t.Get("side"), "L", "R")
	turned := ControlPosition{c, Position(len(c.Positions))}
	if c.Positions = append(c.Positions, side); side == "" {
		c.Positions[turned.Position] = "om"
	}
	c.Plates = append(c.Plates, t.Get("plate").Text())
	register(&l.Krukjes, t, "krukje", field+side, turned)
	l.readLocking(t, turned)
}

func (l *loader) readLocking(t *source.Table, position ControlPosition) {
	reverse, normal, after, oneOf, without := t.Get("reverse"), t.Get("normal"), t.Get("after"), t.Get("one_of"), t.Get("without")
	oneReversed := t.Get("one_reversed")
	row := &Locking{ControlPosition: position, Clause: cmp.Or(clauseOf(t), position.Control.Clause)}
	l.Lockings = append(l.Lockings, row)
	l.later = append(l.later, func() {
		row.All = source.LookupAll(after, WantKrukje, &l.Krukjes)
		for _, lever := range source.LookupAll(reverse, WantLever, &l.Levers) {
			row.All = append(row.All, ControlPosition{lever, On})
		}
		for _, lever := range source.LookupAll(normal, WantLever, &l.Levers) {
			row.All = append(row.All, ControlPosition{lever, Off})
		}
		row.OneOf, row.None = source.LookupAll(oneOf, WantKrukje, &l.Krukjes), source.LookupAll(without, WantKrukje, &l.Krukjes)
		for _, lever := range source.LookupAll(oneReversed, WantLever, &l.Levers) {
			row.OneOf = append(row.OneOf, ControlPosition{lever, On})
		}
	})
	for _, more := range t.Tables("also") {
		l.readLocking(more, position)
	}
}
