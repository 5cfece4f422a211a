package lesson

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"

	"tco/interlocking/field"
	"tco/interlocking/internal/library"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

const (
	// A drill's fault strikes in the timetable's first hour, after traffic has had time to come.
	earliestStrike = 8 * layouts.Minute
	strikeStep     = 4 * layouts.Minute
	strikeTimes    = 15
	// normalWorking is shown before the fault, and its symptom must come within symptomTime.
	normalWorking = 2 * layouts.Minute
	symptomTime   = 12 * layouts.Minute
	freezing      = 20 * layouts.Minute
	// firstRun is the longest that a drill's own train shows normal working.
	firstRun = 12 * layouts.Minute
	// spareTime is what a pupil gets beyond the expert's time, and longestDrill what the expert gets.
	spareTime    = 30 * layouts.Minute
	longestDrill = 90 * layouts.Minute
	// The seed draws a kind of fault, and tries some places before it draws again.
	kindsTried, placesTried = 6, 10
)

// storingStep is the step of a drill that starts with the symptom.
const storingStep = 2

// stager tries out faults and moments on one layout.
type stager struct {
	layout         string
	opened         *layouts.Layout
	start          layouts.Tick
	seed           int
	english, dutch *wording.Phrases
	// runs are worked out when they are first needed.
	runs []run
}

// staging is one fault at one moment, and what came of rehearsing it.
type staging struct {
	fault string
	after layouts.Tick
	// frost is true if the fault is in the heating of points, and so needs the weather.
	frost bool
	// before and with make the drill's own trains, in place of the timetable.
	before, with []string
	storing      script.Storing
	takes        layouts.Tick
	// passes is true if it showed a symptom and the expert put it right; met, if a train had to do with it.
	passes, met bool
}

// Drill stages a storing where a train meets it: in the layout's own timetable if it can, and else with trains of its own.
// The fault is worded as for the `fault` command; if it is empty, the seed chooses.
func Drill(layout, fault string, seed int, phrases *wording.Phrases) (*Lesson, error) {
	g := newStager(seed)
	probe, err := g.open(layout, phrases)
	if err == nil && fault != "" {
		if _, own := g.opened.Faults.Find(fault); own {
			fault = source.Quote(fault) // a shell has taken the quotes off
		}
		var st script.Statement
		if st, err = probe.Parse("fault " + fault); err == nil {
			_ = probe.Do(st) // a train that is to be stranded is not there yet
		}
	}
	if err != nil {
		return nil, err
	}
	var best staging
	for _, try := range g.candidates(probe, fault) {
		if tried := g.rehearse(try); tried.passes && (!best.passes || tried.met) {
			best = tried
		}
		if best.met {
			break
		}
	}
	if !best.passes {
		return nil, errors.New(phrases.Say("drill.no-symptom", source.Printable(fault)))
	}
	return g.lesson(best)
}

func newStager(seed int) *stager {
	english, dutch := wording.Both()
	return &stager{seed: seed, english: english, dutch: dutch}
}

func (g *stager) open(layout string, phrases *wording.Phrases) (*script.Session, error) {
	l, name, err := library.Disk{}.Layout(layout)
	if err != nil {
		return nil, err
	}
	if g.start = sim.StartTime; l.Timetable != "" {
		t, _, err := library.Disk{}.Timetable("", l)
		if err != nil {
			return nil, err
		}
		g.start = t.Start
	}
	probe := &script.Session{Phrases: phrases}
	probe.Open(l, l.Styles[0])
	g.layout, g.opened = name, l
	return probe, nil
}

func (g *stager) stopsHeating(f field.Fault) bool {
	return slices.ContainsFunc(g.opened.Rules, func(r *layouts.Rule) bool {
		var in circuit.Inputs
		in.Trace(r.When)
		return r.Heat != nil && slices.Contains(in.Faults, f.Own)
	})
}

// candidates gives a named fault each moment in turn. Without one, the kind is drawn first, so that all kinds are as likely.
func (g *stager) candidates(probe *script.Session, fault string) (all []staging) {
	dice := rand.New(rand.NewPCG(uint64(g.seed), 0))
	moment := func(n int) layouts.Tick { return earliestStrike + layouts.Tick(n)*strikeStep }
	timetabled := g.opened.Timetable != ""
	if fault != "" {
		named := probe.Sim.Field.Faults()
		for _, n := range dice.Perm(choose(timetabled, strikeTimes, 0)) {
			all = append(all, staging{fault: fault, after: moment(n), frost: slices.ContainsFunc(named, g.stopsHeating)})
		}
		for _, f := range named {
			all = append(all, g.ownStagings(f, fault)...)
		}
		return all
	}
	possible := probe.Sim.LikelyFaults()
	kinds := kindsOf(possible)
	for range kindsTried * min(len(kinds), 1) {
		kind := kinds[dice.IntN(len(kinds))]
		ofKind := slices.DeleteFunc(slices.Clone(possible), func(f field.Fault) bool { return f.Kind != kind })
		for range placesTried {
			f := ofKind[dice.IntN(len(ofKind))]
			if timetabled {
				all = append(all, staging{fault: script.FaultText(f), after: moment(dice.IntN(strikeTimes)), frost: g.stopsHeating(f)})
			}
			if own := g.ownStagings(f, script.FaultText(f)); !timetabled {
				all = append(all, own...)
			} else if f.Signal != nil && own != nil { // in the timetable it is seldom at stop before a train
				all = append(all, own[0])
			}
		}
	}
	return all
}

func kindsOf(faults []field.Fault) (kinds []field.FaultKind) {
	for _, f := range faults {
		if !slices.Contains(kinds, f.Kind) {
			kinds = append(kinds, f.Kind)
		}
	}
	return kinds
}

// rehearse has the expert demonstrate a staging.
func (g *stager) rehearse(s staging) staging {
	s.takes = longestDrill - spareTime
	l, err := g.lesson(s)
	if err != nil {
		return s
	}
	tutor, err := tryOut(l, Demo, g.opened)
	if err != nil {
		return s
	}
	session, referee := tutor.session, tutor.referee
	began, struck := session.Sim.Now(), layouts.Tick(0)
	for s.takes = 0; tutor.Outcome() == Running && (tutor.Step() == storingStep || s.takes < struck+symptomTime+choose(s.frost, freezing, 0)); {
		if tutor.Step() == 0 {
			struck = s.takes
		}
		if st, due := tutor.Next(); due {
			_ = session.Do(st) // the expert goes on to something else
			continue
		}
		session.Step()
		if s.takes = session.Sim.Now() - began; s.storing == (script.Storing{}) && tutor.Step() == storingStep && session.Storingen() != nil {
			s.storing = session.Storingen()[0]
		}
	}
	s.passes = tutor.Outcome() == Passed && len(referee.Mistakes()) == 0 && s.storing != (script.Storing{})
	s.met = s.passes && (referee.Lateness() > 0 || slices.ContainsFunc(tutor.Checklist(), func(c Check) bool { return c.forTrain }))
	return s
}

// say words a phrase of the drills in both languages.
func (g *stager) say(key wording.Key, parts ...layouts.Text) map[string]string {
	texts := map[string]string{}
	for _, p := range []*wording.Phrases{g.english, g.dutch} {
		var filled []string
		for _, part := range parts {
			filled = append(filled, part.In(p.Language))
		}
		texts[string(p.Language)] = p.Say(key, filled...)
	}
	return texts
}

func (g *stager) lesson(s staging) (*Lesson, error) {
	post := layouts.Text{English: g.opened.Title}
	var traffic []string
	if s.with == nil {
		traffic = []string{"timetable", "dispatcher expert", "wait " + (s.after - normalWorking).String(), "dispatcher manual"}
	}
	file := lessonFile{
		Format: formatVersion, Layout: g.layout, Limit: (s.takes + spareTime).String(),
		Setup: slices.Concat([]string{"time " + g.start.Clock(), "seed " + strconv.Itoa(g.seed), "staff auto"}, traffic, []string{"repairs varied", "mishearing on"}),
		Title: g.say("drill.title", post), Task: g.say("drill.task"), Closing: g.say("drill.closing", s.storing.Title),
		Steps: []lessonStep{
			{Expert: true, Say: g.say("drill.normal"), Done: "time " + (g.start + s.after).Clock()},
			{Expert: true, Say: g.say("drill.watch"), Cue: []string{"fault " + s.fault}, Done: "storing"},
			{Expert: true, Say: g.say("drill.storing", s.storing.Title, s.storing.Symptom, s.storing.Causes), Done: "not storing and not advice and not fault " + s.fault},
		},
	}
	if s.frost {
		file.Steps[1].Cue = append(file.Steps[1].Cue, "weather frost")
	}
	if s.with != nil {
		file.Steps[0].Cue, file.Steps[0].Done = s.before, "train "+firstTrain+" gone or time "+(g.start+firstRun).Clock()
		file.Steps[1].Cue = append(file.Steps[1].Cue, s.with...)
	}
	return file.parse("drill " + g.opened.Name + ": " + s.fault)
}
