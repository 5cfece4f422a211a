package chronicle

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/script"
	"tco/layouts"
)

// Period is a stretch of a run.
type Period struct{ From, To layouts.Tick }

// Computer lists when the user had the computer dispatch, up to a time.
func (c *Chronicle) Computer(until layouts.Tick) []Period {
	return c.dispatching(until, func(a Action) bool { return !a.ByLesson && a.At <= until })
}

// Automatic lists when the computer dispatched, for the user or for a lesson.
func (c *Chronicle) Automatic() []Period {
	return c.dispatching(layouts.Never, func(Action) bool { return true })
}

func (c *Chronicle) dispatching(until layouts.Tick, counts func(Action) bool) (periods []Period) {
	on := false
	for _, a := range c.Actions {
		who, chosen := a.after("dispatcher")
		switch {
		case !chosen || !counts(a) || on == (who != "manual"):
		case on:
			periods[len(periods)-1].To, on = a.At, false
		default:
			periods, on = append(periods, Period{a.At, until}), true
		}
	}
	return periods
}

// after returns the rest of a command that starts with a verb.
func (a Action) after(verb string) (rest string, found bool) {
	first, rest, _ := strings.Cut(a.Text, " ")
	if a.Refused || !strings.EqualFold(first, verb) {
		return "", false
	}
	return strings.ToLower(rest), true
}

// Seed returns the last that was set.
func (c *Chronicle) Seed() (seed int) {
	for _, a := range c.Actions {
		if number, sets := a.after("seed"); sets {
			seed, _ = strconv.Atoi(number) // it was taken as a number
		}
	}
	return seed
}

// ComputerShare returns the percentage of the time, up to a moment, for which the computer dispatched.
func (c *Chronicle) ComputerShare(until layouts.Tick) int {
	var sum layouts.Tick
	for _, p := range c.Computer(until) {
		sum += p.To - p.From
	}
	return int(100 * sum / max(until-c.Began, 1))
}

// Earned takes that share off a score. Format 1 knew no such rule.
func (c *Chronicle) Earned(score int, until layouts.Tick) int {
	if c.inFormat1(1) {
		return score
	}
	return score * (100 - c.ComputerShare(until)) / 100
}

// Help returns the hints that were had. Format 2 has no record of it but its commands.
func (c *Chronicle) Help() script.Help {
	if c.help != nil {
		return script.Help{Fullest: levelNamed(c.help.Fullest), Asked: c.help.Asked}
	}
	h, since := script.Help{Fullest: script.HintsOff}, c.Began
	for _, a := range c.untilTheEnd() {
		if a.At > since {
			h.Fullest = min(h.Fullest, h.Level)
		}
		if level, chosen := a.after("hints"); chosen {
			h.Level, since = levelNamed(level), a.At
		}
		if _, asked := a.after("hint"); !asked {
			h.Asking = 0
		} else if h.Shown() > script.HintKeys {
			h.Asked, h.Asking = h.Asked+1, h.Asking+1
		}
	}
	return script.Help{Fullest: min(h.Fullest, h.Level), Asked: h.Asked}
}

func levelNamed(name string) script.Hints {
	return script.Hints(max(slices.Index(script.HintLevels, name), 0))
}

// untilTheEnd lists the actions, without those after a lesson was over.
func (c *Chronicle) untilTheEnd() []Action {
	if c.end == nil {
		return c.Actions
	}
	return c.Actions[:c.end.actions]
}
