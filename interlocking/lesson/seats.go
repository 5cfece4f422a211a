package lesson

import (
	"cmp"
	"slices"
	"strings"

	"tco/layouts"
	"tco/layouts/source"
)

// A lesson on a railway has a seat for each dispatcher who has a part in it. Each seat is a Lesson of its own, with the same name.

// Seats lists them, the one with the setup first. A lesson at a post alone has only itself.
func (l *Lesson) Seats() []*Lesson {
	if l.seats == nil {
		return []*Lesson{l}
	}
	return l.seats
}

// Seat returns the lesson as it is taken at a post, or nil if that post has no part in it.
func (l *Lesson) Seat(post string) *Lesson {
	for _, seat := range l.Seats() {
		if strings.EqualFold(seat.Post, post) {
			return seat
		}
	}
	return nil
}

// at returns the reader for one post of a railway, and for a post alone the same reader.
func (r reader) at(post *source.Value) reader {
	if r.session == nil || r.session.Posts() == nil {
		return r
	}
	names := r.session.Sim.Layout.Railway.Posts.List()
	if name := source.Choice(post, names...); name != "" {
		return reader{r.session.Posts()[slices.Index(names, name)]}
	}
	return reader{}
}

func (r reader) readSeats(l *Lesson, root *source.Table) {
	seats := []*Lesson{l}
	for _, t := range root.Tables("seat") {
		post, seat := t.Need("post"), new(*l)
		seat.Post, seat.Setup, seat.Steps, seat.Forbid = post.Text(), nil, nil, nil
		seat.Task, seat.Closing = layouts.TextOf(t.Need("task")), cmp.Or(layouts.TextOf(t.Get("closing")), l.Closing)
		seat.readPaper(t.Get("exam"))
		r.at(post).readSteps(seat, t)
		if slices.ContainsFunc(seats, func(other *Lesson) bool { return strings.EqualFold(other.Post, seat.Post) }) {
			post.Failf("the lesson has two seats at %s", seat.Post)
		}
		seats = append(seats, seat)
	}
	for _, seat := range seats {
		seat.seats = seats
	}
}
