package shift

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// warmUp is how long the computer works a railway before anybody takes a seat, so that there are trains all along it.
const warmUp = 40 * layouts.Minute

// team is the shifts of all posts of a railway. They step, wind back and are stored together, and each has its own verdict.
type team struct {
	posts []*Shift
	// turn counts how often another post has acted than the one before, within the tick turnAt.
	turn   int
	turnAt layouts.Tick
	actor  *recorder
}

// Posts lists the shift of each post of the railway that this one is part of, in its order. For a post alone it is nil.
// Time, winding back, replaying and the journal are those of all; the verdict, the trainee and the debriefing are each one's own.
func (s *Shift) Posts() []*Shift {
	if s.team == nil {
		return nil
	}
	return s.team.posts
}

func (s *Shift) all() []*Shift {
	if s.team == nil {
		return []*Shift{s}
	}
	return s.team.posts
}

// cueing reports whether the action under way is a lesson's own, whichever post it is done at.
func (s *Shift) cueing() bool {
	return slices.ContainsFunc(s.all(), func(post *Shift) bool { return post.Tutor != nil && post.Tutor.Cueing() })
}

// takeTurn returns the place of an action among those of its tick, and whether that must be put on record.
func (t *team) takeTurn(r *recorder) (turn int, isNew bool) {
	switch {
	case t == nil:
		return 0, false
	case t.turnAt != r.now():
		t.turn, t.turnAt = 0, r.now()
	case t.actor != r:
		t.turn, isNew = t.turn+1, true
	}
	t.actor = r
	return t.turn, isNew
}

// railwayOpenings returns what each post of a railway starts from.
func railwayOpenings(name, dir string) ([]opening, error) {
	r, err := layouts.LoadRailway(library.Disk{Dir: dir}.Locate(name, layouts.BuiltInRailways()))
	if err != nil {
		return nil, err
	}
	var all []opening
	for _, l := range r.Posts.All {
		command := "layout " + source.Quote(l.Name) + " " + string(l.Styles[0])
		all = append(all, opening{layout: l, style: l.Styles[0], command: command, dir: dir, sitting: thisSitting()})
	}
	return all, nil
}

func seatIn(r *layouts.Railway, name string) (int, error) {
	l, err := r.Seat(name)
	return slices.Index(r.Posts.All, l), err
}

// startRailway begins free play at one post, with the computer at the others.
func startRailway(railway, post string, plan Plan, phrases *wording.Phrases) (*Shift, error) {
	openings, err := railwayOpenings(railway, "")
	if err != nil {
		return nil, err
	}
	r := openings[0].layout.Railway
	own, err := seatIn(r, post)
	if err != nil {
		return nil, err
	}
	if plan.Style != "" && plan.Style != openings[own].style {
		return nil, errors.New("in a railway each post has its usual panel, so a style cannot be chosen")
	}
	starts, day := make([]start, len(openings)), cmp.Or(plan.Timetable, r.Timetable)
	commands, begins := make([][]string, len(openings)), layouts.ReadClock(source.Split(cmp.Or(plan.Start, "08:00")))
	for i, o := range openings {
		starts[i], commands[i] = start{opening: o, shelf: o.freshShelf(), waits: true}, []string{"seed " + strconv.Itoa(plan.Seed), "staff auto"}
		if plan.Delays || plan.Difficulty != Easy && plan.Difficulty != "" {
			commands[i] = append(commands[i], "delays on")
		}
		if day != "" {
			t, name, err := starts[i].shelf.Timetable(day, o.layout)
			if err != nil {
				return nil, err
			}
			if commands[i] = append(commands[i], "timetable "+source.Quote(name)); i == own && plan.Start == "" {
				begins = t.Start
			}
		}
	}
	for i := range starts {
		starts[i].time = "time " + ((begins + layouts.Day - warmUp) % layouts.Day).Clock()
	}
	posts, err := openAll(starts, phrases)
	for i := 0; err == nil && i < len(posts); i++ {
		err = posts[i].exec(append(commands[i], "dispatcher expert")...)
	}
	if err != nil {
		return nil, err
	}
	for range warmUp {
		posts[0].Step()
	}
	for i, post := range posts {
		err = errors.Join(err, post.exec(seating(plan.Difficulty, i == own)...))
		post.recorder.begin()
	}
	return posts[own], err
}

// startSeats begins a lesson on a railway, with a tutor at each of its seats.
func startSeats(l *lesson.Lesson, mode lesson.Mode, phrases *wording.Phrases) (*Shift, error) {
	openings, err := railwayOpenings(l.Railway, l.Dir())
	if err != nil {
		return nil, err
	}
	own, err := seatIn(openings[0].layout.Railway, l.Post)
	if err != nil {
		return nil, err
	}
	starts := make([]start, len(openings))
	for i, o := range openings {
		o.time, _ = l.Seats()[0].Start()
		if o.lesson = l.Seat(o.layout.Name); o.lesson != nil {
			o.mode = mode
		}
		starts[i] = start{opening: o, shelf: o.freshShelf()}
	}
	posts, err := openAll(starts, phrases)
	for i := 0; err == nil && i < len(posts); i++ {
		err = posts[i].giveTo(i != own) // whatever the setup has done, so that the computer's time is on record
	}
	if err != nil {
		return nil, err
	}
	return posts[own], nil
}

// SetComputer gives a post of a railway to the computer, or back to a person. It is the instructor's doing, and so no outside help.
func (s *Shift) SetComputer(on bool) error {
	if s.Sim().ExpertDispatcher == on {
		return nil
	}
	return s.giveTo(on)
}

func (s *Shift) giveTo(computer bool) error {
	who, actor := "manual", cmp.Or(s.Session.Actor, s.Trainee())
	if computer {
		who = "expert"
	}
	return s.exec("actor "+script.TheInstructor, "dispatcher "+who, strings.TrimSpace("actor "+quoteUnlessEmpty(actor)))
}

func quoteUnlessEmpty(name string) string {
	if name == "" {
		return ""
	}
	return source.Quote(name)
}

// Worker names who has last had a post of a railway, or returns "".
func (s *Shift) Worker() string {
	names := crew(s.recorder.chronicle())
	return names[len(names)-1]
}

// IsRailwayJournal reports whether a file is the journal of a railway. Only Restore can play that.
func IsRailwayJournal(file source.File) bool { return journal.IsOfRailway(file.Text) }

// seating returns the commands that end the warming up at a post.
func seating(d Difficulty, manned bool) []string {
	switch {
	case manned:
		return append(slices.DeleteFunc(slices.Clone(upsets[d]), func(c string) bool { return c == "delays on" }), "dispatcher manual")
	case d == hard:
		return []string{"faults every 2h", "repairs varied"}
	}
	return nil
}
