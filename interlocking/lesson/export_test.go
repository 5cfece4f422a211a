package lesson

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
