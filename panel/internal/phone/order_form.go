package phone

import (
	"slices"
	"strconv"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

const blank = "–"

// rowKeys tick the rows of a form. They are letters, since a digit would be taken for the number of a signal.
const rowKeys = "abdefghijklmn"

// orderForm is a lastgeving while it is filled in: a row for each order that the train could get, and none ticked at first.
type orderForm struct {
	*Phone
	train  field.TrainID
	rows   []field.Form
	ticked []int
}

func (m *Phone) openOrderForm(id field.TrainID) {
	m.about = id.Ref()
	(&orderForm{Phone: m, train: id, rows: offeredRows(m.Viewer.FormsAhead(id))}).open()
}

// offeredRows leaves room for a few more.
func offeredRows(ahead []field.Form) []field.Form {
	const most = 9
	return slices.Clip(ahead[:min(len(ahead), most)])
}

// open has the cursor on the item that dictates, so that Enter does that.
func (m *orderForm) open() {
	var items []ui.Item
	for i, form := range m.rows[:min(len(m.rows), len(rowKeys))] {
		label := box(slices.Contains(m.ticked, i)) + rowLabel(m.Viewer.Phrases(), form)
		items = append(items, ui.Item{Key: rowKeys[i : i+1], Label: label, Do: func() {
			m.ticked = toggled(m.ticked, i)
			m.reopen(1)
		}})
	}
	items = append(items,
		m.opens("o", "order.other-crossing", m.openCrossings), m.opens("p", "order.other-signal", m.openSignals),
		m.opens("v", "order.other-VR", func() { m.openStretch(field.VR) }), m.opens("s", "order.other-SB", func() { m.openStretch(field.SB) }),
		m.opens("↵", "order.give", m.dictate))
	title := m.Viewer.Say("order.title", string(m.train))
	if where := m.whereIs(m.train); where != "" {
		title += ", " + where
	}
	m.Pages.OpenMenu(title, items...).Select(len(items) - 1)
}

func (m *orderForm) reopen(menus int) {
	for range menus {
		m.Pages.Close()
	}
	m.open()
}

var (
	signalRows  = map[field.Order]wording.Key{field.STS: "order.row-STS", field.Pass: "order.row-PASS", field.VR: "order.row-VR"}
	stretchRows = map[field.Order]wording.Key{field.VR: "order.other-VR", field.SB: "order.other-SB"}
)

func rowLabel(p *wording.Phrases, form field.Form) string {
	switch {
	case form.Signal != nil:
		return p.Say(signalRows[form.Order], form.Signal.Name)
	case form.Crossings != nil:
		return p.Say("order.row-OVW", form.Crossings[0].Name)
	}
	stretch := p.Say("order.row-stretch", string(form.Order), strconv.Itoa(int(form.Speed)), sim.KmText(form.From), sim.KmText(form.To))
	if form.Inspect {
		return stretch + p.Say("order.row-inspect")
	}
	return stretch + ui.If(form.Why == "", "", ", "+form.Why)
}

// add ticks a further row, from a menu so many above the form.
func (m *orderForm) add(form field.Form, menus int) {
	m.rows, m.ticked = append(m.rows, form), append(m.ticked, len(m.rows))
	m.reopen(menus + 1)
}

func (m *orderForm) openCrossings() {
	var items []ui.Item
	for _, c := range m.publicCrossings() {
		items = append(items, ui.Item{Label: c.Name, Do: func() { m.add(field.Form{Order: field.OVW, Crossings: []*layouts.Crossing{c}}, 1) }})
	}
	m.Pages.OpenList(m.Viewer.Say("order.other-crossing"), items...)
}

func (m *orderForm) openSignals() {
	var items []ui.Item
	for _, s := range m.Viewer.Frame().Layout.Signals.All {
		if form := (field.Form{Order: ui.If(s.Kind == layouts.Automatic, field.Pass, field.STS), Signal: s}); s.Main() {
			items = append(items, ui.Item{Label: s.Name, Do: func() { m.add(form, 1) }})
		}
	}
	m.Pages.OpenList(m.Viewer.Say("order.other-signal"), items...)
}

// dictate reads all crossings as one order, and an order to start last.
func (m *orderForm) dictate() {
	crossings := field.Form{Order: field.OVW}
	var others, starts []field.Form
	for _, row := range slices.Sorted(slices.Values(m.ticked)) {
		switch form := m.rows[row]; {
		case form.Starts():
			starts = append(starts, form)
		case form.Order == field.OVW:
			crossings.Crossings = append(crossings.Crossings, form.Crossings...)
		default:
			others = append(others, form)
		}
	}
	all := slices.Concat(ui.If(crossings.Crossings == nil, nil, []field.Form{crossings}), others, starts)
	if len(all) == 0 {
		m.Console.Complain(m.Viewer.Say("order.none-ticked"))
		m.reopen(1)
		return
	}
	m.speak(script.FormsText(m.train, all))
}
