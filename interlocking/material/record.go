package material

import (
	"cmp"
	"strings"

	"tco/interlocking/internal/recording"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// NoLessonError says why no lesson that works comes of a run that is sound.
type NoLessonError string

func (e NoLessonError) Error() string { return string(e) }

// Recording is a run on its way to being a lesson.
type Recording struct {
	draft   *recording.Draft
	phrases *wording.Phrases
}

// Record takes a shift as it is now. The shift may go on while the lesson is made.
func Record(s *shift.Shift, phrases *wording.Phrases) (*Recording, error) {
	var take *recording.Take
	opening, err := s.Retrace(func(session *script.Session) { take = recording.Watch(session) })
	if err != nil {
		return nil, err
	}
	draft, achieved := take.Draft(opening)
	if !achieved {
		return nil, NoLessonError(phrases.Say("record.nothing"))
	}
	return &Recording{draft, phrases}, nil
}

// Lesson returns the text of one that passes its own demonstration, and that waiting does not pass.
// The demonstration is the recorded way if that passes, and else the expert's, which the notes then say.
func (r *Recording) Lesson() (text string, notes []string, err error) {
	l, err := r.lesson(recording.Recorded)
	if err != nil {
		return "", nil, err
	}
	if idle, err := passesByWaiting(l, r.phrases); idle || err != nil {
		return "", nil, cmp.Or[error](err, NoLessonError(r.phrases.Say("record.idle")))
	}
	recorded, err := demonstrate(l, r.phrases)
	if err != nil {
		return "", nil, err
	}
	experts := recorded
	if !l.ByExpert() {
		if experts, err = r.byExpert(); err != nil {
			return "", nil, err
		}
	}
	switch failures := strings.Join(recorded.Failures, " "); {
	case recorded.Failed() && experts.Failed():
		return "", nil, NoLessonError(r.phrases.Say("record.fails", failures))
	case recorded.Failed():
		return r.draft.Text(recording.Experts), append([]string{r.phrases.Say("record.by-expert", failures)}, experts.Warnings...), nil
	case experts.Failed(), l.ByExpert():
		return l.Source.Text, recorded.Warnings, nil
	}
	return r.draft.Text(recording.RecordedWithExpertHints), recorded.Warnings, nil
}

func (r *Recording) lesson(way recording.Way) (*lesson.Lesson, error) {
	return lesson.Parse(source.File{Text: r.draft.Text(way)}, "")
}

func (r *Recording) byExpert() (*Trial, error) {
	l, err := r.lesson(recording.Experts)
	if err != nil {
		return nil, err
	}
	return demonstrate(l, r.phrases)
}
