package layouts

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"tco/layouts/source"
)

// What the phrases of layouts, timetables and scripts can need.
const (
	WantSignal   source.Want = "a signal"
	WantPoints   source.Want = "a set of points"
	WantTrack    source.Want = "a track"
	WantCrossing source.Want = "a crossing"
	WantStation  source.Want = "a station"
	WantButton   source.Want = "a button"
	WantSwitch   source.Want = "a switch"
	WantKm       source.Want = "a kilometre"
	WantDuration source.Want = "a duration such as 10s or 2m30s"
	WantClock    source.Want = "a time of day such as 08:05"
)

const (
	maxKm       = 2000
	maxDuration = 31 * Day
)

var (
	bareNumber = regexp.MustCompile(`^\d+([.,]\d+)?$`)
	timeUnit   = regexp.MustCompile(`^(?i)(s|sec|m|min|h)$`)
	timeWords  = strings.NewReplacer(",", ".", "sec", "s", "min", "m")
)

// ReadDuration reads 10s, 2m30s, 1,5s or 10 s, in whole ticks.
func ReadDuration(w *source.Words) Tick {
	text, rest := w.Peek(), *w
	if rest.Skip(); bareNumber.MatchString(text) && timeUnit.MatchString(rest.Peek()) {
		text += rest.Peek()
		rest.Skip()
	}
	d, err := time.ParseDuration(timeWords.Replace(strings.ToLower(text)))
	switch ticks := Tick(d / TickLength); {
	case err != nil:
		w.Fail(WantDuration)
	case d < 0 || ticks > maxDuration || d%TickLength != 0:
		w.FailRange(WantDuration, "0s, 0.1s, 0.2s … 744h")
	default:
		*w = rest
		return ticks
	}
	return 0
}

// lateHour finds a time that is written as belonging to the day before.
var lateHour = regexp.MustCompile(`^(2[4-9]|3\d|4[0-7])([:.,].*)$`)

// ReadClock reads a time of day: 8:05, 08.05 or 08:05:30. One from 24:00 to 47:59 is a day or more.
func ReadClock(w *source.Words) Tick {
	text, days := w.Peek(), Tick(0)
	if late := lateHour.FindStringSubmatch(text); late != nil {
		hour, _ := strconv.Atoi(late[1]) // it is all digits
		text, days = strconv.Itoa(hour-24)+late[2], Day
	}
	for _, form := range []string{"15:04", "15.04", "15,04", "15:04:05"} {
		if t, err := time.Parse(form, text); err == nil {
			w.Skip()
			hour := Tick(t.Hour())
			switch half := strings.ToUpper(w.Peek()); {
			case hour < 1 || hour > 12:
			case half == "AM":
				hour %= 12
				w.Skip()
			case half == "PM":
				hour = hour%12 + 12
				w.Skip()
			}
			return days + hour*Hour + Tick(t.Minute())*Minute + Tick(t.Second())*Second
		}
	}
	w.Fail(WantClock)
	return 0
}

// ReadKm reads a kilometre, such as 15.405.
func ReadKm(w *source.Words) Distance { return kilometres(w.Number(WantKm, -maxKm, maxKm)) }

// ReadLie reads +, -, LL or RL. The last two need to know the points.
func ReadLie(w *source.Words, p *Points) Lie {
	if w.Peek() == "--" { // as the BVS prints it
		w.Skip()
		return Minus
	}
	switch word := source.OneOf(w, "+", "-", "LL", "RL"); {
	case word == "+":
		return Plus
	case word == "-":
		return Minus
	case p == nil || word == "":
		return NoLie
	case word == "LL":
		return p.Turnouts[0].LeftLeading
	}
	return p.Turnouts[0].LeftLeading.Other()
}

// ReadPosition reads on, off or the label of one of a switch's positions.
func ReadPosition(w *source.Words, c *Control) Position {
	if c == nil {
		return Off
	}
	words := slices.Concat(c.Positions, []string{"off", "on"})
	at := Position(slices.Index(words, source.OneOf(w, words...)))
	if labels := Position(len(c.Positions)); at >= labels {
		return at - labels
	}
	return max(at, Off)
}

// ReadLight reads off, or a colour that "flashing" may follow.
func ReadLight(w *source.Words) Light {
	if w.Accept("off") {
		return Light{}
	}
	return Light{source.OneOf(w, Colours...), w.Accept("flashing")}
}

// DurationOf reads a TOML value as a duration.
func DurationOf(v *source.Value) (t Tick) {
	v.Parse(func(w *source.Words) { t = ReadDuration(w) })
	return t
}

// TextOf reads a TOML value as a phrase: plain text, or a table with "en" and "nl".
func TextOf(v *source.Value) Text {
	if !v.IsTable() {
		return Text{English: v.Text()}
	}
	t := v.Table()
	return Text{t.Get(string(English)).Text(), t.Get(string(Dutch)).Text()}
}

// ReadRoutes reads a choice of routes: `from 300 302 to 16 via 305 +`. Any part
// may be left out. A route must have one of the signals, one of the tracks and all the lies.
func (l *Layout) ReadRoutes(w *source.Words) RouteSet {
	var (
		from []*Signal
		to   []*Track
		via  []Setting
	)
	if w.Accept("from") {
		from = readSeveral(w, WantSignal, &l.Signals)
	}
	if w.Accept("to") {
		to = readSeveral(w, WantTrack, &l.Tracks)
	}
	for w.Accept("via") {
		via = append(via, l.readSetting(w))
	}
	if from == nil && to == nil && via == nil {
		w.Fail(source.WantKeyword)
	}
	set := make(RouteSet, len(l.Routes))
	for _, r := range l.Routes {
		set[r.ID] = (from == nil || slices.Contains(from, r.From)) && (to == nil || slices.Contains(to, r.To)) &&
			!slices.ContainsFunc(via, func(s Setting) bool { return r.Needs(s.Points) != s.Lie })
	}
	return set
}

func (l *Layout) readSetting(w *source.Words) Setting {
	p := source.Pick(w, WantPoints, &l.Points)
	return Setting{p, ReadLie(w, p)}
}

// readSeveral reads names up to the next part of a choice of routes.
func readSeveral[T any](w *source.Words, want source.Want, names *source.Names[T]) []T {
	things := []T{source.Pick(w, want, names)}
	for w.More() && !slices.Contains([]string{"to", "via", "]"}, strings.ToLower(w.Peek())) {
		things = append(things, source.Pick(w, want, names))
	}
	return things
}
