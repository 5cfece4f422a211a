package shift

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// HandedIn is an attempt at a lesson, as its journal has it.
type HandedIn struct {
	Result
	// Doubt is empty unless there is reason to think that the journal has been edited.
	Doubt Doubt

	attempt chronicle.Attempt
	format  journal.Format
	crew    []string
	// ownDuties holds the share of Duties of each of the crew.
	ownDuties map[string]map[string]Tally
	// closed is zero for a journal that is torn, or of format 1.
	closed time.Time
}

// Doubt is why a verdict is not to be trusted. Its value is the key of its wording.
type Doubt string

const (
	sealBroken    Doubt = "seal-broken"
	doesNotFollow Doubt = "does-not-follow"
	replayIsWorse Doubt = "replay-is-worse"
	resultDiffers Doubt = "result-differs"
)

// ResultIn reads a journal that was handed in. It is false for one without a lesson.
func ResultIn(path string, phrases *wording.Phrases) (r Result, isLesson bool, err error) {
	h, err := ReadHandedIn(path, phrases, false)
	if h == nil {
		return r, false, err
	}
	return h.Result, true, nil
}

// ReadHandedIn reads and checks a journal, and returns nil for one without a lesson.
// One whose seal is intact is played again only if that is asked for.
func ReadHandedIn(path string, phrases *wording.Phrases, replay bool) (*HandedIn, error) {
	file, err := script.ReadPath(path)
	if err != nil {
		return nil, err
	}
	c, err := chronicleOf(file, phrases)
	if err != nil || c.Lesson == "" {
		return nil, err
	}
	h := &HandedIn{Result: recordedResult(c), attempt: c.Attempt(), format: c.Format(), crew: crew(c), closed: c.Closed}
	h.Journal, h.Date = filepath.Clean(path), c.Sittings[0].Date
	h.ownDuties = map[string]map[string]Tally{}
	for _, name := range h.crew {
		h.ownDuties[name] = ownDuties(h.Duties, c, name)
	}
	switch seal := c.Seal(); {
	case !c.Follows():
		h.Doubt = doesNotFollow
	case journal.FormatOf(file.Text) < journal.Recorded, !c.Last().Over():
	case seal == chronicle.Broken:
		h.Doubt = sealBroken
	case (replay || seal == chronicle.Unsealed) && playsWorse(file, c, phrases):
		h.Doubt = replayIsWorse
	}
	return h, nil
}

// chronicleOf plays a file only if it has no records.
func chronicleOf(file source.File, phrases *wording.Phrases) (*chronicle.Chronicle, error) {
	if format := journal.FormatOf(file.Text); format >= journal.Recorded && format <= journal.Newest {
		if c, err := chronicle.Read(file, layouts.Never); err != nil || c.Sittings != nil {
			return c, err
		}
	}
	s, _, err := Restore(file, phrases)
	if err != nil {
		return nil, err
	}
	return s.recorder.past.Chronicle, nil
}

// playsWorse reports whether a journal's commands give all its events, and yet a worse verdict than it has.
// A replay that differs shows nothing, so it ends there.
func playsWorse(file source.File, c *chronicle.Chronicle, phrases *wording.Phrases) bool {
	r, err := newRestorer(file, phrases)
	if err != nil || r.open() != nil || r.lessonLost {
		return false
	}
	r.Session.Monitor.Idle, r.Referee.SkipNewRules = true, c.Format() < journal.Filmed
	claimed := c.Last()
	for line := range r.contents.Commands(file) {
		if r.Sim().Now() >= claimed.At && r.Tutor.Outcome() != lesson.Running || r.clock > claimed.At {
			break
		}
		if !r.passesOver(line) && r.playLine(line.Text) != nil || r.contents.Comparison.Before(r.Sim().Now()) != nil {
			return false
		}
	}
	return claimed.Outcome == lesson.Passed && r.Tutor.Outcome() != lesson.Passed || claimed.Score > r.Referee.Score()
}

// Covers reports whether another journal adds nothing to this one: it is a copy, or was left before this went on.
func (h *HandedIn) Covers(other *HandedIn) bool {
	if h.Mode != other.Mode || !other.attempt.LeadsTo(h.attempt) {
		return false
	}
	return other.Outcome == lesson.Abandoned || h.Attempt == other.Attempt && h.agrees(other.Result) && h.Doubt == other.Doubt
}

func (h *HandedIn) agrees(r Result) bool { return r.Outcome == h.Outcome && r.Score == h.Score }

// Names reports whether a stored result says that it is of this journal: by its content, or else by its name.
func (h *HandedIn) Names(r Result) bool {
	if r.Attempt == "" {
		return baseName(r.Journal) == baseName(h.Journal)
	}
	origin, _, _ := strings.Cut(r.Attempt, "-")
	killed := r.Outcome == lesson.Abandoned && r.Mode == h.Mode && strings.HasPrefix(h.Attempt, origin+"-")
	return r.Attempt == h.Attempt || killed
}

// Resembles reports whether a result without an Attempt can be of this journal, under another name.
func (h *HandedIn) Resembles(r Result) bool {
	const clocksDiffer = 2 * time.Second
	inTime := !r.Date.Before(h.Date) && (h.closed.IsZero() || r.Date.Sub(h.closed) <= clocksDiffer)
	alike := r.Attempt == "" && r.Lesson == h.Lesson && slices.Contains(h.crew, r.Trainee)
	return alike && inTime && (h.format >= journal.Filmed && !h.closed.IsZero() || r.Mode == h.Mode && h.agrees(r))
}

// DoubtOf returns the doubt that the journal casts on a result of its own. For format 1 the result stands.
func (h *HandedIn) DoubtOf(r Result) Doubt {
	if h.Doubt != "" || h.format == journal.Checked || r.Outcome == lesson.Abandoned {
		return h.Doubt
	}
	sameDuties := h.format < journal.Filmed || maps.Equal(r.Duties, h.ownDuties[r.Trainee])
	if !h.agrees(r) || r.Lesson != h.Lesson || r.Mode != h.Mode || !slices.Contains(h.crew, r.Trainee) || !sameDuties {
		return resultDiffers
	}
	return ""
}
