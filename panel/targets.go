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
	"tco/panel/internal/tableau"
)

func (m *model) moveCursor(direction image.Point) {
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
	if m.message = (message{}); b.inspecting {
		m.inspect(target)
	} else if name := cmp.Or(buttonName(target), target.LampName()); name != "" {
		m.tell(m.say("status.cursor", strings.ReplaceAll(name, `"`, "")))
	}
}

// inspect has every frame carry what is known of a target, while the inspector is open.
func (m *model) inspect(t tableau.Target) {
	m.board.cursor = t
	command := ""
	if subject := t.Subject(); subject != "" && m.board.inspecting {
		command = "inspect " + subject
	}
	m.do(func(l *live) { l.watch = command })
}

// activate is a click on a target, or Enter.
func (m *model) activate(t tableau.Target, outside bool) {
	switch {
	case m.picking == lampToTest:
		m.testLamp(t)
	case m.picking == placeForVehicle:
		m.toggleVehicle(t)
	case m.board.inspecting:
		m.inspect(t)
	case t.Control != nil:
		m.workControl(t.Control)
	case t.Train != "" && outside:
		m.openDriver(t.Train)
	case t.Train != "":
		m.openTrainCall(t.Train)
	case t.Points != nil && outside:
		m.openLever(t.Points)
	case outside || !t.Workable() && t.Signal == nil && t.Track == nil:
		if subject := t.Subject(); subject != "" {
			m.exec("why " + subject)
		}
	case t.Points != nil:
		m.openKey(t.Points)
	case t.Signal != nil && t.Workable() && m.frame.Style.HasKnobs():
		m.workKnob(t, m.entry.committing)
	case t.Socket:
		m.picking = lampToTest
	default:
		m.board.press(t)
		m.exec("press " + buttonName(t))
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
func (m *model) moves(c *layouts.Control) (moves []layouts.ControlPosition) {
	from := m.frame.Positions[c.ID]
	for to := range layouts.Position(max(len(c.Positions), 2)) {
		if to != from && (c.Kind != layouts.Krukje || from == layouts.Off || to == layouts.Off) {
			moves = append(moves, layouts.ControlPosition{Control: c, Position: to})
		}
	}
	return moves
}

// moveItems offers a control's moves in a menu. The prefix says who makes them.
func (m *model) moveItems(c *layouts.Control, prefix string) (items []item) {
	for _, move := range m.moves(c) {
		label := m.say(pick[wording.Key](move.Position == layouts.On, "menu.press", "menu.release"), c.Name)
		if c.Positions != nil {
			label = m.say("menu.turn", c.Name, c.Positions[move.Position])
		}
		items = append(items, item{label: pick(c.Spoken, c.Name, label), do: func() { m.makeMove(move, prefix) }})
	}
	return items
}

func (m *model) workControl(c *layouts.Control) {
	if moves := m.moves(c); len(moves) == 1 {
		m.makeMove(moves[0], "")
		return
	}
	m.openMenu(c.Name, m.moveItems(c, "")...)
}

func (m *model) makeMove(move layouts.ControlPosition, prefix string) {
	c := move.Control
	m.board.press(tableau.Target{Control: c})
	if m.exec(prefix+script.MoveText(move)) && c.Hold > 0 && move.Position == layouts.On && prefix == "" {
		m.tell(m.say("status.holding", c.Name, strconv.Itoa(c.Hold.Seconds())))
	}
}

// workKnob is a click on a beginknop. Without a gesture chosen, an idle one is pushed, and a busy one offers what it can do.
func (m *model) workKnob(t tableau.Target, typed bool) {
	s, selection := t.Signal, m.frame.Selection
	name, busy := source.Quote(s.Name), m.frame.Lights[s.Lamp.ID].Colour != "" || m.frame.Dots[s.ID] != ""
	pushes := slices.ContainsFunc(s.Routes, func(r *layouts.Route) bool { return r.Allows(layouts.NORM) })
	switch m.board.press(t); {
	case typed && selection.From != nil && selection.From != s && s.Approach().Track != nil:
		m.exec("press track " + source.Quote(s.Approach().Track.Name)) // the number stands for its track's end button
	case selection.Choice != "" && selection.From == nil, !busy && pushes:
		m.exec("press " + name)
	default:
		m.openMenu(m.say("menu.knob", s.Name),
			m.command("n", m.say("menu.knob-push"), "press "+name), m.command("b", m.say("menu.knob-down"), "turn "+name+" down"),
			m.command("a", m.say("menu.knob-up"), "turn "+name+" up"), m.command("h", m.say("menu.knob-back"), "cancel "+name),
		).at = pick(busy, 3, 1)
	}
}

func (m *model) shortcutControls(key string) []*layouts.Control {
	return slices.DeleteFunc(slices.Clone(m.frame.Layout.Controls), func(c *layouts.Control) bool { return c.Shortcut != key || !c.On(m.frame.Style) })
}

// openShortcut offers the controls that the layout puts under a key. A single one is worked at once.
func (m *model) openShortcut(key string) {
	var items []item
	controls := m.shortcutControls(key)
	for _, c := range controls {
		items = append(items, m.moveItems(c, "")...)
		m.board.reveal(tableau.Target{Control: c})
	}
	if len(controls) == 1 {
		m.workControl(controls[0])
	} else {
		m.openMenu(m.say("menu.local-working"), items...)
	}
}

func (m *model) openKey(p *layouts.Points) {
	key := "key " + source.Quote(p.Name)
	middle := pick(m.frame.Style == layouts.AR, m.say("menu.key-idle"), m.say("menu.key-free"))
	u := m.openMenu(m.say("menu.key", p.Name),
		m.command("-", m.say("menu.key-minus")+leading(p, layouts.Minus), key+" -"), m.command("0", middle, key+" free"),
		m.command("+", m.say("menu.key-plus")+leading(p, layouts.Plus), key+" +"))
	u.at = slices.Index([]layouts.Lie{layouts.Minus, layouts.NoLie, layouts.Plus}, m.frame.Keys[p.ID])
}

func leading(p *layouts.Points, lie layouts.Lie) string {
	return pick(p.Turnouts[0].LeftLeading == lie, " (LL)", " (RL)")
}

func (m *model) testLamp(t tableau.Target) {
	name := t.LampName()
	if name == "" {
		m.complain(m.say("status.no-lamp"))
		return
	}
	m.picking = nothing
	if m.exec("test lamp " + name) {
		m.openMenu(m.message.text, m.command("", m.say("menu.replace-lamp"), "replace lamp "+name), item{label: m.say("menu.put-back"), do: func() {}})
	}
}

// openReminders puts a reminder on the control under the cursor, or offers all controls.
func (m *model) openReminders() {
	toggle := func(t tableau.Target) item {
		capped := slices.Contains(m.frame.Reminders, t.Ref())
		return m.command("", pick(capped, "[!] ", "[ ] ")+m.phrases.Ref(t.Ref()), "remind "+t.Subject()+pick(capped, " off", ""))
	}
	cappable := func(t tableau.Target) bool {
		return t.Workable() && t.Ref().Kind != "" && !strings.HasPrefix(t.Subject(), "control")
	}
	if cappable(m.board.cursor) && !m.board.outside {
		toggle(m.board.cursor).do()
		return
	}
	var items []item
	for _, t := range m.board.panel.Fixtures() {
		if cappable(t) {
			items = append(items, toggle(t))
		}
	}
	slices.SortStableFunc(items, func(a, b item) int {
		return cmp.Or(strings.Compare(b.label[:2], a.label[:2]), strings.Compare(a.label, b.label))
	})
	m.openMenu(m.say("menu.reminders"), items...)
}
