package shift

import (
	"errors"
	"path/filepath"
	"strings"
	"time"

	"tco/interlocking"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Restore plays a journal to its end, even if it no longer goes as it did; the notes and Difference then say from when.
// It takes any other script too, and stops that just before a line that fails.
func Restore(file source.File, phrases *wording.Phrases) (s *Shift, notes []string, err error) {
	return Folder("").Restore(file, phrases)
}

// Restore is like the function Restore. A journal of format 1 has no verdict, so it takes that of its result in this folder.
func (f Folder) Restore(file source.File, phrases *wording.Phrases) (s *Shift, notes []string, err error) {
	if journal.IsOfRailway(file.Text) {
		return restoreRailway(file, phrases)
	}
	r, err := newRestorer(file, phrases)
	if err == nil {
		err = r.open()
	}
	if err != nil {
		return nil, nil, err
	}
	r.Session.Monitor.Idle = true
	err = r.play()
	r.Session.Monitor.Idle, r.following = false, false
	if err != nil {
		return nil, nil, err
	}
	if r.contents.Format == journal.Checked {
		r.migrate(f.resultOf(file))
	}
	r.finish()
	return r.Shift, r.notes, nil
}

// finish hands the shift over to whoever goes on with it.
func (r *restorer) finish() {
	r.Session.Monitor.Idle = false
	if !r.recorder.retracing() { // whoever goes on does so in a sitting of their own
		r.recorder.adopt(r.recorder.pastUntil(r.Sim().Now()))
	}
	r.opening.sitting = thisSitting()
	r.shelf.Beyond = library.Disk{Dir: r.opening.dir} // the user may go on, and name other files
	if d := r.Difference(); d != nil {
		r.notes = append(r.notes, d.Text(r.phrases))
	}
}

// restorer plays a file into a shift, and watches for the first difference.
type restorer struct {
	*Shift
	file     source.File
	dir      string
	contents *journal.Contents
	phrases  *wording.Phrases
	notes    []string
	// headLines come before the first action or wait.
	headLines int
	// clock is the time that the file's lines have come to. A lesson's setup is ahead of it.
	clock     layouts.Tick
	following bool
	// lessonLost is true if a user's lesson can no longer be used. The journal's own lines then do its part.
	lessonLost bool
	differs    layouts.Tick
	// unchecked is the first tick with an event since the last `journal check`, or 0. Pending is true if the next tick has one.
	unchecked layouts.Tick
	pending   bool
}

func newRestorer(file source.File, phrases *wording.Phrases) (*restorer, error) {
	dir := filepath.Dir(file.Name)
	contents, err := journal.Unpack(file, library.Disk{Dir: dir}, dir, phrases)
	return &restorer{file: file, dir: dir, contents: contents, phrases: phrases, differs: layouts.Never}, err
}

// play goes through the commands: first those on record, and then any others.
func (r *restorer) play() error {
	onRecord := r.contents.Format >= journal.Recorded
	for line := range r.contents.Commands(r.file) {
		if onRecord && line.Start >= r.contents.Size {
			onRecord, r.opening.sitting.Practice = false, true
			r.endPast()
		}
		if r.passesOver(line) {
			continue
		}
		switch err := r.playLine(line.Text); {
		case err == nil:
		case onRecord || r.contents.Format == journal.Checked:
			r.differs = min(r.differs, r.firstDoubt(err))
		default:
			return r.stopBefore(&script.LineError{Pos: line.Pos, Err: err})
		}
	}
	if onRecord {
		r.endPast()
	}
	return nil
}

// passesOver reports whether the opening or the lesson has done what a line says.
func (r *restorer) passesOver(line journal.Line) bool {
	return line.Pos.Line <= r.headLines || r.Tutor != nil && !r.lessonLost && strings.HasSuffix(line.Text, journal.ByLesson)
}

func (r *restorer) playLine(line string) error {
	st, err := r.Session.Parse(line)
	switch {
	case err != nil:
		return err
	case st.Wait > 0 && st.Until == nil:
		for r.clock += st.Wait; r.Sim().Now() < r.clock; {
			r.Step()
		}
		return nil
	}
	err = r.Session.Do(st)
	if st.Until != nil {
		r.clock = r.Sim().Now()
	}
	if err == nil && st.Text != "" && st.IsQuestion() {
		r.unchecked = 0
	}
	return err
}

// firstDoubt returns since when the replay may have differed, given that a line has failed.
func (r *restorer) firstDoubt(failure error) layouts.Tick {
	if r.contents.Format == journal.Checked && r.unchecked > 0 && errors.As(failure, new(*script.Unmet)) {
		return r.unchecked // an event that the journal does not have
	}
	return r.Sim().Now()
}

// stopBefore winds a script back to just before the line that failed.
func (r *restorer) stopBefore(failure *script.LineError) error {
	at := r.Sim().Now()
	r.notes, r.following = append(r.notes, r.phrases.Say("script.stopped-at", at.Clock(), r.phrases.Problem(failure))), false
	return r.Seek(at - 1)
}

// endPast is called when all that is on record has been played.
func (r *restorer) endPast() {
	p, comparison := r.recorder.past, r.contents.Comparison
	p.actions = len(r.recorder.entries)
	if d := comparison.Before(layouts.Never); d != nil {
		r.differs = min(r.differs, d.At)
	}
	if r.differs < layouts.Never {
		p.differs(Difference{At: r.differs})
	}
	for _, e := range comparison.Surplus {
		p.File.Text += journal.WriteEvent(e)
	}
	r.following = false
}

// migrate turns what playing a journal of format 1 has recorded into the shift's past.
func (r *restorer) migrate(result *Result) {
	rec, differs := r.recorder, r.differs < layouts.Never
	rec.roundOff()
	stands := result != nil && r.Tutor != nil && (differs || r.lessonLost || result.Mode == lesson.Exam)
	if stands {
		rec.write(journal.Write(journal.Verdict, rec.now(), chronicle.Verdict{Outcome: result.Outcome, Score: result.Score}))
	}
	head := rec.head()
	if differs { // in the head, where no rewind cuts it off
		head += journal.Write(journal.Differs, r.differs, chronicle.Differs{ResultStands: stands})
	}
	migrated, _ := readPast(source.File{Name: r.file.Name, Text: head + rec.text.String()}, layouts.Never) // it has just been written
	migrated.actions = len(rec.entries)
	rec.adopt(migrated)
}

// dateInName returns when the program made a file, or the zero time if it has been renamed.
func dateInName(path string) time.Time {
	name := filepath.Base(path)
	date, _ := time.ParseInLocation(nameLayout, name[:min(len(name), len(nameLayout))], time.Local)
	return date
}

// restoreWatcher tells a restorer of the events. It is there before the restorer has its shift.
type restoreWatcher struct {
	*restorer
	session *script.Session
}

func (restoreWatcher) Acted(script.Statement, interlocking.Reason) {}

func (w restoreWatcher) Happened(e interlocking.Event) {
	if w.following {
		w.pending = true
		w.contents.Comparison.Happened(e)
	}
}

func (w restoreWatcher) Ticked() {
	if w.pending && w.unchecked == 0 {
		w.unchecked = w.session.Sim.Now()
	}
	w.pending = false
}
