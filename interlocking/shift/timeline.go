package shift

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// mostMoments keeps a debriefing readable, however long the shift.
const mostMoments = 400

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
	aDelay    MomentKind = "delay"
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

func saying(key wording.Key, parts ...string) func(*wording.Phrases) string {
	return func(p *wording.Phrases) string { return p.Say(key, parts...) }
}

func (d *Debrief) readTimeline(c *chronicle.Chronicle, o opening) error {
	events, err := c.Events()
	if err != nil {
		return err
	}
	d.heard = slices.DeleteFunc(slices.Clone(events), func(e interlocking.Event) bool { return e.At < c.Began || !isFromPost(e, o.layout) })
	happened := slices.Concat(faultMoments(c), eventMoments(c, events))
	happened = slices.DeleteFunc(happened, func(m Moment) bool { return !c.Witnessed(m.At) })
	moments := slices.Concat(actionMoments(c, o), happened, callMoments(c))
	for _, m := range d.Mistakes {
		moments = append(moments, Moment{At: m.At, Kind: aMistake, text: m.What})
	}
	for _, period := range d.Computer {
		moments = append(moments, Moment{At: period.From, Kind: aComputer, text: saying("debrief.until", period.To.Clock())})
	}
	slices.SortStableFunc(moments, func(a, b Moment) int { return cmp.Compare(a.At, b.At) })
	if len(moments) > mostMoments {
		moments = slices.DeleteFunc(moments, func(m Moment) bool { return m.Kind == aRoute })
	}
	if len(moments) > mostMoments {
		moments = append(moments[:mostMoments], Moment{At: moments[mostMoments].At, Kind: anAction, text: saying("debrief.cut")})
	}
	d.Timeline = moments
	return nil
}

// shownByEvents holds the commands that the timeline tells by what came of them, or not at all.
var shownByEvents = []string{
	"route", "cancel", "press", "drop", "answer", "hangup", "hint", "hints", "order", "dictate", "confirm",
	"dispatcher", "seed", "staff", "timetable",
}

func actionMoments(c *chronicle.Chronicle, o opening) (moments []Moment) {
	reader, actor := &script.Session{Phrases: wording.For(layouts.English)}, ""
	reader.Open(o.layout, o.style)
	for _, a := range c.Actions {
		if name, signs := actorIn(a); signs {
			actor = strings.TrimPrefix(name+": ", ": ")
			continue
		}
		verb, _, _ := strings.Cut(a.Text, " ")
		if a.ByLesson {
			if verb == "fault" && !a.Refused && a.At < c.FullFrom() { // all that format 2 has of a lesson's fault
				moments = append(moments, Moment{max(a.At, c.Began), aFault, saying("debrief.cued", source.Printable(a.Text)), true})
			}
			continue
		}
		st, _ := reader.Parse(a.Text) // one that no longer parses counts as the instructor's
		if slices.Contains(shownByEvents, verb) && st.Control == nil {
			continue
		}
		line := actor + source.Printable(a.Text)
		text := func(*wording.Phrases) string { return line }
		if a.Refused {
			text = saying("debrief.refused", line)
		}
		moments = append(moments, Moment{a.At, anAction, text, st.Role == script.Instructor})
	}
	return moments
}

var momentKinds = map[interlocking.EventKind]MomentKind{
	sim.Spoke: aCall, sim.PhoneRang: aCall, field.OrderGiven: anOrder,
	interlocking.RouteWasSet: aRoute, interlocking.RouteWasCancelled: aRoute,
}

// eventMoments leaves out the computer's routes, and the rings that a duty tells of.
func eventMoments(c *chronicle.Chronicle, events []interlocking.Event) (moments []Moment) {
	automatic := c.Automatic()
	for i, e := range events {
		kind := momentKinds[e.Kind]
		takesIt := func(later interlocking.Event) bool {
			return later.At < c.Began && later.Kind == sim.Spoke && later.Subject == e.Subject
		}
		if e.Kind == sim.PhoneRang && e.At < c.Began && !slices.ContainsFunc(events[i:], takesIt) {
			e.At = c.Began // it is still ringing when the setup ends
		}
		switch {
		case kind == "", e.At < c.Began:
		case kind == aRoute && slices.ContainsFunc(automatic, func(p chronicle.Period) bool { return p.From < e.At && e.At < p.To }):
		case e.Kind == sim.PhoneRang && c.KeptDuties(e.At):
		default:
			moments = append(moments, Moment{At: e.At, Kind: kind, text: func(p *wording.Phrases) string { return p.Event(e) }})
		}
	}
	return moments
}

// callMoments tells how each call was taken, and what one that never was had to say.
func callMoments(c *chronicle.Chronicle) (moments []Moment) {
	for _, d := range c.Duties {
		if d.Name != chronicle.Answer {
			continue
		}
		moments = append(moments, Moment{layouts.Tick(d.Since), aCall, func(p *wording.Phrases) string {
			text := d.Advice.Goal.In(p.Language) + ": " + standing(dutyOf(d), p)
			if d.Done == 0 && d.Missed {
				return p.Say("debrief.unheard", text, d.Message.In(p.Language))
			}
			return text
		}, false})
	}
	return moments
}

func faultMoments(c *chronicle.Chronicle) (moments []Moment) {
	for _, f := range c.Faults {
		moments = append(moments, Moment{max(layouts.Tick(f.Struck), c.Began), aFault, func(p *wording.Phrases) string {
			if f.Reported == 0 {
				return p.Say("debrief.unreported", f.What.In(p.Language))
			}
			return p.Say("debrief.reported", f.What.In(p.Language), minutesAndSeconds(layouts.Tick(f.Reported-f.Struck)))
		}, true})
		if f.Mended != 0 {
			text := func(p *wording.Phrases) string { return wording.Capital(p.Ref(f.About)) }
			moments = append(moments, Moment{layouts.Tick(f.Mended), aRepair, text, true})
		}
	}
	return moments
}
