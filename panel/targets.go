package panel

import (
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/tableau"
)

func (m *model) moveCursor(direction image.Point) {
	b := &m.board
	target := b.neighbour(direction, func(t tableau.Target) bool {
		switch {
		case m.testing:
			return t.LampName() != ""
		case b.inspecting:
			return t.Subject() != ""
		case b.outside:
			return t.Control != nil || t.Points != nil || t.Train != ""
		}
		return t.Workable()
	})
	b.cursor = target
	b.reveal(target)
	if b.inspecting {
		m.inspect(target)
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
	case m.testing:
		m.testLamp(t)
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
	case t.Socket:
		m.testing = true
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

// controlCommand returns the command that moves a control on: a press, or the switch's next position.
func controlCommand(c *layouts.Control, from layouts.Position) string {
	name := source.Quote(c.Name)
	switch {
	case len(c.Positions) == 2:
		return "switch " + name + pick(from == layouts.Off, " on", " off")
	case c.Positions != nil:
		return "switch " + name + " " + source.Quote(c.Positions[(int(from)+1)%len(c.Positions)])
	case from == layouts.On:
		return "release " + name
	case c.Hold > 0:
		return "hold " + name
	}
	return "press " + name
}

// controlLabel says in a menu what controlCommand would do.
func (m *model) controlLabel(c *layouts.Control) string {
	if position := m.frame.Positions[c.ID]; c.Positions != nil {
		return m.say("menu.turn", c.Name, c.Positions[(int(position)+1)%len(c.Positions)])
	}
	return m.say("menu.press", c.Name)
}

func (m *model) workControl(c *layouts.Control) {
	position := m.frame.Positions[c.ID]
	m.board.press(tableau.Target{Control: c})
	if m.exec(controlCommand(c, position)) && c.Hold > 0 && position == layouts.Off {
		m.tell(m.say("status.holding", c.Name, strconv.Itoa(c.Hold.Seconds())))
	}
}

// openShortcut offers the controls that the layout puts under a key.
func (m *model) openShortcut(key string) {
	var items []item
	for _, c := range m.frame.Layout.Controls {
		if c.Shortcut == key && c.On(m.frame.Style) {
			items = append(items, item{label: m.controlLabel(c), do: func() { m.workControl(c) }})
			m.board.reveal(tableau.Target{Control: c})
		}
	}
	m.openMenu(m.say("menu.local-working"), items...)
}

func (m *model) openKey(p *layouts.Points) {
	key := "key " + source.Quote(p.Name)
	u := m.openMenu(m.say("menu.key", p.Name),
		m.command("-", m.say("menu.key-minus"), key+" -"), m.command("0", m.say("menu.key-free"), key+" free"), m.command("+", m.say("menu.key-plus"), key+" +"))
	u.at = slices.Index([]layouts.Lie{layouts.Minus, layouts.NoLie, layouts.Plus}, m.frame.Keys[p.ID])
}

func (m *model) testLamp(t tableau.Target) {
	name := t.LampName()
	if name == "" {
		m.complain(m.say("status.no-lamp"))
		return
	}
	m.testing = false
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
	cappable := func(t tableau.Target) bool { return t.Workable() && t.Ref().Kind != "" }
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
	slices.SortStableFunc(items, func(a, b item) int { return strings.Compare(b.label[:2], a.label[:2]) })
	m.openMenu(m.say("menu.reminders"), items...)
}
