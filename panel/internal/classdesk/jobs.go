package classdesk

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"tco/interlocking/shift"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// job makes shifts for some railways, which takes a while, beside the screen.
type job struct {
	trainees []class.Trainee
	made     atomic.Int32
	report   chan message
}

// startJob refuses a second job for one railway, since the later would undo the earlier unasked.
func (m *Model) startJob(trainees []class.Trainee, work func(*job) message) {
	for _, job := range m.jobs {
		for _, t := range trainees {
			if slices.ContainsFunc(job.trainees, func(other class.Trainee) bool { return other.Run == t.Run }) {
				m.message = message{text: m.phrases.Say("class.busy", t.Name), bad: true}
				return
			}
		}
	}
	started := &job{trainees: trainees, report: make(chan message, 1)}
	m.jobs, m.message = append(m.jobs, started), message{}
	go func() { started.report <- work(started) }()
}

func (m *Model) hearJobs() {
	m.jobs = slices.DeleteFunc(m.jobs, func(job *job) (done bool) {
		select {
		case m.message = <-job.report:
			return true
		default:
			return false
		}
	})
}

// progress counts the shifts that are being made. It is "" if there are none.
func (m *Model) progress() string {
	made, wanted := 0, 0
	for _, job := range m.jobs {
		made, wanted = made+int(job.made.Load()), wanted+len(job.trainees)
	}
	return ui.If(wanted == 0, "", m.phrases.Say("class.preparing", strconv.Itoa(made), strconv.Itoa(wanted)))
}

// Give hands something out to those who are chosen: an exam only where somebody is, and over an exam only after asking.
func (m *Model) Give(g Gift) {
	var to []class.Trainee
	var away, sitting []string
	for _, t := range m.chosen() {
		isThere := func(other class.Trainee) bool { return other.Run == t.Run && other.Present }
		if g.Exam && !slices.ContainsFunc(m.trainees, isThere) {
			away = append(away, t.Name)
			continue
		}
		if to = append(to, t); class.ExamRuns(m.viewers[seatOf(t)].Frame()) {
			sitting = append(sitting, t.Name)
		}
	}
	seeds, courses := m.seeds(len(to)), make([]*class.Enrolment, len(to))
	start := func() {
		m.startJob(to, func(job *job) message {
			return m.reportOn(to, seeds, away, m.room.HandOut(class.HandOut{
				To: to, Together: g.Exam, EndsExamsOf: sitting,
				Make: func(i int) (*shift.Shift, error) {
					defer job.made.Add(1)
					if g.Enrol == nil {
						return g.Start(seeds[i])
					}
					courses[i] = g.Enrol(to[i].Name)
					return courses[i].Start(seeds[i], m.phrases)
				},
				Course: func(i int) *class.Enrolment { return courses[i] },
			}))
		})
	}
	if sitting == nil {
		start()
		return
	}
	askToReplaceExam(m.pages, m.phrases, strings.Join(sitting, ", "), start)
}

func (m *Model) seeds(count int) (seeds []int) {
	for range count {
		typed, err := strconv.Atoi(m.seed)
		seeds = append(seeds, ui.If(err == nil, typed, run.FreshSeed()))
	}
	return seeds
}

// reportOn puts what has gone wrong first, since the line may be cut.
func (m *Model) reportOn(to []class.Trainee, seeds []int, away []string, failures []error) message {
	say := m.phrases.Say
	var problems, given []string
	for i, t := range to {
		switch err := failures[i]; {
		case err == nil:
			given = append(given, say("class.given", t.Name, strconv.Itoa(seeds[i])))
		case errors.Is(err, class.ErrAway):
			away = append(away, t.Name)
		case errors.Is(err, class.ErrExamRuns):
			problems = append(problems, say("class.exam-began", t.Name))
		default:
			problems = append(problems, t.Name+": "+run.Explain(m.phrases, err))
		}
	}
	if away != nil {
		problems = append(problems, say("class.not-there", strings.Join(away, ", ")))
	}
	if len(given) > 1 {
		given = []string{say("class.given-to-many", strconv.Itoa(len(given)))}
	}
	return message{text: strings.Join(slices.Concat(problems, given), " "), bad: problems != nil}
}

// carryOn lets the stopped seats among the chosen go on.
func (m *Model) carryOn() {
	var stopped []class.Trainee
	var names []string
	for i, t := range m.trainees {
		if t.Stopped != nil && (m.all || i == m.at) {
			stopped, names = append(stopped, t), append(names, t.Name)
		}
	}
	if stopped == nil {
		m.message = message{text: m.phrases.Say("class.none-stopped"), bad: true}
		return
	}
	m.startJob(stopped, func(job *job) message {
		report := message{text: m.phrases.Say("class.carries-on", strings.Join(names, ", "))}
		for _, name := range names {
			if err := m.room.CarryOn(name); err != nil {
				report = message{text: name + ": " + run.Explain(m.phrases, err), bad: true}
			}
			job.made.Add(1)
		}
		return report
	})
}
