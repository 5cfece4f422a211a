package shift

import (
	"html/template"
	"slices"
	"strings"
	"time"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// graphSamples is about the most moments that a time–distance graph has, however long the shift.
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
	Mistakes []Mistake
	Trains   []*TrainRecord
	// Date and Program say when the shift was begun, and with which version. Either may be unknown.
	Date    time.Time
	Program string
	// Difference is nil unless a replay goes otherwise than the shift did.
	Difference *Difference
	// Trainee names all who worked the shift, with commas between them.
	Trainee string
	// Practice is true for an exam that does not count as one.
	Practice bool
	Help     script.Help
	// Computer lists when the computer dispatched. Earned is the score without that share of the time.
	Computer []Period
	Earned   int
	Duties   []lesson.Duty
	Timeline []Moment
	// Scenes has the railway at each of the first mistakes.
	Scenes []Scene
	// Picture, if set, draws a scene's tableau for the page.
	Picture func(*sim.Snapshot, interlocking.Ref) template.HTML
	// left and right are the ends of the layout.
	left, right layouts.Distance
}

// TrainRecord is how one train fared.
type TrainRecord struct {
	ID field.TrainID
	// Kind is empty for a train without a destination.
	Kind timetable.Kind
	// Trace is its line in the time–distance graph.
	Trace []Sample
	// Plan is its line by the timetable, if it has one.
	Plan  []Sample
	state trainState
}

// Sample is where a train's head was at a time.
type Sample struct {
	At layouts.Tick
	X  layouts.Distance
}

// Debrief reads the journal up to now. What is not stored already it writes again by playing the shift,
// so that a running shift needs no memory for it, and no file.
func (s *Shift) Debrief() (*Debrief, error) {
	now := s.Sim().Now()
	review := &reviewer{from: s.Began(), mistakes: s.Verdict().Mistakes, plans: map[planned][]Sample{}}
	again, err := s.rerun(now, s.shelf.Sealed(), s.recorder.pastUntil(now), review.watch)
	if err != nil {
		return nil, err
	}
	again.recorder.roundOff()
	verdict := again.Verdict()
	d := &Debrief{
		Layout: s.opening.layout, Lesson: s.opening.lesson, Mode: s.opening.mode, From: s.Began(), To: now,
		Outcome: verdict.Outcome, Score: verdict.Score, Mistakes: verdict.Mistakes, Difference: s.Difference(),
		Trainee: strings.TrimPrefix(strings.Join(s.crew(), ", "), ", "), Practice: s.opening.mode == lesson.Exam && s.IsPractice(), Help: again.Session.Help,
		Computer: again.computerTime(), Earned: again.earned(verdict.Score), Duties: again.Referee.Duties(), Scenes: review.scenes,
	}
	d.Timeline = review.timeline(d, again.recorder.entries)
	d.dropWhatDiffers()
	d.left, d.right = d.Layout.Nodes[0].X, d.Layout.Nodes[0].X
	for _, n := range d.Layout.Nodes {
		d.left, d.right = min(d.left, n.X), max(d.right, n.X)
	}
	err = d.read(source.File{Name: again.recorder.name(), Text: again.recorder.head() + again.recorder.text.String()})
	for _, t := range d.Trains {
		t.Plan = cutAt(review.plans[planned{t.state.Number, layouts.Tick(t.state.Due)}], now)
	}
	return d, err
}

// debriefReader holds what is needed only while a journal is read.
type debriefReader struct {
	*Debrief
	opened bool
	// latest holds the last train of each number.
	latest map[field.TrainID]*TrainRecord
}

func (d *Debrief) read(file source.File) error {
	r := &debriefReader{Debrief: d, latest: map[field.TrainID]*TrainRecord{}}
	readers := map[journal.Kind]func(journal.Line) error{journal.Opened: r.sitting, journal.Train: r.train, journal.Trace: r.trace}
	for line := range journal.Lines(file) {
		if read := readers[line.Kind]; read != nil {
			if err := read(line); err != nil {
				return err
			}
		}
	}
	d.Trains = slices.DeleteFunc(d.Trains, func(t *TrainRecord) bool { return t.state.In == 0 && layouts.Tick(t.state.Due) > d.To })
	return nil
}

func (r *debriefReader) sitting(line journal.Line) error {
	_, sitting, err := journal.Decode[journal.Sitting](line)
	if !r.opened {
		r.opened, r.Date, r.Program = true, sitting.Date, source.Printable(sitting.Program)
	}
	return err
}

func (r *debriefReader) train(line journal.Line) error {
	_, state, err := journal.Decode[trainState](line)
	t := r.latest[state.Number]
	if t == nil || t.state.Due != state.Due {
		t = &TrainRecord{ID: field.TrainID(source.Printable(string(state.Number))), Kind: timetable.Kind(source.Printable(string(state.Kind)))}
		r.latest[state.Number], r.Trains = t, append(r.Trains, t)
	}
	t.state = state
	return err
}

func (r *debriefReader) trace(line journal.Line) error {
	at, heads, err := journal.Decode[headsInMetres](line)
	gap := (r.To - r.From) / graphSamples
	for number, metres := range heads {
		t := r.latest[number]
		if t == nil {
			continue
		}
		// The last sample moves on until it is far enough from the one before, so both ends are kept.
		if n := len(t.Trace); n >= 2 && t.Trace[n-1].At-t.Trace[n-2].At < gap {
			t.Trace = t.Trace[:n-1]
		}
		t.Trace = append(t.Trace, Sample{at, layouts.Distance(metres) * layouts.Metre})
	}
	return err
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
