// Package class keeps who is in a class, and at which railway.
package class

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
)

// MostTrainees includes those who are away.
const MostTrainees = 40

var validName = regexp.MustCompile(`^\pL[\pL\pN._-]{0,23}$`)

// Room is a class. Any goroutine may use it.
type Room struct {
	// JoinCode lets a new trainee in.
	JoinCode string

	folder  shift.Folder
	phrases *wording.Phrases
	roster  roster

	mutex sync.Mutex
	seats []*seat
	// shown is the instructor's own railway, while it is on every screen.
	shown  *run.Run
	closed bool
}

// seat is a trainee, whether connected or not.
type seat struct {
	name string
	// Key or code proves who it is. Reopened lets the next one with that name in.
	key, code string
	reopened  bool
	hints     string
	// own is the trainee's railway, and at the one being worked.
	own, at *run.Run
	stop    context.CancelFunc
	visit   *Visit
}

// Open starts a class. One that was killed on the same port carries on; the notes say who could not.
func Open(folder shift.Folder, port int, phrases *wording.Phrases) (r *Room, notes []string, err error) {
	r = &Room{JoinCode: newCode(), folder: folder, phrases: phrases, roster: rosterOf(folder, port)}
	left, err := r.roster.read()
	if err != nil {
		return nil, nil, err
	}
	for _, e := range left {
		s, err := folder.Recover(e.Journal, phrases)
		if err != nil {
			notes = append(notes, e.Name+": "+phrases.Problem(err))
			if s, err = r.freePlay(); err != nil {
				return nil, nil, err
			}
		}
		r.add(&seat{name: e.Name, key: e.Key, code: e.Code}, s)
	}
	return r, notes, r.Save()
}

// newCode gives 40 bits, without the letters and digits that look alike.
func newCode() string {
	const length = 8
	return strings.NewReplacer("O", "8", "I", "9").Replace(rand.Text()[:length])
}

func sameCode(typed, code string) bool {
	return code != "" && subtle.ConstantTimeCompare([]byte(strings.ToUpper(strings.TrimSpace(typed))), []byte(code)) == 1
}

func (r *Room) freePlay() (*shift.Shift, error) {
	return shift.Start(shift.Plan{Layout: layouts.Default}, r.phrases)
}

func (r *Room) add(s *seat, first *shift.Shift) {
	first.Sign(s.name)
	var ctx context.Context
	ctx, s.stop = context.WithCancel(context.Background())
	s.own = run.New(first, r.folder, sim.Pace{})
	s.own.Halt(run.Unattended, true)
	s.at, r.seats = s.own, append(r.seats, s)
	go s.own.KeepTime(ctx)
}

func (r *Room) find(name string) *seat {
	if at := slices.IndexFunc(r.seats, func(s *seat) bool { return strings.EqualFold(s.name, name) }); at >= 0 {
		return r.seats[at]
	}
	return nil
}

// Admits reports whether a password is the join code, or that trainee's own.
func (r *Room) Admits(name, code string) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	s := r.find(name)
	return sameCode(code, r.JoinCode) || s != nil && sameCode(code, s.code)
}

// Enter seats somebody who has shown a key, or a code that Admits took. An older connection of theirs is hung up.
func (r *Room) Enter(name, key, code string, hangUp func()) (*Visit, error) {
	if !validName.MatchString(name) || strings.EqualFold(name, script.TheInstructor) {
		return nil, errors.New(r.phrases.Say("class.bad-name"))
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	s := r.find(name)
	switch {
	case r.closed:
		return nil, errors.New(r.phrases.Say("class.over"))
	case s == nil && len(r.seats) >= MostTrainees:
		return nil, errors.New(r.phrases.Say("class.full", strconv.Itoa(MostTrainees)))
	case s == nil:
		first, err := r.freePlay()
		if err != nil {
			return nil, err
		}
		s = &seat{name: name, reopened: true}
		r.add(s, first)
	case !s.reopened && !sameCode(code, s.code) && (key == "" || key != s.key):
		return nil, errors.New(r.phrases.Say("class.name-taken", name))
	}
	if s.reopened {
		if s.reopened, s.key, s.code = false, key, ""; key == "" {
			s.code = newCode()
		}
	}
	s.evict()
	s.visit = &Visit{Name: s.name, Code: s.code, room: r, seat: s, hangUp: hangUp, moved: make(chan struct{}, 1), ended: make(chan struct{})}
	r.arrange()
	_ = r.save() // the desk saves again within a second, and tells the instructor
	return s.visit, nil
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
		attended := slices.ContainsFunc(r.seats, func(other *seat) bool { return other.at == s.own && other.visit != nil })
		s.own.Halt(run.Unattended, !attended || r.shown != nil)
		if s.visit != nil {
			s.visit.move(r.placeOf(s))
		}
	}
}

func (r *Room) placeOf(s *seat) Place {
	const trainee = run.Work | run.UseAids | run.ControlClock | run.Confined
	switch {
	case r.shown != nil:
		return Place{r.shown, run.UseAids | run.Confined}
	case slices.ContainsFunc(r.seats, func(other *seat) bool { return other != s && other.at == s.at }):
		return Place{s.at, trainee} // where one's help page must not stop the other's clock
	}
	return Place{s.at, trainee | run.HoldClock}
}

// Dismiss sends everybody away, and lets nobody in again. The next desk can carry on with the class.
func (r *Room) Dismiss() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, s := range r.seats {
		s.evict()
	}
	r.arrange()
	err := r.save()
	r.closed = true
	return err
}

// Close ends all runs and connections.
func (r *Room) Close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, s := range r.seats {
		s.close()
	}
	r.seats, r.closed = nil, true
	return r.roster.remove()
}

func (s *seat) close() {
	s.evict()
	s.stop()
	s.own.Close()
}
