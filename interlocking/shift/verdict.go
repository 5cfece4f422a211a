package shift

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Verdict is how a shift stands.
type Verdict struct {
	// Outcome is empty in free play.
	Outcome  lesson.Outcome
	Score    int
	Mistakes []Mistake
}

// Verdict returns how the shift stands now. For time that a journal has recorded, that is how it stood then.
func (s *Shift) Verdict() Verdict {
	if r := s.recorder; r.retracing() {
		return r.past.verdictAt(r.now())
	}
	v := s.recorder.judge.Verdict
	v.Mistakes = slices.Clip(v.Mistakes)
	return v
}

// Mistake is a rule that was broken, in the words and at the price of the day.
type Mistake struct {
	At     layouts.Tick
	record mistakeRecord
}

type mistakeRecord struct {
	Rule    lesson.Rule      `json:"rule"`
	Penalty int              `json:"penalty"`
	Serious bool             `json:"serious"`
	What    journal.Text     `json:"what"`
	Why     journal.Text     `json:"why"`
	About   interlocking.Ref `json:"about,omitzero"`
}

// Rule returns the rule that was broken.
func (m Mistake) Rule() lesson.Rule { return m.record.Rule }

// About names what it was made with, if that is on record.
func (m Mistake) About() interlocking.Ref { return m.record.About }

// Penalty returns what the mistake cost.
func (m Mistake) Penalty() int { return m.record.Penalty }

// Serious reports whether the mistake fails a lesson.
func (m Mistake) Serious() bool { return m.record.Serious }

// What says what was done.
func (m Mistake) What(p *wording.Phrases) string { return m.record.What.In(p.Language) }

// Why gives the rule, or for an accident how it comes about.
func (m Mistake) Why(p *wording.Phrases) string { return m.record.Why.In(p.Language) }

// recordOf words a mistake, and an accident with its causes.
func recordOf(m lesson.Mistake, causes []interlocking.Event) mistakeRecord {
	english, dutch := wording.Both()
	why := func(p *wording.Phrases) string {
		if causes == nil {
			return m.Why(p)
		}
		return p.Say("page.comes-of", m.Why(p), p.Chain(causes))
	}
	return mistakeRecord{
		m.Rule, m.Penalty(), m.Serious(),
		journal.Text{English: m.What(english), Dutch: m.What(dutch)}, journal.Text{English: why(english), Dutch: why(dutch)}, m.Subject,
	}
}

type verdictRecord struct {
	Outcome lesson.Outcome `json:"outcome,omitempty"`
	Score   int            `json:"score"`
}

// judge keeps the verdict. It takes from the referee and the tutor only what they find after the past has ended.
type judge struct {
	Verdict
	recorded bool
	// seenMistakes and seenOutcome are what those two had found when last asked.
	seenMistakes int
	seenOutcome  lesson.Outcome
}

func (j *judge) adopt(v Verdict) { j.Verdict, j.recorded = v, true }

func tutorsOutcome(s *Shift) lesson.Outcome {
	if s.Tutor == nil {
		return ""
	}
	return s.Tutor.Outcome()
}

func (j *judge) behind(s *Shift) bool {
	return j.seenMistakes != len(s.Referee.Mistakes()) || j.seenOutcome != tutorsOutcome(s)
}

func (j *judge) skip(s *Shift) {
	j.seenMistakes, j.seenOutcome = len(s.Referee.Mistakes()), tutorsOutcome(s)
}

func (j *judge) record(s *Shift, write func(string)) {
	mistakes := s.Referee.Mistakes()
	for _, m := range mistakes[min(j.seenMistakes, len(mistakes)):] {
		j.Mistakes = append(j.Mistakes, Mistake{m.At, recordOf(m, s.Sim().Mishap(m.Event).Causes)})
		write(journal.Write(journal.Mistake, m.At, j.Mistakes[len(j.Mistakes)-1].record))
	}
	now := verdictRecord{j.outcome(tutorsOutcome(s)), j.score(s.Referee.Lateness())}
	if !j.recorded || now != (verdictRecord{j.Outcome, j.Score}) {
		j.Outcome, j.Score, j.recorded = now.Outcome, now.Score, true
		write(journal.Write(journal.Verdict, s.Sim().Now(), now))
	}
	j.skip(s)
}

// outcome lets a lesson end once only, and then by the mistakes on record.
func (j *judge) outcome(tutors lesson.Outcome) lesson.Outcome {
	switch {
	case j.recorded && (j.Outcome != lesson.Running || tutors == j.seenOutcome):
		return j.Outcome
	case tutors != lesson.Passed && tutors != lesson.Flawed:
		return tutors
	case slices.ContainsFunc(j.Mistakes, Mistake.Serious):
		return lesson.Flawed
	}
	return lesson.Passed
}

func (j *judge) score(lateness int) int {
	score := 100 - lateness
	for i := 0; score > 0 && i < len(j.Mistakes); i++ {
		score -= j.Mistakes[i].Penalty()
	}
	return max(score, 0)
}
