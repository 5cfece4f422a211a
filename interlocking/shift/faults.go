package shift

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
)

// faultWatch records each fault when it strikes, is reported and is mended.
type faultWatch []*outage

type outage struct {
	field.Fault
	record, written chronicle.Fault
}

// follow brings the records up to date, without writing them.
func (w *faultWatch) follow(s *sim.Sim) {
	now := journal.Moment(s.Now())
	for _, f := range s.Field.Faults() {
		if !slices.ContainsFunc(*w, func(o *outage) bool { return o.Fault == f && o.record.Mended == 0 }) {
			what := journal.Worded(func(p *wording.Phrases) string { return p.Reason(f.Describe()) })
			record := chronicle.Fault{Command: script.FaultText(f), What: what, About: f.Subject(), Struck: now}
			*w = append(*w, &outage{Fault: f, record: record})
		}
	}
	for _, o := range *w {
		finds := func(r *sim.Report) bool { return !r.Done && slices.Contains(r.Found, o.Fault) }
		if o.record.Reported == 0 && slices.ContainsFunc(s.Reports(), finds) {
			o.record.Reported = now
		}
		if o.record.Mended == 0 && !s.Field.Has(o.Fault) {
			o.record.Mended = now
		}
	}
}

func (w *faultWatch) dropMended() {
	*w = slices.DeleteFunc(*w, func(o *outage) bool { return o.record.Mended != 0 })
}

// goOnFrom takes the times of the faults that are on record from there.
func (w *faultWatch) goOnFrom(p *past) {
	for _, o := range *w {
		for _, f := range p.Faults {
			if f.Command == o.record.Command && f.Mended == 0 {
				o.record, o.written = f, f
			}
		}
	}
}

func (w *faultWatch) record(s *sim.Sim, write func(string)) {
	w.follow(s)
	for _, o := range *w {
		if o.record != o.written {
			o.written = o.record
			write(journal.Write(journal.Fault, s.Now(), o.record))
		}
	}
	w.dropMended()
}
