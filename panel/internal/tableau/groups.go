package tableau

import (
	"cmp"
	"slices"
	"strings"

	"tco/layouts"
	"tco/panel/internal/canvas"
)

// group is controls and lamps that stand together on the desk, under a title.
type group struct {
	title   string
	outside bool
	// units are never parted at the end of a line.
	units []unit
}

// unit is widgets that the layout has side by side, or one field of a lever frame.
type unit []widget

// otherControls is the title of those that give none.
const otherControls = "BEDIENING"

// sortWidgets leaves on the track picture what belongs to a place, and gathers the rest in groups.
func sortWidgets(all []widget) (fittings []widget, groups []group) {
	var loose []widget
	for _, w := range all {
		if w.inTrack || w.is(layouts.Heading) || w.is(layouts.Girders) || len(w.targets) > 1 {
			fittings = append(fittings, w)
		} else {
			loose = append(loose, w)
		}
	}
	units := unitsOf(loose)
	for _, u := range units {
		title, onDesk := u.title()
		if !onDesk {
			fittings = append(fittings, u...)
			continue
		}
		at := slices.IndexFunc(groups, func(g group) bool { return g.title == title && g.outside == u[0].Outside })
		if at < 0 {
			at, groups = len(groups), append(groups, group{title: title, outside: u[0].Outside})
		}
		if u = u.under(title); len(u) > 0 {
			groups[at].units = append(groups[at].units, u)
		}
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(a.rank(), b.rank()) })
	return fittings, slices.DeleteFunc(groups, func(g group) bool { return g.units == nil })
}

// rank puts a frame first, and then what a storing needs soonest: the groups with lamps that flash or read out.
func (g group) rank() int {
	warns := func(w widget) bool {
		return slices.ContainsFunc(w.targets, func(t Target) bool {
			flashesRed := func(c layouts.LampCase) bool { return c.Light == layouts.Light{Colour: layouts.Red, Flashing: true} }
			return t.Lamp != nil && slices.ContainsFunc(t.Lamp.Cases, flashesRed)
		})
	}
	all := slices.Concat(g.units...)
	switch {
	case slices.ContainsFunc(all, widget.inFrame):
		return 0
	case slices.ContainsFunc(all, func(w widget) bool { return w.control() != nil && w.control().Shortcut != "" }):
		return 1
	case slices.ContainsFunc(all, warns):
		return 2
	}
	return 3
}

func unitsOf(loose []widget) (units []unit) {
	const beside = 2
	side := func(w widget) int {
		if w.Outside {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(loose, func(a, b widget) int {
		return cmp.Or(side(a)-side(b), a.At.Row-b.At.Row, a.At.Col-b.At.Col)
	})
	for i, w := range loose {
		if i > 0 {
			last := loose[i-1]
			touches := w.At.Col <= last.At.Col+last.width()+beside && !w.inFrame() && !last.inFrame()
			inOtherGroup := func(other widget) bool { return other.Group != "" && other.Group != w.Group }
			named := w.Group != "" && slices.ContainsFunc(units[len(units)-1], inOtherGroup)
			if w.Outside == last.Outside && w.At.Row == last.At.Row && (touches && !named || w.At == last.At) {
				units[len(units)-1] = append(units[len(units)-1], w)
				continue
			}
		}
		units = append(units, unit{w})
	}
	return units
}

// title returns the group that a unit asks for, or else its own lettering. Notes and lamps that say nothing stay where they are.
func (u unit) title() (title string, onDesk bool) {
	for _, w := range u {
		if w.Group != "" {
			return w.Group, true
		}
	}
	for _, w := range u {
		works := w.control() != nil || len(w.targets) > 0 && w.targets[0].Lamp == nil
		switch {
		case w.inFrame():
			return "HANDELTOESTEL", true
		case len(w.targets) > 0 && w.targets[0].Melder != nil:
			return "STORINGSMELDERS", true
		case works || w.is(layouts.Note):
			title = cmp.Or(title, w.lettering)
		}
		onDesk = onDesk || works || w.caption == nil && canvas.Width(w.lettering) > 1
	}
	if len(u) == 1 {
		title = cmp.Or(title, u[0].lettering)
	}
	return cmp.Or(title, otherControls), onDesk
}

// under returns the unit without the lettering that its group's title gives already.
func (u unit) under(title string) (rest unit) {
	for _, w := range u {
		startsWithTitle := len(w.lettering) >= len(title) && strings.EqualFold(w.lettering[:len(title)], title)
		if startsWithTitle && (len(w.lettering) == len(title) || w.lettering[len(title)] == ' ') {
			w.lettering = strings.TrimSpace(w.lettering[len(title):])
		}
		if w.width() > 0 {
			rest = append(rest, w)
		}
	}
	return rest
}

// keyRow is the row of wisselsleutels on a panel with beginknoppen, by number.
func keyRow(l *layouts.Layout) group {
	g := group{title: "WISSELS"}
	byNumber := func(a, b *layouts.Points) int { return cmp.Or(len(a.Name)-len(b.Name), cmp.Compare(a.Name, b.Name)) }
	for _, p := range slices.SortedFunc(slices.Values(l.Points.All), byNumber) {
		if p.Working == layouts.Central {
			width := canvas.Width(keyFace(p, layouts.NoLie))
			g.units = append(g.units, unit{single(&layouts.Widget{}, "the key of points "+p.Name, width, Target{Points: p}, "")})
		}
	}
	return g
}

// keyFace shows a key in the row: up, level or down.
func keyFace(p *layouts.Points, key layouts.Lie) string {
	return " " + p.Name + [...]string{layouts.NoLie: " ─ ", layouts.Plus: "+▼ ", layouts.Minus: "−▲ "}[key]
}
