package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

const (
	// jobTime passes between two moves of one person.
	jobTime = layouts.Second
	// retryTime passes before a duty that was refused is tried again.
	retryTime = 10 * layouts.Second
)

type dutyState struct {
	// done is true from the last job of a duty until its condition is false again.
	done, running bool
	// next is the job to do, and not before notBefore.
	next      int
	notBefore layouts.Tick
	// train is the one that it is done for, if it names a move.
	train field.TrainID
}

func (d dutyState) stage() byte {
	switch {
	case d.running:
		return byte(2 + d.next)
	case d.done:
		return 1
	}
	return 0
}

func (c *Crew) playDuties(glances, promised bool) {
	now, clock := c.post.Logic.CallsRevision(), c.post.Now()
	idle := now == c.idle && !c.post.Unsettled()
	if idle && !glances && !promised {
		return
	}
	c.idle = now
	for _, d := range c.own {
		if idle && d.Move == nil && c.idle == now || len(c.people) > 0 && c.byHand(d) {
			continue
		}
		state := &c.duties[d.ID]
		if d.Move == nil || state.running || glances || promised && d.Move.From != nil {
			c.playDuty(d, state, clock)
		}
		if state.running || clock < state.notBefore || c.shunt.moves != nil {
			c.idle = busy
		}
	}
}

func (c *Crew) playDuty(d *layouts.Duty, state *dutyState, now layouts.Tick) {
	if !state.running && now >= state.notBefore {
		due := c.called(d) && c.trainFor(d, state)
		state.done = state.done && due
		frameTaken := c.shunt.moves != nil && worksFrame(d)
		state.running, state.next = due && !state.done && !frameTaken && !c.busy(d.Who), 0
	}
	if state.running && now >= state.notBefore {
		c.carryOn(d, state)
		c.idle = busy
	}
}

// called looks at the field itself while the logic has yet to notice what has been done there.
func (c *Crew) called(d *layouts.Duty) bool {
	if c.post.Unsettled() {
		return c.post.Logic.Holds(d.When)
	}
	return c.post.Logic.Calls(d)
}

// busy is no revision of the logic.
const busy = -1

func (c *Crew) trainFor(d *layouts.Duty, state *dutyState) bool {
	if d.Move == nil {
		return true
	}
	train, wanted := c.traffic.Wanted(d.Move)
	if wanted {
		state.train = train
	}
	return wanted
}

func (c *Crew) due(d *layouts.Duty) bool {
	return c.post.Logic.Holds(d.When) && c.trainFor(d, &dutyState{})
}

func (c *Crew) busy(who layouts.Text) bool {
	return slices.ContainsFunc(c.post.Layout.Duties, func(d *layouts.Duty) bool { return d.Who == who && c.duties[d.ID].running })
}

// report rings the dispatcher, if a duty ends with that.
func (c *Crew) report(d *layouts.Duty) {
	if d.Say != (layouts.Text{}) {
		c.post.Phone.Ring(interlocking.Label(d.Who.English), interlocking.Reason{Cause: terms.Says, Why: d.Say})
	}
}

func (c *Crew) carryOn(d *layouts.Duty, state *dutyState) {
	if state.next == len(d.Jobs) {
		state.running, state.done = false, state.done || len(d.Jobs) == 0
		c.report(d)
		return
	}
	var why interlocking.Reason
	job := d.Jobs[state.next]
	switch {
	case job.Press:
		why = c.post.Press(job.Control)
	case job.Control != nil:
		why = c.post.Work(job.Control, job.Position)
	case job.Throw.Points != nil:
		why = c.post.Throw(job.Throw.Points, job.Throw.Lie)
	case job.Key.Points != nil:
		why = c.post.Logic.TurnKey(job.Key.Points, job.Key.Lie)
	case job.AwaitsTrain:
		if hop := c.traffic.Promise(state.train); hop != nil && hop.To == d.Move.To {
			return
		}
	}
	switch {
	case !why.Given():
		state.next, state.notBefore = state.next+1, c.post.Now()+max(job.Wait, jobTime)
		// Asked at once: what the last job has ended may be called for again before the next look.
		state.done = state.next == len(d.Jobs) && c.post.Logic.Holds(d.When)
	case d.Move != nil && state.next > 0: // what has been begun for a train is seen through
		state.notBefore = c.post.Now() + retryTime
	default:
		state.running, state.notBefore = false, c.post.Now()+retryTime
	}
}
