package material

import (
	"errors"
	"strings"

	"tco/interlocking/internal/recording"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// ErrNoLesson is wrapped by the error for a run that is sound, but from which no lesson comes that works.
var ErrNoLesson = errors.New("this run makes no lesson")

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
		return nil, noLesson{phrases.Say("record.nothing")}
	}
	return &Recording{draft, phrases}, nil
}

type noLesson struct{ why string }

func (e noLesson) Error() string { return e.why }

func (noLesson) Unwrap() error { return ErrNoLesson }

// Lesson returns the text of one that passes its own demonstration, and that waiting does not pass.
// The demonstration is the recorded way if that passes, and else the expert's, which the notes then say.
func (r *Recording) Lesson() (text string, notes []string, err error) {
	recorded, err := r.try(recording.Recorded)
	if err != nil {
		return "", nil, err
	}
	if recorded.idlePasses {
		return "", nil, noLesson{r.phrases.Say("record.idle")}
	}
	experts, err := r.try(recording.Experts)
	if err != nil {
		return "", nil, err
	}
	failures := strings.Join(recorded.Failures, " ")
	switch {
	case !recorded.Failed() && experts.Failed():
		return r.draft.Text(recording.Recorded), recorded.Warnings, nil
	case !recorded.Failed():
		return r.draft.Text(recording.RecordedWithExpertHints), recorded.Warnings, nil
	case !experts.Failed():
		return r.draft.Text(recording.Experts), append([]string{r.phrases.Say("record.by-expert", failures)}, experts.Warnings...), nil
	}
	return "", nil, noLesson{r.phrases.Say("record.fails", failures)}
}

func (r *Recording) try(way recording.Way) (*Trial, error) {
	l, err := lesson.Parse(source.File{Text: r.draft.Text(way)}, "")
	if err != nil {
		return nil, err
	}
	return Try(l, r.phrases)
}
