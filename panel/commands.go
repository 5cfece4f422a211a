package panel

import (
	"errors"
	"slices"
	"strings"
	"time"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// messageTime is how long a message stays, if no other takes its place.
	messageTime = 20 * time.Second
	// longestWait keeps the screen from standing still for more than a moment.
	longestWait = 8 * layouts.Hour
	rewindStep  = layouts.Minute
	// longAnswer is the number of lines that need a page of their own.
	longAnswer = 3
)

var speeds = []int{1, 2, 5, 10, 20, 30, 60}

// message is the answer to the user's last action.
type message struct {
	text string
	bad  bool
	at   time.Time
}

func (m *model) tell(lines ...string) {
	if len(lines) >= longAnswer {
		m.openNotes(m.say("page.answer"), lines)
		return
	}
	m.message = message{strings.Join(lines, ". "), false, time.Now()}
}

func (m *model) complain(text string) { m.message = message{text, true, time.Now()} }

func refusalText(p *wording.Phrases, err error) string {
	if why := script.ReasonOf(err); why.Given() {
		return p.Say("status.refused", p.Reason(why))
	}
	return wording.Capital(source.Printable(err.Error()))
}

// exec is the one way from keys, clicks and the prompt to the railway. It reports whether the command went through.
func (m *model) exec(line string) bool {
	var (
		answer []string
		err    error
	)
	m.message = message{}
	m.do(func(l *live) {
		answer, err = l.listen(func() error { return m.carryOut(l, line) })
		l.shift.Save()
		l.notice()
	})
	switch {
	case err != nil:
		m.complain(refusalText(m.phrases, err))
	case answer != nil && m.message.text == "":
		m.tell(answer...)
	}
	return err == nil
}

func (m *model) carryOut(l *live, line string) error {
	session := l.shift.Session
	st, err := session.Parse(line)
	switch {
	case err != nil:
		return err
	case m.frame.watching() && !st.IsQuestion():
		return errors.New(m.say("status.watching"))
	case st.Wait > longestWait:
		return errors.New(m.say("status.wait-too-long", longestWait.String()))
	case m.frame.examining() && st.Wait == 0 && st.Role != script.AtPanel && st.Role != script.AtDesk && st.Control == nil && st.Text != "":
		return errors.New(m.say("status.not-in-exam"))
	case st.Role == script.AtPanel && m.frame.AutoDispatcher:
		if err := session.Exec("dispatcher manual"); err != nil {
			return err
		}
		session.Print(m.say("status.taken-over"))
	case st.Role == script.Outside && m.frame.AutoStaff && isStaffs(st.Control, m.frame.Layout):
		if err := session.Exec("staff manual"); err != nil {
			return err
		}
		session.Print(m.say("status.staff-taken-over"))
	}
	if err := session.Do(st); err != nil || st.Points == nil || st.Role != script.AtPanel {
		return err
	}
	if why := session.Sim.Logic.KeyWaits(st.Points); why.Given() {
		session.Print(m.say("status.key-waits", m.phrases.Reason(why)))
	}
	return nil
}

// isStaffs reports whether the computer works a control when it plays the staff.
func isStaffs(c *layouts.Control, l *layouts.Layout) bool {
	return c != nil && slices.ContainsFunc(l.Duties, func(d *layouts.Duty) bool {
		return slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return job.Control == c })
	})
}

// outsideExam reports whether the trainer's aids may be used, and says so if not.
func (m *model) outsideExam() bool {
	if m.frame.examining() {
		m.complain(m.say("status.not-in-exam"))
	}
	return !m.frame.examining()
}

func (m *model) choose(choice interlocking.Choice) { m.exec("press " + string(choice)) }

// escape drops whatever is most recent: a typed number, a selection, a mode, the cursor.
func (m *model) escape() {
	switch {
	case m.entry.kind != noEntry:
		m.entry = entry{}
	case m.picking != nothing:
		m.picking = nothing
	case m.frame.Selection.Choice != "" && !m.frame.watching():
		m.exec("drop")
	case m.board.inspecting:
		m.toggleInspector()
	default:
		m.board.cursor, m.message = noTarget, message{}
	}
}

func (m *model) silence() {
	sounding := m.frame.Sounding
	if len(sounding) == 0 && m.frame.Buzzing {
		m.tell(m.say("status.other-buzzer"))
	}
	for _, a := range sounding {
		m.exec("press " + source.Quote(a.Name))
	}
}

func (m *model) togglePause() { m.setPace(sim.Pace{Speed: m.pace.Speed, Paused: !m.pace.Paused}) }

func (m *model) faster() {
	if at := slices.IndexFunc(speeds, func(s int) bool { return s > m.pace.Speed }); at >= 0 {
		m.pace.Speed = speeds[at]
	}
}

func (m *model) slower() {
	at, _ := slices.BinarySearch(speeds, m.pace.Speed)
	m.pace.Speed = speeds[max(at-1, 0)]
}

// step pauses, and goes on by one action of a demonstration, or else by one tick.
func (m *model) step() {
	m.pace.Paused = true
	m.do(func(l *live) {
		if l.demonstrating() {
			l.stepDemonstration()
			return
		}
		l.step()
		l.shift.Save()
	})
}

func (m *model) toggleMute() {
	m.muted = !m.muted
	m.tell(m.say(pick[wording.Key](m.muted, "status.muted", "status.unmuted")))
}

func (m *model) toggleOverlay() {
	if m.outsideExam() {
		m.board.overlay = !m.board.overlay
	}
}

func (m *model) toggleOutside() {
	// An exam at a post with a lever frame may need the frame.
	if len(m.frame.Layout.Levers.All) > 0 || m.outsideExam() {
		m.board.showOutside(!m.board.outside)
	}
}

func (m *model) toggleFullOutside() { m.board.outsideAlone = m.board.outside && !m.board.outsideAlone }

func (m *model) toggleStaff() { m.exec("staff " + pick(m.frame.AutoStaff, "manual", "auto")) }

func (m *model) toggleInspector() {
	if m.outsideExam() {
		m.board.inspecting, m.message = !m.board.inspecting, message{}
		m.inspect(m.board.cursor)
	}
}

func (m *model) toggleDispatcher() {
	m.exec("dispatcher " + pick(m.frame.AutoDispatcher, "manual", "auto"))
}

// rewind takes a minute back and pauses, so that the user can try again. In a replay it only goes back.
func (m *model) rewind() {
	switch {
	case m.frame.inMode(lesson.Demo):
		m.complain(m.say("status.watching"))
	case !m.frame.rewindable():
		m.complain(m.say("status.not-in-exam"))
	case m.seek(m.frame.Now-rewindStep) && !m.frame.replay:
		m.pace.Paused = true
		m.tell(m.say("status.rewound", m.frame.Now.Clock()))
	}
}

func (m *model) seek(to layouts.Tick) bool {
	var err error
	m.jump(func() { err = m.live.shift.Seek(to) })
	if m.dialogs, m.message = nil, (message{}); err != nil {
		m.complain(refusalText(m.phrases, err))
	}
	return err == nil
}

// jump is do for work that puts another railway in the shift. What that brings is not news, so it does not go through show.
func (m *model) jump(work func()) {
	m.frame = m.runner.Do(func() {
		work()
		m.live.catchUp()
	})
	if m.frame.Layout != m.board.layout {
		m.board.rebind(m.frame.Snapshot)
	}
}

func (m *model) skipAhead() {
	if m.frame.replay {
		m.seek(m.frame.Now + rewindStep)
	}
}

// takeOver turns a replay into a live shift, with a journal of its own.
func (m *model) takeOver() {
	m.do(func(l *live) {
		l.shift.TakeOver()
		l.begin(l.shift)
	})
	m.tell(m.say("status.taken-over"))
}

func pick[T any](when bool, then, otherwise T) T {
	if when {
		return then
	}
	return otherwise
}
