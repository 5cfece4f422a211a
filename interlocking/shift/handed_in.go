package shift

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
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
	// post counts from 0 in a railway.
	post int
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

// ResultIn reads a journal that was handed in. It is false for one without a lesson. Of a railway it gives the first seat's.
func ResultIn(path string, phrases *wording.Phrases) (r Result, isLesson bool, err error) {
	seats, err := ReadHandedIn(path, phrases, false)
	if seats == nil {
		return r, false, err
	}
	return seats[0].Result, true, nil
}

// ReadHandedIn reads and checks a journal. It returns an attempt for each post at which a person has taken a lesson.
// One whose seal is intact is played again only if that is asked for.
func ReadHandedIn(path string, phrases *wording.Phrases, replay bool) (seats []*HandedIn, err error) {
	file, err := script.ReadPath(path)
	parts := []source.File{file}
	if err == nil && IsRailwayJournal(file) {
		_, parts, err = journal.Split(file)
	}
	if err != nil {
		return nil, err
	}
	played := sync.OnceValue(func() *Shift {
		s, _, _ := restoreRailway(file, phrases) // one that cannot be played shows nothing
		return s
	})
	for i, part := range parts {
		c, err := chronicleOf(part, phrases)
		if err != nil {
			return nil, err
		}
		worse := func() bool { return playsWorse(file, c, phrases) }
		if len(parts) > 1 {
			worse = func() bool { return played() != nil && played().Posts()[i].fallsShortOf(c) }
		}
		if c.Lesson != "" && (len(parts) == 1 || manned(c)) {
			seats = append(seats, handedIn(path, part, c, replay, worse))
			seats[len(seats)-1].post = i
		}
	}
	return seats, nil
}

// manned reports whether a post of a railway has not been the computer's all along.
func manned(c *chronicle.Chronicle) bool {
	periods := c.Computer(layouts.Never)
	return len(periods) != 1 || periods[0].From > c.Began || periods[0].To < layouts.Never
}

// fallsShortOf is playsWorse for a post of a railway that has been restored.
func (s *Shift) fallsShortOf(c *chronicle.Chronicle) bool {
	claimed := c.Last()
	return s.Difference() == nil && s.Tutor != nil && (claimed.Outcome == lesson.Passed && s.Tutor.Outcome() != lesson.Passed ||
		claimed.At == s.Sim().Now() && claimed.Score > s.Referee.Score())
}

func handedIn(path string, file source.File, c *chronicle.Chronicle, replay bool, playsWorse func() bool) *HandedIn {
	h := &HandedIn{Result: recordedResult(c), attempt: c.Attempt(), format: c.Format(), crew: crew(c), closed: c.Closed}
	h.Journal, h.Date = filepath.Clean(path), c.Sittings[0].Date
	h.Trainee = cmp.Or(h.Trainee, h.crew[len(h.crew)-1]) // a seat of a railway may have been taken later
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
	case (replay || seal == chronicle.Unsealed) && playsWorse():
		h.Doubt = replayIsWorse
	}
	return h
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
	if h.Mode != other.Mode || h.post != other.post || !other.attempt.LeadsTo(h.attempt) {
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
