package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/expert"
	"tco/interlocking/internal/search"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/staff"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/worksheet"
	"tco/layouts"
)

// Seat returns the computer's dispatcher, and the hands with which it can act. It follows the railway from the first call on,
// whoever works the panel. It is for this module's own packages, and may change.
func (s *Sim) Seat() (*expert.Expert, seat.Hands) {
	if s.expert == nil {
		view := &seat.View{Panel: seat.NewPanel(s.Layout, s.Style, s.Logic, s.Field.DeadLamps), Desk: &desk{Sim: s}}
		s.expert, s.hands = expert.New(worksheet.New(view, s.tracks())), s.do
		s.expert.Look()
	}
	return s.expert, s.hands
}

// playOwnJobs lets the dispatcher look, and do the post's own jobs. Those come before the staff's turn, who otherwise choose for him.
func (s *Sim) playOwnJobs() {
	if s.expert == nil && !s.AutoDispatcher {
		return
	}
	s.Settle()
	dispatcher, do := s.Seat()
	if dispatcher.Look(); s.AutoDispatcher {
		if job, due := dispatcher.OwnAction(); due {
			do(job)
			s.Settle()
		}
	}
}

// playDispatcher is called every second. The automatic dispatcher is the expert's routine part.
func (s *Sim) playDispatcher() {
	if !s.AutoDispatcher {
		return
	}
	s.catchUp()
	for action := range s.expert.Routine(!s.ExpertDispatcher) {
		s.do(action)
		s.Settle()
		if _, isRoute := action.(seat.SetRoute); !isRoute { // a route moves no train on the sheet
			s.expert.Sheet.Look()
		}
	}
	s.catchUp()
}

func (s *Sim) catchUp() {
	if s.Settle(); s.expert.IsBehind() {
		s.expert.Sheet.Look()
	}
}

// tellDispatcher passes on what is said to him. A driver who is spoken to says where he is.
func (s *Sim) tellDispatcher(e interlocking.Event) {
	if e.Kind != Spoke && e.Kind != field.OrderGiven {
		return
	}
	if j := s.Journey(field.TrainID(e.Subject.Name)); j != nil && e.Subject.Kind == interlocking.ATrain {
		j.spoken++
	}
	if e.Kind == Spoke && s.expert != nil {
		s.expert.Hear(e.Subject, e.Detail)
	}
}

// desk is the telephone and the list of trains, as the dispatcher has them.
type desk struct {
	*Sim
	listed []seat.Listed
	// bookings is the same list.
	bookings []*booking
}

func (d *desk) Trains() (listed []seat.Listed, news bool) {
	count := 0
	for _, j := range d.traffic.active {
		if j.Train.Gone() {
			continue
		}
		b := d.bookingOf(j)
		if count == len(d.bookings) || d.bookings[count] != b {
			d.bookings, d.listed, news = append(d.bookings[:count], b), append(d.listed[:count], b), true
		}
		count, news = count+1, b.listen() || news
	}
	news = news || count < len(d.bookings)
	d.bookings, d.listed = d.bookings[:count], d.listed[:count]
	return d.listed, news
}

func (d *desk) Commitments() int { return d.traffic.commitments }

func (d *desk) Ringing() (from interlocking.Ref, rings bool) {
	if calls := d.phone.Ringing(); len(calls) > 0 {
		return calls[0].From, true
	}
	return from, false
}

func (d *desk) RingsFrom(who interlocking.Ref) bool {
	return slices.ContainsFunc(d.phone.Ringing(), func(c telephone.Call) bool { return c.From == who })
}

func (d *desk) Line() seat.Line {
	if !d.phone.ReadsBack() {
		return seat.Line{}
	}
	c := d.phone.Conversation()
	return seat.Line{With: c.With, ReadBack: c.Dictated.Given(), Misheard: c.Dictated.Given() && c.Said != c.Dictated}
}

func (d *desk) Question() *terms.Question {
	if !d.phone.HasQuestions() {
		return nil
	}
	if q, asked := d.phone.Question(); asked {
		return new(q)
	}
	return nil
}

func (d *desk) Works() (all []seat.Works) {
	for _, w := range d.foreman.Works() {
		all = append(all, seat.Works{Track: w.Track, Takes: w.Takes, Granted: w.Stage != staff.WorksAsked, Clear: w.Stage == staff.WorksClear})
	}
	return all
}

func (d *desk) Told() []*layouts.Crossing { return d.phone.Told() }

func (d *desk) BlockFree(c *layouts.Cut) bool { return d.blockFree(c) }

func (d *desk) Reported(suspect seat.Suspect) seat.Visit {
	for _, r := range d.technician.Reports() {
		if !r.Done && search.Covers(r.Concerns, suspect) {
			return visit{r}
		}
	}
	return nil
}

type visit struct{ report *staff.Report }

func (v visit) EndsWith(said interlocking.Reason) bool {
	return v.report.Done && said.Subject == v.report.Suspect && said.Cause != OnTheWay
}

func (d *desk) Faulty(m *layouts.Storingsmelder) (*layouts.Crossing, bool) {
	if d.Field.Has(field.Fault{Kind: field.DeadMelder, Melder: m}) {
		return nil, true
	}
	return d.Field.Shown(m), false
}

func (d *desk) Promises() []terms.Promise { return d.phone.Promises() }
