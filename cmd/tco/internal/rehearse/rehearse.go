// Package rehearse has the computer work a timetable's whole day, and says what did not go as written.
package rehearse

import (
	"cmp"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// A delay of longWait is told of: as a conflict if the train has stood for shortWait, and else as a time that cannot be kept.
	shortWait, longWait = 10 * layouts.Second, layouts.Minute
	// overtime is given to the last trains.
	overtime = 3 * layouts.Hour
	// offerLead is how long before its time a train is taken from the timetable.
	offerLead = 2 * layouts.Minute
	glance    = 5 * layouts.Second
)

// Day is how it went.
type Day struct {
	sim.Totals
	// Findings has one of each sort for a row, about the first train that it happened to.
	Findings source.Problems
	// Stuck counts the trains that never got through.
	Stuck int
}

// Failed reports whether a train was stuck, or came to harm.
func (d Day) Failed() bool { return d.Stuck+d.Accidents+d.Astray > 0 }

type sortInRow struct {
	source.Pos
	sort wording.Key
}

type finding struct {
	sortInRow
	text  string
	times int
}

// wait is the time that a train has lost to others, and where it began to.
type wait struct {
	lost, since layouts.Tick
	why         string
	// atStop is how late it came to the stop of a departure list.
	atStop layouts.Tick
}

type rehearsal struct {
	*script.Session
	waits    map[*sim.Journey]*wait
	findings []*finding
	// broken lists the post's own rules that the day makes the dispatcher break.
	broken source.Problems
	file   string
}

// Run works the day from its start, without delays or faults.
func Run(l *layouts.Layout, t *timetable.Timetable, phrases *wording.Phrases) (Day, error) {
	r := &rehearsal{Session: &script.Session{Phrases: phrases}, waits: map[*sim.Journey]*wait{}, file: t.Source.Name}
	r.Open(l, l.Styles[0])
	for _, line := range []string{"time " + t.Start.Clock(), "staff auto", "dispatcher expert"} {
		if err := r.Exec(line); err != nil {
			return Day{}, err
		}
	}
	s := r.Sim
	r.Watchers = append(r.Watchers, r)
	s.RunTimetable(t)
	ends := s.Now() + layouts.Day - offerLead - layouts.Second
	for s.Now() < ends || s.Now() < ends+overtime && len(s.Journeys()) > 0 {
		if r.Step(); s.Now() == ends {
			s.RunTimetable(nil)
		}
	}
	day := Day{Totals: s.Totals(), Stuck: len(s.Journeys()), Findings: r.broken}
	for _, j := range s.Journeys() {
		r.note(j, "check.stuck", r.whyWaiting(j))
	}
	for _, f := range r.findings {
		if f.times > 1 {
			f.text += " " + phrases.Say("check.more", strconv.Itoa(f.times-1))
		}
		day.Findings = append(day.Findings, source.Problem{Pos: f.Pos, What: f.text})
	}
	slices.SortStableFunc(day.Findings, func(a, b source.Problem) int { return cmp.Compare(a.Pos.Line, b.Pos.Line) })
	return day, nil
}

func (r *rehearsal) note(j *sim.Journey, sort wording.Key, details ...string) {
	key := sortInRow{j.Pos, sort}
	if at := slices.IndexFunc(r.findings, func(f *finding) bool { return f.sortInRow == key }); at >= 0 {
		r.findings[at].times++
		return
	}
	r.findings = append(r.findings, &finding{key, r.Phrases.Say(sort, append([]string{string(j.ID)}, details...)...), 1})
}

// Acted is part of script.Watcher.
func (*rehearsal) Acted(script.Statement, interlocking.Reason) {}

// Happened is part of script.Watcher.
func (r *rehearsal) Happened(e interlocking.Event) {
	if e.Kind == field.TrainCalls || e.Kind == field.TrainCoupled {
		r.noteArrival(e)
	}
	if e.Kind == interlocking.RuleWasBroken {
		r.broken = append(r.broken, source.Problem{Pos: source.Pos{File: r.file}, What: e.At.HourMinute() + ": " + r.Phrases.Reason(e.Detail)})
	}
	if field.IsAccident(e.Kind) || e.Kind == field.TrainMissed || e.Kind == sim.TrainWentAstray {
		r.note(r.Sim.Journey(field.TrainID(e.Subject.Name)), "check.mishap", e.At.HourMinute(), r.Phrases.Event(e))
	}
}

// noteArrival keeps how late a train has come to the stop of its departure list.
func (r *rehearsal) noteArrival(e interlocking.Event) {
	j := r.Sim.Journey(field.TrainID(e.Subject.Name))
	if j == nil || r.waits[j] == nil || j.Service == nil || j.Working == nil {
		return
	}
	w := j.Working
	if w.ArrivalGiven && r.waits[j].atStop == 0 && (len(j.Train.Calls()) == w.CallsLeft || e.Kind == field.TrainCoupled) {
		r.waits[j].atStop = max(e.At-j.Enter-w.Arrives, 1)
	}
}

// Ticked is part of script.Watcher.
func (r *rehearsal) Ticked() {
	now := r.Sim.Now()
	if now%glance != 0 {
		return
	}
	for _, j := range r.Sim.Journeys() {
		w := r.waits[j]
		if w == nil {
			w = &wait{}
			r.waits[j] = w
		}
		if !r.waiting(j) {
			continue
		}
		if w.lost += glance; w.lost == shortWait || w.lost == longWait {
			w.since, w.why = now-w.lost, r.whyWaiting(j)
		}
	}
	r.judgeGone()
}

// waiting reports whether a train is kept from running to time by anything but itself.
func (r *rehearsal) waiting(j *sim.Journey) bool {
	now := r.Sim.Now()
	if j.Entered == 0 {
		return now > j.Enter
	}
	if _, calling := j.Train.LeavesAt(); calling {
		return r.Sim.WhyTrain(j)[0].Cause != field.Calling && now > j.Train.Calls()[0].Depart
	}
	return !j.Train.Running()
}

func (r *rehearsal) judgeGone() {
	var gone []*sim.Journey
	for j := range r.waits {
		if j.Train.Gone() {
			gone = append(gone, j)
		}
	}
	slices.SortFunc(gone, func(a, b *sim.Journey) int { return cmp.Compare(a.ID, b.ID) })
	for _, j := range gone {
		switch w, late := r.waits[j], max(j.Late(r.Sim.Now()), r.waits[j].atStop); {
		case late < longWait:
		case w.lost >= shortWait:
			r.note(j, "check.conflict", w.since.HourMinute(), w.why, minutes(late))
		default:
			r.note(j, "check.too-tight", minutes(late))
		}
		delete(r.waits, j)
	}
}

func minutes(t layouts.Tick) string {
	return strconv.Itoa(int((t + layouts.Minute/2) / layouts.Minute))
}

func (r *rehearsal) whyWaiting(j *sim.Journey) string {
	facts := r.Sim.WhyTrain(j)
	advice, advised := r.Sim.Advise(j)
	if advised && advice.Obstacle.Given() {
		facts = append(facts[:1], advice.Obstacle)
	}
	text := r.Phrases.Reason(facts[0])
	if len(facts) > 1 {
		text += ": " + r.Phrases.Reason(facts[1])
	}
	for _, t := range r.Sim.Field.Trains() {
		if advised && t != j.Train && slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return s.Track == advice.To }) {
			return r.Phrases.Say("check.in-the-way", text, string(t.ID))
		}
	}
	return text
}
