package staff

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// shunt is a movement that the computer sets on a lever frame.
type shunt struct {
	train field.TrainID
	hop   *ways.Hop
	// moves never changes. Of them so many are made.
	moves []layouts.ControlPosition
	made  int
}

func inFrame(c *layouts.Control) bool {
	return c != nil && (c.Kind == layouts.Lever || c.Kind == layouts.Krukje)
}

func worksFrame(d *layouts.Duty) bool {
	return slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return inFrame(job.Control) })
}

// workFrame is called every second, and makes one move: on until the signals are off, and back once the train is through.
func (c *Crew) workFrame(promising bool) {
	if slices.ContainsFunc(c.people, person.hasFrame) {
		return
	}
	sh := &c.shunt
	if sh.moves == nil {
		if promising {
			c.beginShunt()
		}
		return
	}
	switch over := c.traffic.Promise(sh.train) != sh.hop; {
	case !over && sh.made < len(sh.moves):
		if move := sh.moves[sh.made]; !c.post.Work(move.Control, move.Position).Given() {
			sh.made++
		}
	case !over:
	case sh.made == 0:
		*sh = shunt{}
	default:
		if !c.post.Work(sh.moves[sh.made-1].Control, layouts.Off).Given() {
			sh.made--
		}
	}
}

func (c *Crew) beginShunt() {
	for train, hop := range c.traffic.Ready {
		if hop.Arranged {
			continue
		}
		if c.frameInUse() {
			return
		}
		if c.shunt = (shunt{train: train, hop: hop, moves: c.frameMoves(hop)}); c.shunt.moves != nil {
			return
		}
	}
}

func (c *Crew) frameInUse() bool {
	inHand := func(d *layouts.Duty) bool { return c.duties[d.ID].running && worksFrame(d) }
	return slices.ContainsFunc(c.post.Layout.Controls, c.isOver) || slices.ContainsFunc(c.post.Layout.Duties, inHand)
}

// isOver reports whether a control is a lever or krukje that is not normal.
func (c *Crew) isOver(control *layouts.Control) bool {
	return inFrame(control) && c.post.Logic.Position(control) != layouts.Off
}

func (c *Crew) frameMoves(hop *ways.Hop) []layouts.ControlPosition {
	moves, known := c.knownMoves[hop]
	if !known {
		moves = c.traffic.Tracks().FrameMoves(hop)
		c.knownMoves[hop] = moves
	}
	return moves
}
