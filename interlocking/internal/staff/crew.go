package staff

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// glance is how often the crew looks for trains that have no promise, and at its apparatus.
const glance = 5 * layouts.Second

// Traffic tells the crew which trains need it.
type Traffic interface {
	// Wanted returns the train that is about to make a duty's move.
	Wanted(*layouts.Move) (field.TrainID, bool)
	// Promise returns the hop that other staff are to set for a train on the railway, or nil.
	Promise(field.TrainID) *ways.Hop
	// Promising reports whether any train has a promise.
	Promising() bool
	// Ready yields the trains that have come to the start of the hop that they are promised.
	Ready(yield func(field.TrainID, *ways.Hop) bool)
	Tracks() *ways.Map
}

// Crew does the layout's duties and works its lever frame.
type Crew struct {
	post    *Post
	traffic Traffic

	// own lists the duties that are not the dispatcher's. Duties has the state of all, by ID.
	own      []*layouts.Duty
	duties   []dutyState
	shunt    shunt
	watched  []watch
	findings []finding
	sections []ownSection
	people   []person
	// idle is the revision of the duties' conditions at which there was last nothing to do, or busy.
	idle int
	// knownMoves only saves working them out again.
	knownMoves map[*ways.Hop][]layouts.ControlPosition
}

// NewCrew returns one that has nothing in hand.
func NewCrew(post *Post, traffic Traffic) *Crew {
	c := &Crew{
		post: post, traffic: traffic, idle: busy, duties: make([]dutyState, len(post.Layout.Duties)),
		knownMoves: map[*ways.Hop][]layouts.ControlPosition{}, sections: ownSectionsOf(post.Layout),
	}
	c.own = slices.DeleteFunc(slices.Clone(post.Layout.Duties), func(d *layouts.Duty) bool { return d.ByDispatcher })
	c.watched = c.watches()
	return c
}

// Copy makes this crew the same as another of the same layout.
func (c *Crew) Copy(from *Crew) {
	copy(c.duties, from.duties)
	copy(c.sections, from.sections)
	c.people = slices.Clone(from.people)
	c.shunt, c.findings, c.idle = from.shunt, slices.Clone(from.findings), busy
}

// Play is called every second.
func (c *Crew) Play(automatic bool) {
	if c.followPeople(); !automatic {
		clear(c.duties)
		c.idle = busy
		return
	}
	glances := c.post.Now()%glance == 0
	c.pressAtBoards()
	promising := c.traffic.Promising()
	if c.workFrame(promising); glances {
		c.watchApparatus()
		c.watchSections()
	}
	c.playDuties(glances, promising)
}

// Busy reports whether the computer, as staff, has anything to do.
func (c *Crew) Busy(automatic bool) bool {
	return c.shunt.moves != nil || automatic && slices.ContainsFunc(c.own, func(d *layouts.Duty) bool {
		state := c.duties[d.ID]
		return state.running || state.done != c.due(d)
	})
}

// AppendState adds how far each duty has come.
func (c *Crew) AppendState(state []byte) []byte {
	for _, d := range c.duties {
		state = append(state, d.stage())
	}
	return state
}

// pressAtBoards has drivers at a stop board press its button.
func (c *Crew) pressAtBoards() {
	for _, t := range c.post.Field.Trains() {
		board, _ := t.HeldAt()
		if board == nil || board.Kind != layouts.Board {
			continue
		}
		for _, button := range c.post.Layout.Buttons.All {
			if slices.Contains(button.Boards, board) {
				c.post.Press(button)
			}
		}
	}
}
