package shift

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/film"
	"tco/interlocking/internal/journal"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// traceEvery is how often the places of the trains, and the frames of the panel since the last time, are written.
const traceEvery = 10 * layouts.Second

// entry is one action of the user.
type entry struct {
	at   layouts.Tick
	text string
	// timetables is how many of those on the shelf had been loaded by then.
	timetables int
	// turn orders the actions of one tick at different posts.
	turn int
}

func (e entry) before(other entry) bool {
	return e.at < other.at || e.at == other.at && e.turn < other.turn
}

// recorder writes the journal: the commands that play the shift again, and the records of what came of them.
type recorder struct {
	shift *Shift
	// started is the railway's first moment; began is later if a lesson's setup takes time.
	started, began layouts.Tick
	entries        []entry
	// past is nil if this recorder has seen the run from its start. Joined is true once the watches have taken it in.
	past   *past
	joined bool
	// opening is what head last returned, for the sitting openingOf. Text holds the lines after it.
	opening   string
	openingOf journal.Sitting
	text      strings.Builder
	// written is the time that the lines have come to, and timetables how many of those they carry.
	written    layouts.Tick
	timetables int
	// events wait for the line of the action or the time that brought them.
	events []interlocking.Event

	judge  judge
	duties dutyWatch
	faults faultWatch
	trains trainWatch
	help   helpWatch
	camera *film.Camera
	// shot is the last frame's snapshot, or nil if anything has happened since.
	shot *sim.Snapshot
}

func newRecorder(s *Shift, past *past) *recorder {
	r := &recorder{shift: s, started: s.Sim().Now(), written: s.Sim().Now()}
	if past != nil {
		r.adopt(past)
	}
	return r
}

// adopt makes the journal go on from a past, in a new sitting.
func (r *recorder) adopt(past *past) {
	r.past, r.written, r.timetables = past, past.Written, past.Timetables
	r.joined, r.opening, r.camera = false, "", nil
	r.judge.adopt(past)
	r.text.Reset()
}

// begin marks the end of a lesson's setup, in which nothing counts.
func (r *recorder) begin() {
	r.began = r.now()
	r.record(false)
	r.shoot()
}

func (r *recorder) now() layouts.Tick { return r.shift.Sim().Now() }

// retracing is true until the run goes beyond its past, by a tick or by an action.
func (r *recorder) retracing() bool {
	return r.past != nil && r.now() <= r.past.end && len(r.entries) <= r.past.actions
}

// pastUntil returns all that has been recorded up to a time.
func (r *recorder) pastUntil(end layouts.Tick) *past {
	r.roundOff()
	file := r.file()
	if r.past != nil && r.text.Len() == 0 { // nothing has been done in this sitting
		file = r.past.File
	}
	p, _ := readPast(file, end) // all of it has been read or written before
	if p.actions = slices.IndexFunc(r.entries, func(e entry) bool { return e.at > end }); p.actions < 0 {
		p.actions = len(r.entries)
	}
	if d := r.shift.Difference(); d != nil && d.At <= end {
		p.differs(*d)
	}
	return p
}

// chronicle returns all that is on record now.
func (r *recorder) chronicle() *chronicle.Chronicle {
	if r.retracing() && r.now() < r.past.end {
		return r.pastUntil(r.now()).Chronicle
	}
	r.roundOff()
	c, _ := chronicle.Read(r.file(), layouts.Never) // all of it has been read or written before
	return c
}

func (r *recorder) file() source.File {
	file := source.File{Name: "journal", Text: r.head() + r.text.String()}
	if r.past != nil {
		file.Name = r.past.File.Name
	}
	return file
}

// head returns all that comes before text.
func (r *recorder) head() string {
	switch o := r.shift.opening; {
	case r.opening != "" && r.openingOf == o.sitting:
	case r.past == nil:
		r.opening, r.openingOf = o.head(r.started)+journal.Write(journal.Opened, r.started, o.sitting), o.sitting
	default:
		r.opening, r.openingOf = r.past.File.Text+journal.Write(journal.Opened, r.past.Written, o.sitting), o.sitting
	}
	return r.opening
}

// catchUp writes the time that has passed, and the timetables that have been loaded.
func (r *recorder) catchUp() {
	if now := r.now(); now > r.written {
		r.text.WriteString("wait " + (now - r.written).String() + "\n")
		r.written = now
	}
	for shelf := r.shift.shelf; r.timetables < shelf.Reached; r.timetables++ {
		r.text.WriteString(new(journal.Packer).Timetable(r.now(), shelf.Timetables[r.timetables]))
	}
}

func (r *recorder) write(line string) {
	r.catchUp()
	r.text.WriteString(line)
}

func (r *recorder) Acted(st script.Statement, refusal interlocking.Reason) {
	text := st.Text
	if refusal.Given() {
		text = "try " + text
	}
	for _, post := range r.shift.all() {
		post.recorder.shot = nil
	}
	if r.shift.cueing() {
		text += journal.ByLesson
	} else {
		turn, isNew := r.shift.team.takeTurn(r)
		if r.entries = append(r.entries, entry{r.now(), text, r.shift.shelf.Reached, turn}); isNew && !r.retracing() {
			r.write(journal.Write(journal.Turn, r.now(), turn))
		}
	}
	if !r.retracing() {
		r.write(text + "\n")
	}
	r.record(false)
	r.shoot()
	r.shift.flush()
}

func (r *recorder) Happened(e interlocking.Event) { r.events = append(r.events, e) }

func (r *recorder) Ticked() {
	r.shot = nil
	due, trace := r.now()%layouts.Second == 0 || r.judge.behind(r.shift), r.now()%traceEvery == 0
	if due || len(r.events) > 0 {
		r.record(trace)
	}
	if due {
		r.shoot()
	}
	if trace {
		r.develop()
	}
}

// record writes what is new. The verdict goes first, as what a torn end should lose last.
func (r *recorder) record(trace bool) {
	events, railway := r.events, r.shift.Sim()
	r.events = r.events[:0]
	if r.retracing() {
		r.judge.skip(r.shift)
		r.faults.follow(railway)
		r.faults.dropMended()
		return
	}
	if r.began > 0 {
		r.assess()
		r.faults.record(railway, r.write)
	}
	for _, e := range events {
		r.write(journal.WriteEvent(e))
		trace = trace || e.Kind == field.TrainEntered || e.Kind == field.TrainLeft
	}
	r.trains.record(railway, toTheMinute, trace, r.write)
}

// assess writes all that goes into a result. When a lesson ends, that is sealed and has its one score.
func (r *recorder) assess() {
	s := r.shift
	judged := !r.judge.over() && !s.opening.withoutDuties
	if r.past != nil && !r.joined {
		r.joined = true
		r.faults.goOnFrom(r.past)
		r.help.goOnFrom(r.past, s.Session.Help)
		if judged {
			r.duties.goOnFrom(r.past, s.Referee.Duties(), r.now(), r.write)
		}
	}
	if judged {
		r.duties.record(s.Referee.Duties(), r.now(), r.write)
	}
	if !r.judge.over() {
		r.help.record(s.Session.Help, r.now(), r.write)
	}
	if !r.judge.record(s, r.write) {
		return
	}
	if s.opening.sitting.Format != journal.Checked {
		r.write(chronicle.SealOf(r.file().Text, r.now()))
	}
	c, _ := chronicle.Read(r.file(), layouts.Never) // all of it has been read or written before
	r.judge.Score = c.Earned(r.judge.Score, r.now())
}

// shoot takes a frame of the panel. The first of a sitting is written at once, so that no rewind can cut it off.
func (r *recorder) shoot() {
	if r.began == 0 || r.retracing() {
		return
	}
	r.shot = r.shift.Snapshot()
	still := film.Still{Snapshot: r.shot}
	if t := r.shift.Tutor; t != nil {
		still.Progress = film.Progress{Step: t.Step(), Deadline: t.Deadline(), Checklist: t.Checklist()}
	}
	if r.camera == nil {
		r.camera = &film.Camera{}
		defer r.develop()
	}
	r.camera.Shoot(still)
}

// develop writes the frames that have been taken.
func (r *recorder) develop() {
	if r.camera == nil {
		return
	}
	if line := r.camera.Record(r.now()); line != "" {
		r.write(line)
	}
}

// save writes the time. Just after an action it writes the frames too, so that a crash does not lose what came of it.
func (r *recorder) save() {
	if r.catchUp(); len(r.entries) > 0 && r.now()-r.entries[len(r.entries)-1].at < traceEvery {
		r.shoot()
		r.develop()
	}
}

// roundOff brings the records up to the second, for a journal that ends or is read here.
func (r *recorder) roundOff() {
	if r.retracing() {
		return
	}
	r.catchUp()
	r.record(false)
	r.trains.record(r.shift.Sim(), toTheSecond, true, r.write)
	r.shoot()
	r.develop()
}

// takeBack notes after a rewind what has been undone, now and before.
func (r *recorder) takeBack(undone []entry) {
	if r.past != nil {
		for _, comment := range r.past.undone {
			r.write(comment)
		}
	}
	for _, e := range undone {
		r.write(takenBack + e.at.Clock() + " " + e.text + "\n")
	}
}
