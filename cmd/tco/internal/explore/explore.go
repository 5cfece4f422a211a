// Package explore tests a layout by working it under the safety monitor: at
// random, or route by route and pair by pair.
package explore

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// episodeLength is how many actions a railway gets before a fresh one takes over.
// That keeps it from silting up with wrecks, and keeps what must be shrunk short.
const episodeLength = 400

// Bench is a layout to test.
type Bench struct {
	Layout *layouts.Layout
	// Name is how a script names the layout.
	Name    string
	Phrases *wording.Phrases
}

// Open returns a fresh railway.
func (b Bench) Open(style layouts.Style) *script.Session {
	s := &script.Session{Phrases: b.Phrases}
	s.Open(b.Layout, style)
	return s
}

// Finding is a violation, with the shortest script found that shows it.
type Finding struct {
	Violation interlocking.Event
	Script    string
}

// Coverage says what an exploration has reached. The lists are indexed by ID.
type Coverage struct {
	Actions, Refused int
	// Set holds the routes that were set, and Run those that a train entered.
	Set, Run []bool
	// Rules holds the layout's rules that came into force.
	Rules []bool
	// Refusals lists the kinds of refusal that were met.
	Refusals  []interlocking.Cause
	Accidents int
	Time      layouts.Tick
	// Trains counts those that came, and Passed those of them that passed a signal.
	Trains, Passed int

	lockStates map[lockState]tried
	// passed says of each train of this episode whether it has passed a signal.
	passed map[field.TrainID]bool
}

// LockStates counts the different states in which a route was seen locked.
func (c *Coverage) LockStates() int { return len(c.lockStates) }

// Explore plays random actions until there is a violation. It calls progress after each episode.
func (b Bench) Explore(seed, actions int, progress func(*Coverage)) (*Coverage, *Finding) {
	l := b.Layout
	c := &Coverage{
		Set: make([]bool, len(l.Routes)), Run: make([]bool, len(l.Routes)), Rules: make([]bool, len(l.Rules)),
		lockStates: map[lockState]tried{},
	}
	for episode := 0; c.Actions < actions; episode++ {
		style := l.Styles[episode%len(l.Styles)]
		s := b.Open(style)
		p, began := newPlayer(s, c, rand.New(rand.NewPCG(uint64(seed), uint64(episode)))), s.Sim.Now()
		c.passed = map[field.TrainID]bool{}
		var lines []string
		for len(lines) < episodeLength && c.Actions < actions {
			line := p.next()
			lines = append(lines, line)
			c.note(s, s.Exec(line))
			if violations := s.Monitor.Violations(); len(violations) > 0 {
				return c, b.Shrink(style, lines, violations[0])
			}
		}
		c.Time, c.Accidents = c.Time+s.Sim.Now()-began, c.Accidents+s.Sim.Totals().Accidents
		progress(c)
	}
	return c, nil
}

func (c *Coverage) note(s *script.Session, err error) {
	c.Actions++
	if why := script.ReasonOf(err); why.Given() {
		if c.Refused++; !slices.Contains(c.Refusals, why.Cause) {
			c.Refusals = append(c.Refusals, why.Cause)
		}
	}
	for _, lock := range s.Sim.Logic.Locks() {
		c.Set[lock.Route.ID] = true
		c.Run[lock.Route.ID] = c.Run[lock.Route.ID] || lock.Entered
		if _, seen := c.lockStates[stateOf(lock)]; !seen {
			c.lockStates[stateOf(lock)] = 0
		}
	}
	c.noteTrains(s)
	for _, rule := range s.Sim.Layout.Rules {
		c.Rules[rule.ID] = c.Rules[rule.ID] || s.Sim.Logic.Holds(rule.When)
	}
}

func (c *Coverage) noteTrains(s *script.Session) {
	for _, j := range s.Sim.Journeys() {
		had, known := c.passed[j.ID]
		has := had || j.Train.Passed()[0].Signal != nil
		if !known {
			c.Trains++
		}
		if has && !had {
			c.Passed++
		}
		c.passed[j.ID] = has
	}
}

// replay plays lines on a fresh railway, and returns the first violation and how many lines it took.
func (b Bench) replay(style layouts.Style, lines []string, each func(line string, err error)) (interlocking.Event, int) {
	s := b.Open(style)
	for i, line := range lines {
		each(line, s.Exec(line))
		if violations := s.Monitor.Violations(); len(violations) > 0 {
			return violations[0], i + 1
		}
	}
	return interlocking.Event{}, 0
}

// Shrink returns the shortest script that it can make of some lines, which end in a violation.
func (b Bench) Shrink(style layouts.Style, lines []string, violation interlocking.Event) *Finding {
	lines = shrink(lines, func(fewer []string) int {
		found, count := b.replay(style, fewer, func(string, error) {})
		if found.Kind != violation.Kind {
			return 0
		}
		return count
	})
	if found, count := b.replay(style, lines, func(string, error) {}); count > 0 {
		violation = found
	}
	return &Finding{violation, b.Script(style, b.Phrases.Event(violation), lines)}
}

// Script makes a script of some lines, under a comment. Those that are refused get `try`.
func (b Bench) Script(style layouts.Style, comment string, lines []string) string {
	var text strings.Builder
	b.replay(style, lines, func(line string, err error) {
		if script.ReasonOf(err).Given() {
			line = "try " + line
		}
		text.WriteString(line + "\n")
	})
	return fmt.Sprintf("# %s\nlayout %s %s\n%s", comment, source.Quote(b.Name), style, text.String())
}
