package class

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"tco/interlocking/shift"
	"tco/panel/internal/crash"
)

// Stop is a panic, for the desk to tell of.
type Stop struct {
	// Name is the trainee's, or script.TheInstructor.
	Name  string
	Crash *crash.Crash
	// Report is the file with the stack, from the state folder down, or "" if that could not be written.
	Report string
}

func (s *seat) stoppedBy() *crash.Crash { return cmp.Or(s.at.Crash(), s.crashed) }

// Stop stops a trainee's seat, if there is one, for a panic outside its run. The railway waits for CarryOn or HandOut.
func (r *Room) Stop(name string, caught *crash.Crash) {
	follows := false
	r.change(name, func(s *seat) {
		// A screen may well panic over the answer that a crashed run has not given.
		if follows = s.stoppedBy() != nil; !follows {
			s.crashed = caught
		}
	})
	if !follows {
		r.noteStop(name, caught)
	}
}

// StopFor is Stop if an error is a panic. It reports whether it is.
func (r *Room) StopFor(name string, err error) bool {
	caught, crashed := errors.AsType[*crash.Crash](err)
	if crashed {
		r.Stop(name, caught)
	}
	return crashed
}

func (r *Room) noteStop(name string, caught *crash.Crash) {
	r.locked(r.arrange)
	stop := Stop{name, caught, r.writeReport(name, caught)}
	r.locked(func() { r.stops = append(r.stops, stop) })
}

func (r *Room) writeReport(name string, caught *crash.Crash) (path string) {
	file, err := os.CreateTemp(Dir(r.folder), "panic-"+time.Now().Format("20060102")+"-*.txt")
	if err != nil {
		return ""
	}
	_, err = fmt.Fprintf(file, "%s: %v\n\n%s", name, caught, caught.Stack)
	if errors.Join(err, file.Close()) != nil {
		return ""
	}
	return filepath.Join(filepath.Base(Dir(r.folder)), filepath.Base(file.Name()))
}

// TakeStops returns those since the last call.
func (r *Room) TakeStops() (stops []Stop) {
	r.locked(func() { stops, r.stops = r.stops, nil })
	return stops
}

// CarryOn lets a stopped seat go on. A crashed run is made again from its journal, which is slow; an exam still counts.
func (r *Room) CarryOn(name string) error {
	at := r.railwayOf(name)
	if at != nil && at.Crash() != nil {
		path, _ := at.JournalSoFar() // without one, Recover says what is wrong
		if err := r.replace(at, r.fromJournal(path)); err != nil {
			return err
		}
	}
	r.change(name, func(s *seat) { s.crashed = nil })
	return r.Save()
}

// railwayOf returns the one that a trainee works, or nil for a trainee who has been removed.
func (r *Room) railwayOf(name string) (at *railway) {
	r.change(name, func(s *seat) { at = s.at })
	return at
}

// replace puts a new railway in the place of one that has crashed.
func (r *Room) replace(crashed *railway, start func() (*shift.Shift, error)) error {
	var owner *seat
	if r.locked(func() { owner = r.ownerOf(crashed) }); owner == nil {
		return nil
	}
	fresh, err := r.newRailway(owner.name, start)
	if err != nil {
		return err
	}
	taken := false
	r.locked(func() {
		if taken = r.ownerOf(crashed) == owner; !taken {
			return
		}
		owner.own, fresh.course = fresh, crashed.course
		for _, s := range r.seats {
			if s.at == crashed {
				s.at, s.crashed = fresh, nil
			}
		}
		r.arrange()
	})
	if !taken {
		fresh.close()
	}
	return nil
}
