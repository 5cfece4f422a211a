// Package film records what the panel shows, and shows it again without the logic.
//
// Each sitting has a reel: one deflate stream of frames, cut into a journal's panel records.
// A frame is a line of JSON with what has changed since the one before.
package film

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// Still is one moment on the screen.
type Still struct {
	*sim.Snapshot
	Progress
}

// Progress is how far a lesson has come. Step is -1 where that is not on record.
type Progress struct {
	Step      int            `json:"step,omitempty"`
	Deadline  layouts.Tick   `json:"deadline,omitempty"`
	Checklist []lesson.Check `json:"checklist,omitempty"`
}

// piece is the content of a panel record.
type piece struct {
	// Starts is true for the first of a reel.
	Starts  bool   `json:"starts,omitempty"`
	Deflate []byte `json:"z"`
}

// frame has a key or a pointer only for what has changed. Things go by their numbers in the cast.
type frame struct {
	// After is the time since the frame before. The first of a reel counts from tick 0, and has the Cast.
	After layouts.Tick `json:"t"`
	Cast  *cast        `json:"cast,omitempty"`

	Lights    map[int]layouts.Light       `json:"lights,omitempty"`
	Positions map[int]layouts.Position    `json:"positions,omitempty"`
	Keys      map[int]layouts.Lie         `json:"keys,omitempty"`
	Detected  map[int]layouts.Lie         `json:"detected,omitempty"`
	Blades    map[int]layouts.Lie         `json:"blades,omitempty"`
	Dots      map[int]layouts.Mode        `json:"dots,omitempty"`
	Readings  map[int]string              `json:"readings,omitempty"`
	Aspects   map[int]interlocking.Aspect `json:"aspects,omitempty"`
	Dimmed    map[int]bool                `json:"dimmed,omitempty"`
	Crossings map[int]field.CrossingState `json:"crossings,omitempty"`
	// Timers holds when each signal's countdown ends, or 0.
	Timers map[int]layouts.Tick `json:"timers,omitempty"`

	// In these, nil is for one that has gone.
	Locks    map[int]*lock               `json:"locks,omitempty"`
	Trains   map[string]*train           `json:"trains,omitempty"`
	Runs     map[field.TrainID]*run      `json:"runs,omitempty"`
	Expected map[field.TrainID]*expected `json:"expected,omitempty"`

	Desk      *desk      `json:"desk,omitempty"`
	Waiting   *waiting   `json:"waiting,omitempty"`
	Telephone *telephone `json:"telephone,omitempty"`
	Progress  *Progress  `json:"progress,omitempty"`
}

// nobody is the number of a thing that is not there.
const nobody = -1

type lock struct {
	Mode      layouts.Mode `json:"mode,omitempty"`
	Sections  []int        `json:"sections,omitempty"`
	Entered   bool         `json:"entered,omitempty"`
	Cancelled bool         `json:"cancelled,omitempty"`
}

type desk struct {
	Choice         interlocking.Choice `json:"choice,omitempty"`
	From           int                 `json:"from"`
	Call           interlocking.Call   `json:"call,omitempty"`
	Buzzing        bool                `json:"buzzing,omitempty"`
	BuzzingOutside bool                `json:"buzzing_outside,omitempty"`
	Sounding       []int               `json:"sounding,omitempty"`
	Buzzers        []int               `json:"buzzers,omitempty"`
	Reminders      []interlocking.Ref  `json:"reminders,omitempty"`
	Auto           bool                `json:"auto,omitempty"`
	Expert         bool                `json:"expert,omitempty"`
	Staff          bool                `json:"staff,omitempty"`
}

// waiting is a signal that stays at stop. Its reason's timer is that signal's.
type waiting struct {
	Signal int                 `json:"signal"`
	Why    interlocking.Reason `json:"why,omitzero"`
}

type telephone struct {
	With     interlocking.Ref     `json:"with,omitzero"`
	Where    interlocking.Reason  `json:"where,omitzero"`
	Said     interlocking.Reason  `json:"said,omitzero"`
	Dictated interlocking.Reason  `json:"dictated,omitzero"`
	Ringing  []sim.PhoneCall      `json:"ringing,omitempty"`
	Works    []works              `json:"works,omitempty"`
	InForce  []interlocking.Event `json:"in_force,omitempty"`
}

type works struct {
	Track int            `json:"track"`
	Stage sim.WorksStage `json:"stage"`
	Takes layouts.Tick   `json:"takes"`
	Until layouts.Tick   `json:"until"`
}

// run is the part of a line in the list of trains that the timetable gives.
type run struct {
	Enter layouts.Tick   `json:"enter"`
	Kind  timetable.Kind `json:"kind,omitempty"`
	// Planned is false for a train without a destination.
	Planned bool             `json:"planned,omitempty"`
	Length  layouts.Distance `json:"length,omitempty"`
	From    *end             `json:"from,omitempty"`
	To      *end             `json:"to,omitempty"`
	Path    []int            `json:"path,omitempty"`
	Stops   []int            `json:"stops,omitempty"`
	// Halts names the platforms on the open line at which it calls.
	Halts   []string `json:"halts,omitempty"`
	Working *working `json:"working,omitempty"`
}

// end is a neighbour, or with Here the post itself.
type end struct {
	Name string `json:"name"`
	Here bool   `json:"here,omitempty"`
}

type working struct {
	Arrives      layouts.Tick  `json:"arrives"`
	Departs      layouts.Tick  `json:"departs"`
	ArrivalGiven bool          `json:"arrival_given,omitempty"`
	CallsLeft    int           `json:"calls_left,omitempty"`
	OutOf        field.TrainID `json:"out_of,omitempty"`
	Forms        field.TrainID `json:"forms,omitempty"`
	Joins        field.TrainID `json:"joins,omitempty"`
}

// expected is the part of such a line that changes.
type expected struct {
	MinutesLate int                 `json:"late,omitempty"`
	Doing       interlocking.Reason `json:"doing,omitzero"`
	Needs       int                 `json:"needs"`
	// By counts steps of listEvery from tick 0 until it needs that signal. 0 is at once.
	By    layouts.Tick  `json:"by,omitempty"`
	Sheet sim.SheetLine `json:"sheet,omitzero"`
}
