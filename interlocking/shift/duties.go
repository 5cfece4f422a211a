package shift

import (
	"slices"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
)

// dutyWatch records each duty in the referee's ledger when it comes up, and again when its standing changes.
type dutyWatch struct {
	// followed runs beside the ledger.
	followed []followedDuty
	numbered int
}

type followedDuty struct {
	// Standing is as it is on record. Its Number is 0 for a duty that only a replay has had.
	chronicle.Standing
	// missed and done are as the ledger last had them.
	missed, done bool
}

func adviceOf(d lesson.Duty) chronicle.Advice {
	return chronicle.Advice{Goal: journal.Text(d.Goal), Why: journal.Text(d.Why), Command: d.Command}
}

// goOnFrom finds the ledger's open duties among those on record. Other rules may have given other ones.
func (w *dutyWatch) goOnFrom(p *past, ledger []lesson.Duty, now layouts.Tick, write func(string)) {
	*w = dutyWatch{numbered: len(p.Duties)}
	open := slices.DeleteFunc(slices.Clone(p.Duties), func(d chronicle.Duty) bool { return d.Done > 0 })
	for _, d := range ledger {
		f := followedDuty{missed: d.Missed, done: d.Done > 0 && d.Done < now}
		at := slices.IndexFunc(open, func(o chronicle.Duty) bool { return o.Name == d.Name && o.About == d.About })
		switch {
		case f.done:
		case at >= 0:
			f.Standing = open[at].Standing
			open = slices.Delete(open, at, at+1)
		default:
			f.Standing = w.enter(d, now, write)
		}
		w.followed = append(w.followed, f)
	}
}

func (w *dutyWatch) enter(d lesson.Duty, now layouts.Tick, write func(string)) chronicle.Standing {
	w.numbered++
	record := chronicle.Duty{
		Standing: chronicle.Standing{Number: w.numbered},
		Name:     d.Name, Since: journal.Moment(d.Since), Critical: d.Critical, About: d.About, Advice: adviceOf(d),
	}
	if d.Message.Given() {
		record.Message = journal.Worded(func(p *wording.Phrases) string { return p.Reason(d.Message) })
	}
	write(journal.Write(journal.Duty, now, record))
	return record.Standing
}

func (w *dutyWatch) record(ledger []lesson.Duty, now layouts.Tick, write func(string)) {
	for i, d := range ledger {
		if i == len(w.followed) {
			w.followed = append(w.followed, followedDuty{Standing: w.enter(d, now, write)})
		}
		f := &w.followed[i]
		before := f.Standing
		if d.Missed && !f.missed {
			f.missed, f.Missed = true, true
		}
		if d.Done > 0 && !f.done {
			f.done, f.Done, f.ByOther = true, journal.Moment(d.Done), d.ByOther
		}
		if f.Standing != before && f.Number > 0 {
			write(journal.Write(journal.Duty, now, f.Standing))
		}
	}
}
