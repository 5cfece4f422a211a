package shift

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// byLesson ends the lines that a lesson made. `tco run` needs them; a resumed lesson makes them again.
const byLesson = " # lesson"

// entry is one action of the user.
type entry struct {
	at   layouts.Tick
	text string
}

// recorder writes the journal: a script that plays the shift again.
type recorder struct {
	shift *Shift
	// started is the railway's first moment; began is later if a lesson's setup takes time.
	started, began layouts.Tick
	entries        []entry
	// takenBack holds, as comments, the actions that rewinding has undone.
	takenBack []string

	// text holds the lines that are not in a file yet.
	text bytes.Buffer
	// written is the time that the lines have come to, and digest their last check.
	written layouts.Tick
	digest  uint32
	// firstCheck is the time of the first check since it was last zeroed.
	firstCheck layouts.Tick
	file       *os.File
	// failure is why the journal is no longer kept on disk.
	failure error
}

func newRecorder(s *Shift) *recorder {
	o, railway := s.opening, s.Sim()
	r := &recorder{shift: s, started: railway.Now(), written: railway.Now()}
	r.line("# A journal of tco. `tco replay` shows it, `tco report` debriefs it, and `tco run` checks it.")
	r.line(o.command)
	r.line(fmt.Sprintf("journal format %d %s", script.JournalFormat, railway.Layout.Fingerprint))
	r.line("time " + railway.Now().Clock())
	if o.lesson != nil {
		r.line("journal lesson " + source.Quote(o.lesson.Name) + " " + string(o.mode))
		r.line("seed 0" + byLesson)
	}
	return r
}

func (r *recorder) line(text string) {
	r.text.WriteString(text)
	r.text.WriteByte('\n')
}

func (r *recorder) byTutor() bool { return r.shift.Tutor != nil && r.shift.Tutor.Cueing() }

func (r *recorder) mark() string {
	if r.byTutor() {
		return byLesson
	}
	return ""
}

// catchUp writes the time that has passed.
func (r *recorder) catchUp() {
	if now := r.shift.Sim().Now(); now > r.written {
		r.line("wait " + (now - r.written).String())
		r.written = now
	}
}

func (r *recorder) Acted(st script.Statement, refusal interlocking.Reason) {
	text := st.Text
	if refusal.Given() {
		text = "try " + text
	}
	if !r.byTutor() {
		r.entries = append(r.entries, entry{r.shift.Sim().Now(), text})
	}
	r.catchUp()
	r.line(text + r.mark())
	r.flush()
}

func (*recorder) Happened(interlocking.Event) {}

// Ticked writes a check after each tick with events, so that a replay can tell where it first differs.
func (r *recorder) Ticked() {
	if s := r.shift.Sim(); s.Digest() != r.digest {
		r.catchUp()
		r.line("journal check " + script.Digest(s) + r.mark())
		if r.digest = s.Digest(); r.firstCheck == 0 {
			r.firstCheck = s.Now()
		}
	}
}

func (r *recorder) flush() {
	switch {
	case r.failure != nil:
		r.text.Reset()
	case r.file != nil:
		_, r.failure = r.text.WriteTo(r.file)
	}
}

// takeBack carries on another recorder's file after a rewind. What was undone stays in it as comments.
func (r *recorder) takeBack(old *recorder, undone []entry) {
	r.takenBack, r.failure = old.takenBack, old.failure
	for _, e := range undone {
		r.takenBack = append(r.takenBack, "# taken back: "+e.at.Clock()+" "+e.text)
	}
	r.catchUp()
	for _, comment := range r.takenBack {
		r.line(comment)
	}
	if old.file == nil || r.failure != nil {
		return
	}
	// The new text is whole before it takes the old one's place.
	path := old.file.Name()
	_ = old.file.Close() // all of it has been written, or failure would say so
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path))
	if r.failure = os.WriteFile(draft, r.text.Bytes(), 0o600); r.failure == nil {
		r.failure = os.Rename(draft, path)
	}
	if r.text.Reset(); r.failure == nil {
		r.file, r.failure = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
}

// Keep starts a journal file of its own in a folder, with all that has happened so far.
func (s *Shift) Keep(folder Folder) {
	r := s.recorder
	r.file, r.failure = folder.newJournal()
	s.Save()
}

// Save brings the journal up to the present moment. Actions are saved as they are done; time is saved by this.
func (s *Shift) Save() {
	s.recorder.catchUp()
	s.recorder.flush()
}

// Journal returns the path of the journal file, or why it cannot be written. The path is "" before Keep.
func (s *Shift) Journal() (string, error) {
	if s.recorder.file == nil {
		return "", s.recorder.failure
	}
	return s.recorder.file.Name(), s.recorder.failure
}

// Close saves the journal and lets go of its file.
func (s *Shift) Close() {
	s.Save()
	if r := s.recorder; r.file != nil && r.failure == nil {
		r.failure = r.file.Close()
	}
}
