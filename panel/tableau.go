package panel

import (
	"image"
	"time"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/coach"
	"tco/panel/internal/phone"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// picking says what the next target chosen is for, if not for working it.
type picking wording.Key

// The values are the keys of their hints.
const (
	nothing         picking = ""
	lampToTest      picking = "hint.testing"
	placeForVehicle picking = "hint.vehicle"
)

// tableauModel is the panel itself: the board, the cursor on it, and the name that is being typed.
type tableauModel struct {
	viewer   *run.Viewer
	status   *statusLine
	pages    *ui.Pages
	commands *commander
	menus    targetMenus

	board    board
	overview mapView
	entry    entry
	picking  picking
}

// targetMenus opens the menus of targets that are not the panel's to work.
type targetMenus struct {
	phone       *phone.Phone
	driveTrain  func(field.TrainID)
	throwPoints func(*layouts.Points)
}

// reset starts afresh on the viewer's shift.
func (m *tableauModel) reset() {
	m.board, m.entry, m.picking = newBoard(m.viewer.Frame().Snapshot), entry{}, nothing
	m.viewer.Watch("")
	if f := m.viewer.Frame(); f.Lesson != nil {
		m.board.followTrain(f.Snapshot)
	}
}

// followLayout keeps up with a layout that has been loaded anew.
func (m *tableauModel) followLayout() {
	if f := m.viewer.Frame(); f.Layout != m.board.layout {
		m.board.rebind(f.Snapshot)
	}
}

func (m *tableauModel) keys() keymap {
	choice := func(c interlocking.Choice) func() { return func() { m.choose(c) } }
	command := func(line string) func() { return func() { m.commands.exec(line) } }
	move := func(x, y int) func() { return func() { m.moveCursor(image.Pt(x, y)) } }
	scroll := func(x, y int) func() { return func() { m.board.scrollBy(image.Pt(x, y)) } }
	turnPage := func(x int) func() { return func() { m.board.scrollBy(image.Pt(x*m.board.width/2, 0)) } }
	return keymap{
		"n": choice(interlocking.Choice(layouts.NORM)), "b": choice(interlocking.Choice(layouts.BS)),
		"a": choice(interlocking.Choice(layouts.AUT)), "h": choice(interlocking.Herr),
		"s": command("press STOP"), "d": command("press DOOR"),
		"t": func() { m.entry = entry{kind: trackEntry} }, "w": func() { m.entry = entry{kind: pointsEntry} },
		"j": func() { m.typeInFrame(leverEntry) }, "u": func() { m.typeInFrame(krukjeEntry) }, "tab": m.toggleFullOutside,
		"p": func() { m.openShortcut("p") }, "z": m.silence, "k": m.openReminders,
		"left": move(-1, 0), "right": move(1, 0), "up": move(0, -1), "down": move(0, 1),
		"enter": func() { m.activate(m.board.cursor, m.board.outside) }, "esc": m.escape,
		"pgup": turnPage(-1), "pgdown": turnPage(1), "home": scroll(-maxScroll, 0), "end": scroll(maxScroll, 0),
		"shift+up": scroll(0, -2), "shift+down": scroll(0, 2), "shift+left": scroll(-8, 0), "shift+right": scroll(8, 0),
		"e": m.toggleMap, "/": m.openFinder,
		"o": m.status.aid(m.toggleOverlay), "v": m.toggleOutside, "i": m.status.aid(m.toggleInspector),
	}
}

func (m *tableauModel) wheel(step int, sideways bool) {
	m.board.scrollBy(ui.If(sideways || !m.board.scrollsDown(), image.Pt(8*step, 0), image.Pt(0, step)))
}

// inspectAt opens the inspector on what is at a place on the screen.
func (m *tableauModel) inspectAt(at image.Point) {
	if target, _, ok := m.board.targetAt(at, true); ok {
		m.status.aid(func() {
			m.board.inspecting = true
			m.inspect(target)
		})()
	}
}

// inspect has every frame carry what is known of a target, while the inspector is open.
func (m *tableauModel) inspect(t tableau.Target) {
	m.board.cursor = t
	m.viewer.Watch(ui.If(m.board.inspecting, t.Subject(), ""))
}

func (m *tableauModel) toggleInspector() {
	m.board.inspecting = !m.board.inspecting
	m.status.clear()
	m.inspect(m.board.cursor)
}

// showPressed shows the button of a statement going down.
func (m *tableauModel) showPressed(about script.About) {
	m.board.press(coach.TargetOf(about, m.viewer.Frame().Selection))
}

// pressedFor returns how much longer a button stays down.
func (m *tableauModel) pressedFor(now time.Time) time.Duration {
	return m.board.pressedAt.Add(pressTime).Sub(now)
}

func (m *tableauModel) pickVehiclePlace() { m.picking = placeForVehicle }

func (m *tableauModel) dropEntry() { m.entry = entry{} }

// activity is what the user is doing on the tableau, for the parts of the screen that go along with it.
type activity struct {
	overlay, outside, inspecting, mapped bool
	picking                              picking
	// typing is the kind of name being typed, typed its text so far, and matches what it can become.
	typing         entryKind
	typed, matches string
	suggested      tableau.Target
}

func (m *tableauModel) activity() activity {
	b := &m.board
	return activity{
		overlay: b.overlay, outside: b.outside, inspecting: b.inspecting, mapped: b.mapped, picking: m.picking,
		typing: m.entry.kind, typed: m.entry.text, matches: namesOf(m.entryMatches(m.entry.text)), suggested: b.suggested,
	}
}

func (m *tableauModel) choose(choice interlocking.Choice) { m.commands.exec("press " + string(choice)) }

// escape drops whatever is most recent: a typed number, a selection, a mode, the cursor.
func (m *tableauModel) escape() {
	switch {
	case m.entry.kind != noEntry:
		m.entry = entry{}
	case m.picking != nothing:
		m.picking = nothing
	case m.viewer.Frame().Selection.Choice != "" && m.viewer.Frame().May(run.Work):
		m.commands.exec("drop")
	case m.board.inspecting:
		m.toggleInspector()
	default:
		m.board.cursor = noTarget
		m.status.clear()
	}
}

func (m *tableauModel) silence() {
	sounding := m.viewer.Frame().Sounding
	if len(sounding) == 0 && m.viewer.Frame().Buzzing {
		m.status.tell(m.viewer.Say("status.other-buzzer"))
	}
	for _, a := range sounding {
		m.commands.exec("press " + source.Quote(a.Name))
	}
}

func (m *tableauModel) toggleOverlay() {
	m.board.overlay = !m.board.overlay
}

func (m *tableauModel) toggleOutside() {
	err := m.viewer.Check(needsOf(m.viewer.Frame(), "v"))
	if m.status.explain(err); err == nil {
		m.board.showOutside(!m.board.outside)
	}
}

func (m *tableauModel) toggleFullOutside() {
	b := &m.board
	if b.outsideAlone = b.outside && !b.outsideAlone; !b.outsideAlone {
		return
	}
	if yard := b.outdoors().LeverYard(); yard.Min.X < b.scroll.X+b.width && b.scroll.X < yard.Max.X {
		b.scroll.Y, b.moved = yard.Min.Y, true
	}
}
