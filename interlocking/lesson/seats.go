package lesson

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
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
		seat.paper, seat.patience, seat.trainKm = paper{}, 0, t.Get("train_km").Int(1, 1_000_000)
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

// linked opens the railway that a layout is part of, and returns that post's session.
func linked(l *layouts.Layout, phrases *wording.Phrases) *script.Session {
	sessions := make([]*script.Session, len(l.Railway.Posts.All))
	for i := range sessions {
		sessions[i] = &script.Session{Phrases: phrases}
	}
	script.Link(l.Railway, sim.StartTime, sessions)
	return sessions[slices.Index(l.Railway.Posts.All, l)]
}

// sessionAt returns that of a post of the same railway. A post alone has only its own.
func sessionAt(s *script.Session, post string) (*script.Session, error) {
	if s.Posts() == nil {
		return s, nil
	}
	r := s.Sim.Layout.Railway
	l, err := r.Seat(post)
	if err != nil {
		return nil, err
	}
	return s.Posts()[slices.Index(r.Posts.All, l)], nil
}

// seatComputer gives the computer all other posts of a rehearsal.
func (t *Tutor) seatComputer() error {
	for _, post := range t.session.Posts() {
		post.Actor = script.TheInstructor
		err := post.Exec("dispatcher " + choose(post == t.session, "manual", "expert"))
		if post.Actor = ""; err != nil {
			return err
		}
	}
	return nil
}

func (t *Tutor) notePresence() {
	switch {
	case t.Lesson.Railway == "":
	case t.session.Sim.ExpertDispatcher:
		t.unmanned++
	default:
		t.manned++
	}
}

// judgeAbsence keeps a seat from being passed by leaving it to the computer. A quarter of the time is allowed for a line that drops.
func (t *Tutor) judgeAbsence() {
	if t.manned > 0 && 3*t.unmanned > t.manned {
		t.referee.note(OutsideHelp, interlocking.Event{Subject: interlocking.Label("dispatcher expert")})
	}
}
