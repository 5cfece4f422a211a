package run

import (
	"errors"
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// longestWait keeps the screen from standing still for more than a moment.
const longestWait = 8 * layouts.Hour

// Exec carries out a line of script, and returns its answer in the viewer's language.
func (v *Viewer) Exec(line string) (answer []string, err error) {
	v.do(func(r *railway) {
		answer, err = r.listen(v.phrases, func() error { return v.carryOut(r, line) })
		r.shift.Save()
		r.notice()
	})
	return answer, err
}

func (v *Viewer) carryOut(r *railway, line string) error {
	session := r.shift.Session
	st, err := v.parse(session, line)
	if err == nil {
		err = v.checkAt(r, st)
	}
	if err == nil && st.Help && r.worksOutside(v.actor) { // the shift's hints are the dispatcher's
		v.asking++
		return nil
	}
	v.asking = 0
	if err == nil && st.IsQuestion() && st.Text != "" && r.situation().onlyRecorded {
		err = errors.New(v.Say("status.only-recorded"))
	}
	if err == nil && st.Wait > longestWait {
		err = errors.New(v.Say("status.wait-too-long", longestWait.String()))
	}
	if err == nil && !st.IsQuestion() {
		err = r.actAs(v.actor)
	}
	if err == nil {
		err = v.relieveComputer(r, st)
	}
	if err == nil {
		err = session.Do(st)
	}
	if err == nil && st.Help {
		r.hints = session.Help.Level.String()
	}
	if err != nil || st.Points == nil || st.Role != script.AtPanel {
		return err
	}
	if why := session.Sim.Logic.KeyWaits(st.Points); why.Given() {
		session.Print(v.Say("status.key-waits", v.phrases.Reason(why)))
	}
	return nil
}

// actAs has the journal say whose the next actions are. That enters a trainee for the lesson.
func (r *railway) actAs(name string) error {
	if name == "" || name == r.shift.Session.Actor {
		return nil
	}
	err := r.shift.Session.Exec("actor " + source.Quote(name))
	if name != r.trainee && name != script.TheInstructor {
		r.enterExam()
	}
	return err
}

// Enrol has a trainee share in the result of the lesson that is under way, if any, whatever they go on to do.
func (v *Viewer) Enrol(name string) error {
	return v.try(ChooseShift, func(r *railway) error {
		if now := r.situation(); !now.underWay || now.playsItself() || name == r.trainee || r.seats != nil {
			return nil
		}
		return r.actAs(name)
	})
}

// relieveComputer takes over from the computer, if a statement does its work.
func (v *Viewer) relieveComputer(r *railway, st script.Statement) error {
	var command, notice string
	switch now := r.snapshot; {
	case st.Role == script.AtPanel && now.AutoDispatcher:
		command, notice = "dispatcher manual", v.Say("status.taken-over")
	case st.Role == script.Outside && now.AutoStaff && isStaffs(st.Control, now.Layout) && r.workers()[now.Layout.WorkplaceOf(st.Control)] == "":
		if v.check(r, UseAids) != nil && r.situation().mode == lesson.Exam { // a candidate could not give that part back
			return errors.New(v.Say("status.staff-in-exam"))
		}
		command, notice = "staff manual", v.Say("status.staff-taken-over")
		if v.check(r, Instruct) == nil {
			notice += " " + v.Say("status.staff-back")
		}
	default:
		return nil
	}
	err := r.shift.Session.Exec(command)
	if err == nil {
		r.shift.Session.Print(notice)
	}
	return err
}

// isStaffs reports whether the computer works a control when it plays the staff.
func isStaffs(c *layouts.Control, l *layouts.Layout) bool {
	return c != nil && slices.ContainsFunc(l.Duties, func(d *layouts.Duty) bool {
		return slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return job.Control == c })
	})
}

// NextSignal returns the signal ahead of a train, or nil.
func (v *Viewer) NextSignal(id field.TrainID) (next *layouts.Signal) {
	v.do(func(r *railway) {
		s := r.shift.Sim()
		if j := s.Journey(id); j != nil && j.Train != nil { // another viewer's rewind may have unmade it
			next = s.Field.NextSignal(j.Train)
		}
	})
	return next
}

// Draft returns a form as filled in for a train, and the kilometres that it can name.
func (v *Viewer) Draft(id field.TrainID, order field.Order) (form field.Form, kilometres []layouts.Distance) {
	form.Order = order
	v.do(func(r *railway) {
		s := r.shift.Sim()
		if j := s.Journey(id); j != nil && len(j.Train.Path()) > 0 {
			form, kilometres = s.Draft(j, order), s.KilometresAhead(j)
		}
	})
	return form, kilometres
}

// FormsAhead lists the orders for each signal and crossing that a train is coming to.
func (v *Viewer) FormsAhead(id field.TrainID) (forms []field.Form) {
	v.do(func(r *railway) {
		if j := r.shift.Sim().Journey(id); j != nil {
			forms = r.shift.Sim().FormsAhead(j)
		}
	})
	return forms
}

// PossibleFaults lists all that can go wrong at the post.
func (v *Viewer) PossibleFaults() (faults []field.Fault) {
	v.do(func(r *railway) {
		s := r.shift.Sim()
		if v.seen.Withholds() { // or the one that is missing from the list would be the one that has struck
			s = sim.New(s.Layout, s.Style, sim.StartTime)
		}
		faults = s.PossibleFaults()
	})
	return faults
}

// VehicleAt reports whether `vacate` would find a vehicle at a place.
func (v *Viewer) VehicleAt(place string) (there bool) {
	v.do(func(r *railway) { there = r.shift.Session.VehicleAt(place) })
	return there
}
