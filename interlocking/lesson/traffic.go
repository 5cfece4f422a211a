package lesson

import (
	"maps"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
)

const (
	// latePenalty is what it costs if every train is late.
	latePenalty = 40
	// leastProgress is the percentage of the expert's train kilometres that an exam asks. It is assumed.
	leastProgress = 70
)

// trafficRecord is what the referee keeps of how the trains have run.
type trafficRecord struct {
	// brought holds the delay with which trains were offered. Excused counts those that have gone, and were late by that alone.
	brought map[*sim.Journey]layouts.Tick
	excused int
	// run is how far all trains have gone together.
	run layouts.Distance
}

func (t *trafficRecord) offered(j *sim.Journey) {
	if delay := j.Late(0); delay > 0 { // before any waiting, that is the neighbour's alone
		t.brought[j] = delay
	}
}

// handedOver is offered for a train from another post, whose delay is known only as it comes.
func (t *trafficRecord) handedOver(j *sim.Journey) { t.brought[j] = max(j.Entered-j.Enter, 0) }

func (t *trafficRecord) lateHere(j *sim.Journey, now layouts.Tick) bool {
	return j.Late(now)-t.brought[j] > sim.Punctual
}

// settle counts the trains that have gone.
func (t *trafficRecord) settle(now layouts.Tick) {
	maps.DeleteFunc(t.brought, func(j *sim.Journey, _ layouts.Tick) bool {
		if j.Left > 0 && j.Late(now) > sim.Punctual && !t.lateHere(j, now) {
			t.excused++
		}
		return j.Left > 0
	})
}

// measure adds the way that the trains make in some time.
func (t *trafficRecord) measure(s *sim.Sim, span layouts.Tick) {
	for _, train := range s.Field.Trains() {
		t.run += layouts.Distance(train.Speed()) * 1000 * layouts.Metre * layouts.Distance(span) / layouts.Distance(layouts.Hour)
	}
}

func (t *trafficRecord) kilometres() int { return int(t.run / (1000 * layouts.Metre)) }

// Lateness returns the points that late trains cost, without the delay that they brought with them.
// In a practical exam they cost none, since its storingen delay the expert too.
func (r *Referee) Lateness() int {
	if r.practical {
		return 0
	}
	s := r.session.Sim
	r.traffic.settle(s.Now())
	late, trains := s.Totals().Late-r.traffic.excused, s.Totals().Trains
	for _, j := range s.Journeys() {
		elsewhere := j.Entered == 0 && s.Layout.CutTo(j.Sender()) != nil
		if !j.Train.Gone() && !elsewhere && r.traffic.lateHere(j, s.Now()) {
			late, trains = late+1, trains+1
		}
	}
	return latePenalty * late / max(trains, 1)
}

// judgeProgress sets the train kilometres against the expert's.
func (r *Referee) judgeProgress(experts int) {
	if own := r.traffic.kilometres(); 100*own < leastProgress*experts {
		r.note(tooLittleTraffic, interlocking.Event{
			Subject: interlocking.Label(strconv.Itoa(own)), Object: interlocking.Label(strconv.Itoa(experts)),
		})
	}
}
