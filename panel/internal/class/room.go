// Package class keeps who is in a class, and at which railway.
package class

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
)

// MostTrainees includes those who are away.
const MostTrainees = 40

// Room is a class. Any goroutine may use it.
type Room struct {
	// JoinCode lets a new trainee in.
	JoinCode string
	// Railway, unless empty, is the one at whose posts newcomers are seated. It is set before the first comes.
	Railway string

	folder  shift.Folder
	phrases *wording.Phrases
	roster  *roster

	// mutex guards the rest, and the seats. It is never held while waiting for a railway, a layout or a file.
	mutex        sync.Mutex
	seats        []*seat
	reservations []reservation
	// shown is the instructor's own railway, while it is on every screen.
	shown  *run.Run
	closed bool
	// stops lists those that the desk has not been told of.
	stops []Stop
}

// seat is a trainee, whether connected or not.
type seat struct {
	name string
	// Key or code proves who it is. Reopened lets the next one with that name in.
	key, code string
	reopened  bool
	// place names the workplace or the post that the instructor has chosen, if any.
	hints, place string
	// own is the trainee's railway, and at the one being worked.
	own, at *railway
	visit   *Visit
	// crashed is a panic of the trainee's screen or hand-out. That of a railway is in its run.
	crashed *crash.Crash
}

// Open starts a class. One that was killed on the same port carries on; the notes say who could not.
func Open(folder shift.Folder, port int, phrases *wording.Phrases) (r *Room, notes []string, err error) {
	r = &Room{JoinCode: newCode(), folder: folder, phrases: phrases, roster: rosterOf(folder, port)}
	left, err := r.roster.read()
	if err != nil {
		return nil, nil, err
	}
	for _, e := range left {
		problems, err := r.reseat(e)
		if err != nil {
			return nil, nil, err
		}
		for _, problem := range problems {
			notes = append(notes, e.Name+": "+phrases.Problem(problem))
		}
	}
	for _, e := range left {
		r.change(e.Name, func(s *seat) {
			if host := r.find(e.With); host != nil {
				s.at = host.own
			}
		})
	}
	return r, notes, r.Save()
}

// reseat takes a trainee from the roster. The problems are what they have to go on without.
func (r *Room) reseat(e rosterEntry) (problems []error, err error) {
	start := r.fromJournal(e.Journal)
	if e.Journal == "" { // a demonstration keeps none
		start = r.freePlay
	}
	own, err := r.newRailway(e.Name, start)
	if err != nil {
		problems = append(problems, err)
		if own, err = r.newRailway(e.Name, r.freePlay); err != nil {
			return nil, err
		}
	}
	course, err := e.enrolment()
	if err != nil {
		problems = append(problems, err)
	}
	s := &seat{name: e.Name, key: e.Key, code: e.Code, place: e.Place, own: own, at: own}
	if slices.Contains(script.HintLevels, e.Hints) {
		s.hints = e.Hints
	}
	r.locked(func() { own.course, r.seats = course, append(r.seats, s) })
	return problems, nil
}

func (r *Room) freePlay() (*shift.Shift, error) {
	return shift.Start(shift.Plan{Layout: layouts.Default}, r.phrases)
}

// welcome starts a newcomer's own run: a whole railway if the class works on one and has no post free.
func (r *Room) welcome() (*shift.Shift, error) {
	full := false
	if r.locked(func() { full = r.vacancy() == nil }); r.Railway == "" || !full {
		return r.freePlay()
	}
	return shift.Start(shift.Plan{Layout: r.Railway, Seed: run.FreshSeed()}, r.phrases)
}

// vacancy returns a railway of several posts that has one for a newcomer, or nil.
func (r *Room) vacancy() *railway {
	for _, owner := range r.seats {
		if r.Railway != "" && owner.at == owner.own && len(r.handsAt(owner)) < owner.own.Seats() {
			return owner.own
		}
	}
	return nil
}

func (r *Room) fromJournal(path string) func() (*shift.Shift, error) {
	return func() (*shift.Shift, error) { return r.folder.Recover(path, r.phrases) }
}

func (r *Room) locked(quick func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	quick()
}

func (r *Room) find(name string) *seat {
	return r.first(func(s *seat) bool { return strings.EqualFold(s.name, name) })
}

func (r *Room) first(fits func(*seat) bool) *seat {
	if at := slices.IndexFunc(r.seats, fits); at >= 0 {
		return r.seats[at]
	}
	return nil
}

func (r *Room) ownerOf(at *railway) *seat { return r.first(func(s *seat) bool { return s.own == at }) }

func (r *Room) refusal(why wording.Key, parts ...string) error {
	return errors.New(r.phrases.Say(why, parts...))
}

func (s *seat) evict() {
	if s.visit != nil {
		close(s.visit.ended)
		s.visit.hangUp()
		s.visit = nil
	}
}

// arrange gives each visit its place, and stops the railways that nobody is at.
func (r *Room) arrange() {
	for _, s := range r.seats {
		works := func(other *seat) bool { return other.at == s.own && other.visit != nil && other.crashed == nil }
		s.own.staff(r.handsAt(s))
		s.own.attend(r.shown == nil && slices.ContainsFunc(r.seats, works))
		if s.visit != nil {
			s.visit.move(r.placeOf(s))
		}
	}
}

// handsAt lists those who belong at a trainee's own railway, that trainee first.
func (r *Room) handsAt(owner *seat) (hands []run.Hand) {
	for _, s := range r.seats {
		if s.at != owner.own {
			continue
		}
		at := len(hands)
		if s == owner {
			at = 0
		}
		hands = slices.Insert(hands, at, run.Hand{Name: s.name, Place: s.place, Hints: s.hints, Away: s.visit == nil || s.crashed != nil})
	}
	return hands
}

func (r *Room) placeOf(s *seat) Place {
	const trainee = run.Work | run.UseAids | run.ControlClock | run.Confined
	switch {
	case s.stoppedBy() != nil:
		return Place{}
	case r.shown != nil:
		return Place{r.shown, run.UseAids | run.Confined}
	case slices.ContainsFunc(r.seats, func(other *seat) bool { return other != s && other.at == s.at }):
		return Place{s.at.Run, trainee} // where one's help page must not stop the other's clock
	}
	return Place{s.at.Run, trainee | run.HoldClock}
}

// Dismiss sends everybody away, and lets nobody in again. The next desk can carry on with the class.
func (r *Room) Dismiss() error {
	err := r.save(true)
	var railways []*railway
	r.locked(func() {
		for _, s := range r.seats {
			s.evict()
			railways = append(railways, s.own)
		}
		r.arrange()
	})
	for _, own := range railways {
		own.settle()
	}
	return err
}

// Close ends all runs and connections.
func (r *Room) Close() error {
	var seats []*seat
	r.locked(func() {
		seats, r.seats, r.closed = r.seats, nil, true
		for _, s := range seats {
			s.evict()
		}
	})
	for _, s := range seats {
		s.own.close()
	}
	return r.roster.remove()
}
