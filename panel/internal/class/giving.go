package class

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
)

// Why a trainee has not been given a shift.
var (
	ErrAway     = errors.New("nobody is at the railway")
	ErrExamRuns = errors.New("an exam is under way")
)

// HandOut is something that the instructor gives to several railways.
type HandOut struct {
	// To has one trainee for each railway.
	To []Trainee
	// Make returns the shift for To[i]. It may take seconds, and is called for one at a time.
	Make func(i int) (*shift.Shift, error)
	// Course, if set, returns the course that the shift for To[i] is a part of. It is called after Make.
	Course func(i int) *Enrolment
	// Together holds all back until the last has been made.
	Together bool
	// EndsExamsOf names those whose running exam the instructor has agreed to replace.
	EndsExamsOf []string
}

// HandOut makes the shifts and gives them. It returns, for each of To, why not. A panic stops that seat only.
func (r *Room) HandOut(h HandOut) []error {
	var giving sync.WaitGroup
	failures, made := make([]error, len(h.To)), make(chan struct{})
	for i, t := range h.To {
		var s *shift.Shift
		var course *Enrolment
		failures[i] = crash.Try(func() (err error) {
			if s, err = h.Make(i); h.Course != nil {
				course = h.Course(i)
			}
			return err
		})
		// Each waits for its own railway, so that a busy one delays no other.
		giving.Go(func() {
			if failures[i] == nil {
				if h.Together {
					<-made
				}
				failures[i] = crash.Try(func() error { return r.give(t.Name, s, course, slices.Contains(h.EndsExamsOf, t.Name)) })
			}
			r.StopFor(t.Name, failures[i])
		})
	}
	close(made)
	giving.Wait()
	return failures
}

// company is who is at a trainee's railway.
type company struct {
	at     *railway
	owner  string
	course *Enrolment
	// hints is the level of the trainee named.
	named, hints string
	present      []string
}

func (r *Room) companyOf(name string) (c company) {
	r.change(name, func(s *seat) {
		c = company{at: s.at, owner: r.ownerOf(s.at).name, course: s.at.course, named: s.name, hints: s.hints}
		for _, other := range r.seats {
			if other.at == s.at && other.visit != nil {
				c.present = append(c.present, other.name)
			}
		}
	})
	return c
}

// give ends any course, unless the shift is a part of one.
func (r *Room) give(name string, s *shift.Shift, course *Enrolment, endsExam bool) error {
	exam, c := s.Tutor != nil && s.Tutor.Mode == lesson.Exam, r.companyOf(name)
	switch {
	case c.at == nil, exam && c.present == nil:
		return ErrAway
	case !endsExam && ExamRuns(r.frameOf(c.at)):
		return ErrExamRuns
	case c.at.Crash() != nil:
		if err := r.replace(c.at, r.freePlay); err != nil {
			return err
		}
		return r.give(name, s, course, endsExam)
	}
	signer := c.owner
	if exam && !slices.Contains(c.present, c.owner) {
		signer = c.present[0] // or the owner would fail an exam without having seen it
	}
	if err := r.begin(c, s, course, signer); err != nil {
		return err
	}
	for _, there := range append(c.present, name) {
		r.change(there, func(s *seat) { s.crashed = nil })
	}
	return r.Save()
}

func (r *Room) frameOf(at *railway) *run.Frame {
	v := at.Join(r.phrases, Instructor, func(run.News) {})
	defer v.Leave()
	return v.Frame()
}

// ExamRuns reports whether a frame is of an exam that has no outcome yet.
func ExamRuns(f *run.Frame) bool {
	return f.InMode(lesson.Exam) && f.Lesson.Outcome == lesson.Running && !f.Replay
}

func (r *Room) begin(c company, s *shift.Shift, course *Enrolment, signer string) error {
	c.at.changing.Lock()
	defer c.at.changing.Unlock()
	if c.at.closed {
		return ErrAway
	}
	c.at.settle()                             // so that the shift is signed by those who are there
	r.locked(func() { c.at.course = course }) // first, so that the first screen of the shift has it
	return r.oversee(c.at.Run, c.named, func(v *run.Viewer) error {
		err := cmp.Or(v.SetTrainee(signer), v.Begin(s))
		for _, name := range c.present {
			err = cmp.Or(err, v.Enrol(name))
		}
		if err == nil && c.hints != "" && !v.Frame().InMode(lesson.Demo) {
			err = v.SetHintsOf(c.named, c.hints)
		}
		// Once the journal has been begun its name is fixed, and later shifts can be the owner's again.
		if path, _ := c.at.Journal(); path != "" {
			err = cmp.Or(err, v.SetTrainee(c.owner))
		}
		return err
	})
}
