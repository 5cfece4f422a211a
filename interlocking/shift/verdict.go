package shift

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/account"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Verdict is how a shift stands.
type Verdict struct {
	// Outcome is empty in free play.
	Outcome lesson.Outcome
	// Score is fixed when a lesson ends.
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

// Mistake is a rule that was broken, with the words and the penalty that were put on record for it.
type Mistake struct {
	At     layouts.Tick
	record chronicle.Mistake
}

func mistakesOf(records []chronicle.Mistake) (all []Mistake) {
	for _, m := range records {
		all = append(all, Mistake{m.At, m})
	}
	return all
}

// Rule returns the rule that was broken.
func (m Mistake) Rule() lesson.Rule { return m.record.Rule }

// About names what it was made with, if that is on record.
func (m Mistake) About() interlocking.Ref { return m.record.About }

// Penalty returns what the mistake cost. After a lesson's end that is nothing.
func (m Mistake) Penalty() int { return m.record.Penalty }

// Serious reports whether the mistake fails a lesson.
func (m Mistake) Serious() bool { return m.record.Serious }

// What says what was done.
func (m Mistake) What(p *wording.Phrases) string { return m.record.What.In(p.Language) }

// Why gives the rule, or for an accident how it comes about.
func (m Mistake) Why(p *wording.Phrases) string { return m.record.Why.In(p.Language) }

// recordOf words a mistake, and an accident with its causes.
func (s *Shift) recordOf(m lesson.Mistake) chronicle.Mistake {
	why := m.Why
	if causes := s.Sim().Mishap(m.Event).Causes; causes != nil {
		why = func(p *wording.Phrases) string { return p.Say("page.comes-of", m.Why(p), p.Chain(causes)) }
	}
	return chronicle.Mistake{
		At: m.At, Rule: m.Rule, Penalty: m.Penalty(), Serious: m.Serious(),
		What: journal.Worded(m.What), Why: journal.Worded(why), About: m.Subject, Advice: s.adviceFor(m),
		Facts: account.Witness(s.Session, s.Referee, m),
	}
}

// adviceFor returns the expert's advice for the duty that was missed, or his next step in a lesson whose time has run out.
// At any other mistake his advice would be about something else.
func (s *Shift) adviceFor(m lesson.Mistake) chronicle.Advice {
	if d, missed := s.Referee.DutyBehind(m); missed {
		return adviceOf(d)
	}
	if m.Rule != lesson.Unfinished {
		return chronicle.Advice{}
	}
	all := s.Session.Advice()
	if len(all) == 0 {
		return chronicle.Advice{}
	}
	a := all[0]
	if s.Session.ReliefWaits() { // which is all that the step asks, and comes last
		a = all[len(all)-1]
	}
	return chronicle.Advice{Goal: journal.Text(a.Goal), Why: journal.Text(a.Why), Command: a.Statement.Text}
}

// judge keeps the verdict. It takes from the referee and the tutor only what they find after the past has ended.
type judge struct {
	Verdict
	// last is the last verdict on record, or nil.
	last *chronicle.Verdict
	// seenMistakes and seenOutcome are what those two had found when last asked.
	seenMistakes int
	seenOutcome  lesson.Outcome
}

func (j *judge) adopt(p *past) { j.Verdict, j.last = p.verdictAt(p.end), new(p.Last()) }

func (j *judge) over() bool { return j.last != nil && j.last.Over() }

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

// record writes the new mistakes, and the verdict if it has changed. It reports whether that ends the lesson.
func (j *judge) record(s *Shift, write func(string)) (ends bool) {
	defer j.skip(s)
	mistakes := s.Referee.Mistakes()
	for _, m := range mistakes[min(j.seenMistakes, len(mistakes)):] {
		record := s.recordOf(m)
		if j.over() {
			record.Penalty = 0
		}
		j.Mistakes = append(j.Mistakes, Mistake{m.At, record})
		write(journal.Write(journal.Mistake, m.At, record))
	}
	if j.over() {
		return false
	}
	lateness := s.Referee.Lateness()
	now := chronicle.Verdict{Outcome: j.outcome(tutorsOutcome(s)), Score: j.score(lateness), Lateness: lateness}
	if j.last == nil || now.Outcome != j.last.Outcome || now.Score != j.last.Score {
		j.Outcome, j.Score, j.last = now.Outcome, now.Score, &now
		write(journal.Write(journal.Verdict, s.Sim().Now(), now))
	}
	return j.over()
}

// outcome ends a lesson when the tutor does, and then by the mistakes on record.
func (j *judge) outcome(tutors lesson.Outcome) lesson.Outcome {
	switch {
	case j.last != nil && tutors == j.seenOutcome:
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

// Unnamed returns the mistake in words that do not say what has failed, for a drill that leaves that to be noticed.
func (m Mistake) Unnamed() Mistake {
	key := wording.Key("drill.unnamed-duty")
	switch m.record.Rule {
	case lesson.Unfinished:
		key = "drill.unnamed-end"
	case lesson.DutyMissed, lesson.DutyLate, lesson.DutyUndone:
	default:
		return m
	}
	m.record.What = journal.Worded(func(p *wording.Phrases) string { return p.Say(key) })
	m.record.About, m.record.Advice = interlocking.Ref{}, chronicle.Advice{}
	return m
}
