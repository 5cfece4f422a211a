package panel

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/coach"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

func (m *tableauModel) moveCursor(direction image.Point) {
	b := &m.board
	target := b.neighbour(direction, func(t tableau.Target) bool {
		switch {
		case m.picking == lampToTest:
			return t.LampName() != ""
		case m.picking == placeForVehicle:
			return t.Section != nil || t.Track != nil
		case b.inspecting:
			return t.Subject() != ""
		case b.outside:
			return t.Control != nil || t.Points != nil || t.Train != ""
		}
		return t.Workable()
	})
	b.cursor = target
	b.reveal(target)
	m.status.clear()
	if b.inspecting {
		m.inspect(target)
	} else if name := cmp.Or(buttonName(target), target.LampName()); name != "" {
		m.status.tell(m.viewer.Say("status.cursor", strings.ReplaceAll(name, `"`, "")))
	}
}

// activate is a click on a target, or Enter.
func (m *tableauModel) activate(t tableau.Target, outside bool) {
	switch m.board.subject = t; {
	case m.picking == lampToTest:
		m.testLamp(t)
	case m.picking == placeForVehicle:
		m.toggleVehicle(t)
	case m.board.inspecting:
		m.inspect(t)
	case t.Control != nil:
		m.workControl(t.Control)
	case t.Train != "" && outside:
		m.menus.driveTrain(t.Train)
	case t.Train != "":
		m.menus.phone.CallTrain(t.Train)
	case t.Crossing != nil && !outside && m.viewer.Frame().May(run.Work):
		m.menus.phone.CallAboutCrossing(t.Crossing)
	case t.Points != nil && outside:
		m.menus.throwPoints(t.Points)
	case t.Points != nil && !t.Workable() && m.viewer.Frame().May(run.Work):
		m.menus.phone.CallAboutPoints(t.Points)
	case outside || !t.Workable() && t.Signal == nil && t.Track == nil:
		if subject := t.Subject(); subject != "" {
			m.commands.exec("why " + subject)
		}
	case t.Points != nil:
		m.openKey(t.Points)
	case t.Signal != nil && t.Workable() && m.viewer.Frame().Style.HasKnobs():
		m.workKnob(t, m.entry.committing)
	case t.Socket:
		m.picking = lampToTest
	default:
		m.board.press(t)
		m.commands.exec("press " + buttonName(t))
	}
}

func buttonName(t tableau.Target) string {
	switch {
	case t.Pair != nil:
		return string(t.Call) + " " + source.Quote(t.Pair.Name)
	case t.Announcement != nil:
		return source.Quote(t.Announcement.Name)
	case t.Signal != nil:
		return source.Quote(t.Signal.Name)
	}
	return t.Subject()
}

// moves lists where a control can go from where it is. A krukje goes back to normal before it goes anywhere else.
func (m *tableauModel) moves(c *layouts.Control) (moves []layouts.ControlPosition) {
	from := m.viewer.Frame().Positions[c.ID]
	for to := range layouts.Position(max(len(c.Positions), 2)) {
		if to != from && (c.Kind != layouts.Krukje || from == layouts.Off || to == layouts.Off) {
			moves = append(moves, layouts.ControlPosition{Control: c, Position: to})
		}
	}
	return moves
}

// moveItems offers a control's moves in a menu. The prefix says who makes them.
func (m *tableauModel) moveItems(c *layouts.Control, prefix string) (items []ui.Item) {
	for _, move := range m.moves(c) {
		label := m.viewer.Say(ui.If[wording.Key](move.Position == layouts.On, "menu.press", "menu.release"), c.Name)
		if c.Positions != nil {
			label = m.viewer.Say("menu.turn", c.Name, c.Positions[move.Position])
		}
		items = append(items, ui.Item{Label: ui.If(c.Spoken, c.Name, label), Do: func() { m.makeMove(move, prefix) }})
	}
	return items
}

func (m *tableauModel) workControl(c *layouts.Control) {
	if moves := m.moves(c); len(moves) == 1 {
		m.makeMove(moves[0], "")
		return
	}
	m.pages.OpenMenu(c.Name, m.moveItems(c, "")...)
}

func (m *tableauModel) makeMove(move layouts.ControlPosition, prefix string) {
	c := move.Control
	m.board.press(tableau.Target{Control: c})
	err := m.commands.try(prefix + script.MoveText(move))
	if err == nil && c.Hold > 0 && move.Position == layouts.On && prefix == "" {
		m.status.tell(m.viewer.Say("status.holding", c.Name, strconv.Itoa(c.Hold.Seconds())))
	}
}

// workKnob is a click on a beginknop. Without a gesture chosen, an idle one is pushed, and a busy one offers what it can do.
func (m *tableauModel) workKnob(t tableau.Target, typed bool) {
	s, selection := t.Signal, m.viewer.Frame().Selection
	name, busy := source.Quote(s.Name), m.viewer.Frame().Lights[s.Lamp.ID].Colour != "" || m.viewer.Frame().Dots[s.ID] != ""
	pushes := slices.ContainsFunc(s.Routes, func(r *layouts.Route) bool { return r.Allows(layouts.NORM) })
	m.board.press(t)
	switch {
	case typed && selection.From != nil && selection.From != s && s.Approach().Track != nil:
		m.commands.exec("press track " + source.Quote(s.Approach().Track.Name)) // the number stands for its track's end button
	case selection.Choice != "" && selection.From == nil, !busy && pushes:
		m.commands.exec("press " + name)
	default:
		m.pages.OpenMenu(m.viewer.Say("menu.knob", s.Name),
			m.commands.item("n", m.viewer.Say("menu.knob-push"), "press "+name),
			m.commands.item("b", m.viewer.Say("menu.knob-down"), "turn "+name+" down"),
			m.commands.item("a", m.viewer.Say("menu.knob-up"), "turn "+name+" up"),
			m.commands.item("h", m.viewer.Say("menu.knob-back"), "cancel "+name),
		).Select(ui.If(busy, 3, 1))
	}
}

// openShortcut offers the controls that the layout puts under a key. A single one is worked at once.
func (m *tableauModel) openShortcut(key string) {
	var items []ui.Item
	controls := coach.ShortcutControls(m.viewer.Frame(), key)
	for _, c := range controls {
		items = append(items, m.moveItems(c, "")...)
		m.board.reveal(tableau.Target{Control: c})
	}
	if len(controls) == 1 {
		m.workControl(controls[0])
	} else {
		m.pages.OpenMenu(m.viewer.Say("menu.local-working"), items...)
	}
}

func (m *tableauModel) openKey(p *layouts.Points) {
	key := "key " + source.Quote(p.Name)
	middle := ui.If(m.viewer.Frame().Style == layouts.AR, m.viewer.Say("menu.key-idle"), m.viewer.Say("menu.key-free"))
	u := m.pages.OpenMenu(m.viewer.Say("menu.key", p.Name),
		m.commands.item("-", m.viewer.Say("menu.key-minus")+leading(p, layouts.Minus), key+" -"), m.commands.item("0", middle, key+" free"),
		m.commands.item("+", m.viewer.Say("menu.key-plus")+leading(p, layouts.Plus), key+" +"),
		ui.Item{Key: "c", Label: m.viewer.Say("menu.about-these-points"), Do: func() { m.menus.phone.CallAboutPoints(p) }})
	u.Select(slices.Index([]layouts.Lie{layouts.Minus, layouts.NoLie, layouts.Plus}, m.viewer.Frame().Keys[p.ID]))
}

func leading(p *layouts.Points, lie layouts.Lie) string {
	return ui.If(p.Turnouts[0].LeftLeading == lie, " (LL)", " (RL)")
}

func (m *tableauModel) testLamp(t tableau.Target) {
	name := t.LampName()
	if name == "" {
		m.status.complain(m.viewer.Say("status.no-lamp"))
		return
	}
	m.picking = nothing
	err := m.commands.try("test lamp " + name)
	if err == nil {
		m.pages.OpenMenu(m.status.text(),
			m.commands.item("", m.viewer.Say("menu.replace-lamp"), "replace lamp "+name),
			ui.Item{Label: m.viewer.Say("menu.put-back"), Do: func() {}})
	}
}

// toggleVehicle takes a vehicle off a section if one was put there, and else puts one on.
func (m *tableauModel) toggleVehicle(t tableau.Target) {
	place := strings.TrimPrefix(t.Subject(), "section ")
	switch {
	case t.Lamp != nil && t.Lamp.Track != nil:
		place = "track " + source.Quote(t.Lamp.Track.Name)
	case t.Signal != nil:
		place = "before" + strings.TrimPrefix(place, "signal")
	case t.Section == nil && t.Track == nil && t.Points == nil:
		m.status.complain(m.viewer.Say("status.no-section"))
		return
	}
	there := m.viewer.VehicleAt(place)
	m.commands.exec(ui.If(there, "vacate ", "occupy ") + place)
}

// openReminders puts a reminder on the control under the cursor, or offers all controls.
func (m *tableauModel) openReminders() {
	toggle := func(t tableau.Target) ui.Item {
		capped := slices.Contains(m.viewer.Frame().Reminders, t.Ref())
		return m.commands.item("", ui.If(capped, "[!] ", "[ ] ")+m.viewer.Phrases().Ref(t.Ref()), "remind "+t.Subject()+ui.If(capped, " off", ""))
	}
	cappable := func(t tableau.Target) bool {
		return t.Workable() && t.Ref().Kind != "" && !strings.HasPrefix(t.Subject(), "control")
	}
	if cappable(m.board.cursor) && !m.board.outside {
		toggle(m.board.cursor).Do()
		return
	}
	var items []ui.Item
	for _, t := range slices.Concat(m.board.unfolded().Fixtures(), m.board.deskFor(0).Fixtures()) {
		if cappable(t) && !slices.ContainsFunc(items, func(it ui.Item) bool { return it.Label == toggle(t).Label }) {
			items = append(items, toggle(t))
		}
	}
	slices.SortStableFunc(items, func(a, b ui.Item) int {
		return cmp.Or(strings.Compare(b.Label[:2], a.Label[:2]), strings.Compare(a.Label, b.Label))
	})
	m.pages.OpenMenu(m.viewer.Say("menu.reminders"), items...)
}
