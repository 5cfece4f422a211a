package expert

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// A train that stands without an explanation starts a procedure by itself: ask why, and report what is left.
const (
	// puzzle is how long that must last. What hangs on other people gets longer.
	puzzle      = 20 * layouts.Second
	theirPuzzle = 2 * layouts.Minute
	// longestWait is all that a rule of the post, or another post, may keep a train for without a word.
	longestWait = 12 * layouts.Minute
	// askAgain passes between two questions about one train.
	askAgain = 5 * layouts.Minute
)

func (e *Expert) followWaits() {
	was := e.anyPuzzling
	e.anyPuzzling = false
	for _, t := range e.All() {
		if e.puzzles(t) {
			note := e.note(t)
			note.puzzling, e.anyPuzzling = cmp.Or(note.puzzling, e.Now()), true
		} else if was && e.notes[t] != nil {
			e.notes[t].puzzling = 0
		}
	}
}

// puzzles reports whether a train stands, and nothing that the dispatcher knows of is in its way.
func (e *Expert) puzzles(t *train) bool {
	s, since := t.HeldAt()
	if s == nil && len(t.Trail()) > 0 {
		return false
	}
	if a := t.Arrival(); a != nil {
		line := a.Edge.Track()
		overdue := !a.StartsHere && e.Now() > max(a.ReadyAt, t.Due()) && !e.Holding(a.Edge.Neighbour)
		return overdue && !e.Planner.SpokenFor(line, t.Planned) && !e.explainsLine(line)
	}
	if s == nil || e.Now()-since < layouts.Second || t.Halted() || !e.InService(s.Station) || e.isStranded(t) {
		return false
	}
	if e.trouble(darkSignal(s)) != nil || e.trouble(heldSignal(s)) != nil {
		return false
	}
	switch route := e.Standing(s); {
	case s.Kind == layouts.Automatic:
		return !e.explainsBlock(t, s, s.Ahead) && !e.Opposed(s.Beyond().Track, s.Faces).Given()
	case route != nil:
		return e.Shows(s) || !e.explainsBlock(t, s, route.Block) && !slices.ContainsFunc(settingsFor(route), e.inDoubt)
	case s.Kind == layouts.Controlled:
		to := e.Planner.RuledOut(t.Planned, e.signalToSet(t))
		return to != nil && !e.explainsRule(t, to)
	case s.Beyond().OnLine():
		return !e.explainsRule(t, s.Beyond().Track)
	}
	return t.Promised() != nil && !e.explainsRule(t, t.Promised().To)
}

func (e *Expert) inDoubt(need layouts.Setting) bool {
	return e.trouble(failedPoints(need.Points)) != nil || e.flashing[need.Points] > 0 || e.shunter.cranked[need.Points] != layouts.NoLie
}

// explainsBlock reports whether something known keeps a signal at stop that would otherwise clear by itself.
func (e *Expert) explainsBlock(t *train, s *layouts.Signal, b layouts.Block) bool {
	guarded := guardedBy(b)
	dead := func(section *layouts.Section) bool { return !e.Trusted(section.Station) }
	failed := func(turnout *layouts.Turnout) bool {
		return e.trouble(failedPoints(turnout.Points)) != nil || !e.Locked(turnout.Points)
	}
	timingOrInUse := e.Timing(s) || e.farBlockInUse(s, b) || e.TrainIn(t, guarded...)
	if timingOrInUse || e.suspectedIn(guarded) || slices.ContainsFunc(guarded, dead) || slices.ContainsFunc(b.Turnouts, failed) {
		return true
	}
	return e.RuleHolding(s) != nil && (!e.hasWaited(t, s, longestWait) || e.explainsRule(t, nil))
}

// explainsRule reports whether a rule of the post, or other staff, may have a known reason to keep a train from a track.
func (e *Expert) explainsRule(t *train, to *layouts.Track) bool {
	others := func(trouble *Trouble) bool {
		f := trouble.Suspect
		return f.Kind == seat.Apparatus || f.Station != nil || trouble.variant == staffed
	}
	return slices.ContainsFunc(e.troubles, others) || to != nil && (e.TrainIn(t, to.Sections...) || e.explainsLine(to))
}

func (e *Expert) explainsLine(line *layouts.Track) bool {
	dead := func(s *layouts.Section) bool { return !e.Trusted(s.Station) }
	return e.closed(line) || e.suspectedIn(line.Sections) || slices.ContainsFunc(line.Sections, dead)
}

// puzzled returns how long nothing has explained why a train stands, beyond the time that is allowed for that.
func (e *Expert) puzzled(t *train) (layouts.Tick, bool) {
	note := e.notes[t]
	if note == nil || note.puzzling == 0 {
		return 0, false
	}
	patience := theirPuzzle
	switch s, _ := t.HeldAt(); {
	case s == nil:
	case s.Kind == layouts.Controlled && e.Standing(s) == nil:
		patience = longestWait
	case s.Kind == layouts.Automatic || s.Kind == layouts.Controlled:
		patience = puzzle
	}
	return e.Now() - note.puzzling - patience, e.Now()-note.puzzling >= patience
}

func (e *Expert) asking() (steps []Step) {
	if !e.anyPuzzling {
		return nil
	}
	for _, t := range e.All() {
		if over, puzzled := e.puzzled(t); puzzled && e.Now()-e.notes[t].heard >= min(over+1, askAgain) && !e.RingsFrom(t.ID().Ref()) {
			steps = append(steps, telling("ask-why", t, seat.SayWhy))
		}
	}
	return steps
}

// hearWhy takes what a driver or a neighbour says of a train that waits. What that leaves unexplained is a trouble.
func (e *Expert) hearWhy(who interlocking.Ref, says interlocking.Reason) {
	for _, t := range e.All() {
		a := t.Arrival()
		his := a != nil && who == interlocking.Label(a.Edge.Neighbour) && isWhyOfLine(says, t)
		over, puzzled := e.puzzled(t)
		if !puzzled || who != t.ID().Ref() && !his {
			continue
		}
		e.note(t).heard = e.Now()
		e.Learn(says)
		s, _ := t.HeldAt()
		ours := s != nil && (s.Kind == layouts.Automatic || s.Kind == layouts.Controlled)
		if s != nil && e.puzzles(t) && (ours && says.Cause == terms.BeforeSignal && !e.Shows(s) || over >= longestWait) {
			e.open(heldSignal(s))
		}
	}
}

// isWhyOfLine tells a neighbour's answer from his complaint that a train waits, and from his word on a hold or a warning.
func isWhyOfLine(says interlocking.Reason, t *train) bool {
	return says.Subject != interlocking.Label(t.Arrival().Edge.Neighbour) && says.Obstacle != interlocking.Label(t.Arrival().Edge.Neighbour)
}
