package script

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/internal/expert"
	"tco/interlocking/internal/search"
	"tco/interlocking/internal/seat"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Advice is something that a dispatcher should do now, in the words of the storing procedures.
type Advice struct {
	// Duty names it, as assets/procedures does.
	Duty      string
	Goal, Why layouts.Text
	// Danger is true if it protects a train, and Routine if it is part of normal working.
	Danger, Routine bool
	// Resumes is true if it leads up to letting a train go on that is halted, or has stood for long.
	Resumes bool
	// Statement is one way to do it.
	Statement Statement
	// Within, unless 0, is the time allowed once Owed is true. To miss that for a Critical duty fails an exercise.
	Within          layouts.Tick
	Owed, Critical  bool
	Subject, Object interlocking.Ref
	// Part is which of a procedure's five it belongs to.
	// Source is what it rests on, and Clause where the BVS has it, if that is known.
	Part   string
	Source layouts.Text
	Clause layouts.Clause
}

// Storing is what a dispatcher has noticed, and what could be behind it.
type Storing struct{ Title, Symptom, Causes layouts.Text }

type wordingKey struct {
	text            layouts.Text
	subject, object interlocking.Ref
}

func (k *knowledge) worded(text layouts.Text, subject, object interlocking.Ref) layouts.Text {
	return k.texts.get(wordingKey{text, subject, object}, func() layouts.Text {
		return bilingual.Text(func(p *wording.Phrases) string { return expert.Word(text, p, subject, object) })
	})
}

// Advice lists what the procedures ask now, danger first, and then the routes that trains need. Asking changes nothing.
func (s *Session) Advice() []Advice { return s.adviceOf(s.stepsLeft()) }

// Duties is Advice without the work of normal traffic.
func (s *Session) Duties() []Advice { return s.adviceOf(s.expert().Duties()) }

func (s *Session) adviceOf(steps []expert.Step) []Advice {
	all := make([]Advice, 0, len(steps))
	for _, step := range steps {
		if st, ok := s.commandFor(step); ok {
			all = append(all, Advice{
				Duty:   step.Name,
				Goal:   s.knowledge.worded(step.Goal, step.Subject, step.Object),
				Why:    s.knowledge.worded(step.Why, step.Subject, step.Object),
				Danger: step.Part == expert.Protect, Routine: step.Routine, Resumes: step.Resumes, Statement: st,
				Within: step.Within, Owed: !step.Idle, Critical: step.Critical, Subject: step.Subject, Object: step.Object,
				Part: string(step.Part), Source: step.Source, Clause: step.Clause,
			})
		}
	}
	return append(all, s.handOverAdvice()...)
}

// Unsettled reports whether a storing is known, or anything of its procedure is left to do.
func (s *Session) Unsettled() bool { return s.expert().Unsettled() }

// Suspects reports whether the panel or the telephone gives reason for a report, by its Statement.Concerns.
func (s *Session) Suspects(concerns func(field.Fault) bool) bool {
	return slices.ContainsFunc(s.expert().Grounds(), func(suspect seat.Suspect) bool { return search.Covers(concerns, suspect) })
}

// Storingen lists those that are known and not over, the oldest first.
func (s *Session) Storingen() (all []Storing) {
	for _, t := range s.expert().Troubles() {
		p, subject := t.Procedure(), t.Suspect.Subject()
		symptom := s.knowledge.worded(p.Symptom, subject, interlocking.Ref{})
		title := p.Title
		if own := t.Suspect.Own; own != nil && own.Title != (layouts.Text{}) {
			title, symptom = titled(own, "script.own-fault"), titled(own, "script.own-symptom")
		}
		if own := t.Suspect.Own; own != nil {
			symptom = cmp.Or(own.Shows, symptom)
		}
		all = append(all, Storing{title, symptom, p.Causes})
	}
	return all
}

// titled words a phrase about a post's own fault by its title.
func titled(own *layouts.Fault, key wording.Key) layouts.Text {
	return bilingual.Text(func(p *wording.Phrases) string { return wording.Capital(p.Say(key, own.Title.In(p.Language))) })
}

func (s *Session) showAdvice() {
	all, language := s.Advice(), s.Phrases.Language
	s.Help.Fullest, s.Help.Asked = HintKeys, s.Help.Asked+1
	if len(all) == 0 {
		s.print(s.Phrases.Say("script.no-advice"))
		return
	}
	s.print(s.Phrases.Say("script.advice", all[0].Why.In(language), all[0].Goal.In(language), all[0].Statement.Text))
}
