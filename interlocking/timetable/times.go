package timetable

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"tco/layouts"
	"tco/layouts/source"
)

var (
	shortMinutes = regexp.MustCompile(`^\d\d?[.,]\d$`)
	// timestamp has a date, a clock, and perhaps a zone.
	timestamp = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?[-/]\d\d?[-/]\d{4})[T ](\d\d?:\d\d(?::\d\d)?)(?:\.\d+)?( [AP]M)? ?(Z|[+-]\d\d(?::?\d\d)?)?$`)
	// spokenClock is 8u25, 8h25 or 0825.
	spokenClock = regexp.MustCompile(`^(?:(\d\d?)[uh]|(\d\d))(\d\d)$`)
	withSeconds = regexp.MustCompile(`^(\d\d?):([0-5]\d):([0-5]\d)$`)
)

func readClock(text string) (layouts.Tick, bool) {
	w := source.Split(text)
	at := layouts.ReadClock(w)
	return at, w.End() == nil
}

// clockOf reads a time of day, which may be 24:00 or later. Of a timestamp it takes the clock as it is written.
func (r *reader) clockOf(v *source.Value) (at layouts.Tick) {
	if shortMinutes.MatchString(v.Text()) {
		v.Failf("%s has lost a digit, as a spreadsheet does to 8.10; write the time with a colon", v.Text())
		return 0
	}
	if parts := timestamp.FindStringSubmatch(v.Text()); parts != nil {
		if at, ok := readClock(parts[2] + parts[3]); ok {
			r.noteStamp(v, parts[1], at, parts[4])
			return at
		}
	}
	if parts := spokenClock.FindStringSubmatch(v.Text()); parts != nil && v.InCell() {
		if at, ok := readClock(parts[1] + parts[2] + ":" + parts[3]); ok {
			return at
		}
	}
	v.Parse(func(w *source.Words) { at = layouts.ReadClock(w) })
	return at
}

func (r *reader) noteStamp(v *source.Value, date string, at layouts.Tick, zone string) {
	if zone == "Z" {
		r.Notes.Addf(source.Pos{File: v.Pos.File}, "times in UTC are read as they are written, and not turned into Dutch time")
	}
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		if day, err = time.Parse("2-1-2006", date); err != nil {
			return
		}
	}
	moment := day.Add(time.Duration(at) * layouts.TickLength)
	if r.earliest.IsZero() || moment.Before(r.earliest) {
		r.earliest = moment
	}
	if moment.After(r.latest) {
		r.latest = moment
	}
	if r.latest.Sub(r.earliest) >= 24*time.Hour {
		r.Notes.Addf(source.Pos{File: v.Pos.File}, "the dates span more than a day; all trains run on one day, which repeats")
	}
}

// spanOf reads a duration. In a spreadsheet a bare number is minutes.
func spanOf(v *source.Value) layouts.Tick {
	if parts := withSeconds.FindStringSubmatch(v.Text()); parts != nil {
		span, _ := time.ParseDuration(parts[1] + "h" + parts[2] + "m" + parts[3] + "s") // they are all digits
		return layouts.Tick(span / layouts.TickLength)
	}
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

// after returns how long after one time of day another comes. One that is up to twelve hours before it is negative.
func after(from, to layouts.Tick) layouts.Tick {
	return ((to-from)%layouts.Day+layouts.Day+12*layouts.Hour)%layouts.Day - 12*layouts.Hour
}
