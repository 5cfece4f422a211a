package sim

import (
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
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
	readsGrant      interlocking.Cause = "reads-grant"
)

// NoReadBack refuses Confirm and Correct.
const NoReadBack interlocking.Cause = "no-read-back"

// message is what gets read back: a form for a train, or else a track that is granted until a time.
type message struct {
	train field.TrainID
	form  field.Form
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
	return interlocking.Label(m.form.Order)
}

func (m message) words() interlocking.Reason {
	if m.track != nil {
		return interlocking.Reason{Cause: readsGrant, Subject: m.topic(), Obstacle: interlocking.Label(m.until.HourMinute())}
	}
	form, words := m.form, interlocking.Reason{Subject: m.train.Ref()}
	words.Cause = map[field.Order]interlocking.Cause{field.STS: readsSTS, field.Pass: readsPass, field.OVW: readsOVW, field.VR: readsVR, field.SB: readsSB}[form.Order]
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
	if why := s.absent(j); why.Given() {
		return why
	}
	why := s.Field.Objection(j.Train, form)
	if !why.Given() {
		s.hangUp(j)
		s.dictate(j, message{train: j.ID, form: form})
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
		why = s.Field.GiveForm(p.journey.Train, p.heard.form)
	} else {
		why = s.handOver(p.heard.track, p.heard.until)
	}
	if why.Given() {
		s.dropReadBack()
		return why
	}
	s.phone.pending = nil
	if p.heard.words() != p.dictated.words() {
		s.reportOn(WrongReadBackConfirmed, p.dictated)
	}
	return interlocking.Reason{}
}

func (s *Sim) dropReadBack() {
	if p := s.phone.pending; p != nil {
		s.phone.pending = nil
		s.reportOn(ReadBackDropped, p.dictated)
	}
}

func (s *Sim) reportOn(kind interlocking.EventKind, m message) {
	s.log.Add(interlocking.Event{At: s.now, Kind: kind, Subject: m.listener(), Object: m.topic(), Detail: m.words()})
}
