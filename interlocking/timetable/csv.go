package timetable

import (
	"strconv"
	"strings"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// columns are those of a spreadsheet: the keys of a service, with the calls spread over four.
var columns = []source.Column{
	{Key: "number", Aliases: []string{"train", "trein", "nummer"}},
	{Key: "number_step", Aliases: []string{"stap"}},
	{Key: "kind", Aliases: []string{"soort"}},
	{Key: "first", Aliases: []string{"time", "tijd"}},
	{Key: "every", Aliases: []string{"elke"}},
	{Key: "last", Aliases: []string{"laatste"}},
	{Key: "path", Aliases: []string{"sporen"}, Separators: " >→"},
	{Key: "takes", Aliases: []string{"rijtijd"}},
	{Key: "length", Aliases: []string{"lengte"}},
	{Key: "speed", Aliases: []string{"snelheid"}},
	{Key: "acceleration"},
	{Key: "braking"},
	{Key: "calls", Aliases: []string{"stops"}, Separators: "/"},
	{Key: "depart", Aliases: []string{"vertrek"}, Separators: "/"},
	{Key: "dwell", Aliases: []string{"halteertijd"}, Separators: "/"},
	{Key: "reverse", Aliases: []string{"kopmaken"}},
	{Key: "remark", Aliases: []string{"remarks", "note", "notes", "opmerking", "opmerkingen"}},
}

// callsInCells reads the calls of a spreadsheet's row. Reverse names the one at which the train changes ends.
func callsInCells(t *source.Table, l *layouts.Layout) (calls []field.Call) {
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
	reversed := false
	for i, place := range places {
		if call, ok := readCall(place, nth(departs, i), nth(dwells, i), l); ok {
			call.Reverse = strings.EqualFold(reverse.Text(), place.Text())
			calls, reversed = append(calls, call), reversed || call.Reverse
		}
	}
	if reverse != nil && !reversed {
		reverse.Failf(`"reverse" must name one of the calls, found %q`, reverse.Text())
	}
	return calls
}

// spanOf reads a duration. In a spreadsheet a bare number is minutes.
func spanOf(v *source.Value) layouts.Tick {
	if !v.InCell() {
		return layouts.DurationOf(v)
	}
	if _, err := strconv.ParseFloat(strings.Replace(v.Text(), ",", ".", 1), 64); err == nil {
		return layouts.Tick(v.Number(0, 1440)*60) * layouts.Second
	}
	if strings.Contains(v.Text(), ":") {
		v.Failf("%s could be hours and minutes or minutes and seconds; write it as 9m30s, or as a number of minutes", v.Text())
		return layouts.Minute
	}
	return layouts.DurationOf(v)
}
