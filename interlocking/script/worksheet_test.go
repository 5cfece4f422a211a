package script_test

import (
	"fmt"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/worksheet"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// sheetCheck holds the dispatcher's worksheet against the true railway. Where the panel has no lamps the sheet may lag,
// but it never has a train beyond a signal of the panel that the train has not passed, and knows of no storing when there is none.
type sheetCheck struct {
	t       *testing.T
	railway *sim.Sim
	failed  bool
}

func (*sheetCheck) Acted(script.Statement, interlocking.Reason) {}

func (*sheetCheck) Happened(interlocking.Event) {}

func (c *sheetCheck) Ticked() {
	now := c.railway.Now()
	if now%(5*layouts.Second) != 0 || c.failed {
		return
	}
	dispatcher, _ := c.railway.Seat()
	for _, noted := range dispatcher.Present() {
		if train := c.railway.Journey(field.TrainID(noted.ID())).Train; !train.Gone() && runsAhead(noted, train) {
			c.failed = true
			c.t.Errorf("%s: the sheet has train %s in %s, past signal %s; it is in %s",
				now.Clock(), noted.ID(), noted.Front().Section.Name, noted.Passed().Name, train.Path()[len(train.Path())-1].Section.Name)
		}
	}
	for _, trouble := range dispatcher.Troubles() {
		if trouble.Procedure().Name != "works" && trouble.Procedure().Name != "crossing" { // a waiting train keeps one closed
			c.failed = true
			c.t.Errorf("%s: without a fault the expert suspects %v; %s", now.Clock(), trouble.Suspect.Subject(), c.compared(dispatcher.Present()))
		}
	}
}

func runsAhead(noted *worksheet.Train, train *field.Train) bool {
	s := noted.Passed()
	return s != nil && s.Faces == train.Direction() && s.Faces.Along(train.Head(), s.Node.X) > 0
}

func (c *sheetCheck) compared(all []*worksheet.Train) (text string) {
	for _, noted := range all {
		if path := c.railway.Journey(field.TrainID(noted.ID())).Train.Path(); len(path) > 0 {
			text += fmt.Sprintf("\n%s is in %s to %s, and on the sheet in %s to %s", noted.ID(),
				path[0].Section.Name, path[len(path)-1].Section.Name, noted.Trail()[0].Section.Name, noted.Front().Section.Name)
		}
	}
	return text
}
