package panel

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

const blank = "–"

var (
	formTitles = map[field.Order]wording.Key{
		field.STS: "order.form-STS", field.OVW: "order.form-OVW", field.VR: "order.form-VR", field.Pass: "order.form-PASS", field.SB: "order.form-SB",
	}
	formSpeeds  = []layouts.Speed{10, 20, 30, 40, 60, 80, 100, 120}
	formReasons = []wording.Key{"order.why-people", "order.why-obstacle", "order.why-track", "order.why-works", "order.why-fault"}
)

// orderForm is a lastgeving while it is filled in.
type orderForm struct {
	*telephone
	train field.TrainID
	form  field.Form
	// earlier are the orders that go in the same call.
	earlier []field.Form
	// kilometres are those that it can name.
	kilometres []layouts.Distance
}

// openForms asks which form to fill in.
func (m *telephone) openForms(id field.TrainID, earlier ...field.Form) {
	var items []ui.Item
	for _, order := range field.Forms {
		items = append(items, ui.Item{Label: m.viewer.Say(formTitles[order]), Do: func() {
			f := &orderForm{telephone: m, train: id, earlier: earlier}
			f.form, f.kilometres = m.viewer.Draft(id, order)
			f.open(0)
		}})
	}
	m.pages.OpenMenu(m.viewer.Say("order.title", string(id)), items...).Under(m.alreadyOn(earlier)...)
}

func (m *telephone) alreadyOn(forms []field.Form) []string {
	if forms == nil {
		return nil
	}
	var orders []string
	for _, form := range forms {
		orders = append(orders, string(form.Order))
	}
	return []string{m.viewer.Say("order.already", strings.Join(orders, ", "))}
}

// open shows the fields, with the cursor on one of them.
func (m *orderForm) open(at int) {
	var items []ui.Item
	switch m.form.Order {
	case field.STS, field.Pass:
		items = m.signalField()
	case field.OVW:
		items = m.crossingFields()
	default:
		items = m.stretchFields()
	}
	if m.form.Signal != nil || len(m.form.Crossings) > 0 || m.form.Speed > 0 {
		all := append(slices.Clip(m.earlier), m.form)
		items = append(items, m.question("order.give", script.FormsText(m.train, all)),
			ui.Item{Label: m.viewer.Say("order.another"), Do: func() { m.openForms(m.train, all...) }})
	}
	m.pages.OpenMenu(m.viewer.Say("order.title", string(m.train)), items...).
		Under(append(m.alreadyOn(m.earlier), m.viewer.Say(formTitles[m.form.Order]))...).Select(min(at, len(items)-1))
}

// change makes an item that alters the form, closes some menus and shows it again.
func (m *orderForm) change(label string, menus, row int, alter func()) ui.Item {
	return ui.Item{Label: label, Do: func() {
		alter()
		for range menus {
			m.pages.Close()
		}
		m.open(row)
	}}
}

// choiceField makes the row of a form that opens a list of values.
func choiceField[T comparable](m *orderForm, row int, label wording.Key, value *T, values []T, name func(T) string) ui.Item {
	return ui.Item{Label: m.viewer.Say(label), Note: name(*value), Do: func() {
		items := make([]ui.Item, len(values))
		for i, v := range values {
			items[i] = m.change(name(v), 2, row, func() { *value = v })
		}
		m.pages.OpenMenu(m.viewer.Say(label), items...).Select(max(slices.Index(values, *value), 0))
	}}
}

func (m *orderForm) signalField() []ui.Item {
	signals := slices.DeleteFunc(slices.Clone(m.viewer.Frame().Layout.Signals.All), func(s *layouts.Signal) bool {
		return !s.Main() || m.form.Order == field.Pass && s.Kind != layouts.Automatic
	})
	return []ui.Item{choiceField(m, 0, "order.signal", &m.form.Signal, signals, func(s *layouts.Signal) string {
		if s == nil {
			return blank
		}
		return s.Name
	})}
}

// crossingFields has a row for each crossing on the form, which takes it off, and one to add another.
func (m *orderForm) crossingFields() (items []ui.Item) {
	named := m.form.Crossings
	for i, c := range named {
		items = append(items, m.change("[x] "+c.Name, 1, i, func() { m.form.Crossings = slices.Delete(slices.Clone(named), i, i+1) }))
	}
	title := m.viewer.Say("order.add-crossing")
	return append(items, ui.Item{Label: title, Do: func() {
		var others []ui.Item
		for _, c := range m.viewer.Frame().Layout.Crossings.All {
			if c.Kind.Public() && !slices.Contains(named, c) {
				others = append(others, m.change(c.Name, 2, len(named)+1, func() { m.form.Crossings = append(slices.Clip(named), c) }))
			}
		}
		m.pages.OpenMenu(title, others...)
	}})
}

func (m *orderForm) stretchFields() []ui.Item {
	form, reasons := &m.form, []string{""}
	for _, key := range formReasons {
		reasons = append(reasons, m.viewer.Say(key))
	}
	allowed := slices.DeleteFunc(slices.Clone(formSpeeds), func(s layouts.Speed) bool { return form.Order == field.VR && s > interlocking.SlowSpeed })
	items := []ui.Item{
		choiceField(m, 0, "order.speed", &form.Speed, allowed, func(s layouts.Speed) string { return strconv.Itoa(int(s)) + " km/h" }),
		choiceField(m, 1, "order.from", &form.From, m.kilometres, sim.KmText),
		choiceField(m, 2, "order.to", &form.To, m.kilometres, sim.KmText),
		choiceField(m, 3, "order.why", &form.Why, reasons, func(why string) string { return pick(why == "", blank, why) }),
	}
	if form.Order == field.VR {
		items = append(items, m.change(pick(form.Inspect, "[x] ", "[ ] ")+m.viewer.Say("order.inspect"), 1, len(items), func() { form.Inspect = !form.Inspect }))
	}
	return items
}
