package lesson

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// The relief comes after examLength, and the exam ends at the latest handOverLimit later.
	examLength, handOverLimit = 45 * layouts.Minute, 10 * layouts.Minute
	// passShare is the percentage of the duties that are not critical which an exam asks.
	passShare = 80
	examTries = 80
)

// windows holds from which minute to which each situation starts. The first two lie close, so that they overlap.
var windows = [][2]int{{3, 5}, {5, 8}, {15, 20}, {24, 29}, {32, 37}}

type situationKind int

const (
	aFault situationKind = iota
	aSighting
	// Works begin in the shift before, so that the candidate takes them over.
	aWorks
)

type situation struct {
	kind  situationKind
	after layouts.Tick
	fault field.Fault
	track *layouts.Track
	// met is true once a rehearsal has had to deal with it.
	met bool
}

// examiner draws the situations of one exam, and draws again those that a rehearsal shows to be no good.
type examiner struct {
	*stager
	dice       *rand.Rand
	possible   []field.Fault
	takeOver   layouts.Tick
	situations []situation
}

// GenerateExam builds a shift from a seed, which the expert has passed at a person's pace without a mistake.
func GenerateExam(layout string, seed int, phrases *wording.Phrases) (*Lesson, error) {
	g := &examiner{stager: newStager(seed), dice: rand.New(rand.NewPCG(uint64(seed), 2))}
	probe, err := g.open(layout, phrases)
	if err != nil {
		return nil, err
	}
	g.possible = slices.DeleteFunc(probe.Sim.PossibleFaults(), func(f field.Fault) bool {
		return f.Kind == field.DeadLamp || f.Kind == field.DeadMelder || f.Kind == field.OwnFault
	})
	for try := 0; g.opened.Timetable != "" && len(g.possible) > 0 && try < examTries; try++ {
		if try%(examTries/4) == 0 {
			g.drawAll()
		}
		l, err := g.lesson()
		if err != nil || g.rehearse(l) {
			return l, err
		}
	}
	return nil, errors.New(phrases.Say("exam.impossible", source.Printable(layout)))
}

func (g *examiner) drawAll() {
	g.takeOver = layouts.Tick(6+g.dice.IntN(25)) * layouts.Minute
	g.situations = make([]situation, len(windows))
	later := g.dice.Perm(len(windows) - 2)
	if g.dice.IntN(2) == 0 {
		g.situations[2+later[0]].kind = aWorks
	}
	if g.dice.IntN(3) > 0 {
		g.situations[2+later[1]].kind = aSighting
	}
	for i := range g.situations {
		g.draw(i)
	}
}

func (g *examiner) draw(i int) {
	s, from, to := &g.situations[i], windows[i][0], windows[i][1]
	s.after, s.fault = layouts.Tick(60*from+g.dice.IntN(60*(to-from)))*layouts.Second, field.Fault{}
	tracks := slices.DeleteFunc(slices.Clone(g.opened.Tracks.All), func(t *layouts.Track) bool {
		return t.Yard || (t.Block != "") != (s.kind == aSighting)
	})
	if s.kind != aFault && len(tracks) > 0 {
		s.track = tracks[g.dice.IntN(len(tracks))]
		return
	}
	// The kind is drawn first, so that all are as likely, and no kind comes twice while there are others.
	var kinds, unused []field.FaultKind
	for _, f := range g.possible {
		if slices.Contains(kinds, f.Kind) {
			continue
		}
		if kinds = append(kinds, f.Kind); !slices.ContainsFunc(g.situations, func(other situation) bool { return other.fault.Kind == f.Kind }) {
			unused = append(unused, f.Kind)
		}
	}
	kinds = choose(unused != nil, unused, kinds)
	kind := kinds[g.dice.IntN(len(kinds))]
	ofKind := slices.DeleteFunc(slices.Clone(g.possible), func(f field.Fault) bool { return f.Kind != kind })
	s.kind, s.fault = aFault, ofKind[g.dice.IntN(len(ofKind))]
}

// rehearse has the expert sit the exam. If that will not do, it draws again what was to blame.
func (g *examiner) rehearse(l *Lesson) (good bool) {
	tutor, err := tryOut(l, Exam, g.opened)
	if err != nil {
		g.drawAll()
		return false
	}
	railway, overlap := tutor.session.Sim, false
	for i := range g.situations {
		s := &g.situations[i]
		if s.met = s.kind == aWorks && railway.WorksStage(s.track) == sim.WorksGranted; s.kind == aWorks && !s.met {
			g.draw(i)
			return false
		}
	}
	tutor.solve(func() bool {
		g.noteMet(railway)
		known := slices.DeleteFunc(slices.Clone(g.situations), func(s situation) bool { return !s.met || !railway.Field.Has(s.fault) })
		overlap = overlap || len(known) > 1
		return len(tutor.referee.mistakes) == 0
	})
	if tutor.outcome != Passed || len(tutor.referee.mistakes) > 0 {
		begun := slices.IndexFunc(g.situations, func(s situation) bool { return g.start+g.takeOver+s.after > railway.Now() })
		g.draw(g.dice.IntN(max(choose(begun < 0, len(g.situations), begun), 1)))
		return false
	}
	good = overlap
	for i, s := range g.situations {
		if !s.met || i == 1 && !overlap && g.situations[0].met {
			g.draw(i)
			good = false
		}
	}
	return good
}

func (g *examiner) noteMet(railway *sim.Sim) {
	for i := range g.situations {
		s := &g.situations[i]
		s.met = s.met || s.kind == aFault && slices.ContainsFunc(railway.Reports(), func(r *sim.Report) bool { return slices.Contains(r.Found, s.fault) }) ||
			s.kind == aSighting && slices.ContainsFunc(railway.Ringing(), func(c sim.PhoneCall) bool { return c.Says.Cause == sim.SawPeople })
	}
}

func (g *examiner) lesson() (*Lesson, error) {
	const worksAhead = 4 * layouts.Minute
	setup := []string{"time " + g.start.Clock(), "seed " + strconv.Itoa(g.seed), "staff auto", "timetable", "dispatcher expert", "wait " + (g.takeOver - worksAhead).String()}
	greeting, steps := g.say("exam.take-over"), []lessonStep{{}}
	cue := func(after layouts.Tick, command string) {
		steps[len(steps)-1].Done = "time " + (g.start + g.takeOver + after).Clock()
		steps = append(steps, lessonStep{Cue: []string{command}})
	}
	for _, s := range g.situations {
		switch s.kind {
		case aFault:
			cue(s.after, "fault "+script.FaultText(s.fault))
		case aSighting:
			cue(s.after, "sighting track "+source.Quote(s.track.Name)+" for 15m")
		case aWorks:
			setup = append(setup, "works track "+source.Quote(s.track.Name)+" for "+(worksAhead+s.after/layouts.Minute*layouts.Minute).String())
			greeting = g.say("exam.take-over-works", layouts.Text{English: s.track.Name})
		}
	}
	cue(examLength, "relieve")
	steps[0].Cue = []string{"ring colleague " + source.Quote(greeting[string(layouts.English)]) + " " + source.Quote(greeting[string(layouts.Dutch)])}
	for i := range steps {
		steps[i].Expert, steps[i].Say = true, g.say("exam.work")
	}
	steps[len(steps)-1].Say, steps[len(steps)-1].Done = g.say("script.hand-over"), "relieved"
	return lessonFile{
		Format: formatVersion, Layout: g.layout, Limit: (examLength + handOverLimit).String(), Share: passShare, Steps: steps,
		Setup: append(setup, "wait "+worksAhead.String(), "dispatcher manual", "repairs varied", "mishearing on"),
		Title: g.say("exam.title", layouts.Text{English: g.opened.Title}), Closing: g.say("exam.closing"),
		Task: g.say("exam.task", layouts.Text{English: (g.start + g.takeOver + examLength).HourMinute()}),
	}.parse("exam " + g.opened.Name + ": " + strconv.Itoa(g.seed))
}
