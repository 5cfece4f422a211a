package shift

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// graphSamples is about how many moments a time–distance graph has, however long the shift.
const graphSamples = 3000

// Debrief is what there is to say after a shift.
type Debrief struct {
	Layout *layouts.Layout
	// Lesson is nil after free play.
	Lesson   *lesson.Lesson
	Mode     lesson.Mode
	Outcome  lesson.Outcome
	From, To layouts.Tick
	Score    int
	Mistakes []lesson.Mistake
	Trains   []*TrainRecord
	// left and right are the ends of the layout.
	left, right layouts.Distance
}

// TrainRecord is how one train fared.
type TrainRecord struct {
	*sim.Journey
	Late layouts.Tick
	// Trace is its line in the time–distance graph.
	Trace []Sample
}

// Sample is where a train's head was at a time.
type Sample struct {
	At layouts.Tick
	X  layouts.Distance
}

// Debrief plays the shift again up to now, to trace its trains; a running shift so needs no memory for them.
func (s *Shift) Debrief() (*Debrief, error) {
	now := s.Sim().Now()
	t := &tracer{every: max((now-s.Began())/graphSamples, 2*layouts.Second), byJourney: map[*sim.Journey]*TrainRecord{}}
	again, err := s.rerun(now, t.watch)
	if err != nil {
		return nil, err
	}
	t.sample()
	d := &Debrief{Layout: again.Sim().Layout, From: s.Began(), To: now, Score: again.Referee.Score(), Mistakes: again.Referee.Mistakes()}
	d.left, d.right = d.Layout.Nodes[0].X, d.Layout.Nodes[0].X
	for _, n := range d.Layout.Nodes {
		d.left, d.right = min(d.left, n.X), max(d.right, n.X)
	}
	if tutor := again.Tutor; tutor != nil {
		d.Lesson, d.Mode, d.Outcome = tutor.Lesson, tutor.Mode, tutor.Outcome()
	}
	d.Trains = slices.DeleteFunc(t.records, func(r *TrainRecord) bool { return r.Entered == 0 && r.Enter > now })
	for _, r := range d.Trains {
		r.Late = r.Journey.Late(now)
	}
	return d, nil
}

type tracer struct {
	session   *script.Session
	every     layouts.Tick
	records   []*TrainRecord
	byJourney map[*sim.Journey]*TrainRecord
}

func (t *tracer) watch(session *script.Session) {
	t.session, session.Watchers = session, append(session.Watchers, t)
}

func (*tracer) Acted(script.Statement, interlocking.Reason) {}

// Happened samples at the edges too, so that every train is seen however far apart the samples are.
func (t *tracer) Happened(e interlocking.Event) {
	if e.Kind == field.TrainEntered || e.Kind == field.TrainLeft {
		t.sample()
	}
}

func (t *tracer) Ticked() {
	if t.session.Sim.Now()%t.every == 0 {
		t.sample()
	}
}

func (t *tracer) sample() {
	s := t.session.Sim
	for _, j := range s.Journeys() {
		r := t.byJourney[j]
		if r == nil {
			r = &TrainRecord{Journey: j}
			t.byJourney[j], t.records = r, append(t.records, r)
		}
		if j.Entered > 0 && (!j.Train.Gone() || j.Left == s.Now()) {
			r.Trace = append(r.Trace, Sample{s.Now(), j.Train.Head()})
		}
	}
}

// Landmark is a name on the distance axis.
type Landmark struct {
	Name string
	X    layouts.Distance
}

// Landmarks lists the platforms, and the stations that have none.
func (d *Debrief) Landmarks() []Landmark {
	var marks []Landmark
	add := func(name string, x layouts.Distance) {
		if !slices.ContainsFunc(marks, func(m Landmark) bool { return m.Name == name }) {
			marks = append(marks, Landmark{name, x})
		}
	}
	for _, p := range d.Layout.Platforms {
		add(p.Name, (p.From+p.To)/2)
	}
	for _, p := range d.Layout.Points.All {
		if p.Station != nil {
			add(p.Station.Name, p.Turnouts[0].Node.X)
		}
	}
	return marks
}
