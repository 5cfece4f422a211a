package sim

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/wording"
	"tco/layouts"
)

// What comes of a read-back. The Subject is who read back, and Detail what had been dictated.
const (
	// WrongReadBackConfirmed has the order, or the track, as its Object.
	WrongReadBackConfirmed interlocking.EventKind = "wrong-read-back-confirmed"
	ReadBackDropped        interlocking.EventKind = "read-back-dropped"
)

// What is read back.
const (
	readsSTS        interlocking.Cause = "reads-sts"
	readsPass       interlocking.Cause = "reads-pass"
	readsOVW        interlocking.Cause = "reads-ovw"
	readsVR         interlocking.Cause = "reads-vr"
	readsInspection interlocking.Cause = "reads-vr-inspect"
	readsSB         interlocking.Cause = "reads-sb"
	readsOrders     interlocking.Cause = "reads-orders"
	readsGrant      interlocking.Cause = "reads-grant"
)

// NoReadBack refuses Confirm and Correct.
const NoReadBack interlocking.Cause = "no-read-back"

// Why forms cannot be dictated together.
const (
	noOrders  interlocking.Cause = "no-orders"
	twoStarts interlocking.Cause = "two-starting-orders"
)

// message is what gets read back: forms for a train, or else a track that is granted until a time.
type message struct {
	train field.TrainID
	// forms never changes in place.
	forms []field.Form
	track *layouts.Track
	until layouts.Tick
}

// readBack waits for Confirm. Its journey is nil for the foreman.
type readBack struct {
	journey         *Journey
	dictated, heard message
}

func (m message) listener() interlocking.Ref {
	if m.track != nil {
		return Foreman
	}
	return m.train.Ref()
}

func (m message) topic() interlocking.Ref {
	if m.track != nil {
		return interlocking.TrackRef(m.track)
	}
	return interlocking.Label(m.forms[0].Order)
}

func (m message) words() interlocking.Reason {
	if m.track != nil {
		return interlocking.Reason{Cause: readsGrant, Subject: m.topic(), Obstacle: interlocking.Label(m.until.HourMinute())}
	}
	if len(m.forms) == 1 {
		return formWords(m.train, m.forms[0])
	}
	// A Reason holds no list, so several forms are worded here, in both languages.
	in := func(language *wording.Phrases) string {
		return strings.Join(each(m.forms, func(form field.Form) string { return language.Reason(formWords(m.train, form)) }), ". ")
	}
	english, dutch := wording.Both()
	return interlocking.Reason{Cause: readsOrders, Subject: m.train.Ref(), Why: layouts.Text{English: in(english), Dutch: in(dutch)}}
}

// slip returns the topic of what was heard wrongly, if anything was.
func (r *readBack) slip() (topic interlocking.Ref, slipped bool) {
	for i, form := range r.dictated.forms {
		if formWords(r.dictated.train, form) != formWords(r.heard.train, r.heard.forms[i]) {
			return interlocking.Label(form.Order), true
		}
	}
	return r.dictated.topic(), r.heard.until != r.dictated.until
}

var readsOrder = map[field.Order]interlocking.Cause{
	field.STS: readsSTS, field.Pass: readsPass, field.OVW: readsOVW, field.VR: readsVR, field.SB: readsSB,
}

func formWords(train field.TrainID, form field.Form) interlocking.Reason {
	words := interlocking.Reason{Cause: readsOrder[form.Order], Subject: train.Ref()}
	switch form.Order {
	case field.STS, field.Pass:
		words.Obstacle = interlocking.SignalRef(form.Signal)
	case field.OVW:
		words.Obstacle = interlocking.Label(strings.Join(each(form.Crossings, func(c *layouts.Crossing) string { return c.Name }), ", "))
	default:
		words.Obstacle, words.Owner = interlocking.Label(KmText(form.From)+"–"+KmText(form.To)), interlocking.Label(strconv.Itoa(int(form.Speed)))
		if form.Inspect {
			words.Cause = readsInspection
		}
		if form.Why != "" {
			words.Why.English = " (" + form.Why + ")"
		}
	}
	return words
}

// KmText writes a kilometre of a form, such as 13.200.
func KmText(km layouts.Distance) string {
	return strconv.FormatFloat(float64(km)/float64(layouts.Kilometre), 'f', 3, 64)
}

// Dictate reads a form to a driver, who reads it back. It holds only after Confirm.
func (s *Sim) Dictate(j *Journey, form field.Form) interlocking.Reason {
	return s.DictateAll(j, []field.Form{form})
}

// DictateAll reads several forms to a driver in one call. After Confirm they hold together, the starting order last.
func (s *Sim) DictateAll(j *Journey, forms []field.Form) interlocking.Reason {
	if why := s.absent(j); why.Given() {
		return why
	}
	var first, starting []field.Form
	for _, form := range forms {
		if form.Starts() {
			starting = append(starting, form)
		} else {
			first = append(first, form)
		}
	}
	switch {
	case len(forms) == 0:
		return interlocking.Reason{Cause: noOrders, Subject: j.ID.Ref()}
	case len(starting) > 1:
		return interlocking.Reason{Cause: twoStarts, Subject: j.ID.Ref()}
	}
	why := s.objection(j.Train, forms)
	if !why.Given() {
		s.hangUp(j)
		s.dictate(j, message{train: j.ID, forms: slices.Concat(first, starting)})
	}
	return why
}

func (s *Sim) objection(t *field.Train, forms []field.Form) interlocking.Reason {
	for _, form := range forms {
		if why := s.Field.Objection(t, form); why.Given() {
			return why
		}
	}
	return interlocking.Reason{}
}

// giveForms makes all of them hold, or none.
func (s *Sim) giveForms(t *field.Train, forms []field.Form) interlocking.Reason {
	why := s.objection(t, forms)
	if !why.Given() {
		for _, form := range forms {
			s.Field.GiveForm(t, form)
		}
	}
	return why
}

func (s *Sim) dictate(j *Journey, m message) {
	s.dropReadBack()
	heard := s.hear(j, m)
	s.say(m.listener(), heard.words())
	s.phone.pending = &readBack{j, m, heard}
}

// Correct says the message again. This time it is heard right.
func (s *Sim) Correct() interlocking.Reason {
	p := s.phone.pending
	if p == nil {
		return interlocking.Reason{Cause: NoReadBack}
	}
	if p.journey != nil && p.journey.Train.Gone() {
		s.dropReadBack()
		return s.absent(p.journey)
	}
	p.heard = p.dictated
	s.say(p.heard.listener(), p.heard.words())
	return interlocking.Reason{}
}

// Confirm makes the read-back hold as it was spoken. If the train has moved so that it no longer can, it is dropped.
func (s *Sim) Confirm() interlocking.Reason {
	p := s.phone.pending
	if p == nil {
		return interlocking.Reason{Cause: NoReadBack}
	}
	var why interlocking.Reason
	if p.journey != nil {
		why = s.giveForms(p.journey.Train, p.heard.forms)
	} else {
		why = s.handOver(p.heard.track, p.heard.until)
	}
	if why.Given() {
		s.dropReadBack()
		return why
	}
	s.phone.pending = nil
	if topic, slipped := p.slip(); slipped {
		s.reportOn(WrongReadBackConfirmed, topic, p.dictated)
	}
	return interlocking.Reason{}
}

func (s *Sim) dropReadBack() {
	if p := s.phone.pending; p != nil {
		s.phone.pending = nil
		s.reportOn(ReadBackDropped, p.dictated.topic(), p.dictated)
	}
}

func (s *Sim) reportOn(kind interlocking.EventKind, topic interlocking.Ref, m message) {
	s.log.Add(interlocking.Event{At: s.now, Kind: kind, Subject: m.listener(), Object: topic, Detail: m.words()})
}
