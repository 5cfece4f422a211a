package shift

import (
	"bytes"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/journal"
	"tco/interlocking/script"
	"tco/layouts"
)

// traceEvery is how often the places of the trains are recorded.
const traceEvery = 10 * layouts.Second

// entry is one action of the user.
type entry struct {
	at   layouts.Tick
	text string
	// timetables is how many of those on the shelf had been loaded by then.
	timetables int
}

// recorder writes the journal: the commands that play the shift again, and the records of what came of them.
type recorder struct {
	shift *Shift
	// started is the railway's first moment; began is later if a lesson's setup takes time.
	started, began layouts.Tick
	entries        []entry
	// takenBack holds, as comments, the actions that rewinding has undone.
	takenBack []string
	// past, unless nil, was recorded before. It is never written again, whatever playing it gives now.
	past *past

	// text holds the lines after the head that are not in a file yet.
	text bytes.Buffer
	// written is the time that the lines have come to, and timetables how many of those they carry.
	written    layouts.Tick
	timetables int
	// events wait for the line of the action or the time that brought them.
	events []interlocking.Event
	judge  judge
	// computer lists when the user has had the computer dispatch. The last may be open.
	computer []Period
	trains   trainWatch
	// actors lists the trainees whom `actor` lines have named.
	actors []string
}

func newRecorder(s *Shift, past *past) *recorder {
	r := &recorder{shift: s, started: s.Sim().Now(), written: s.Sim().Now()}
	r.adopt(past)
	return r
}

// adopt makes the journal go on from a past.
func (r *recorder) adopt(past *past) {
	if past != nil {
		r.past, r.written, r.timetables = past, past.written, past.timetables
		r.judge.adopt(past.verdictAt(past.end))
		r.text.Reset()
	}
}

// begin marks the end of a lesson's setup, in which nothing counts.
func (r *recorder) begin() {
	r.began = r.now()
	r.record(false)
}

func (r *recorder) now() layouts.Tick { return r.shift.Sim().Now() }

// retracing is true until the run goes beyond its past, by a tick or by an action.
func (r *recorder) retracing() bool {
	return r.past != nil && r.now() <= r.past.end && len(r.entries) <= r.past.actions
}

// pastUntil returns the past, without what came after a time.
func (r *recorder) pastUntil(end layouts.Tick) *past {
	if r.past == nil || end >= r.past.end {
		return r.past
	}
	later := slices.IndexFunc(r.entries, func(e entry) bool { return e.at > end })
	if later < 0 {
		later = len(r.entries)
	}
	return r.past.until(end, later)
}

// name is what messages call the journal.
func (r *recorder) name() string {
	if r.past == nil {
		return "journal"
	}
	return r.past.file.Name
}

// head returns all that comes before text.
func (r *recorder) head() string {
	o := r.shift.opening
	if r.past == nil {
		return o.head(r.started) + journal.Write(journal.Opened, r.started, o.sitting)
	}
	return r.past.file.Text + journal.Write(journal.Opened, r.past.written, o.sitting)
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
	if tutor := r.shift.Tutor; tutor != nil && tutor.Cueing() {
		text += journal.ByLesson
	} else {
		r.entries = append(r.entries, entry{r.now(), text, r.shift.shelf.Reached})
		r.noteDispatcher(st)
		r.noteActor()
	}
	if !r.retracing() {
		r.write(text + "\n")
	}
	r.record(false)
	r.shift.flush()
}

func (r *recorder) Happened(e interlocking.Event) { r.events = append(r.events, e) }

func (r *recorder) Ticked() {
	if len(r.events) > 0 || r.now()%layouts.Second == 0 || r.judge.behind(r.shift) {
		r.record(r.now()%traceEvery == 0)
	}
}

// record writes what is new. The verdict goes first, as what a torn end should lose last.
func (r *recorder) record(trace bool) {
	events := r.events
	r.events = r.events[:0]
	if r.retracing() {
		r.judge.skip(r.shift)
		return
	}
	if r.began > 0 {
		r.judge.record(r.shift, r.write)
	}
	for _, e := range events {
		r.write(journal.WriteEvent(e))
		trace = trace || e.Kind == field.TrainEntered || e.Kind == field.TrainLeft
	}
	r.trains.record(r.shift.Sim(), toTheMinute, trace, r.write)
}

// roundOff brings the trains up to the second, for a journal that ends here.
func (r *recorder) roundOff() {
	if !r.retracing() {
		r.catchUp()
		r.trains.record(r.shift.Sim(), toTheSecond, true, r.write)
	}
}

// takeBack carries on from another recorder after a rewind. What was undone stays in the journal as comments.
func (r *recorder) takeBack(old *recorder, undone []entry) {
	r.takenBack = old.takenBack
	for _, e := range undone {
		r.takenBack = append(r.takenBack, "# taken back: "+e.at.Clock()+" "+e.text+"\n")
	}
	for _, comment := range r.takenBack {
		r.write(comment)
	}
}
