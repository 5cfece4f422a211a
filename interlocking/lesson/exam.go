package lesson

import (
	"cmp"
	"errors"
	"math"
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
	// Once an exam is near, the examiner has levellingTries to make it as hard as the post's others.
	levellingTries = 24
	// Only one seed in powerEvery can draw a power failure, which would otherwise be in most exams.
	powerEvery = 3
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
	// work counts the storing actions of a rehearsal while it was going on.
	work int
}

// examiner draws the situations of one exam, and draws again those that a rehearsal shows to be no good.
type examiner struct {
	*stager
	dice       *rand.Rand
	possible   []field.Fault
	takeOver   layouts.Tick
	situations []situation
	used       trackUse
	// trainKm and actions are the expert's, in the last rehearsal that it passed.
	trainKm, actions int
}

// GenerateExam builds a shift from a seed, which the expert has passed at a person's pace without a mistake.
// The seeds of one post are about equally hard.
func GenerateExam(layout string, seed int, phrases *wording.Phrases) (*Lesson, error) {
	g := &examiner{stager: &stager{seed: seed}, dice: rand.New(rand.NewPCG(uint64(seed), 2)), used: trackUse{}}
	probe, err := g.open(layout, phrases)
	if err != nil {
		return nil, err
	}
	g.possible = slices.DeleteFunc(probe.Sim.LikelyFaults(), func(f field.Fault) bool {
		return f.Kind == field.PowerFailure && seed%powerEvery != 0
	})
	var best *Lesson
	if g.opened.Railway != nil && len(g.possible) > 0 { // where a rehearsal takes too long to level it
		best, err = g.search(workload{0, math.MaxInt32})
	} else if g.opened.Timetable != "" && len(g.possible) > 0 {
		if err := probe.Exec("timetable"); err != nil {
			return nil, err
		}
		best, err = g.search(workloadOf(probe.Sim.Timetable()))
	}
	if best == nil && err == nil {
		err = errors.New(phrases.Say("exam.impossible", source.Printable(layout)))
	}
	return best, err
}

// draft is an exam that the expert has passed, and what it was drawn from.
type draft struct {
	*Lesson
	takeOver   layouts.Tick
	situations []situation
	actions    int
}

// search draws until the expert's work lies in a band. Failing that it returns the exam that came nearest, or nil.
// One that is near is mended, a situation at a time; one that is far off is put aside for a fresh draw.
func (g *examiner) search(band workload) (*Lesson, error) {
	var best draft
	near := false
	for try, tries := 0, examTries; try < tries; try++ {
		if near {
			g.situations, g.takeOver = slices.Clone(best.situations), best.takeOver
			g.draw(g.toLevel(best.actions > band.most))
		} else if try%(examTries/4) == 0 {
			g.drawAll()
		}
		l, err := g.lesson(0)
		if err != nil {
			return nil, err
		}
		if !g.rehearse(l) {
			continue
		}
		if off := band.misses(g.actions); best.Lesson == nil || off < band.misses(best.actions) {
			if l, err = g.lesson(g.trainKm); err != nil || off == 0 {
				return l, err
			}
			best = draft{l, g.takeOver, slices.Clone(g.situations), g.actions}
			if !near && off < band.most-band.least {
				near, tries = true, try+1+levellingTries
			}
		}
		if !near {
			g.drawAll()
		}
	}
	return best.Lesson, nil
}

// toLevel returns the situation to draw again: one of the two that have made most work, or of the two faults that have made least.
// Work cannot always be laid at one door, so now and then it is any.
func (g *examiner) toLevel(tooHard bool) int {
	if g.dice.IntN(3) == 0 {
		return g.dice.IntN(len(g.situations))
	}
	ranked := slices.DeleteFunc(slices.Clone(g.situations), func(s situation) bool { return !tooHard && s.kind != aFault })
	slices.SortStableFunc(ranked, func(a, b situation) int { return choose(tooHard, -1, 1) * cmp.Compare(a.work, b.work) })
	return slices.Index(g.situations, ranked[g.dice.IntN(2)])
}

func (g *examiner) drawAll() {
	g.takeOver = layouts.Tick(6+g.dice.IntN(25)) * layouts.Minute
	clear(g.used)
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
	kinds := kindsOf(g.possible)
	unused := slices.DeleteFunc(slices.Clone(kinds), func(kind field.FaultKind) bool {
		return slices.ContainsFunc(g.situations, func(other situation) bool { return other.fault.Kind == kind })
	})
	kinds = choose(len(unused) > 0, unused, kinds)
	kind := kinds[g.dice.IntN(len(kinds))]
	ofKind := slices.DeleteFunc(slices.Clone(g.possible), func(f field.Fault) bool { return f.Kind != kind })
	unmet := func(f field.Fault) bool { return !g.used.after(g.start+g.takeOver+s.after, f) }
	if met := slices.DeleteFunc(slices.Clone(ofKind), unmet); len(met) > 0 {
		ofKind = met
	}
	s.kind, s.fault = aFault, ofKind[g.dice.IntN(len(ofKind))]
}

// rehearse has the expert sit the exam. If that will not do, it draws again what was to blame.
func (g *examiner) rehearse(l *Lesson) (good bool) {
	tutor, err := tryOut(l, Exam, g.opened)
	if err != nil {
		g.drawAll()
		return false
	}
	railway, overlap, counted := tutor.session.Sim, false, 0
	for i := range g.situations {
		s := &g.situations[i]
		s.work = 0
		if s.met = s.kind == aWorks && railway.WorksStage(s.track) == sim.WorksGranted; s.kind == aWorks && !s.met {
			g.draw(i)
			return false
		}
	}
	tutor.solve(func() bool {
		g.noteMet(railway)
		g.used.note(railway)
		g.noteWork(railway, tutor.storingActions-counted)
		counted = tutor.storingActions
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
	g.trainKm, g.actions = tutor.referee.traffic.kilometres(), tutor.storingActions
	g.othersKm = map[string]int{}
	for _, other := range tutor.team {
		g.othersKm[other.Lesson.Post] = other.referee.traffic.kilometres()
	}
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
		reports := func(r *sim.Report) bool { return slices.Contains(r.Found, s.fault) }
		sawPeople := func(c sim.PhoneCall) bool { return c.Says.Cause == sim.SawPeople }
		s.met = s.met || s.kind == aFault && slices.ContainsFunc(railway.Reports(), reports) ||
			s.kind == aSighting && slices.ContainsFunc(railway.Ringing(), sawPeople)
	}
}

func (g *examiner) noteWork(railway *sim.Sim, actions int) {
	for i := 0; actions > 0 && i < len(g.situations); i++ {
		s := &g.situations[i]
		if s.met && (railway.Field.Has(s.fault) || s.kind == aSighting && slices.ContainsFunc(s.track.Sections, railway.Sighted)) {
			s.work += actions
		}
	}
}

func (g *examiner) lesson(trainKm int) (*Lesson, error) {
	const worksAhead = 4 * layouts.Minute
	setup := append(g.opening(), "timetable", "dispatcher expert", "wait "+(g.takeOver-worksAhead).String())
	greeting, steps := say("exam.take-over"), []lessonStep{{}}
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
			greeting = say("exam.take-over-works", layouts.Text{English: s.track.Name})
		}
	}
	cue(examLength, "relieve")
	steps[0].Cue = []string{"ring colleague " + source.Quote(greeting[string(layouts.English)]) + " " + source.Quote(greeting[string(layouts.Dutch)])}
	for i := range steps {
		steps[i].Expert, steps[i].Say = true, say("exam.work")
	}
	steps[len(steps)-1].Say, steps[len(steps)-1].Done = say("script.hand-over"), "relieved"
	work := lessonStep{Expert: true, Say: say("exam.work"), Done: "time " + (g.start + g.takeOver + examLength).Clock()}
	return g.make(lessonFile{
		Format: formatVersion, Layout: g.layout, Limit: (examLength + handOverLimit).String(), Share: passShare, TrainKm: trainKm, Steps: steps,
		Setup: append(setup, "wait "+worksAhead.String(), "dispatcher manual", "repairs varied", "mishearing on"),
		Title: say("exam.title", layouts.Text{English: g.opened.Title}), Closing: say("exam.closing"),
		Task: say("exam.task", layouts.Text{English: (g.start + g.takeOver + examLength).HourMinute()}),
	}, "exam", strconv.Itoa(g.seed), work, steps[len(steps)-1])
}
