package class

import (
	"cmp"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
)

// Enrolment is how far those at one railway are with a course. It never changes: another takes its place.
type Enrolment struct {
	Course *material.Course
	// At is the part that they have been given.
	At int
	// Seed is the instructor's. With 0, each attempt gets another.
	Seed int
}

// Part returns the one that they have been given.
func (e *Enrolment) Part() material.Part { return e.Course.Parts[e.At] }

// Start makes the shift for that part, which may take seconds. The seed counts unless the instructor has given one.
func (e *Enrolment) Start(seed int, phrases *wording.Phrases) (*shift.Shift, error) {
	return e.Part().Start(lesson.Guided, cmp.Or(e.Seed, seed), phrases)
}

// passedIn reports whether a frame shows the part passed.
func (e *Enrolment) passedIn(f *run.Frame) bool {
	return f.InMode(e.Part().TakenAs(lesson.Guided)) && f.Lesson.Outcome == lesson.Passed && e.Part().Made(f.Lesson.Name)
}

// FinishedIn reports whether a frame shows the last part passed.
func (e *Enrolment) FinishedIn(f *run.Frame) bool {
	return e.At == len(e.Course.Parts)-1 && e.passedIn(f)
}

// After returns what the trainee can go on to: the next part after a pass, and else the same again.
// It is nil while a lesson runs, at the end, and without a course.
func (e *Enrolment) After(f *run.Frame) *Enrolment {
	if e == nil || f.Lesson != nil && f.Lesson.Outcome == lesson.Running || e.FinishedIn(f) {
		return nil
	}
	next := *e
	if e.passedIn(f) {
		next.At++
	}
	return &next
}

// Course returns the one that is followed at the trainee's railway, or nil.
func (v *Visit) Course() *Enrolment {
	v.room.mutex.Lock()
	defer v.room.mutex.Unlock()
	return v.seat.at.course
}

// GoOn gives the trainee what Enrolment.After names. That may take seconds, and whatever the instructor gives meanwhile stays.
func (v *Visit) GoOn() error {
	r := v.room
	c := r.companyOf(v.Name)
	if c.at == nil || !c.at.goingOn.CompareAndSwap(false, true) { // a partner has asked first
		return nil
	}
	defer c.at.goingOn.Store(false)
	err := crash.Try(func() error {
		next := c.course.After(r.frameOf(c.at))
		if next == nil {
			return nil
		}
		s, err := next.Start(run.FreshSeed(), r.phrases)
		if err != nil || v.Course() != c.course {
			return err
		}
		return r.give(v.Name, s, next, false)
	})
	r.StopFor(v.Name, err)
	return err
}

// Reached returns the first part of a course that a trainee has no stored pass for, or the last if they have passed all.
func (r *Room) Reached(course *material.Course, name string) int {
	results, _ := r.folder.Results() // one that cannot be read is no pass
	return min(course.Reached(results, name), len(course.Parts)-1)
}
