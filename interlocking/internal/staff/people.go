package staff

import (
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
)

// stalled is how long a person may leave a duty half done before another that is due takes its place. It is assumed.
const stalled = 2 * layouts.Minute

// person works a workplace in the crew's stead. The crew moves nothing there, and only follows how far he is.
type person struct {
	name  string
	place *layouts.Workplace
	inHand
	// finished is not taken up again until it has ceased to be due.
	finished *layouts.Duty
}

// inHand is a duty that a person has to do. Its jobs before first were in place already, and those before next are now.
type inHand struct {
	duty        *layouts.Duty
	first, next int
	movedAt     layouts.Tick
	train       field.TrainID
}

// Seat gives a workplace to a person, or with "" back to the crew. A duty that is under way changes hands too.
func (c *Crew) Seat(place *layouts.Workplace, name string) {
	p := person{name: name, place: place}
	if at := slices.IndexFunc(c.people, func(p person) bool { return p.place == place }); at >= 0 {
		p.inHand = c.followed(c.people[at]).inHand
		c.people = slices.Delete(c.people, at, at+1)
	}
	for _, d := range c.post.Layout.Duties {
		if state := &c.duties[d.ID]; d.Who == place.Who && state.running && state.next < len(d.Jobs) {
			p.inHand, *state = inHand{duty: d, next: state.next, movedAt: c.post.Now(), train: state.train}, dutyState{}
		}
	}
	if c.idle = busy; name != "" {
		c.people = append(c.people, p)
	} else if p.duty != nil {
		c.duties[p.duty.ID] = dutyState{running: true, next: p.next, train: p.train}
	}
}

// WorkerAt returns the person at a workplace, or "".
func (c *Crew) WorkerAt(place *layouts.Workplace) string {
	for _, p := range c.people {
		if p.place == place {
			return p.name
		}
	}
	return ""
}

// byHand reports whether a duty is a person's. One that is only a telephone call stays the crew's.
func (c *Crew) byHand(d *layouts.Duty) bool {
	return len(d.Jobs) > 0 && slices.ContainsFunc(c.people, func(p person) bool { return p.place.Who == d.Who })
}

func (p person) hasFrame() bool { return slices.ContainsFunc(p.place.Controls, inFrame) }

// followPeople is called every second.
func (c *Crew) followPeople() {
	for i, p := range c.people {
		c.people[i] = c.followed(p)
		if done := c.people[i].finished; done != nil && done != p.finished {
			c.report(done)
		}
		if p.hasFrame() {
			c.followShunt(c.people[i].duty == nil)
		}
	}
}

// followed returns a person with the duty that he has in hand now. It changes nothing.
func (c *Crew) followed(p person) person {
	if p.finished != nil && !c.due(p.finished) {
		p.finished = nil
	}
	if p.duty != nil {
		if p.inHand = c.advanced(p.inHand); p.next == len(p.duty.Jobs) {
			p.finished, p.inHand = p.duty, inHand{}
		}
	}
	if p.duty != nil && c.due(p.duty) {
		return p
	}
	// A duty ceases to be due by its own first jobs, so one that has been begun is seen through.
	other := c.dueFor(p)
	if p.duty == nil || p.next == p.first || c.undone(p.inHand) || other.duty != nil && c.post.Now()-p.movedAt > stalled {
		p.inHand = other
	}
	return p
}

// dueFor returns the first of a person's duties that is due and has anything left to do.
func (c *Crew) dueFor(p person) inHand {
	for _, d := range c.post.Layout.Duties {
		var state dutyState
		if d.Who != p.place.Who || d == p.finished || c.shunt.moves != nil && worksFrame(d) {
			continue
		}
		if !c.post.Logic.Holds(d.When) || !c.trainFor(d, &state) {
			continue
		}
		if h := c.advanced(inHand{duty: d, movedAt: c.post.Now(), train: state.train}); h.next < len(d.Jobs) {
			h.first = h.next
			return h
		}
	}
	return inHand{}
}

func (c *Crew) advanced(h inHand) inHand {
	for h.next < len(h.duty.Jobs) && c.isDone(h, h.next) {
		h.next, h.movedAt = h.next+1, c.post.Now()
	}
	return h
}

// isDone goes by how things stand, so that it does not matter when or in which order they were done.
func (c *Crew) isDone(h inHand, at int) bool {
	switch job := h.duty.Jobs[at]; {
	case job.Press:
		return !c.post.Logic.Holds(h.duty.When)
	case job.Control != nil && job.Control.Kind == layouts.Button && job.Position == layouts.On && at+1 < len(h.duty.Jobs):
		return c.inPlace(job.ControlPosition) || c.isDone(h, at+1) // it may have been let go again
	case job.Control != nil:
		return c.inPlace(job.ControlPosition)
	case job.Throw.Points != nil:
		return c.post.Field.Blades(job.Throw.Points) == job.Throw.Lie
	case job.AwaitsTrain:
		hop := c.traffic.Promise(h.train)
		return hop == nil || hop.To != h.duty.Move.To
	}
	return true // a person needs no waits
}

func (c *Crew) inPlace(move layouts.ControlPosition) bool {
	return c.post.Logic.Position(move.Control) == move.Position
}

// undone reports whether a person has taken back a move of the frame, and so has given the duty up.
func (c *Crew) undone(h inHand) bool {
	return slices.ContainsFunc(h.duty.Jobs[h.first:h.next], func(job layouts.Job) bool {
		return inFrame(job.Control) && !c.inPlace(job.ControlPosition)
	})
}

// followShunt is workFrame for a frame that a person works.
func (c *Crew) followShunt(free bool) {
	sh := &c.shunt
	if sh.moves == nil {
		if free {
			c.beginShunt()
		}
		return
	}
	for sh.made = 0; sh.made < len(sh.moves) && c.inPlace(sh.moves[sh.made]); {
		sh.made++
	}
	if c.traffic.Promise(sh.train) != sh.hop && !slices.ContainsFunc(sh.moves, c.inPlace) {
		*sh = shunt{}
	}
}

// Task is what a person has to do now.
type Task struct {
	// Jobs are the moves that are left.
	Jobs []layouts.Job
	// Train is set for a shunting move by the locking table. That goes To a track, and without one the frame is put back.
	Train field.TrainID
	To    *layouts.Track
}

// TaskAt has no jobs if the crew works the place.
func (c *Crew) TaskAt(place *layouts.Workplace) (t Task) {
	at := slices.IndexFunc(c.people, func(p person) bool { return p.place == place })
	if at < 0 {
		return t
	}
	switch p := c.followed(c.people[at]); {
	case p.duty != nil:
		for _, job := range p.duty.Jobs[p.next:] {
			if job.AwaitsTrain {
				break
			}
			if job.Control != nil || job.Throw.Points != nil {
				t.Jobs = append(t.Jobs, job)
			}
		}
	case p.hasFrame() && c.shunt.moves != nil:
		return c.shuntTask()
	}
	return t
}

func (c *Crew) shuntTask() Task {
	sh := c.shunt
	t := Task{Train: sh.train}
	if c.traffic.Promise(sh.train) == sh.hop {
		t.To = sh.hop.To
	}
	for _, move := range sh.moves {
		switch made := c.inPlace(move); {
		case t.To != nil && !made:
			t.Jobs = append(t.Jobs, layouts.Job{ControlPosition: move})
		case t.To == nil && made:
			t.Jobs = slices.Insert(t.Jobs, 0, layouts.Job{ControlPosition: layouts.ControlPosition{Control: move.Control}})
		}
	}
	return t
}
