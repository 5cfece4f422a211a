package account

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/expert"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Witness returns what an account needs of a mistake that has just been made, and no other record has.
func Witness(session *script.Session, referee *lesson.Referee, m lesson.Mistake) chronicle.Facts {
	f := chronicle.Facts{Kind: string(m.Rule), Object: m.Object}
	duty, missed := referee.DutyBehind(m)
	switch {
	case m.Rule == lesson.Accident:
		causes := session.Sim.Mishap(m.Event).Causes
		f.Kind, f.Detail = string(m.Kind), journal.Worded(func(p *wording.Phrases) string { return p.Chain(causes) })
	case m.Rule == lesson.PhoneIgnored:
		f.Since, f.Obstacle = journal.Moment(duty.Since), cmp.Or(duty.Message.Obstacle, duty.Message.Subject)
	case missed:
		f.Kind, f.Since = duty.Name, journal.Moment(duty.Since)
	case m.Rule == lesson.PanelInAutomation: // its reason has no subject
		f.Detail = journal.Worded(func(p *wording.Phrases) string { return m.Detail.Why.In(p.Language) + p.Clause(m.Detail.Clause) })
	case m.Detail.Given():
		f.Detail, f.Obstacle = journal.Worded(func(p *wording.Phrases) string { return p.Reason(m.Detail) }), m.Detail.Obstacle
	}
	if cause, follows := referee.CauseOf(m); follows {
		f.Follows = chronicle.Earlier{At: journal.Moment(cause.At), Rule: cause.Rule}
	}
	if p, found := session.Sim.Layout.Points.Find(m.Object.Name); found && m.Object.Kind == interlocking.APoints && m.Rule != lesson.Accident {
		f.Points = &chronicle.Points{Lamp: session.Sim.Logic.Indicated(p), Key: session.Sim.Logic.Key(p)}
	}
	dispatcher, _ := session.Sim.Seat()
	if t := troubleBehind(m, dispatcher.Troubles()); t != nil {
		said, _ := t.Said()
		f.Sign = chronicle.Sign{About: t.Suspect.Subject(), Since: journal.Moment(t.Since), Said: said.Cause, Symptom: symptomOf(t)}
	}
	return f
}

// falseReport is the one mistake that is explained by a storing at another place.
const falseReport lesson.Rule = "false-report"

// troubleBehind returns the storing that the dispatcher could know of at the place of a mistake, or nil.
func troubleBehind(m lesson.Mistake, known []*expert.Trouble) *expert.Trouble {
	at := slices.IndexFunc(known, func(t *expert.Trouble) bool {
		switch place := t.Suspect.Subject(); {
		case m.Rule == falseReport:
			return t.Unreported()
		case m.Object.Kind == interlocking.AStaff: // which tells a station's power from its transmission
			return place == m.Subject && m.Object.Name == string(t.Suspect.Kind)
		default:
			return place == m.Object || place == m.Subject && (m.Object == interlocking.Ref{} || m.Subject.Kind != interlocking.ATrain)
		}
	})
	if at < 0 {
		return nil
	}
	return known[at]
}

func symptomOf(t *expert.Trouble) journal.Text {
	if own := t.Suspect.Own; own != nil && own.Shows != (layouts.Text{}) {
		return journal.Text(own.Shows)
	}
	return journal.Worded(func(p *wording.Phrases) string {
		return expert.Word(t.Procedure().Symptom, p, t.Suspect.Subject(), interlocking.Ref{})
	})
}
