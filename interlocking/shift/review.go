package shift

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// A debriefing stays readable, however long the shift.
const mostScenes, mostMoments = 9, 400

// Scene is the railway just before a mistake.
type Scene struct {
	Mistake
	snapshot *sim.Snapshot
	advice   []script.Advice
}

// MomentKind says what a line of the timeline is. Its value is the key of its wording.
type MomentKind string

const (
	aFault    MomentKind = "fault"
	aRepair   MomentKind = "repair"
	aCall     MomentKind = "call"
	anOrder   MomentKind = "order"
	anAction  MomentKind = "action"
	aRoute    MomentKind = "route"
	aMistake  MomentKind = "mistake"
	aComputer MomentKind = "computer"
)

// Moment is a line of the timeline.
type Moment struct {
	At   layouts.Tick
	Kind MomentKind
	text func(*wording.Phrases) string
	// secret is true if only the instructor has seen it.
	secret bool
}

// Label names its kind.
func (m Moment) Label(p *wording.Phrases) string { return p.Say(wording.Key("moment." + m.Kind)) }

// Text says what happened.
func (m Moment) Text(p *wording.Phrases) string { return m.text(p) }

type planned struct {
	id  field.TrainID
	due layouts.Tick
}

// outage is a fault, and when it was reported, or 0.
type outage struct {
	field.Fault
	struck, reported layouts.Tick
}

// reviewer watches a shift being played again, for what its journal has no record of.
type reviewer struct {
	session *script.Session
	from    layouts.Tick
	// mistakes holds those that have no scene yet.
	mistakes []Mistake
	scenes   []Scene
	moments  []Moment
	outages  []*outage
	plans    map[planned][]Sample
}

func (r *reviewer) watch(session *script.Session) {
	r.session, session.Watchers = session, append(session.Watchers, r)
}

func (r *reviewer) Acted(script.Statement, interlocking.Reason) { r.followFaults() }

func (r *reviewer) Ticked() {
	s := r.session.Sim
	if s.Now()%layouts.Second == 0 {
		r.followFaults()
	}
	for ; len(r.mistakes) > 0 && r.mistakes[0].At <= s.Now() && len(r.scenes) < mostScenes; r.mistakes = r.mistakes[1:] {
		r.scenes = append(r.scenes, Scene{r.mistakes[0], s.Snapshot(), r.session.Advice()})
	}
}

var momentKinds = map[interlocking.EventKind]MomentKind{
	sim.Spoke: aCall, field.OrderGiven: anOrder, interlocking.RouteWasSet: aRoute, interlocking.RouteWasCancelled: aRoute,
}

func (r *reviewer) Happened(e interlocking.Event) {
	s := r.session.Sim
	if kind := momentKinds[e.Kind]; kind != "" && e.At >= r.from && (kind != aRoute || !s.AutoDispatcher) {
		r.moments = append(r.moments, Moment{At: e.At, Kind: kind, text: func(p *wording.Phrases) string { return p.Event(e) }})
	}
	if e.Kind != field.TrainEntered && e.Kind != field.TrainDeparts {
		return
	}
	if j := s.Journey(field.TrainID(e.Subject.Name)); j != nil && j.Service != nil && j.Takes > 0 && j.From != nil && (e.Kind == field.TrainEntered || j.Starts()) {
		r.plans[planned{j.ID, j.Enter}] = planOf(j)
	}
}

// planOf joins the times that a timetable has: in, each departure, and out.
func planOf(j *sim.Journey) []Sample {
	plan := []Sample{{j.Enter, j.From.Node.X}}
	if w := j.Working; w != nil {
		x := w.Track.Label.X
		return append(plan, Sample{j.Enter + w.Arrives, x}, Sample{j.Enter + w.Departs, x}, Sample{j.Enter + j.Takes, j.To.Node.X})
	}
	for _, c := range j.Calls {
		if c.Depart > 0 && len(c.Platforms) > 0 && c.Dwell < c.Depart {
			x := (c.Platforms[0].From + c.Platforms[0].To) / 2
			plan = append(plan, Sample{j.Enter + c.Depart - c.Dwell, x}, Sample{j.Enter + c.Depart, x})
		}
	}
	return append(plan, Sample{j.Enter + j.Takes, j.To.Node.X})
}

// cutAt ends a line where it is at some time.
func cutAt(line []Sample, end layouts.Tick) []Sample {
	at := slices.IndexFunc(line, func(s Sample) bool { return s.At > end })
	if at <= 0 {
		return line
	}
	from, to := line[at-1], line[at]
	return append(line[:at], Sample{end, from.X + (to.X-from.X)*layouts.Distance(end-from.At)/layouts.Distance(to.At-from.At)})
}

func (r *reviewer) followFaults() {
	s := r.session.Sim
	now := max(s.Now(), r.from)
	for _, f := range s.Field.Faults() {
		if !slices.ContainsFunc(r.outages, func(o *outage) bool { return o.Fault == f }) {
			o := &outage{Fault: f, struck: now}
			r.outages, r.moments = append(r.outages, o), append(r.moments, Moment{now, aFault, o.text, true})
		}
	}
	r.outages = slices.DeleteFunc(r.outages, func(o *outage) bool {
		if o.reported == 0 && slices.ContainsFunc(s.Reports(), func(report *sim.Report) bool { return !report.Done && slices.Contains(report.Found, o.Fault) }) {
			o.reported = now
		}
		if !s.Field.Has(o.Fault) {
			r.moments = append(r.moments, Moment{now, aRepair, func(p *wording.Phrases) string { return wording.Capital(p.Ref(o.Subject())) }, true})
		}
		return !s.Field.Has(o.Fault)
	})
}

func (o *outage) text(p *wording.Phrases) string {
	if o.reported == 0 {
		return p.Say("debrief.unreported", p.Reason(o.Describe()))
	}
	return p.Say("debrief.reported", p.Reason(o.Describe()), reaction(o.reported-o.struck))
}

// shownByEvents holds the commands that the timeline tells by what came of them, or not at all.
var shownByEvents = []string{"route", "cancel", "press", "drop", "answer", "hangup", "hint", "hints", "order", "dictate", "confirm", "dispatcher", "seed", "staff", "timetable"}

func (r *reviewer) actions(entries []entry) (moments []Moment) {
	actor := ""
	for _, e := range entries {
		text, refused := strings.CutPrefix(e.text, "try ")
		verb, rest, _ := strings.Cut(text, " ")
		if verb == "actor" {
			actor = source.Printable(rest) + ": "
			continue
		}
		st, _ := r.session.Parse(text) // one that no longer parses counts as the instructor's
		if slices.Contains(shownByEvents, verb) && st.Control == nil {
			continue
		}
		line := actor + source.Printable(text)
		moments = append(moments, Moment{e.at, anAction, func(p *wording.Phrases) string {
			if refused {
				return p.Say("debrief.refused", line)
			}
			return line
		}, st.Role == script.Instructor})
	}
	return moments
}

func (r *reviewer) timeline(d *Debrief, entries []entry) []Moment {
	moments := slices.Concat(r.actions(entries), r.moments)
	for _, duty := range d.Duties {
		if duty.Name == "answer" {
			moments = append(moments, Moment{At: duty.Since, Kind: aCall, text: func(p *wording.Phrases) string { return duty.Goal.In(p.Language) + ": " + standing(duty, p) }})
		}
	}
	for _, m := range d.Mistakes {
		moments = append(moments, Moment{At: m.At, Kind: aMistake, text: m.What})
	}
	for _, period := range d.Computer {
		moments = append(moments, Moment{At: period.From, Kind: aComputer, text: func(p *wording.Phrases) string { return p.Say("debrief.until", period.To.Clock()) }})
	}
	slices.SortStableFunc(moments, func(a, b Moment) int { return cmp.Compare(a.At, b.At) })
	if len(moments) > mostMoments {
		moments = slices.DeleteFunc(moments, func(m Moment) bool { return m.Kind == aRoute })
	}
	if len(moments) > mostMoments {
		moments = append(moments[:mostMoments], Moment{At: moments[mostMoments].At, Kind: anAction, text: func(p *wording.Phrases) string { return p.Say("debrief.cut") }})
	}
	return moments
}

// dropWhatDiffers keeps a replay that goes otherwise from telling what never happened.
func (d *Debrief) dropWhatDiffers() {
	if d.Difference == nil {
		return
	}
	from := d.Difference.At
	d.Timeline = slices.DeleteFunc(d.Timeline, func(m Moment) bool { return m.At >= from || m.Kind == aFault || m.Kind == aCall })
	d.Scenes = slices.DeleteFunc(d.Scenes, func(s Scene) bool { return s.At >= from })
	d.Duties = slices.DeleteFunc(d.Duties, func(duty lesson.Duty) bool { return duty.Done == 0 || duty.Done >= from })
}

// Conceal takes out what only the instructor has seen, unless a lesson is over.
func (d *Debrief) Conceal() {
	if d.Outcome != "" && d.Outcome != lesson.Running {
		return
	}
	d.Timeline = slices.DeleteFunc(d.Timeline, func(m Moment) bool { return m.secret })
	for _, scene := range d.Scenes {
		scene.snapshot.Faults = nil
	}
}
