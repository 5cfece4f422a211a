package script

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	slowestOrder layouts.Speed = 5
	fastestOrder layouts.Speed = 160
)

func (p *parser) dictate() action {
	p.Accept("train")
	id, forms := p.knownTrain(), []field.Form{p.form()}
	for p.Accept("and") {
		forms = append(forms, p.form())
	}
	p.about.Form, p.about.Forms = &forms[0], forms
	p.about.Order, p.about.restriction = forms[0].Order, seat.Dictate{Train: terms.TrainID(id)}
	return func(s *Session) interlocking.Reason { return s.Sim.DictateAll(s.Sim.Journey(id), forms) }
}

func (p *parser) form() field.Form {
	form := field.Form{Order: source.OneOf(p.Words, field.Forms...)}
	switch form.Order {
	case field.STS, field.Pass:
		p.Accept("signal")
		form.Signal = p.signal()
	case field.OVW:
		p.Accept("crossing")
		for c, more := p.crossing(), p.OK(); more; c, more = source.Try(p.Words, &p.layout.Crossings) {
			if !slices.Contains(form.Crossings, c) {
				form.Crossings = append(form.Crossings, c)
			}
		}
	case field.VR:
		p.stretch(&form, interlocking.SlowSpeed)
	case field.SB:
		p.stretch(&form, fastestOrder)
	}
	return form
}

// stretch reads `SPEED from KM to KM [inspect] ["reason"]`.
func (p *parser) stretch(form *field.Form, fastest layouts.Speed) {
	form.Speed = layouts.Speed(p.Number(wantSpeed, float64(slowestOrder), float64(fastest)))
	p.unit("km/h")
	km := func(word string) layouts.Distance {
		p.Expect(word)
		p.unit("km")
		return layouts.ReadKm(p.Words)
	}
	form.From, form.To = km("from"), km("to")
	if form.Order == field.SB && strings.EqualFold(p.Peek(), "inspect") {
		p.Fail(wantMessage) // else it would pass for the reason
	}
	form.Inspect = form.Order == field.VR && p.Accept("inspect")
	if p.More() && !p.formFollows() {
		form.Why = source.Printable(p.Typed(wantMessage))
	}
}

// formFollows tells the "and" between two forms from a reason that is just that word.
func (p *parser) formFollows() bool {
	ahead := *p.Words
	if !strings.EqualFold(ahead.Peek(), "and") {
		return false
	}
	ahead.Skip()
	return ahead.More() && !strings.EqualFold(ahead.Peek(), "and")
}

// FormText writes the command that dictates a form, which must be filled in.
func FormText(id field.TrainID, form field.Form) string { return FormsText(id, []field.Form{form}) }

// FormsText writes the command that dictates several forms in one call.
func FormsText(id field.TrainID, forms []field.Form) string {
	texts := make([]string, len(forms))
	for i, form := range forms {
		texts[i] = orderText(form)
	}
	return "dictate " + source.Quote(string(id)) + " " + strings.Join(texts, " and ")
}

func orderText(form field.Form) string {
	words := []string{string(form.Order)}
	switch form.Order {
	case field.STS, field.Pass:
		words = append(words, source.Quote(form.Signal.Name))
	case field.OVW:
		for _, c := range form.Crossings {
			words = append(words, source.Quote(c.Name))
		}
	default:
		words = append(words, strconv.Itoa(int(form.Speed)), "from", sim.KmText(form.From), "to", sim.KmText(form.To))
		if form.Inspect {
			words = append(words, "inspect")
		}
		if form.Why != "" {
			words = append(words, source.Quote(form.Why))
		}
	}
	return strings.Join(words, " ")
}

func (p *parser) confirm() action {
	p.answeredBy("ack-confirm")
	return func(s *Session) interlocking.Reason { return s.Sim.Confirm() }
}

func (*parser) correct() action {
	return func(s *Session) interlocking.Reason { return s.Sim.Correct() }
}

func (p *parser) mishearing() action {
	on := source.OneOf(p.Words, "on", "off") == "on"
	return done(func(s *Session) { s.Sim.SetMishearing(on) })
}

func (p *parser) readBackFact() Condition {
	return stateIs(source.OneOf(p.Words, "right", "wrong", "none"), func(s *Session) string {
		line := s.Sim.Telephone()
		return choose(line.Dictated.Given(), choose(line.Said == line.Dictated, "right", "wrong"), "none")
	})
}
