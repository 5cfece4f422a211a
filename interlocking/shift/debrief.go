package shift

import (
	"cmp"
	"html/template"
	"slices"
	"strings"
	"time"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/account"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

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
	// Difference is nil unless the shift has been played again, and that went otherwise.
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
	// Scenes has the first mistakes, with all that is on record around them.
	Scenes []Scene
	// Team is nil for a post alone.
	Team *Team
	// Picture, if set, draws the tableau around a place for the page. It returns nothing for a place that is not on the panel.
	Picture       func(*sim.Snapshot, interlocking.Ref) template.HTML
	computerShare int
	accounts      *account.Shift
	faults        []chronicle.Fault
	// opened is the command that opened the layout.
	opened string
	// seed is what decided the shift, and lateness the points that late trains have cost.
	seed, lateness int
	// pauses are those of an exam, and paused their real length together.
	pauses []chronicle.Pause
	paused layouts.Tick
	// fullFrom is since when duties, faults and the panel are on record.
	fullFrom layouts.Tick
	// manned is false for a post that has been the computer's all along.
	manned bool
	// heard lists what the other posts of a railway have said to this one.
	heard []interlocking.Event
	// left and right are the ends of the graph.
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
	state chronicle.TrainState
}

// Period is a stretch of a shift.
type Period struct{ From, To layouts.Tick }

// Debrief reads the shift's records up to now. It needs no file.
func (s *Shift) Debrief() (*Debrief, error) {
	var posts []*Debrief
	for _, post := range s.all() {
		d, err := debriefOf(post.recorder.chronicle(), post.opening, s.Sim().Now())
		if err != nil {
			return nil, err
		}
		if d.Difference, posts = post.Difference(), append(posts, d); s.replaying && d.To >= s.end {
			d.endHere()
		}
	}
	if s.team != nil {
		joinTeam(posts)
	}
	return posts[slices.Index(s.all(), s)], nil
}

// ReadDebrief reads the debriefing of a journal that is all records, and plays nothing.
// It is false for a script, a journal of format 1, and one to which commands were added: Restore takes those.
// Of a railway it is that of the first post that a person has worked.
func ReadDebrief(file source.File, phrases *wording.Phrases) (d *Debrief, onRecord bool, err error) {
	if IsRailwayJournal(file) {
		posts, err := seatsIn(file, phrases)
		if err != nil {
			return nil, false, err
		}
		return posts[max(slices.IndexFunc(posts, func(d *Debrief) bool { return d.manned }), 0)], true, nil
	}
	r, err := newRestorer(file, phrases)
	if err != nil || r.contents.Format < journal.Recorded || r.contents.Size < len(journal.Whole(file.Text)) {
		return nil, false, err
	}
	o, err := r.readOpening()
	if err != nil {
		return nil, false, err
	}
	p, err := readPast(r.onRecord(), layouts.Never)
	if err == nil {
		d, err = debriefOf(p.Chronicle, o, p.end)
	}
	if err != nil {
		return nil, false, err
	}
	d.Difference = p.difference
	d.endHere()
	return d, true, nil
}

// endHere makes a lesson that is not over abandoned, as its result says.
func (d *Debrief) endHere() {
	if d.Outcome == lesson.Running {
		d.Outcome, d.Score, d.Earned = lesson.Abandoned, 0, 0
	}
}

func debriefOf(c *chronicle.Chronicle, o opening, now layouts.Tick) (*Debrief, error) {
	verdict, scored := c.Last(), now
	if verdict.Over() {
		scored = verdict.At
	}
	d := &Debrief{
		Layout: o.layout, Lesson: o.lesson, Mode: o.mode, From: c.Began, To: now,
		Outcome: verdict.Outcome, Score: verdict.Score, Earned: c.Earned(verdict.Score, scored), Mistakes: mistakesOf(c.Mistakes),
		Trainee: strings.TrimPrefix(strings.Join(crew(c), ", "), ", "), Practice: o.mode == lesson.Exam && c.Practice(), Help: c.Help(),
		Date: c.Sittings[0].Date, Program: c.Sittings[0].Program,
		manned: manned(c), opened: o.command, seed: c.Seed(), lateness: verdict.Lateness,
		faults: slices.DeleteFunc(slices.Clone(c.Faults), func(f chronicle.Fault) bool { return !c.Witnessed(layouts.Tick(f.Struck)) }),
		pauses: c.Pauses, paused: layouts.Tick(c.Paused()) * layouts.Second,
		computerShare: c.ComputerShare(scored), fullFrom: c.FullFrom(), left: o.layout.Nodes[0].X, right: o.layout.Nodes[0].X,
	}
	for _, n := range d.Layout.Nodes {
		d.left, d.right = min(d.left, n.X), max(d.right, n.X)
	}
	for _, p := range c.Computer(now) {
		d.Computer = append(d.Computer, Period(p))
	}
	for _, duty := range c.Duties {
		d.Duties = append(d.Duties, dutyOf(duty))
	}
	if o.lesson != nil {
		d.seed = cmp.Or(o.lesson.VariedBy(), d.seed)
	}
	err := d.readTrains(c)
	if err == nil {
		d.accounts, err = account.Read(c, o.layout, o.style, o.lesson, now)
	}
	if err != nil {
		return nil, err
	}
	d.Scenes = d.AllScenes()[:min(len(d.Mistakes), mostScenes)]
	return d, d.readTimeline(c, o)
}

func dutyOf(d chronicle.Duty) lesson.Duty {
	return lesson.Duty{
		Name: d.Name, Goal: layouts.Text(d.Advice.Goal), Why: layouts.Text(d.Advice.Why), Command: d.Advice.Command, About: d.About,
		Since: layouts.Tick(d.Since), Done: layouts.Tick(d.Done), Critical: d.Critical, Missed: d.Missed, ByOther: d.ByOther,
	}
}

func (d *Debrief) readTrains(c *chronicle.Chronicle) error {
	trains, err := c.Trains()
	for _, t := range trains {
		d.Trains = append(d.Trains, &TrainRecord{
			ID: t.Number, Kind: t.Kind, state: t.TrainState,
			Trace: samplesOf(t.Trace, (d.To-d.From)/graphSamples), Plan: cutAt(samplesOf(t.Plan, 0), d.To),
		})
	}
	return err
}

// Conceal takes out what only the instructor has seen, unless a lesson is over.
func (d *Debrief) Conceal() {
	if d.Outcome != "" && d.Outcome != lesson.Running {
		return
	}
	d.Timeline = slices.DeleteFunc(d.Timeline, func(m Moment) bool { return m.secret })
	if d.faults = nil; d.Team != nil {
		d.Team.concealed = true
	}
	d.accounts.Conceal()
}
