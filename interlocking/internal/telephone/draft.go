package telephone

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Draft fills in a form for a train on the railway, as far as the block behind its next signal.
// It goes by what the dispatcher has been told: the signal that the driver named, and the place of a sighting.
// Signal is nil, or Crossings empty, if the train has none ahead.
func (l *Line) Draft(driver Driver, order field.Order) field.Form {
	t, form := driver.Drives(), field.Form{Order: order}
	way, d := l.field.WayAhead(t, signalsInView), t.Direction()
	if len(way) == 0 {
		return form
	}
	switch order {
	case field.STS, field.Pass:
		if form.Signal = l.field.OwnSignal(t); form.Signal == driver.Cab().askedAt {
			form.Signal = driver.Cab().named
		}
	case field.OVW:
		for _, segment := range way {
			if c := segment.End(d).Crossing; c != nil && c.Kind.Public() && !slices.Contains(form.Crossings, c) {
				form.Crossings = append(form.Crossings, c)
			}
		}
	default:
		end := way[len(way)-1].End(d)
		form.Speed, form.From, form.To = interlocking.SlowSpeed, terms.RoundKm(t.Scale(), t.Head(), d.Opposite()), terms.RoundKm(end.Scale, end.X, d)
		wholeWay := l.field.WayAhead(t, len(l.layout.Signals.All))
		for _, seen := range l.sightings {
			onWay := slices.ContainsFunc(wholeWay, seen.visibleFrom) && d.Along(t.Head(), seen.at.X) > 0
			if order == field.VR && seen.doubts > 0 && onWay {
				scale := seen.at.Segment.End(d).Scale
				form.From = terms.RoundKm(scale, d.Advance(seen.at.X, -viewLength), d.Opposite())
				form.To = terms.RoundKm(scale, d.Advance(seen.at.X, viewLength), d)
				form.Inspect = true
			}
		}
	}
	return form
}

// KilometresAhead lists the round kilometres that a form for a train can name: line by line, its own first, in the order of travel.
func (l *Line) KilometresAhead(driver Driver) (kms []layouts.Distance) {
	t := driver.Drives()
	d, lines := t.Direction(), []*layouts.Scale{t.Scale()}
	places := map[*layouts.Scale][]layouts.Distance{}
	for _, segment := range l.layout.Segments {
		end := segment.End(d)
		if !slices.Contains(lines, end.Scale) {
			lines = append(lines, end.Scale)
		}
		for x := segment.End(d.Opposite()).X; d.Along(x, end.X) > 0; x = d.Advance(x, terms.KmStep) {
			if d.Along(t.Head(), x) > -2*terms.KmStep {
				places[end.Scale] = append(places[end.Scale], x)
			}
		}
	}
	for _, line := range lines {
		slices.SortFunc(places[line], func(a, b layouts.Distance) int { return cmp.Compare(d.Along(b, a), 0) })
		for _, x := range places[line] {
			if km := terms.RoundKm(line, x, d); !slices.Contains(kms, km) {
				kms = append(kms, km)
			}
		}
	}
	return kms
}
