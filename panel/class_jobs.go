package panel

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// deskJob makes shifts for some railways, which takes a while, beside the screen.
type deskJob struct {
	trainees []class.Trainee
	made     atomic.Int32
	report   chan message
}

// startJob refuses a second job for one railway, since the later would undo the earlier unasked.
func (m *classDesk) startJob(trainees []class.Trainee, work func(*deskJob) message) {
	for _, job := range m.jobs {
		for _, t := range trainees {
			if slices.ContainsFunc(job.trainees, func(other class.Trainee) bool { return other.Run == t.Run }) {
				m.message = message{text: m.phrases.Say("class.busy", t.Name), bad: true}
				return
			}
		}
	}
	job := &deskJob{trainees: trainees, report: make(chan message, 1)}
	m.jobs, m.message = append(m.jobs, job), message{}
	go func() { job.report <- work(job) }()
}

func (m *classDesk) hearJobs() {
	m.jobs = slices.DeleteFunc(m.jobs, func(job *deskJob) (done bool) {
		select {
		case m.message = <-job.report:
			return true
		default:
			return false
		}
	})
}

// progress counts the shifts that are being made. It is "" if there are none.
func (m *classDesk) progress() string {
	made, wanted := 0, 0
	for _, job := range m.jobs {
		made, wanted = made+int(job.made.Load()), wanted+len(job.trainees)
	}
	return pick(wanted == 0, "", m.phrases.Say("class.preparing", strconv.Itoa(made), strconv.Itoa(wanted)))
}

// give hands something out to those who are chosen: an exam only where somebody is, and over an exam only after asking.
func (m *classDesk) give(g gift) {
	var to []class.Trainee
	var away, sitting []string
	for _, t := range m.chosen() {
		isThere := func(other class.Trainee) bool { return other.Run == t.Run && other.Present }
		if g.exam && !slices.ContainsFunc(m.trainees, isThere) {
			away = append(away, t.Name)
			continue
		}
		if to = append(to, t); class.ExamRuns(m.viewers[t.Run].Frame()) {
			sitting = append(sitting, t.Name)
		}
	}
	seeds := m.seeds(len(to))
	start := func() {
		m.startJob(to, func(job *deskJob) message {
			return m.reportOn(to, seeds, away, m.room.HandOut(class.HandOut{
				To: to, Together: g.exam, EndsExamsOf: sitting,
				Make: func(i int) (*shift.Shift, error) {
					defer job.made.Add(1)
					return g.start(seeds[i])
				},
			}))
		})
	}
	if sitting == nil {
		start()
		return
	}
	askToReplaceExam(m.pages, m.phrases, strings.Join(sitting, ", "), start)
}

func (m *classDesk) seeds(count int) (seeds []int) {
	for range count {
		typed, err := strconv.Atoi(m.seed)
		seeds = append(seeds, pick(err == nil, typed, freshSeed()))
	}
	return seeds
}

// reportOn puts what has gone wrong first, since the line may be cut.
func (m *classDesk) reportOn(to []class.Trainee, seeds []int, away []string, failures []error) message {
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
func (m *classDesk) carryOn() {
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
	m.startJob(stopped, func(job *deskJob) message {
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

func askToReplaceExam(pages *ui.Pages, phrases *wording.Phrases, whose string, replace func()) {
	pages.OpenMenu(phrases.Say("class.replace-exam"),
		ui.Item{Label: phrases.Say("class.keep-exam"), Do: pages.CloseAll},
		ui.Item{Label: phrases.Say("class.end-exam"), Do: replace},
	).Under(phrases.Say("class.in-exam", whose))
}

// sparingExam starts another shift from a panel. An instructor is asked first if that would end a trainee's exam.
func sparingExam(viewer *run.Viewer, pages *ui.Pages, start func()) {
	if f := viewer.Frame(); f.May(run.Oversee) && class.ExamRuns(f) {
		askToReplaceExam(pages, viewer.Phrases(), f.Trainee, start)
		return
	}
	start()
}
