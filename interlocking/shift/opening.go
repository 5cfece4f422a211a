package shift

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"tco/interlocking/internal/journal"
	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// opening is what a run starts from.
type opening struct {
	layout *layouts.Layout
	style  layouts.Style
	// command opens the layout in a script, and time, unless empty, sets its clock.
	command, time string
	dir           string
	lesson        *lesson.Lesson
	mode          lesson.Mode
	sitting       journal.Sitting
	// restored is true for a run that comes from a file.
	restored bool
	// recovered is true if that is because the program was killed, and the trainee has had no sight of the file.
	recovered bool
	// withoutDuties is true for a run of format 1, which was not held to them.
	withoutDuties bool
}

// Plan says how free play starts.
type Plan struct {
	// Layout can be a railway too, or one of its posts as layouts.SeatName has it.
	Layout string
	Style  layouts.Style
	Seed   int
	// Timetable is a name or a path; empty means the layout's own.
	Timetable string
	// Delays makes it a shift with late trains.
	Delays bool
	// Start is a time of day, in place of the timetable's own.
	Start      string
	Difficulty Difficulty
}

// Difficulty is how much goes wrong in free play.
type Difficulty string

// Easy is a day as planned. On a normal one trains come late, and on a hard one things break too.
const (
	Easy   Difficulty = "easy"
	normal Difficulty = "normal"
	hard   Difficulty = "hard"
)

// Difficulties lists them all.
var Difficulties = []Difficulty{Easy, normal, hard}

var upsets = map[Difficulty][]string{
	normal: {"delays on"},
	hard:   {"delays on", "faults every 30m", "repairs varied", "mishearing on"},
}

// Start begins free play.
func Start(plan Plan, phrases *wording.Phrases) (*Shift, error) {
	if railway, post := layouts.SplitSeat(plan.Layout); railway != "" {
		return startRailway(railway, post, plan, phrases)
	}
	o, err := openingOf(&script.Session{Phrases: phrases}, "layout "+source.Quote(plan.Layout)+" "+string(plan.Style))
	if err != nil {
		return nil, err
	}
	shelf, commands := o.freshShelf(), []string{"seed " + strconv.Itoa(plan.Seed), "staff auto"}
	if plan.Delays {
		commands = append(commands, "delays on")
	}
	commands = append(commands, upsets[plan.Difficulty]...)
	if plan.Timetable != "" || o.layout.Timetable != "" {
		t, name, err := shelf.Timetable(plan.Timetable, o.layout)
		if err != nil {
			return nil, err
		}
		o.time, commands = "time "+t.Start.Clock(), append(commands, "timetable "+source.Quote(name))
	}
	if plan.Start != "" {
		o.time = "time " + plan.Start
	}
	s, err := open(start{opening: o, shelf: shelf}, phrases)
	if err == nil {
		err = s.exec(commands...)
	}
	return s, err
}

// StartLesson begins a lesson. One on a railway is begun at the given seat, with the computer at all other posts.
func StartLesson(l *lesson.Lesson, mode lesson.Mode, phrases *wording.Phrases) (*Shift, error) {
	if l.Railway != "" {
		return startSeats(l, mode, phrases)
	}
	o, err := openingOf(&script.Session{Phrases: phrases, Dir: l.Dir()}, l.Opening)
	if err != nil {
		return nil, err
	}
	o.time, _ = l.Start()
	o.lesson, o.mode = l, mode
	return open(start{opening: o, shelf: o.freshShelf()}, phrases)
}

// openingOf carries out a `layout` command on a session that has had none.
func openingOf(probe *script.Session, command string) (opening, error) {
	st, err := probe.Parse(command)
	if err == nil {
		err = probe.Do(st)
	}
	if err != nil {
		return opening{}, err
	}
	return opening{layout: probe.Sim.Layout, style: probe.Sim.Style, command: st.Text, dir: probe.Dir, sitting: thisSitting()}, nil
}

func thisSitting() journal.Sitting {
	sitting := journal.Sitting{Program: "unknown", Date: time.Now().Truncate(time.Second), Format: journal.Newest}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		sitting.Program = info.Main.Version
	}
	return sitting
}

func (o opening) freshShelf() *library.Shelf { return &library.Shelf{Beyond: library.Disk{Dir: o.dir}} }

// start is what one post's shift is made from.
type start struct {
	opening
	shelf *library.Shelf
	past  *past
	// prepare, if set, is given the session before anything happens in it.
	prepare func(*script.Session)
	// waits leaves it to the caller to say when the shift begins to count.
	waits bool
}

// open makes the shift of a post alone.
func open(from start, phrases *wording.Phrases) (*Shift, error) {
	posts, err := openAll([]start{from}, phrases)
	if posts == nil {
		return nil, err
	}
	return posts[0], err
}

// openAll makes that of a post alone, or those of all posts of a railway.
func openAll(starts []start, phrases *wording.Phrases) ([]*Shift, error) {
	var (
		sessions []*script.Session
		posts    []*Shift
		together *team
	)
	for _, from := range starts {
		sessions = append(sessions, &script.Session{Phrases: phrases, Dir: from.dir, Library: from.shelf})
	}
	if first := starts[0]; first.layout.Railway == nil {
		sessions[0].Open(first.layout, first.style)
	} else {
		script.Link(first.layout.Railway, sim.StartTime, sessions)
		together = &team{}
	}
	err := sessions[0].Exec(starts[0].time)
	for i := 0; err == nil && i < len(starts); i++ {
		var s *Shift
		s, err = starts[i].shiftOn(sessions[i], together)
		posts = append(posts, s)
	}
	if err != nil {
		return nil, err
	}
	if together != nil {
		together.posts = posts
	}
	// The seat whose lesson has the setup goes first, since that may take time.
	for _, s := range slices.SortedStableFunc(slices.Values(posts), func(a, b *Shift) int { return b.setupSize() - a.setupSize() }) {
		if s.Tutor != nil && err == nil {
			err = s.Tutor.Begin()
		}
	}
	for i, s := range posts {
		if !starts[i].waits {
			s.recorder.begin()
		}
	}
	return posts, err
}

func (s *Shift) setupSize() int {
	if s.Tutor == nil {
		return 0
	}
	return len(s.Tutor.Lesson.Setup)
}

func (from start) shiftOn(session *script.Session, together *team) (s *Shift, err error) {
	o := from.opening
	s = &Shift{Session: session, Referee: lesson.NewReferee(session), opening: o, shelf: from.shelf, provisional: map[string]string{}, team: together}
	s.Referee.SkipDuties, session.Routine.Barred = o.withoutDuties, true // a drill's tutor lifts that
	session.Duties()                                                     // so that the expert follows all of it, whoever asks later
	if s.recorder = newRecorder(s, from.past); from.prepare != nil {
		from.prepare(session)
	}
	session.Watchers = append(session.Watchers, s.Referee)
	if o.lesson != nil {
		s.Tutor, err = lesson.NewTutor(o.lesson, o.mode, session, s.Referee)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", source.Printable(o.lesson.Name), err)
		}
		session.Watchers = append(session.Watchers, s.Tutor)
	}
	// The recorder comes last, so that it sees what the tutor has made of each moment.
	session.Watchers = append(session.Watchers, s.recorder)
	return s, nil
}

// head returns the lines with which a new journal starts, at a time.
func (o opening) head(at layouts.Tick) string {
	var packer journal.Packer
	lines := []string{journal.Greeting, o.command, fmt.Sprintf("journal format %d %s", journal.Newest, o.layout.Fingerprint), "time " + at.Clock()}
	files := packer.Layout(at, o.layout)
	if o.lesson != nil {
		lines = append(lines, "journal lesson "+source.Quote(o.lesson.Name)+" "+string(o.mode), "seed 0"+journal.ByLesson)
		files += packer.Lesson(at, o.lesson.Source)
	}
	return strings.Join(lines, "\n") + "\n" + files
}
