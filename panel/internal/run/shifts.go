package run

import (
	"errors"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/layouts"
)

// FreshSeed returns a seed that is short enough to note down.
func FreshSeed() int { return 1 + rand.IntN(999_999) }

// Start puts free play in the place of the present shift.
func (v *Viewer) Start(plan shift.Plan) error { return v.begin(shift.Start(plan, v.phrases)) }

// StartLesson puts a lesson in the place of the present shift.
func (v *Viewer) StartLesson(l *lesson.Lesson, mode lesson.Mode) error {
	return v.begin(shift.StartLesson(l, mode, v.phrases))
}

func (v *Viewer) begin(s *shift.Shift, err error) error {
	if err != nil {
		return err
	}
	return v.Begin(s)
}

// Begin puts a shift in the place of the present one.
func (v *Viewer) Begin(s *shift.Shift) error {
	return v.try(ChooseShift, func(*railway) error {
		r := v.run.stage.railway
		before := r.shift
		r.begin(s)
		if again := s.Tutor != nil && before.Tutor != nil && s.Tutor.Lesson == before.Tutor.Lesson; again && before.Session.Routine.Delegated {
			return errors.Join(s.Session.Exec("autoroutes on"), r.bringHints())
		}
		return r.bringHints()
	})
}

// SetHints chooses one of script.HintLevels, also in a shift that has no hints, for the sake of the later ones.
func (v *Viewer) SetHints(level string) error {
	return v.try(ChooseShift, func(r *railway) error {
		r.hints = level
		return r.bringHints()
	})
}

func (r *railway) bringHints() error {
	now, session := r.situation(), r.shift.Session
	if r.hints == "" || r.hints == session.Help.Level.String() || now.replay || now.mode == lesson.Exam {
		return nil
	}
	return session.Exec("hints " + r.hints)
}

// SetTrainee names whose the next shifts are, and the present one if its journal has not been begun.
func (v *Viewer) SetTrainee(name string) error {
	return v.try(ChooseShift|UseAids, func(r *railway) error {
		if r.trainee = name; r.seats == nil {
			r.shift.Sign(name)
		}
		return nil
	})
}

// TakeOver turns a replay into a live shift, with a journal of its own.
func (v *Viewer) TakeOver() error {
	return v.try(ChooseShift, func(r *railway) error {
		if r.situation().replay { // another viewer may have been first
			r.shift.TakeOver()
			r.shift.Close()
			v.run.stage.railway.keepJournal()
			for _, post := range r.posts {
				post.catchUp()
			}
		}
		return nil
	})
}

// Stamp sums up the size and age of a layout's files.
type Stamp string

// StampOf looks at the files as they are now.
func StampOf(paths []string) Stamp {
	var sum strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			sum.WriteString(path + strconv.FormatInt(info.Size(), 10) + info.ModTime().String())
		}
	}
	return Stamp(sum.String())
}

// Reload plays the run again on the layout as it has been edited; one with mistakes leaves the run as it is.
// It returns the actions that no longer fit. The layout is nil if files with this stamp have been read already.
func (v *Viewer) Reload(now Stamp) (l *layouts.Layout, dropped []string, err error) {
	err = v.try(ChooseShift, func(r *railway) (err error) {
		paths := r.layout().Files
		if now == r.files || len(paths) == 0 || len(r.posts) > 1 {
			return nil
		}
		r.files = now
		l, err = layouts.Load(paths[0])
		if err != nil {
			return err
		}
		dropped, err = r.shift.Reload(l)
		r.files = StampOf(r.layout().Files)
		r.jumped()
		r.rehearse()
		return err
	})
	return l, dropped, err
}

// Debrief returns what there is to say of the shift so far.
func (v *Viewer) Debrief() (d *shift.Debrief, err error) {
	err = v.try(UseAids, func(r *railway) (err error) {
		if d, err = r.shift.Debrief(); err == nil && (v.granted&Confined != 0 || v.seen.Withholds()) {
			d.Conceal()
		}
		return err
	})
	return d, err
}
