package lesson

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// The drills for duties that no fault calls for.
const (
	handOverDrill = "hand-over"
	sightingDrill = "sighting"
	worksDrill    = "works"
)

const (
	dutyDrillTries = 24
	// dutyDrillTime is what the expert gets for one. A pupil gets that much beyond the expert's time.
	dutyDrillTime = 40 * layouts.Minute
)

// DutyDrills lists what DutyDrill takes.
func DutyDrills() []string { return []string{handOverDrill, sightingDrill, worksDrill} }

// DutyDrill stages a hand-over, people beside the line or work on a track, in a layout's own timetable.
func DutyDrill(layout, duty string, seed int, phrases *wording.Phrases) (*Lesson, error) {
	if !slices.Contains(DutyDrills(), duty) {
		return nil, errors.New(phrases.Say("drill.no-such-duty", source.Printable(duty), strings.Join(DutyDrills(), ", ")))
	}
	g := &dutyStager{stager: &stager{seed: seed}, duty: duty, dice: rand.New(rand.NewPCG(uint64(seed), 4))}
	probe, err := g.open(layout, phrases)
	if err != nil {
		return nil, err
	}
	g.faults = probe.Sim.LikelyFaults()
	g.tracks = slices.DeleteFunc(slices.Clone(g.opened.Tracks.All), func(t *layouts.Track) bool {
		return t.Yard || (t.Block != "") != (duty == sightingDrill)
	})
	for try := 0; try < dutyDrillTries && g.opened.Timetable != "" && len(g.tracks) > 0; try++ {
		file := g.draw()
		if takes, good := g.tries(file); good {
			file.Limit = (takes + choose(duty == handOverDrill, handOverLimit, dutyDrillTime)).String()
			return g.make(file, "drill", g.duty)
		}
	}
	return nil, errors.New(phrases.Say("drill.no-duty-drill", duty, source.Printable(layout)))
}

type dutyStager struct {
	*stager
	duty   string
	dice   *rand.Rand
	tracks []*layouts.Track
	faults []field.Fault
}

func (g *dutyStager) draw() lessonFile {
	track, task := source.Quote(g.tracks[g.dice.IntN(len(g.tracks))].Name), say(wording.Key("drill.task-"+g.duty))
	file := lessonFile{
		Format: formatVersion, Layout: g.layout, Limit: dutyDrillTime.String(),
		Title: say("drill.title", layouts.Text{English: g.opened.Title}), Task: task, Closing: say(wording.Key("drill.closing-" + g.duty)),
		Setup: append(g.opening(), "timetable", "dispatcher expert", fmt.Sprintf("wait %dm", 6+g.dice.IntN(25))),
		Steps: []lessonStep{
			{Expert: true, Say: say("drill.watch"), Done: "storing"},
			{Expert: true, Say: task, Done: "not storing and not advice"},
		},
	}
	switch g.duty {
	case sightingDrill:
		file.Steps[0].Cue = []string{"sighting track " + track + " for 15m"}
	case worksDrill:
		file.Steps[0].Cue = []string{"works track " + track + " for 6m"}
	default:
		file.Setup = append(file.Setup, g.leftInForce(track)...)
		file.Steps = []lessonStep{{Expert: true, Say: task, Cue: []string{"relieve"}, Done: "relieved"}}
	}
	file.Setup = append(file.Setup, "dispatcher manual", "mishearing on")
	return file
}

// leftInForce gives the expert work on a track, a fault or both, so that there is something to hand over.
func (g *dutyStager) leftInForce(track string) (commands []string) {
	which := g.dice.IntN(3)
	if which != 0 {
		commands = append(commands, "works track "+track+" for 40m")
	}
	if which != 1 && len(g.faults) > 0 {
		commands = append(commands, "fault "+script.FaultText(g.faults[g.dice.IntN(len(g.faults))]))
	}
	return append(commands, "wait 3m")
}

// tries has the expert do a drill. It is good if that goes without a mistake, and asks the duty that it is for.
func (g *dutyStager) tries(file lessonFile) (takes layouts.Tick, good bool) {
	l, err := g.make(file, "drill", g.duty)
	if err != nil {
		return 0, false
	}
	tutor, err := tryOut(l, Exam, g.opened)
	if err != nil {
		return 0, false
	}
	began, referee := tutor.session.Sim.Now(), tutor.referee
	lines := tutor.solve(func() bool { return len(referee.mistakes) == 0 })
	asked := slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, "handover ") }) ||
		slices.ContainsFunc(referee.ledger, func(d Duty) bool { return d.Name == "warn-sighting" || d.Name == "take-back" })
	return tutor.session.Sim.Now() - began, asked && tutor.outcome == Passed && len(referee.mistakes) == 0
}
