package script

import (
	"slices"

	"tco/interlocking"
	"tco/layouts/source"
)

// Hints is how much the hint line gives away.
type Hints int

// The levels, the fullest first.
const (
	HintKeys Hints = iota
	HintGoal
	HintOnRequest
	HintsOff
)

// HintLevels holds their names, as `hints` and `--hints` take them.
var HintLevels = []string{"keys", "goal", "ask", "off"}

func (h Hints) String() string { return HintLevels[h] }

// Help is the hints that a dispatcher gets, and has had.
type Help struct {
	// Level is in force, and Fullest is the most that has been.
	Level, Fullest Hints
	// Asked counts all requests for a hint, and Asking those since the last action.
	Asked, Asking int
}

// Shown returns what the hint line gives now: each request makes it one fuller.
func (h Help) Shown() Hints {
	if h.Level == HintsOff {
		return HintsOff
	}
	return max(h.Level-Hints(h.Asking), HintKeys)
}

// NoHints is why a request for one is refused.
const NoHints interlocking.Cause = "no-hints"

func (p *parser) hints() action {
	level := Hints(slices.Index(HintLevels, source.OneOf(p.Words, HintLevels...)))
	p.about.Help = true
	return done(func(s *Session) { s.Help.Level, s.Help.Fullest, s.Help.Asking = level, min(s.Help.Fullest, level), 0 })
}

func (p *parser) hint() action {
	p.about.Help = true
	return func(s *Session) interlocking.Reason {
		if s.Help.Level == HintsOff {
			return interlocking.Reason{Cause: NoHints}
		}
		if s.Help.Shown() > HintKeys {
			s.Help.Asked, s.Help.Asking = s.Help.Asked+1, s.Help.Asking+1
		}
		return interlocking.Reason{}
	}
}
