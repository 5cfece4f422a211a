package interlocking

import (
	"slices"
	"strings"

	"tco/layouts"
)

// Why a lever frame refuses a move.
const (
	FrameNeeds    Cause = "frame-needs"
	FrameExcludes Cause = "frame-excludes"
	FrameLocks    Cause = "frame-locks"
)

// frameRefuses tries a move against every row of the locking table that would be in force after it.
func (il *Interlocking) frameRefuses(move layouts.ControlPosition) Reason {
	c := move.Control
	if c.Kind != layouts.Lever && c.Kind != layouts.Krukje {
		return Reason{}
	}
	if move.Position != layouts.Off && il.Position(c) != layouts.Off {
		return Reason{Cause: FrameNeeds, Subject: Label(move.String()), Obstacle: Label(layouts.ControlPosition{Control: c}.String())}
	}
	holds := func(p layouts.ControlPosition) bool {
		if p.Control == c {
			return p.Position == move.Position
		}
		return p.Position == il.Position(p.Control)
	}
	var locked Reason
	for _, row := range il.layout.Lockings {
		if !holds(row.ControlPosition) {
			continue
		}
		switch why := breach(row, holds); {
		case !why.Given():
		case row.Control == c:
			return why
		default:
			locked = Reason{Cause: FrameLocks, Subject: Label(c.Name), Obstacle: Label(row.String()), Clause: row.Clause}
		}
	}
	return locked
}

func breach(row *layouts.Locking, holds func(layouts.ControlPosition) bool) Reason {
	why := Reason{Cause: FrameNeeds, Subject: Label(row.String()), Clause: row.Clause}
	if at := slices.IndexFunc(row.All, func(p layouts.ControlPosition) bool { return !holds(p) }); at >= 0 {
		why.Obstacle = Label(row.All[at].String())
		return why
	}
	if at := slices.IndexFunc(row.None, holds); at >= 0 {
		why.Cause, why.Obstacle = FrameExcludes, Label(row.None[at].String())
		return why
	}
	if row.OneOf == nil || slices.ContainsFunc(row.OneOf, holds) {
		return Reason{}
	}
	names := make([]string, len(row.OneOf))
	for i, p := range row.OneOf {
		names[i] = p.String()
	}
	why.Obstacle = Label(strings.Join(names, " / "))
	return why
}

// leverLock is what is known of a lever since a control or a rule last moved.
type leverLock struct{ known, locked bool }

func (il *Interlocking) leverLocked(c *layouts.Control) bool {
	lock := &il.leverLocks[c.ID]
	if !lock.known {
		*lock = leverLock{true, il.barred(c, layouts.On-il.Position(c)).Given()}
	}
	return lock.locked
}
