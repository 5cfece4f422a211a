package lesson

import (
	"tco/interlocking/field"
	"tco/layouts"
)

// Workload returns the expert's storing actions in an exam, and the band for its post.
func Workload(l *Lesson) (actions, least, most int, err error) {
	tutor, err := tryOut(l, Exam, nil)
	if err != nil {
		return 0, 0, 0, err
	}
	tutor.solve(func() bool { return true })
	band := workloadOf(tutor.session.Sim.Timetable())
	return tutor.storingActions, band.least, band.most, nil
}

// OwnTraffic returns the ways in which a drill could send trains past a fault: the commands before it strikes, and those after.
func OwnTraffic(l *layouts.Layout) func(field.Fault) (traffic [][2][]string) {
	g := &stager{opened: l}
	return func(f field.Fault) (traffic [][2][]string) {
		for _, s := range g.ownStagings(f, "") {
			traffic = append(traffic, [2][]string{s.before, s.with})
		}
		return traffic
	}
}

// NeedsFrost reports whether a fault is in the heating of points.
func NeedsFrost(l *layouts.Layout, f field.Fault) bool { return (&stager{opened: l}).stopsHeating(f) }
