package chronicle

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// The contents of a journal's records. A field that JSON leaves out comes from the record's moment.

// Verdict is how a run stands from a moment on.
type Verdict struct {
	At      layouts.Tick   `json:"-"`
	Outcome lesson.Outcome `json:"outcome,omitempty"`
	Score   int            `json:"score"`
	// Lateness is the points that late trains cost. Format 2 did not say.
	Lateness int `json:"lateness,omitempty"`
}

// Over reports whether a lesson has ended.
func (v Verdict) Over() bool { return v.Outcome != "" && v.Outcome != lesson.Running }

// Mistake is a rule that was broken, in the words and at the price of the day.
type Mistake struct {
	At      layouts.Tick     `json:"-"`
	Rule    lesson.Rule      `json:"rule"`
	Penalty int              `json:"penalty"`
	Serious bool             `json:"serious"`
	What    journal.Text     `json:"what"`
	Why     journal.Text     `json:"why"`
	About   interlocking.Ref `json:"about,omitzero"`
	// Advice is the expert's for the duty that was missed, or his next step when a lesson's time ran out.
	Advice Advice `json:"advice,omitzero"`
	Facts
}

// Facts is what a debriefing needs of a mistake, besides the panel and the events. Format 2 has none.
type Facts struct {
	// Kind is the duty that was missed, the kind of accident, or else the rule.
	Kind string `json:"kind,omitempty"`
	// Object is what else it was made with. Obstacle is what the Detail, or a call that was ignored, is about.
	Object   interlocking.Ref `json:"object,omitzero"`
	Obstacle interlocking.Ref `json:"obstacle,omitzero"`
	Detail   journal.Text     `json:"detail,omitzero"`
	// Since is when the duty came up.
	Since   journal.Moment `json:"since,omitzero"`
	Follows Earlier        `json:"follows,omitzero"`
	Sign    Sign           `json:"sign,omitzero"`
	// Points is how the panel had the Object, if that is points. Its own record has only the end of each moment.
	Points *Points `json:"points,omitempty"`
}

// Points is the lamp and the key of a set of points.
type Points struct {
	Lamp layouts.Lie `json:"lamp"`
	Key  layouts.Lie `json:"key"`
}

// Earlier names another mistake.
type Earlier struct {
	At   journal.Moment `json:"at"`
	Rule lesson.Rule    `json:"rule"`
}

// Sign is a storing as the dispatcher could know it.
type Sign struct {
	About   interlocking.Ref `json:"about"`
	Since   journal.Moment   `json:"since"`
	Symptom journal.Text     `json:"symptom"`
	// Said is the kind of call that told of it, if one did.
	Said interlocking.Cause `json:"said,omitempty"`
}

// MissedDuty reports whether it is a duty of the procedures that was not done in time.
func (m Mistake) MissedDuty() bool {
	return m.Rule == lesson.DutyMissed || m.Rule == lesson.DutyLate || m.Rule == lesson.DutyUndone
}

// Topic is Kind, as far as any format tells it.
func (m Mistake) Topic() string {
	switch {
	case m.Kind != "":
		return m.Kind
	case m.MissedDuty():
		return dutyIn(m.What.English)
	}
	return string(m.Rule)
}

// Advice is what the expert would do, and why.
type Advice struct {
	Goal    journal.Text `json:"goal,omitzero"`
	Why     journal.Text `json:"why,omitzero"`
	Command string       `json:"command,omitempty"`
}

// Duty is one occasion on which something had to be done. Its later records have only the Standing.
type Duty struct {
	Standing
	Name     string           `json:"name,omitempty"`
	Since    journal.Moment   `json:"since,omitzero"`
	Critical bool             `json:"critical,omitempty"`
	About    interlocking.Ref `json:"about,omitzero"`
	Advice   Advice           `json:"advice,omitzero"`
	// Message is what the caller had to say, if the duty is to answer a call.
	Message journal.Text `json:"message,omitzero"`
}

// Answer is the name of the duty to take a call.
const Answer = "answer"

// Standing is how a duty has gone so far. The duties of a journal are numbered from 1.
type Standing struct {
	Number  int            `json:"n"`
	Done    journal.Moment `json:"done,omitzero"`
	Missed  bool           `json:"missed,omitempty"`
	ByOther bool           `json:"by_other,omitempty"`
}

// Met reports whether the dispatcher has done it in time.
func (s Standing) Met() bool { return s.Done > 0 && !s.Missed && !s.ByOther }

// Fault is one failure, from when it struck. It is recorded again when it is reported, and when it is mended.
type Fault struct {
	// Command is the fault as the script language names it.
	Command  string           `json:"fault"`
	What     journal.Text     `json:"what"`
	About    interlocking.Ref `json:"about"`
	Struck   journal.Moment   `json:"struck"`
	Reported journal.Moment   `json:"reported,omitzero"`
	Mended   journal.Moment   `json:"mended,omitzero"`
}

// Help is the hints that have been had.
type Help struct {
	Fullest string `json:"fullest"`
	Asked   int    `json:"asked,omitempty"`
}

// Pause is a candidate stopping the clock of an exam. It is recorded as it begins, and again with its length as it ends.
type Pause struct {
	At layouts.Tick `json:"-"`
	// Seconds are real ones.
	Seconds int `json:"seconds,omitempty"`
}

// Differs says that a run of format 1 was worked out anew from this moment.
type Differs struct {
	At           layouts.Tick `json:"-"`
	ResultStands bool         `json:"result_stands,omitempty"`
}

// TrainState is how a train fares. Number and Due together tell which train it is.
type TrainState struct {
	Number field.TrainID  `json:"number"`
	Kind   timetable.Kind `json:"kind,omitempty"`
	For    string         `json:"for,omitempty"`
	Due    journal.Moment `json:"due,omitzero"`
	In     journal.Moment `json:"in,omitzero"`
	Out    journal.Moment `json:"out,omitzero"`
	// Timed is true if there is a plan to be Late on.
	Timed   bool `json:"timed,omitempty"`
	Late    int  `json:"seconds_late,omitempty"`
	Gone    bool `json:"gone,omitempty"`
	Wrecked bool `json:"wrecked,omitempty"`
	// Astray is the wrong neighbour that it left for.
	Astray string `json:"astray,omitempty"`
}

// TrainNews is the content of a train record. The first after a train has come has its Plan.
type TrainNews struct {
	TrainState
	Plan []Place `json:"plan,omitempty"`
}

// Place is where a train's head is at a time.
type Place struct {
	At     journal.Moment `json:"at"`
	Metres int            `json:"m"`
}

// Heads is the content of a trace record: where each train's head is, in metres.
type Heads map[field.TrainID]int
