package timetable

import (
	"strings"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// callsInCells reads the calls of a service's row. Reverse names the one at which the train changes ends.
func (r *reader) callsInCells(t *source.Table, first, takes layouts.Tick) (calls []field.Call) {
	places, departs, dwells, reverse := t.Get("calls").List(), t.Get("depart").List(), t.Get("dwell").List(), t.Get("reverse")
	if max(len(departs), len(dwells)) > len(places) {
		t.Failf(`"depart" and "dwell" cannot have more entries than "calls"`)
	}
	nth := func(values []*source.Value, i int) *source.Value {
		if i < len(values) {
			return values[i]
		}
		return nil
	}
	if 0 < len(departs) && len(departs) < len(places) {
		r.notes.Addf(t.Pos, `"depart" has fewer entries than "calls", and they go to the first calls; an empty place is written "/ 10"`)
	}
	reversed := false
	for i, place := range places {
		if place == nil {
			continue
		}
		if call, ok := readCall(place, nth(dwells, i), r.layout); ok {
			call.Depart, call.Reverse = r.departOf(nth(departs, i), first, takes), strings.EqualFold(reverse.Text(), place.Text())
			calls, reversed = append(calls, call), reversed || call.Reverse
		}
	}
	if reverse != nil && !reversed {
		reverse.Failf(`"reverse" must name one of the calls, found %q`, reverse.Text())
	}
	return calls
}

// departOf reads how long after its entry a train leaves a call.
// What can be a time at which the first train is under way is read as that.
func (r *reader) departOf(v *source.Value, first, takes layouts.Tick) layouts.Tick {
	text := v.Text()
	if shortMinutes().MatchString(text) {
		text += "0" // which a spreadsheet has taken off
	}
	at, isClock := readClock(text)
	span := after(first, at)
	switch underWay := isClock && span > 0 && span <= takes; {
	case underWay && strings.Contains(text, ":"):
		return span
	case underWay && text == v.Text():
		r.notes.Addf(v.Pos, "%s is read as the time %s, and not as a number of minutes", text, at.HourMinute())
		return span
	case underWay:
		r.notes.Addf(v.Pos, "%s is read as a number of minutes; for the time %s, write it with a colon", v.Text(), at.HourMinute())
	}
	if span = spanOf(v); span > takes && isClock {
		r.notes.Addf(v.Pos, "%s is read as a number of minutes, which is more than the train takes; as the time %s it is not under way",
			v.Text(), at.HourMinute())
	} else if span > takes {
		r.notes.Addf(v.Pos, "the train is to leave a call %s after its entry, but takes only %s in all", span, takes)
	}
	return span
}
