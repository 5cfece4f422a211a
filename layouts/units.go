package layouts

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Tick counts steps of 100 ms. It is a duration, or a time since midnight of the first day.
type Tick int64

// Units of railway time.
const (
	Second Tick = 10
	Minute      = 60 * Second
	Hour        = 60 * Minute
	Day         = 24 * Hour
	// Never is later than any time.
	Never Tick = math.MaxInt64 / 2
	// TickLength is how long a tick lasts at normal speed.
	TickLength = 100 * time.Millisecond
)

// String writes a duration as scripts do: 47s, 2m0s, 0.5s.
func (t Tick) String() string {
	if t < Second {
		return strconv.FormatFloat(float64(t)/float64(Second), 'f', -1, 64) + "s"
	}
	return (time.Duration(t) * TickLength).String()
}

// Seconds rounds up, as a countdown does.
func (t Tick) Seconds() int { return int((t + Second - 1) / Second) }

// Clock writes a time of day as 08:05:30.
func (t Tick) Clock() string {
	return fmt.Sprintf("%02d:%02d:%02d", t%Day/Hour, t%Hour/Minute, t%Minute/Second)
}

// HourMinute writes a time of day as 08:05.
func (t Tick) HourMinute() string { return t.Clock()[:len("08:05")] }

// Distance is a length in millimetres, or a place: the distance to the right of the layout's origin.
type Distance int64

// Units of distance.
const (
	Metre     Distance = 1000
	Kilometre          = 1000 * Metre
)

// Abs drops the sign.
func (d Distance) Abs() Distance { return max(d, -d) }

// Speed is in km/h.
type Speed int

// Direction is left or right, as the panel shows the railway.
type Direction int8

// The directions. Zero is neither.
const (
	Left  Direction = -1
	Right Direction = 1
)

// Directions lists both.
var Directions = [2]Direction{Left, Right}

// Opposite returns the other direction.
func (d Direction) Opposite() Direction { return -d }

// Along returns how far to lies ahead of from; behind is negative.
func (d Direction) Along(from, to Distance) Distance { return Distance(d) * (to - from) }

// Advance returns the place that lies a distance ahead of from.
func (d Direction) Advance(from, by Distance) Distance { return from + Distance(d)*by }

// side is 1 for Right, and else 0. The mask spares the hottest loops a bounds check.
func (d Direction) side() int { return int(d+1) >> 1 & 1 }

func (d Direction) String() string { return [...]string{"left", "none", "right"}[d+1] }

// Lie is the position of a set of points.
type Lie int8

// The lies. NoLie is between the two, or a key in its middle position.
const (
	NoLie Lie = iota
	Plus
	Minus
)

// Other returns the opposite lie.
func (l Lie) Other() Lie { return [...]Lie{NoLie, Minus, Plus}[l] }

func (l Lie) String() string { return [...]string{"free", "+", "-"}[l] }

// Scale is one line's kilometres.
type Scale struct {
	Name      string
	rises     Direction
	origin    Distance
	low, high Distance // the kilometres in use
}

// Place converts a kilometre to a place.
func (s *Scale) Place(km Distance) Distance { return s.rises.Advance(s.origin, km) }

// Km writes the kilometre of a place, such as 15.405.
func (s *Scale) Km(x Distance) string { return formatKm(s.rises.Along(s.origin, x)) }

func (s *Scale) remoteness(km Distance) Distance { return max(s.low-km, km-s.high, 0) }

func formatKm(km Distance) string { return fmt.Sprintf("%.3f", float64(km)/float64(Kilometre)) }

func kilometres(km float64) Distance { return Distance(math.Round(km*1000)) * Metre }

// Language is a language of the interface.
type Language string

// The languages.
const (
	English Language = "en"
	Dutch   Language = "nl"
)

// Text is a phrase from a data file, in both languages.
type Text struct{ English, Dutch string }

// In returns the phrase in a language, or in the other if it has only that.
func (t Text) In(language Language) string {
	if language == Dutch && t.Dutch != "" || t.English == "" {
		return t.Dutch
	}
	return t.English
}

// Clause cites the BVS, such as "Willemsdorp §2". Empty means inferred.
type Clause string

// Cell is a place in the picture.
type Cell struct{ Col, Row int }

func joinNames(names []string) string { return strings.Join(names, "/") }
