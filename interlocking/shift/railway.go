package shift

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/internal/library"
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

// Post returns the shift of a post of the same railway by its name, or nil.
func (s *Shift) Post(name string) *Shift {
	if r := s.Sim().Layout.Railway; r != nil {
		if l, known := r.Posts.Find(name); known {
			return s.team.posts[slices.Index(r.Posts.All, l)]
		}
	}
	return nil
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
	l, known := r.Posts.Find(cmp.Or(name, layouts.Default))
	switch {
	case known:
		return slices.Index(r.Posts.All, l), nil
	case name == "":
		return 0, nil
	}
	return 0, fmt.Errorf("%s has no post %q; choose from %s%s", r.Name, name, strings.Join(r.Posts.List(), ", "), source.Hint(name, r.Posts.List()))
}

// startRailway begins free play at one post, with the computer at the others.
func startRailway(plan Plan, phrases *wording.Phrases) (*Shift, error) {
	openings, err := railwayOpenings(plan.Layout, "")
	if err != nil {
		return nil, err
	}
	r := openings[0].layout.Railway
	own, err := seatIn(r, plan.Post)
	if err != nil {
		return nil, err
	}
	if plan.Style != "" {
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
		err = posts[i].SetComputer(i != own)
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
	who, actor := "manual", s.Session.Actor
	if on {
		who = "expert"
	}
	return s.exec("actor "+script.TheInstructor, "dispatcher "+who, "actor "+source.Quote(actor))
}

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

func (s *Shift) exec(commands ...string) error {
	for _, command := range commands {
		if err := s.Session.Exec(command); err != nil {
			return err
		}
	}
	return nil
}

// binding joins the journals of a railway's posts into one text, to which lines are only added for as long as their heads stay the same.
type binding struct {
	head  string
	lines strings.Builder
	// heads holds each post's as it was, and taken how much of its lines are in.
	heads []string
	taken []int
}

func (b *binding) bind(posts []*Shift) (head, lines string) {
	stale := len(b.heads) != len(posts)
	for i := 0; !stale && i < len(posts); i++ {
		stale = posts[i].recorder.head() != b.heads[i] || posts[i].recorder.text.Len() < b.taken[i]
	}
	if stale {
		*b = binding{head: journal.RailwayHead(posts[0].Sim().Layout.Railway, posts[0].recorder.started), taken: make([]int, len(posts))}
		for i, post := range posts {
			b.heads = append(b.heads, post.recorder.head())
			b.head += journal.PostMark(i) + b.heads[i]
		}
	}
	for i, post := range posts {
		if text := post.recorder.text.String(); len(text) > b.taken[i] {
			b.lines.WriteString(journal.PostMark(i) + text[b.taken[i]:])
			b.taken[i] = len(text)
		}
	}
	return b.head, b.lines.String()
}

// restoreRailway plays the journal of a railway to its end. It returns the shift of the first post that a person was working.
func restoreRailway(file source.File, phrases *wording.Phrases) (*Shift, []string, error) {
	restorers, starts, err := openParts(file, phrases)
	if err != nil {
		return nil, nil, err
	}
	posts, err := openAll(starts, phrases)
	if err != nil {
		return nil, nil, err
	}
	end, hasLesson := posts[0].Sim().Now(), slices.ContainsFunc(posts, func(post *Shift) bool { return post.Tutor != nil })
	for i, r := range restorers {
		r.Shift, r.Session.Monitor.Idle = posts[i], true
		var written layouts.Tick
		r.ahead, written = r.entries(hasLesson)
		end = max(end, written)
	}
	posts[0].playUntil(end)
	var notes []string
	for _, r := range restorers {
		if len(r.dropped) > 0 {
			r.differs = r.dropped[0].at
		}
		r.endPast()
		r.finish()
		for _, note := range r.notes {
			notes = append(notes, r.Sim().Layout.Place()+": "+note)
		}
	}
	return posts[max(slices.IndexFunc(posts, func(post *Shift) bool { return !post.Sim().ExpertDispatcher }), 0)], notes, nil
}

// openParts reads the head of each post's journal, and links their layouts as the railway that the journal carries.
func openParts(file source.File, phrases *wording.Phrases) (restorers []*restorer, starts []start, err error) {
	railway, parts, err := journal.Split(file)
	if err != nil {
		return nil, nil, err
	}
	for _, part := range parts {
		r, err := newRestorer(part, phrases)
		if err != nil {
			return nil, nil, err
		}
		from, err := r.start()
		if err != nil {
			return nil, nil, err
		}
		restorers, starts = append(restorers, r), append(starts, from)
	}
	torn := source.Problem{Pos: source.Pos{File: file.Name}, What: "this journal of a railway lacks one of its posts"}
	r, err := layouts.ParseRailway(railway, func(index int, _ string) (*layouts.Layout, error) {
		if index >= len(starts) {
			return nil, torn
		}
		return starts[index].layout, nil
	})
	if err == nil && len(r.Posts.All) != len(starts) {
		err = torn
	}
	return restorers, starts, err
}

// entries lists the actions in one post's part of a railway's journal, and returns the time that it comes to.
func (r *restorer) entries(skipLessons bool) (all []entry, end layouts.Tick) {
	var (
		clock  journal.Clock
		turn   int
		turnAt layouts.Tick
	)
	for line := range journal.Lines(r.file) {
		clock.Pass(line)
		switch text := line.Text; {
		case line.Kind == journal.Turn:
			turnAt, turn, _ = journal.Decode[int](line) // a damaged one shows as a difference
		case line.Kind != journal.Command, line.Pos.Line <= r.headLines, text == "", text[0] == '#', strings.HasPrefix(text, "wait "):
		case skipLessons && strings.HasSuffix(text, journal.ByLesson):
		default:
			e := entry{at: clock.Now(), text: text, timetables: r.contents.TimetablesBefore(line.Pos.Line)}
			if turnAt == e.at {
				e.turn = turn
			}
			all = append(all, e)
		}
	}
	return all, clock.Now()
}
