package timetable

import (
	"math"
	"strconv"
	"strings"
	"time"

	"tco/layouts"
	"tco/layouts/source"
)

var (
	withSeconds = lazily(`^(\d\d?):([0-5]\d):([0-5]\d)$`)
	// longFraction has more decimals than anyone gives to a number of minutes.
	longFraction = lazily(`^0[.,]\d{5,}$`)
)

// spanOf reads a duration. In a spreadsheet a bare number is minutes, or else a part of a day.
func spanOf(v *source.Value) layouts.Tick {
	if parts := withSeconds().FindStringSubmatch(v.Text()); parts != nil {
		span, _ := time.ParseDuration(parts[1] + "h" + parts[2] + "m" + parts[3] + "s") // they are all digits
		return layouts.Tick(span / layouts.TickLength)
	}
	if !v.InCell() {
		return layouts.DurationOf(v)
	}
	if longFraction().MatchString(v.Text()) {
		return layouts.Tick(math.Round(v.Number(0, 1)*float64(layouts.Day/layouts.Second))) * layouts.Second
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
