package shift

import (
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/film"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
)

// mostScenes keeps a debriefing readable, however long the shift.
const mostScenes = 9

// Scene is the railway at a mistake.
type Scene struct {
	Mistake
	// snapshot is nil if the panel is not on record then.
	snapshot *sim.Snapshot
	faults   []chronicle.Fault
}

func (d *Debrief) readScenes(c *chronicle.Chronicle, o opening) error {
	if len(d.Mistakes) == 0 {
		return nil
	}
	projector, err := film.Load(c, o.layout, o.style)
	if err != nil {
		return err
	}
	for _, m := range d.Mistakes[:min(len(d.Mistakes), mostScenes)] {
		scene := Scene{Mistake: m}
		if still, filmed := projector.At(m.At); filmed && m.At >= d.fullFrom && c.Witnessed(m.At) {
			scene.snapshot = still.Snapshot
		}
		for _, f := range c.Faults {
			if layouts.Tick(f.Struck) <= m.At && (f.Mended == 0 || layouts.Tick(f.Mended) > m.At) {
				scene.faults = append(scene.faults, f)
			}
		}
		d.Scenes = append(d.Scenes, scene)
	}
	return nil
}

// Expert says what the expert would have done in the mistake's place. It is empty if that is not on record.
func (s Scene) Expert(p *wording.Phrases) string {
	switch a := s.record.Advice; {
	case s.snapshot == nil:
		return ""
	case a == chronicle.Advice{}:
		return p.Say("debrief.expert-waits")
	default:
		return p.Say("debrief.expert", a.Goal.In(p.Language), a.Why.In(p.Language))
	}
}
