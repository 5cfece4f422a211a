package telephone

import (
	"slices"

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

// NoReadBack refuses Confirm and Correct.
const NoReadBack interlocking.Cause = "no-read-back"

// Why forms cannot be dictated together.
const (
	noOrders  interlocking.Cause = "no-orders"
	twoStarts interlocking.Cause = "two-starting-orders"
)

// readBack waits for Confirm. Its driver is nil for the foreman.
type readBack struct {
	driver          Driver
	dictated, heard message
	// meant and said are their words.
	meant, said interlocking.Reason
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

// Dictate reads forms to a driver in one call. After Confirm they hold together, the starting order last.
func (l *Line) Dictate(driver Driver, forms []field.Form) interlocking.Reason {
	if why := l.absent(driver); why.Given() {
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
		return interlocking.Reason{Cause: noOrders, Subject: driver.Number().Ref()}
	case len(starting) > 1:
		return interlocking.Reason{Cause: twoStarts, Subject: driver.Number().Ref()}
	}
	why := l.objection(driver.Drives(), forms)
	if !why.Given() {
		l.withdraw(driver)
		l.dictate(driver, message{train: driver.Number(), forms: slices.Concat(first, starting)})
	}
	return why
}

func (l *Line) objection(t *field.Train, forms []field.Form) interlocking.Reason {
	for _, form := range forms {
		if why := l.field.Objection(t, form); why.Given() {
			return why
		}
	}
	return interlocking.Reason{}
}

// giveForms makes all of them hold, or none.
func (l *Line) giveForms(t *field.Train, forms []field.Form) interlocking.Reason {
	why := l.objection(t, forms)
	if !why.Given() {
		for _, form := range forms {
			l.field.GiveForm(t, form)
		}
	}
	return why
}

func (l *Line) dictate(driver Driver, m message) {
	l.dropReadBack()
	heard := l.hear(driver, m)
	p := &readBack{driver, m, heard, m.words(), heard.words()}
	l.Say(m.listener(), p.said)
	l.pending = p
}

// Grant offers the foreman a track until some time, and he reads that back.
func (l *Line) Grant(track *layouts.Track, until layouts.Tick) {
	l.dictate(nil, message{track: track, until: until})
}

// DropGrant drops the read-back that waits, if it is about a track.
func (l *Line) DropGrant(track *layouts.Track) {
	if l.pending != nil && l.pending.dictated.track == track {
		l.dropReadBack()
	}
}

// Correct says the message again. This time it is heard right.
func (l *Line) Correct() interlocking.Reason {
	p := l.pending
	if p == nil {
		return interlocking.Reason{Cause: NoReadBack}
	}
	if p.driver != nil && p.driver.Drives().Gone() {
		l.dropReadBack()
		return l.absent(p.driver)
	}
	p.heard, p.said = p.dictated, p.meant
	l.Say(p.heard.listener(), p.said)
	return interlocking.Reason{}
}

// Confirm makes the read-back hold as it was spoken. If the train has moved so that it no longer can, it is dropped.
// A grant is made by handOver.
func (l *Line) Confirm(handOver func(track *layouts.Track, until layouts.Tick) interlocking.Reason) interlocking.Reason {
	if l.Reply(true) {
		return interlocking.Reason{}
	}
	p := l.pending
	if p == nil {
		return interlocking.Reason{Cause: NoReadBack}
	}
	var why interlocking.Reason
	if p.driver != nil {
		why = l.giveForms(p.driver.Drives(), p.heard.forms)
	} else {
		why = handOver(p.heard.track, p.heard.until)
	}
	if why.Given() {
		l.dropReadBack()
		return why
	}
	l.pending = nil
	if topic, slipped := p.slip(); slipped {
		l.reportOn(WrongReadBackConfirmed, topic, p.dictated)
	}
	return interlocking.Reason{}
}

func (l *Line) dropReadBack() {
	if p := l.pending; p != nil {
		l.pending = nil
		l.reportOn(ReadBackDropped, p.dictated.topic(), p.dictated)
	}
}

func (l *Line) reportOn(kind interlocking.EventKind, topic interlocking.Ref, m message) {
	l.log.Add(interlocking.Event{At: l.railway.Now(), Kind: kind, Subject: m.listener(), Object: topic, Detail: m.words()})
}
