package panel

import (
	"maps"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
	"tco/panel/internal/lectern"
	"tco/panel/internal/phone"
	"tco/panel/internal/prompt"
	"tco/panel/internal/run"
	"tco/panel/internal/sheet"
	"tco/panel/internal/ui"
)

func newRun(config Config) *run.Run {
	return run.New(config.Shift, config.Folder, sim.Pace{Speed: config.Speed, Paused: config.Paused})
}

// newHost returns the model of whoever started a run, and so may do everything.
func newHost(shared *run.Run, config Config, renderer *canvas.Renderer) *model {
	m := newModel(shared, config.Shift.Session.Phrases, run.Everything, renderer)
	if config.Hints != "" {
		m.status.explain(m.viewer.SetHints(config.Hints))
	}
	if config.Course != "" {
		m.lesson.courseName = config.CourseName
		m.lesson.openCourse(config.Course)
	}
	if len(config.Notes) > 0 {
		m.pages.OpenNotes(m.viewer.Say("page.notes"), config.Notes)
	}
	m.holdClock()
	return m
}

// newModel joins a run as one more viewer. It is the only place that knows which child serves which.
func newModel(shared *run.Run, phrases *wording.Phrases, granted run.Permissions, renderer *canvas.Renderer) *model {
	inks, shortcuts := ui.LoadInks(), keymap{}
	m := &model{renderer: renderer, inks: inks, shortcuts: shortcuts, ring: func() {}}
	viewer := shared.Join(phrases, granted, m.hear)
	status := &statusLine{viewer: viewer}
	pages := ui.NewPages(phrases, inks, func(text string) { status.tell(text) }, m.askToQuit)
	status.pages = pages
	commands := &commander{viewer: viewer, status: status}
	m.viewer, m.status, m.pages = viewer, status, pages

	m.clock = &clock{viewer: viewer, status: status}
	m.tableau = &tableauModel{viewer: viewer, status: status, pages: pages, commands: commands}
	outside := &staff{viewer: viewer, pages: pages, commands: commands}
	m.phone = &phone.Phone{Viewer: viewer, Pages: pages, Console: commands, MoveItems: m.tableau.moveItems, OpenPointsJobs: outside.openPointsJobs}
	m.tableau.menus = targetMenus{phone: m.phone, driveTrain: outside.openDriver, throwPoints: outside.openLever}
	replan := &replanner{viewer: viewer, pages: pages, commands: commands}
	m.panes = &panes{viewer: viewer, pages: pages, inks: inks, goTo: m.tableau.goToRef, replan: replan.openTrains}
	m.graph = &trackGraph{viewer: viewer, status: status, replan: replan.openStay}
	m.line = &lineDiagram{viewer: viewer, status: status, pages: pages, inks: inks, inForce: func() []sheet.Line { return m.panes.sheet().InForce() }}
	later := func(effect tea.Cmd) { m.effect = effect }
	course := &pupilsCourse{viewer: viewer, status: status, later: later}
	debrief := &debriefing{viewer: viewer, status: status, pages: pages, inks: inks, goTo: m.tableau.goToRef}
	m.lesson = &lessonModel{
		viewer: viewer, status: status, pages: pages, inks: inks,
		rewind: m.clock.rewind, openDebrief: debrief.open, course: course, later: later,
	}
	debrief.start = m.lesson.startLesson
	m.lectern = &lectern.Lectern{Viewer: viewer, Explain: status.explain, Find: targetFor, Finish: m.lesson.openOutcome}
	m.bars = &bars{viewer: viewer, shortcuts: shortcuts, toggleDispatcher: commands.toggleDispatcher, openDebrief: debrief.open, course: course}
	m.bars.explainUnsaved = func() { status.warnOfJournal(viewer.Frame().JournalFailure) }
	menu := &mainMenu{
		viewer: viewer, status: status, pages: pages, inks: inks, shortcuts: shortcuts,
		openLine: m.line.open, openDay: m.lesson.openDay, saveLesson: m.lesson.saveLesson, course: course, replan: replan.openTrains,
		openPosts: m.lesson.openPosts, openCourse: m.lesson.openCourse, openDebrief: debrief.open, openLog: m.panes.openLog,
		startExam: m.lesson.startExam, openTrainees: m.lesson.openTrainees, openDrills: m.lesson.openDrills,
		handOver: func() { status.explain(viewer.HandOver()) }, exec: commands.exec,
		takeOver: m.clock.takeOver, toggleDispatcher: commands.toggleDispatcher, toggleStaff: commands.toggleStaff,
	}
	m.prompt = prompt.New(&shell{viewer: viewer, status: status, pages: pages, commands: commands, help: menu.openHelp, quit: m.askToQuit})
	scene := &instructor{viewer: viewer, status: status, pages: pages, commands: commands, openPrompt: m.prompt.Open}
	m.menu, m.scene, m.lesson.openPrompt = menu, scene, m.prompt.Open
	m.bench = &bench{
		viewer: viewer, status: status, pages: pages, inks: inks,
		placeVehicle: m.tableau.pickVehiclePlace, openNewTrain: scene.openNewTrain,
		step: m.clock.step, rewind: m.clock.rewind, openPrompt: m.prompt.Open,
	}

	own := keymap{":": func() { m.prompt.Open("") }, "c": m.pickUp, "x": status.toggleMute, "q": m.askToQuit}
	for _, keys := range []keymap{own, m.tableau.keys(), m.clock.keys(), m.panes.keys(), m.graph.keys(), menu.keys(), scene.keys(), m.bench.keys()} {
		maps.Copy(shortcuts, keys)
	}
	m.hear(run.News{NewShift: true, JournalFailure: viewer.Frame().JournalFailure})
	m.holdClock()
	return m
}
