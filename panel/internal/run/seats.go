package run

import (
	"cmp"
	"errors"
	"slices"

	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/layouts"
)

// In a railway each post is a seat. One person alone has the lead's; a class has one each; the computer has the rest.

// PostView is one post in the diagram of the whole line.
type PostView struct {
	*sim.Snapshot
	// Worker is empty for a person without a name, and for the computer.
	Worker string
}

// Seats returns how many posts the railway had at the last frame, and never waits.
func (r *Run) Seats() int { return int(r.stage.seats.Load()) }

// lead makes this the railway at a shift's post, and gives it one for each of the others.
func (r *railway) lead(s *shift.Shift) {
	r.shift, r.posts, r.seats, r.worker, r.worked = s, []*railway{r}, nil, "", true
	if s.Posts() != nil {
		r.posts = nil
	}
	for _, post := range s.Posts() {
		if post == s {
			r.posts = append(r.posts, r)
		} else {
			r.posts = append(r.posts, &railway{common: r.common, shift: post})
		}
	}
}

func (r *railway) index() int { return slices.Index(r.posts, r) }

func (r *railway) layout() *layouts.Layout { return r.shift.Sim().Layout }

func (c *common) post(name string) *railway {
	if at := slices.IndexFunc(c.posts, func(post *railway) bool { return post.layout().Name == name }); at >= 0 {
		return c.posts[at]
	}
	return nil
}

// sign puts the names on a shift that has just been taken up.
func (r *railway) sign() {
	if len(r.posts) == 1 || len(r.hands) == 0 {
		r.shift.Sign(r.trainee)
		return
	}
	r.worked = false
	r.divideSeats()
	for _, post := range r.posts {
		post.shift.Sign(r.handAt(post).Name)
	}
}

// byNeed lists the posts in the order in which they are given out: the lead, a lesson's other seats, and then their neighbours.
func (r *railway) byNeed() []*railway {
	order := []*railway{r}
	add := func(post *railway) {
		if post != nil && !slices.Contains(order, post) {
			order = append(order, post)
		}
	}
	if t := r.shift.Tutor; t != nil && len(t.Lesson.Seats()) < len(r.posts) {
		for _, seat := range t.Lesson.Seats() {
			add(r.post(seat.Post))
		}
	}
	for i := 0; i < len(order); i++ {
		for _, c := range order[i].layout().Cuts {
			add(r.post(c.Far.Post.Name))
		}
	}
	for _, post := range r.posts {
		add(post)
	}
	return order
}

// divideSeats gives each hand the post that the instructor has chosen, or else the one that they had, or else the next free one.
func (r *railway) divideSeats() {
	had, taken := r.seats, map[*railway]bool{}
	if r.seats = map[string]*railway{}; had == nil {
		had = map[string]*railway{}
		for _, post := range r.posts {
			had[post.shift.Worker()] = post
		}
	}
	order := r.byNeed()
	for _, choose := range []func(Hand) *railway{
		func(h Hand) *railway { return r.post(h.Place) },
		func(h Hand) *railway { return had[h.Name] },
		func(Hand) *railway {
			return order[max(slices.IndexFunc(order, func(post *railway) bool { return !taken[post] }), 0)]
		},
	} {
		for _, h := range r.hands {
			if post := choose(h); r.seats[h.Name] == nil && post != nil && !taken[post] {
				r.seats[h.Name], taken[post] = post, true
			}
		}
	}
}

// handAt returns who is at a post now. Any who have no seat of their own are at the lead's.
func (r *railway) handAt(post *railway) Hand {
	if at := slices.IndexFunc(r.hands, func(h Hand) bool { return !h.Away && cmp.Or(r.seats[h.Name], r) == post }); at >= 0 {
		return r.hands[at]
	}
	return Hand{}
}

// bringPosts gives the computer each post that nobody is at, by commands, so that the journal plays the same without them.
// None of those commands is ever refused.
func (r *railway) bringPosts() {
	if len(r.hands) == 0 {
		for _, post := range r.posts {
			if post != r && !post.shift.Sim().ExpertDispatcher {
				_ = errors.Join(post.shift.SetComputer(true), r.shift.SetComputer(false))
			}
		}
		return
	}
	r.divideSeats()
	for _, post := range r.posts {
		hand := r.handAt(post)
		_ = post.shift.SetComputer(hand.Name == "")
		if post.worker = hand.Name; hand.Name == "" {
			continue
		}
		post.worked, post.hints = true, cmp.Or(hand.Hints, post.hints)
		_ = errors.Join(post.actAs(hand.Name), post.bringHints())
	}
}

// at returns the post that the viewer is at.
func (v *Viewer) at() *railway {
	lead := v.run.stage.railway
	return cmp.Or(lead.post(v.visiting), lead.seats[cmp.Or(v.follows, v.actor)], lead)
}

// outlook is all that others can change of what a viewer sees at a post of a railway.
type outlook struct {
	post                 *railway
	second               layouts.Tick
	digest               uint32
	revision             int
	pace                 sim.Pace
	halts                Halts
	stops, jumps         int
	worker               string
	calling, standsStill bool
	computer, unsaved    bool
}

// due lists the viewers who need a new frame. In a railway that leaves out those at whose post nothing has changed.
func (s *stage) due() []*Viewer {
	if len(s.railway.posts) == 1 {
		return s.viewers
	}
	standsStill, unsaved := s.standsStill(), s.railway.failure() != nil
	return slices.DeleteFunc(slices.Clone(s.viewers), func(v *Viewer) bool {
		r, before := v.at(), v.outlook
		now := r.shift.Sim()
		v.outlook = outlook{
			r, now.Now() / layouts.Second, now.Digest(), now.Logic.Revision(), r.pace, r.halts, r.stops, r.jumps, r.worker,
			s.calling, standsStill, now.ExpertDispatcher, unsaved,
		}
		return v.outlook == before && !v.overlooking && (s.actor == nil || s.actor.at() != r)
	})
}

// Follow keeps an instructor at whichever post a trainee has.
func (v *Viewer) Follow(name string) { v.do(func(*railway) { v.follows, v.visiting = name, "" }) }

// GoTo goes to another post of the railway. The instructor of a class looks on there.
// Anybody else takes it over from the computer.
func (v *Viewer) GoTo(name string) error {
	return v.try(ChooseShift, func(r *railway) error {
		to, now := r.post(name), r.situation()
		switch {
		case to == nil || to == r:
		case v.granted&Oversee != 0:
			v.visiting = name
		case now.mode != "" && !now.replay:
			return errors.New(v.Say("line.not-in-lesson"))
		default:
			r.lead(to.shift)
			if r.jumped(); !now.replay {
				r.shift.Sign(r.trainee)
				r.bringPosts()
				return errors.Join(r.shift.SetComputer(false), r.actAs(r.trainee), r.bringHints())
			}
		}
		return nil
	})
}

// Overlook has the viewer's frames carry the Line, or no longer.
func (v *Viewer) Overlook(on bool) {
	if on != v.overlooking {
		v.do(func(*railway) { v.overlooking = on })
	}
}

// overlook shows the storingen only to somebody who could have staged them.
func (v *Viewer) overlook(r *railway) (line []PostView) {
	if !v.overlooking || v.check(r, UseAids) != nil {
		return nil
	}
	withheld := func(post *railway) bool { return post.shift.Tutor != nil && post.shift.Tutor.Withholds() }
	hidden := v.granted&Instruct == 0 || v.granted&Oversee == 0 && slices.ContainsFunc(r.posts, withheld)
	for _, post := range r.posts {
		seen := *post.shift.Snapshot()
		if recording, recorded := post.shift.Recording(); recorded {
			seen = *recording.Snapshot
		}
		if hidden {
			seen.Faults = nil
		}
		line = append(line, PostView{&seen, cmp.Or(post.worker, post.shift.Trainee())})
	}
	return line
}
