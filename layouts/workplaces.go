package layouts

import (
	"slices"

	"tco/layouts/source"
)

// WantWorkplace is what a phrase needs that names one.
const WantWorkplace source.Want = "a workplace"

// Workplace is where one person works, at a post that takes several.
type Workplace struct {
	Name string
	// Who is whose duties are done there.
	Who Text
	// ByDispatcher is true for the one at the panel.
	ByDispatcher bool
	// Controls are worked there and nowhere else. The dispatcher has all the rest.
	Controls []*Control
}

// WorkplaceOf returns the workplace outside that a control belongs to, or nil.
func (l *Layout) WorkplaceOf(c *Control) *Workplace {
	for _, w := range l.Workplaces.All {
		if slices.Contains(w.Controls, c) {
			return w
		}
	}
	return nil
}

// readWorkplaces comes after the duties.
func (l *loader) readWorkplaces() {
	for i, t := range l.tables("workplace") {
		who := t.Need("who")
		w := &Workplace{Name: t.Need("name").Text(), Who: TextOf(who)}
		w.ByDispatcher = w.Who.English == "dispatcher"
		switch taken := func(other *Workplace) bool { return other.Who == w.Who }; {
		case w.ByDispatcher != (i == 0):
			who.Failf(`the first workplace, and no other, has who = "dispatcher"`)
		case w.ByDispatcher:
		case slices.ContainsFunc(l.Workplaces.All, taken), !slices.ContainsFunc(l.Duties, func(d *Duty) bool { return d.Who == w.Who }):
			who.Failf("a workplace needs duties of its own, and %q has none", w.Who.English)
		default:
			w.Controls = append(l.controlsOf(w.Who), source.LookupAll(t.Get("buttons"), WantButton, &l.Buttons)...)
		}
		clauseOf(t)
		register(&l.Workplaces, t, "workplace", w.Name, w)
	}
}

// controlsOf lists those outside that somebody's duties work. Whoever works a part of the frame has all of it.
func (l *loader) controlsOf(who Text) (controls []*Control) {
	inFrame := func(c *Control) bool { return c.Kind == Lever || c.Kind == Krukje }
	for _, d := range l.Duties {
		for _, job := range d.Jobs {
			if d.Who == who && job.Control != nil && job.Control.Outside {
				controls = append(controls, job.Control)
			}
		}
	}
	worksFrame := slices.ContainsFunc(controls, inFrame)
	return slices.DeleteFunc(slices.Clone(l.Controls), func(c *Control) bool {
		return !slices.Contains(controls, c) && (!worksFrame || !inFrame(c))
	})
}
