package phone

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

var (
	formSpeeds  = []layouts.Speed{10, 20, 30, 40, 60, 80, 100, 120}
	formReasons = []wording.Key{"order.why-people", "order.why-obstacle", "order.why-track", "order.why-works", "order.why-fault"}
)

// stretchForm is a VR or SB over kilometres of the dispatcher's own choice, while it is filled in.
type stretchForm struct {
	*orderForm
	form field.Form
	// kilometres are those that it can name.
	kilometres []layouts.Distance
}

func (m *orderForm) openStretch(order field.Order) {
	s := &stretchForm{orderForm: m}
	s.form, s.kilometres = m.Viewer.Draft(m.train, order)
	s.form.Inspect = false
	s.openFields(0)
}

func (m *stretchForm) openFields(at int) {
	form, reasons := &m.form, []string{""}
	for _, key := range formReasons {
		reasons = append(reasons, m.Viewer.Say(key))
	}
	allowed := slices.DeleteFunc(slices.Clone(formSpeeds), func(s layouts.Speed) bool { return form.Order == field.VR && s > interlocking.SlowSpeed })
	items := []ui.Item{
		choiceField(m, 0, "order.speed", &form.Speed, allowed, func(s layouts.Speed) string { return strconv.Itoa(int(s)) + " km/h" }),
		choiceField(m, 1, "order.from", &form.From, m.kilometres, sim.KmText),
		choiceField(m, 2, "order.to", &form.To, m.kilometres, sim.KmText),
		choiceField(m, 3, "order.why", &form.Why, reasons, func(why string) string { return ui.If(why == "", blank, why) }),
	}
	if form.Order == field.VR {
		items = append(items, m.change(box(form.Inspect)+m.Viewer.Say("order.inspect"), 1, len(items), func() { form.Inspect = !form.Inspect }))
	}
	items = append(items, m.opens("", "order.put-on", func() { m.add(m.form, 1) }))
	m.Pages.OpenMenu(m.Viewer.Say(stretchRows[form.Order]), items...).Select(at)
}

// change makes an item that alters the form, closes some menus and shows it again.
func (m *stretchForm) change(label string, menus, row int, alter func()) ui.Item {
	return ui.Item{Label: label, Do: func() {
		alter()
		for range menus {
			m.Pages.Close()
		}
		m.openFields(row)
	}}
}

// choiceField makes the row of a form that opens a list of values.
func choiceField[T comparable](m *stretchForm, row int, label wording.Key, value *T, values []T, name func(T) string) ui.Item {
	return ui.Item{Label: m.Viewer.Say(label), Note: name(*value), Do: func() {
		items := make([]ui.Item, len(values))
		for i, v := range values {
			items[i] = m.change(name(v), 2, row, func() { *value = v })
		}
		m.Pages.OpenMenu(m.Viewer.Say(label), items...).Select(max(slices.Index(values, *value), 0))
	}}
}
