package timetable

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"tco/layouts"
	"tco/layouts/source"
)

const datePattern = `\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/](?:\d{4}|\d\d)|\d\d?\.\d\d?\.\d{4}|\d\d?[ -]\pL{3,9}\.?[ -](?:\d{4}|\d\d)`

// These go by text in lower case.
var (
	shortMinutes = lazily(`^\d\d?[.,]\d$`)
	// timestamp has a date, a clock, and perhaps a zone.
	timestamp = lazily(`^(?:\pL+\.?,? )?(` + datePattern + `)(?:t|,? +(?:om )?)(\d\d?[:.]\d\d(?::\d\d)?)(?:\.\d+)?` +
		`( ?[ap]m| ?uur)? ?(z|utc|ces?t|[+-]\d\d(?::?\d\d)?)?$`)
	dateOnly = lazily(`^(?:\pL+\.?,? )?(` + datePattern + `|\d{8})(?:[t ].*)?$`)
	// spokenClock is 8u25, 8h25, 8 uur or 825, and looseClock is 8 : 25 with a word after it.
	spokenClock = lazily(`^(?:(\d\d?) ?(?:uur|u|h)\.? ?(\d\d)?|(\d\d?)(\d\d)(?:[.,]0| ?uur| ?u)?)$`)
	looseClock  = lazily(`^(\d\d?) ?([:.,]) ?(\d\d(?::\d\d)?)(?:\.0+)? ?(?:uur|u|h|hrs?|([ap])\.?m)?\.?$`)
	// withDelay does not take a zone for one: that follows the seconds at once, or has four digits.
	withDelay = lazily(`^(.*?)(?:( \(?|\()\+ ?(\d{1,3})|\+(\d|[1-9]\d{1,2})) ?(?:min\.?|')?\)?$`)
	// dayFraction is how a spreadsheet stores a time. Its whole part is a date, or 1 after midnight.
	dayFraction = lazily(`^(?:([01])?|(\d{5}))[.,](\d+)$`)
	dottedClock = lazily(`^(?:0\d|[1-9]\d?)[.,][0-5]\d$`)
	timeLike    = lazily(`\d[:.,uh]\d|^\d{3,4}$|\d ?uur`)
)

func looksLikeTime(text string) bool { return timeLike().MatchString(text) }

func readClock(text string) (layouts.Tick, bool) {
	w := source.Split(text)
	at := layouts.ReadClock(w)
	return at, w.End() == nil
}

// clockOf reads a time of day, which may be 24:00 or later. Of a timestamp it takes the clock as it is written.
func (r *reader) clockOf(v *source.Value) layouts.Tick {
	at, isDated := r.momentOf(v)
	if !isDated {
		return at
	}
	if r.earliest == 0 {
		r.earliest = at
	}
	if r.earliest, r.latest = min(r.earliest, at), max(r.latest, at); r.latest-r.earliest >= layouts.Day {
		r.notes.Addf(r.wholeFile(), "the dates span more than a day; all trains run on one day, which repeats")
	}
	return at % layouts.Day
}

// momentOf reads a time, which counts from 1970 if it has a date.
func (r *reader) momentOf(v *source.Value) (at layouts.Tick, isDated bool) {
	text := strings.ToLower(v.Text())
	if parts := delayIn(text); parts != nil && v.InCell() {
		if text = strings.TrimSpace(parts[1]); text == "" {
			v.Failf("%s could be a delay, or minutes after another time; write the time itself", v.Text())
			return 0, false
		}
		r.notes.Addf(v.Pos, "the delay of +%s is ignored, and the planned time is taken", parts[3]+parts[4])
	}
	if parts := timestamp().FindStringSubmatch(text); parts != nil {
		if at, ok := clockInCell(parts[2] + parts[3]); ok {
			r.noteZone(parts[4])
			day := readDate(parts[1])
			return at + layouts.Tick(day)*layouts.Day, day > 0
		}
	}
	if parts := dayFraction().FindStringSubmatch(text); parts != nil && v.InCell() && (parts[1] != "1" || len(parts[3]) > 2) {
		return r.fractionOf(v, parts[1], parts[2], parts[3])
	}
	if shortMinutes().MatchString(text) {
		v.Failf("%s has lost a digit, as a spreadsheet does to 8.10; write the time with a colon", v.Text())
		return 0, false
	}
	if at, ok := clockInCell(text); ok && v.InCell() {
		return at, false
	}
	v.Parse(func(w *source.Words) { at = layouts.ReadClock(w) })
	return at, false
}

func (r *reader) noteZone(zone string) {
	switch strings.TrimSuffix(strings.Replace(zone, ":", "", 1), "00") {
	case "", "cet", "cest", "+01", "+02":
	case "z", "utc", "+00", "+":
		r.notes.Addf(r.wholeFile(), "times in UTC are read as they are written, and not turned into Dutch time")
	default:
		r.notes.Addf(r.wholeFile(), "times in the zone %s are read as they are written, and not turned into Dutch time", zone)
	}
}

func delayIn(text string) []string {
	if !strings.Contains(text, "+") || strings.HasSuffix(text, ":00") {
		return nil
	}
	return withDelay().FindStringSubmatch(text)
}

func clockInCell(text string) (layouts.Tick, bool) {
	if parts := looseClock().FindStringSubmatch(text); parts != nil {
		if text = parts[1] + ":" + parts[3]; parts[4] != "" {
			text += " " + parts[4] + "m"
		}
	} else if parts := spokenClock().FindStringSubmatch(text); parts != nil {
		text = parts[1] + parts[3] + ":" + (parts[2] + parts[4] + "00")[:2]
	}
	return readClock(text)
}

// fractionOf reads a part of a day. With two decimals or fewer, it could be a time just after midnight as well.
func (r *reader) fractionOf(v *source.Value, days, serial, decimals string) (at layouts.Tick, isDated bool) {
	part, _ := strconv.ParseFloat("0."+decimals, 64) // they are all digits
	minutes := part * float64(layouts.Day/layouts.Minute)
	at = layouts.Tick(math.Round(minutes)) * layouts.Minute
	if clock, isClock := readClock("0:" + (decimals + "0")[:2]); isClock && len(decimals) <= 2 && serial == "" {
		if len(decimals) == 2 && r.writesClocksWithDots() {
			r.notes.Addf(v.Pos, "%s is read as the time %s, like the others in this list", v.Text(), clock.HourMinute())
		} else if clock != at {
			v.Failf("%s could be the time %s, or a part of a day as a spreadsheet stores it, which is %s; write it with a colon",
				v.Text(), clock.HourMinute(), at.HourMinute())
		}
		return clock, false
	}
	switch off, precision := math.Abs(minutes-math.Round(minutes)), 1440*math.Pow10(-len(decimals)); {
	case off > precision:
		at = layouts.Tick(math.Round(minutes*60)) * layouts.Second
	case precision > 1 && off > 1e-6:
		r.notes.Addf(v.Pos, "%s is read as a part of a day, which is about %s", v.Text(), at.HourMinute())
	}
	if day := serialDay(serial); day > 0 {
		return at + layouts.Tick(day)*layouts.Day, true
	}
	if days == "1" {
		at += layouts.Day
	}
	return at, false
}

// writesClocksWithDots reports whether the sheet has a time such as 23.58, which cannot be a part of a day.
func (r *reader) writesClocksWithDots() bool {
	if r.dotted == nil {
		r.dotted = new(false)
		for row := range r.sheet.Rows() {
			for _, key := range timeKeys {
				*r.dotted = *r.dotted || dottedClock().MatchString(row.Cell(key))
			}
		}
	}
	return *r.dotted
}

// serialDay turns a spreadsheet's count of days into one from 1970.
func serialDay(text string) int {
	const daysUntil1970 = 25569
	days, _ := strconv.Atoi(text) // anything else is no date
	return max(days-daysUntil1970, 0)
}

var dutchMonths = strings.NewReplacer("mrt", "mar", "maa", "mar", "mei", "may", "okt", "oct")

// readDate returns the days since 1970, or 0. The day comes before the month, unless that cannot be.
func readDate(text string) int {
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/. ", r) })
	if len(parts) == 3 && len(parts[1]) >= 3 {
		parts[1] = dutchMonths.Replace(parts[1][:3])
	}
	text = strings.Join(parts, "-")
	for _, form := range []string{"2006-1-2", "2-1-2006", "2-1-06", "2-Jan-2006", "2-Jan-06", "1-2-2006", "1-2-06", "20060102"} {
		if day, err := time.Parse(form, text); err == nil {
			return max(int(day.Unix()/(24*60*60)), 0)
		}
	}
	return 0
}

// dayOf reads a cell with a date, as days since 1970.
func dayOf(v *source.Value) (day int) {
	if parts := dateOnly().FindStringSubmatch(strings.ToLower(v.Text())); parts != nil {
		day = readDate(parts[1])
	} else if len(v.Text()) == len("46027") {
		day = serialDay(v.Text())
	}
	if day == 0 {
		v.Failf("%q is no date; write it as 2026-01-05 or 5-1-2026", v.Text())
	}
	return day
}

// lazily compiles a pattern when it is first needed. Together they take long enough to delay every start.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
