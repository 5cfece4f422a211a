package telephone

import (
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/internal/terms"
	"tco/interlocking/wording"
	"tco/layouts"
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

// message is what gets read back: forms for a train, or else a track that is granted until a time.
type message struct {
	train field.TrainID
	// forms never changes in place.
	forms []field.Form
	track *layouts.Track
	until layouts.Tick
}

func (m message) listener() interlocking.Ref {
	if m.track != nil {
		return terms.Foreman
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
		return join(m.forms, ". ", func(form field.Form) string { return language.Reason(formWords(m.train, form)) })
	}
	return interlocking.Reason{Cause: readsOrders, Subject: m.train.Ref(), Why: bilingual.Text(in)}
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
		words.Obstacle = interlocking.Label(join(form.Crossings, ", ", func(c *layouts.Crossing) string { return c.Name }))
	default:
		words.Obstacle = interlocking.Label(KmText(form.From) + "–" + KmText(form.To))
		words.Owner = interlocking.Label(strconv.Itoa(int(form.Speed)))
		if form.Inspect {
			words.Cause = readsInspection
		}
		if form.Why != "" {
			words.Why.English = " (" + form.Why + ")"
		}
	}
	return words
}

func join[T any](things []T, between string, text func(T) string) string {
	texts := make([]string, len(things))
	for i, thing := range things {
		texts[i] = text(thing)
	}
	return strings.Join(texts, between)
}

// KmText writes a kilometre of a form, such as 13.200.
func KmText(km layouts.Distance) string {
	return strconv.FormatFloat(float64(km)/float64(layouts.Kilometre), 'f', 3, 64)
}
