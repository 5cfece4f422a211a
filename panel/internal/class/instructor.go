package class

import (
	"slices"
	"sync"

	"tco/interlocking/script"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
)

// Instructor is what the instructor may do at a trainee's railway.
const Instructor = run.Everything&^run.HoldClock | run.Oversee

// Trainee is a line on the instructor's desk.
type Trainee struct {
	Name string
	// With names the trainee whose railway this one shares, if any.
	With    string
	Present bool
	Run     *run.Run
	// Course is the one that is followed at that railway, or nil.
	Course *Enrolment
	// Stopped is the panic that has stopped the seat, or nil.
	Stopped *crash.Crash
}

// Trainees lists them in the order in which they came.
func (r *Room) Trainees() (all []Trainee) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, s := range r.seats {
		t := Trainee{Name: s.name, Present: s.visit != nil, Run: s.at.Run, Course: s.at.course, Stopped: s.stoppedBy()}
		if s.at != s.own {
			t.With = r.ownerOf(s.at).name
		}
		all = append(all, t)
	}
	return all
}

// change does something to a seat, unless that has been removed meanwhile.
func (r *Room) change(name string, do func(*seat)) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if s := r.find(name); s != nil {
		do(s)
		r.arrange()
	}
}

// oversee does something at a trainee's post in the instructor's name.
func (r *Room) oversee(railway *run.Run, name string, do func(*run.Viewer) error) error {
	v := railway.Join(r.phrases, Instructor, func(run.News) {})
	defer v.Leave()
	v.ActAs(script.TheInstructor)
	v.Follow(name)
	return do(v)
}

// SetHints holds for a trainee's present shift and the later ones.
func (r *Room) SetHints(t Trainee, level string) error {
	r.change(t.Name, func(s *seat) { s.hints = level })
	return r.oversee(t.Run, t.Name, func(v *run.Viewer) error { return v.SetHintsOf(t.Name, level) })
}

// Command gives a line of script at several railways at once. It returns, for each, why not.
func (r *Room) Command(to []Trainee, line string) []error {
	var all sync.WaitGroup
	failures := make([]error, len(to))
	for i, t := range to {
		all.Go(func() {
			failures[i] = crash.Try(func() error {
				return r.oversee(t.Run, t.Name, func(v *run.Viewer) error {
					_, err := v.Exec(line)
					return err
				})
			})
			if caught := t.Run.Crash(); caught != nil {
				failures[i] = caught
			}
		})
	}
	all.Wait()
	return failures
}

// SetPlace chooses a trainee's workplace at a shared railway. Whoever had it there gets another.
func (r *Room) SetPlace(name, place string) {
	r.change(name, func(s *seat) {
		for _, other := range r.seats {
			if other.at == s.at && other.place == place {
				other.place = ""
			}
		}
		s.place = place
	})
}

// Seat moves a trainee to another's railway, or back to their own.
func (r *Room) Seat(name, host string) {
	r.change(name, func(s *seat) {
		if other := r.find(host); other != nil {
			s.at, s.place = other.own, ""
		}
	})
}

// Reopen lets the next one who gives a name have that seat, for a trainee who has lost the code or the key.
func (r *Room) Reopen(name string) { r.change(name, func(s *seat) { s.reopened = true }) }

// Remove sends a trainee away, and ends the run.
func (r *Room) Remove(name string) {
	var ended *railway
	r.change(name, func(gone *seat) {
		gone.evict()
		ended = gone.own
		r.seats = slices.DeleteFunc(r.seats, func(s *seat) bool { return s == gone })
		for _, s := range r.seats {
			if s.at == ended {
				s.at = s.own
			}
		}
	})
	if ended != nil {
		ended.close()
	}
}

// Show puts a railway on every screen, and with nil gives each their own back.
func (r *Room) Show(railway *run.Run) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.shown = railway
	r.arrange()
}
