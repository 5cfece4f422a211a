package lesson

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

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
	// sparePatience is how much longer a pupil's fault may stay hidden than the expert's did.
	sparePatience = 15 * layouts.Minute
	// The seed draws a kind of fault, and tries some places before it draws again.
	kindsTried, placesTried = 6, 10
)

// stager tries out faults and moments on one layout.
type stager struct {
	layout string
	opened *layouts.Layout
	start  layouts.Tick
	seed   int
	// othersKm holds how far the expert got the trains at each other post of a railway.
	othersKm map[string]int
	// runs are worked out when they are first needed.
	runs []run
}

// staging is some faults at one moment, and what came of rehearsing them.
type staging struct {
	faults []string
	after  layouts.Tick
	// frost is true if the fault is in the heating of points, and so needs the weather.
	frost bool
	// before and with make the drill's own trains, in place of the timetable.
	before, with []string
	// storingen lists what the faults were traced by. The expert takes so long, and waits at most patience for a symptom.
	storingen       []script.Storing
	takes, patience layouts.Tick
	// passes is true if it showed a symptom and the expert put it right; met, if a train had to do with it.
	passes, met bool
}

// Drill stages a storing where a train meets it: in the layout's own timetable if it can, and else with trains of its own.
// The fault is worded as for the `fault` command; if it is empty, the seed chooses.
func Drill(layout, fault string, seed int, phrases *wording.Phrases) (*Lesson, error) {
	return DrillOf(layout, choose(fault == "", nil, []string{fault}), seed, phrases)
}

// DrillOf is Drill for any number of faults, which strike at the same moment. A name with a space needs no quotes.
func DrillOf(layout string, faults []string, seed int, phrases *wording.Phrases) (*Lesson, error) {
	g := &stager{seed: seed}
	probe, err := g.open(layout, phrases)
	if err != nil {
		return nil, err
	}
	named, err := readFaults(probe, faults)
	if err != nil {
		return nil, err
	}
	var best staging
	for _, try := range g.candidates(probe, named) {
		if tried := g.rehearse(try); tried.passes && (!best.passes || tried.met) {
			best = tried
		}
		if best.met {
			break
		}
	}
	if !best.passes {
		why := choose[wording.Key](len(named) > 1, "drill.not-together", "drill.no-symptom")
		return nil, errors.New(phrases.Say(why, source.Printable(strings.Join(faults, " + "))))
	}
	return g.lesson(best)
}

func (g *stager) open(layout string, phrases *wording.Phrases) (*script.Session, error) {
	if railway, post := layouts.SplitSeat(layout); railway != "" {
		return g.openSeat(railway, post, phrases)
	}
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

func (g *stager) openSeat(railway, post string, phrases *wording.Phrases) (*script.Session, error) {
	g.layout = library.Disk{}.Locate(railway, layouts.BuiltInRailways())
	r, err := layouts.LoadRailway(g.layout)
	if err == nil {
		g.opened, err = r.Seat(post)
	}
	if err != nil {
		return nil, err
	}
	day, _, err := library.Disk{}.Timetable(r.Timetable, g.opened)
	if err != nil {
		return nil, err
	}
	g.start = day.Start
	return linked(g.opened, phrases), nil
}

func (g *stager) stopsHeating(f field.Fault) bool {
	return slices.ContainsFunc(g.opened.Rules, func(r *layouts.Rule) bool {
		var in circuit.Inputs
		in.Trace(r.When)
		return r.Heat != nil && slices.Contains(in.Faults, f.Own)
	})
}

func strikeMoment(n int) layouts.Tick { return earliestStrike + layouts.Tick(n)*strikeStep }

// candidates gives named faults each moment in turn. Without any, the kind is drawn first, so that all kinds are as likely.
func (g *stager) candidates(probe *script.Session, named []namedFault) (all []staging) {
	dice := rand.New(rand.NewPCG(uint64(g.seed), 0))
	timetabled := g.opened.Timetable != ""
	if len(named) > 0 {
		return g.together(named, dice.Perm(choose(timetabled, strikeTimes, 0)))
	}
	possible := probe.Sim.LikelyFaults()
	kinds := kindsOf(possible)
	for range kindsTried * min(len(kinds), 1) {
		kind := kinds[dice.IntN(len(kinds))]
		ofKind := slices.DeleteFunc(slices.Clone(possible), func(f field.Fault) bool { return f.Kind != kind })
		for range placesTried {
			f := ofKind[dice.IntN(len(ofKind))]
			if timetabled {
				all = append(all, staging{
					faults: []string{script.FaultText(f)}, after: strikeMoment(dice.IntN(strikeTimes)), frost: g.stopsHeating(f),
				})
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
	s.takes, s.patience = longestDrill-spareTime, symptomTime+choose(s.frost, freezing, 0)
	l, err := g.lesson(s)
	if err != nil {
		return s
	}
	tutor, err := tryOut(l, Demo, g.opened)
	if err != nil {
		return s
	}
	session, referee := tutor.session, tutor.referee
	began := session.Sim.Now()
	// The tutor is more patient than this while trains wait for their routes.
	for tutor.Outcome() == Running && tutor.drill.longestLull <= s.patience {
		if st, due := tutor.Next(); due {
			_ = session.Do(st) // the expert goes on to something else
		} else {
			session.Step()
		}
	}
	s.takes, s.patience = session.Sim.Now()-began, tutor.drill.longestLull+sparePatience
	s.storingen = tutor.Storingen()
	s.passes = tutor.Outcome() == Passed && len(referee.Mistakes()) == 0 && len(s.storingen) > 0
	s.met = s.passes && (referee.Lateness() > 0 || slices.ContainsFunc(tutor.Checklist(), func(c Check) bool { return c.forTrain }))
	return s
}

// opening returns the commands with which each setup starts.
func (g *stager) opening() []string {
	return []string{"time " + g.start.Clock(), "seed " + strconv.Itoa(g.seed), "staff auto"}
}

func (g *stager) lesson(s staging) (*Lesson, error) {
	post := layouts.Text{English: g.opened.Title}
	var traffic, strike []string
	over := "not storing and not advice"
	for _, fault := range s.faults {
		strike, over = append(strike, "fault "+fault), over+" and not fault "+fault
	}
	var first script.Storing
	if len(s.storingen) > 0 {
		first = s.storingen[0]
	}
	if s.with == nil {
		traffic = []string{"timetable", "dispatcher expert", "wait " + (s.after - normalWorking).String(), "dispatcher manual"}
	}
	file := lessonFile{
		Format: formatVersion, Layout: g.layout, Limit: (s.takes + spareTime).String(), Patience: s.patience.String(), Speed: sim.MaxSpeed,
		Setup: slices.Concat(g.opening(), traffic, []string{"repairs varied", "mishearing on"}),
		Title: say("drill.title", post), Task: say("drill.task"), Closing: say("drill.closing", titlesOf(s.storingen)),
		Steps: []lessonStep{
			{Expert: true, Say: say("drill.normal"), Done: "time " + (g.start + s.after).Clock()},
			{Expert: true, Say: say("drill.watch"), Cue: strike, Done: "storing"},
			{Expert: true, Say: say("drill.storing", first.Title, first.Symptom, first.Causes), Done: over},
		},
	}
	if s.frost {
		file.Steps[1].Cue = append(file.Steps[1].Cue, "weather frost")
	}
	if s.with != nil {
		file.Steps[0].Cue, file.Steps[0].Done = s.before, "train "+firstOf(s.before)+" gone or time "+(g.start+firstRun).Clock()
		file.Steps[1].Cue = append(file.Steps[1].Cue, s.with...)
	}
	until := lessonStep{Expert: true, Say: say("drill.neighbours-task"), Done: "time " + (g.start + s.after + s.takes).Clock()}
	return g.make(file, "drill", strings.Join(s.faults, " + "), until)
}

func titlesOf(storingen []script.Storing) layouts.Text {
	var english, dutch []string
	for _, s := range storingen {
		english, dutch = circuit.Add(english, s.Title.English), circuit.Add(dutch, s.Title.Dutch)
	}
	return layouts.Text{English: strings.Join(english, " + "), Dutch: strings.Join(dutch, " + ")}
}
