package script

import (
	"errors"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/library"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

const wantRailway source.Want = "a railway"

// Link opens a railway at a time of day, with one session for each of its posts, in its order. Each keeps its watchers.
// Time that passes in one of them passes in all.
func Link(r *layouts.Railway, start layouts.Tick, posts []*Session) {
	sims := make([]*sim.Sim, len(posts))
	for i, l := range r.Posts.All {
		sims[i] = sim.New(l, l.Styles[0], start)
	}
	sim.Link(r, sims)
	for i, s := range posts {
		s.posts = posts
		s.watch(sims[i])
		s.expert()
	}
}

// Posts lists the sessions of the railway that this one is part of or speaks to. For a post alone it is nil.
func (s *Session) Posts() []*Session { return s.posts }

// all returns those that share its clock.
func (s *Session) all() []*Session {
	if s.posts == nil {
		s.alone[0] = s
		return s.alone[:]
	}
	return s.posts
}

func (s *Session) postOf(l *layouts.Layout) *Session {
	return s.posts[slices.IndexFunc(s.posts, func(post *Session) bool { return post.Sim.Layout == l })]
}

// openRailway makes the session one that only passes its lines on, to the posts that `post` has named.
func (p *parser) openRailway() func(*Session) error {
	p.Offer(layouts.BuiltInRailways()...)
	name := p.Typed(wantRailway)
	if !p.OK() || p.completing {
		return nil
	}
	name = library.Disk{Dir: p.session.Dir}.Locate(name, layouts.BuiltInRailways())
	r, err := layouts.LoadRailway(name)
	p.text, p.err = "railway "+source.Quote(name), err
	return func(s *Session) error {
		for _, l := range r.Posts.All {
			shelf := &library.Shelf{Beyond: library.Disk{Dir: s.Dir}}
			post := &Session{Phrases: s.Phrases, Print: s.Print, Picture: s.Picture, Dir: s.Dir, Library: shelf}
			if s.posts = append(s.posts, post); s.OpenPost != nil {
				s.OpenPost(l, post)
			}
		}
		Link(r, sim.StartTime, s.posts)
		s.address(s.posts[:1])
		return nil
	}
}

func (s *Session) address(posts []*Session) {
	s.addressed, s.Sim, s.Monitor = posts, posts[0].Sim, posts[0].Monitor
}

// post reads `post NAME` or `post all`. With a command after it, it holds for that command alone.
func (p *parser) post() Statement {
	s, to := p.session, p.session.posts
	if !p.Accept("all") {
		if l := source.Pick(p.Words, layouts.WantPost, &p.layout.Railway.Posts); p.OK() {
			to = []*Session{s.postOf(l)}
		}
	}
	if !p.OK() || s.addressed != nil && !p.More() {
		return Statement{addresses: true, run: func(s *Session) error {
			s.address(to)
			return nil
		}}
	}
	prefix := p.From(0)
	st, err := parseAt(to, p.Rest(wantCommand))
	if p.OK() {
		p.text, p.about, p.err = prefix+" "+st.Text, st.About, err
	}
	return st
}

// NamesPost reports whether the line says at which post of a railway it is to be done.
func (st *Statement) NamesPost() bool {
	return st.at != nil || st.everywhere || strings.HasPrefix(st.Text, "post ")
}

// parseAt reads a line for some posts.
func parseAt(posts []*Session, line string) (Statement, error) {
	each := make([]Statement, len(posts))
	for i, post := range posts {
		var err error
		if each[i], err = post.Parse(line); err != nil {
			return Statement{}, post.at(len(posts) > 1, err)
		}
	}
	st := each[0]
	if st.at == nil {
		st.at, st.ownText = posts[0], st.Text
	}
	if len(posts) == 1 || st.railwayWide && st.Until == nil {
		return st, nil
	}
	st.at, st.act, st.everywhere = nil, nil, st.IsAction()
	if st.run = doEach(posts, each); st.Until != nil {
		everywhere := holdsAtEach(posts, each)
		st.Until, st.run = &everywhere, func(*Session) error { return posts[0].waitUntil(everywhere, st.Wait) }
	}
	return st, nil
}

func doEach(posts []*Session, each []Statement) func(*Session) error {
	return func(*Session) error {
		for i, post := range posts {
			if each[i].prints {
				post.print("post: " + post.Sim.Layout.Name)
			}
			if err := post.Do(each[i]); err != nil {
				return post.at(true, err)
			}
		}
		return nil
	}
}

func holdsAtEach(posts []*Session, each []Statement) Condition {
	lacking := func() int {
		for i, post := range posts {
			if !each[i].Until.Holds(post) {
				return i
			}
		}
		return -1
	}
	return Condition{
		Text: each[0].Until.Text, holds: func(*Session) bool { return lacking() < 0 },
		found: func(*Session) string {
			i := lacking()
			return posts[i].Sim.Layout.Name + ": " + each[i].Until.found(posts[i])
		},
	}
}

// at says at which post something has gone wrong, if that is not plain.
func (s *Session) at(several bool, err error) error {
	if !several {
		return err
	}
	return &postError{s.Sim.Layout.Name, err}
}

type postError struct {
	post string
	error
}

func (e *postError) Error() string { return source.Printable(e.post) + ": " + e.error.Error() }

func (e *postError) Unwrap() error { return e.error }

// restart opens the railway again at another time of day.
func (s *Session) restart(start layouts.Tick) error {
	if slices.ContainsFunc(s.all(), func(post *Session) bool { return post.begun }) {
		return errors.New(s.Phrases.Say("script.time-first"))
	}
	if s.posts == nil {
		s.open(s.Sim.Layout, s.Sim.Style, start)
	} else {
		Link(s.Sim.Layout.Railway, start, s.posts)
	}
	return nil
}

// violation returns the first that the monitor of any post has found.
func (s *Session) violation() (first interlocking.Event, at *Session) {
	for _, post := range s.all() {
		if found := post.Monitor.Violations(); len(found) > 0 && (at == nil || found[0].At < first.At) {
			first, at = found[0], post
		}
	}
	return first, at
}
