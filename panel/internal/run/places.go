package run

import (
	"errors"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// Hand is one of the people who work a railway together.
type Hand struct {
	Name string
	// Place names the workplace or the post that they are to have, and Hints their level. Either may be empty.
	Place, Hints string
	// Away is true while they are not connected. At a railway they keep their post, which the computer works meanwhile.
	Away bool
}

// Staffing is who works where, while a post is divided among several people.
type Staffing struct {
	// Own is the viewer's workplace, or nil for one who looks on.
	Own *layouts.Workplace
	// Workers names those outside. All others are at the panel.
	Workers map[*layouts.Workplace]string
	// Moves is what the viewer has to do at a workplace outside.
	Moves []script.Advice
}

// WorksOutside reports whether the viewer has a workplace other than the panel.
func (f *Frame) WorksOutside() bool { return f.Staffing.Own != nil && !f.Staffing.Own.ByDispatcher }

// PlaceOf returns where somebody works, or nil if the post is not divided.
func (f *Frame) PlaceOf(name string) *layouts.Workplace {
	return placeOf(name, f.Layout, f.Staffing.Workers)
}

// Others returns the workplace that a command belongs to, if that is somebody else's.
func (f *Frame) Others(st script.Statement) *layouts.Workplace {
	return othersPlace(st, f.Layout, f.Staffing.Own, f.Staffing.Workers)
}

func placeOf(name string, l *layouts.Layout, workers map[*layouts.Workplace]string) *layouts.Workplace {
	for place, worker := range workers {
		if worker == name {
			return place
		}
	}
	if len(workers) == 0 {
		return nil
	}
	return l.Workplaces.All[0]
}

func othersPlace(st script.Statement, l *layouts.Layout, own *layouts.Workplace, workers map[*layouts.Workplace]string) *layouts.Workplace {
	switch place := l.WorkplaceOf(st.Control); {
	case own == nil, !st.IsAction(), st.Help, st.Verb == "note", place == own:
	case workers[place] != "":
		return place
	case !own.ByDispatcher && st.Role != script.Outside && !ringsFrom(own, st):
		return l.Workplaces.All[0]
	}
	return nil
}

// RingCommand starts the line with which the person at a workplace outside rings the dispatcher.
func RingCommand(from *layouts.Workplace) string {
	return "ring " + source.Quote(from.Who.English) + " "
}

func ringsFrom(place *layouts.Workplace, st script.Statement) bool {
	return place != nil && !place.ByDispatcher && strings.HasPrefix(st.Text, RingCommand(place))
}

// SetHands says who work the railway, the owner first. At a post with workplaces, it divides those among them.
func (r *Run) SetHands(hands []Hand) {
	r.runner.Do(func() {
		r.stage.railway.hands = hands
		r.stage.railway.bringHands()
	})
}

// divide gives each workplace outside to whoever is to have it, and else to the next who has none, the owner last.
// One is always left at the panel.
func divide(l *layouts.Layout, hands []Hand) map[*layouts.Workplace]string {
	workers := map[*layouts.Workplace]string{}
	if len(hands) == 0 {
		return workers
	}
	left := slices.Concat(hands[1:], hands[:1])
	for _, place := range l.Workplaces.All {
		at := slices.IndexFunc(left, func(h Hand) bool { return h.Place == place.Name })
		if at < 0 {
			at = slices.IndexFunc(left, func(h Hand) bool { return !slices.Contains(l.Workplaces.List(), h.Place) })
		}
		if at >= 0 && len(left) > 1 && !place.ByDispatcher {
			workers[place] = left[at].Name
			left = slices.Delete(left, at, at+1)
		}
	}
	return workers
}

// bringHands tells the shift who is where, by commands, so that its journal plays the same without them.
func (r *railway) bringHands() {
	now, railway := r.situation(), r.shift.Sim()
	if now.playsItself() {
		return
	}
	if len(r.posts) > 1 {
		r.bringPosts()
		return
	}
	workers := divide(railway.Layout, slices.DeleteFunc(slices.Clone(r.hands), func(h Hand) bool { return h.Away }))
	for _, place := range railway.Layout.Workplaces.All {
		if name := workers[place]; name != railway.WorkerAt(place) {
			who := "auto"
			if name != "" {
				who = "by " + source.Quote(name)
			}
			_ = r.shift.Session.Exec("staff at " + source.Quote(place.Name) + " " + who) // only the panel's is refused
		}
	}
	atPanel := slices.IndexFunc(r.hands, func(h Hand) bool { return h.Hints != "" && !h.Away && !r.worksOutside(h.Name) })
	if len(workers) > 0 && atPanel >= 0 && now.mode != lesson.Exam {
		r.hints = r.hands[atPanel].Hints
		_ = r.bringHints() // the level is one of those that the desk offers
	}
}

func (r *railway) workers() (workers map[*layouts.Workplace]string) {
	railway := r.shift.Sim()
	for _, place := range railway.Layout.Workplaces.All {
		if name := railway.WorkerAt(place); name != "" {
			if workers == nil {
				workers = map[*layouts.Workplace]string{}
			}
			workers[place] = name
		}
	}
	return workers
}

func (r *railway) worksOutside(name string) bool {
	place := placeOf(name, r.layout(), r.workers())
	return place != nil && !place.ByDispatcher
}

// SetHintsOf sets the shift's hints, unless they are for somebody outside, whose Hand has a level of its own.
func (v *Viewer) SetHintsOf(name, level string) (err error) {
	outside := false
	if v.do(func(r *railway) { outside = r.worksOutside(name) }); !outside {
		_, err = v.Exec("hints " + level)
	}
	return err
}

// place returns the viewer's workplace, or nil.
func (v *Viewer) place(r *railway) *layouts.Workplace {
	if !slices.ContainsFunc(r.hands, func(h Hand) bool { return h.Name == v.actor }) {
		return nil
	}
	return placeOf(v.actor, r.layout(), r.workers())
}

// checkAt is check for a statement. Where a post is divided, each keeps to their own work.
func (v *Viewer) checkAt(r *railway, st script.Statement) error {
	own := v.place(r)
	if ringsFrom(own, st) {
		return v.check(r, Work)
	}
	err := v.check(r, neededFor(st))
	if other := othersPlace(st, r.layout(), own, r.workers()); err == nil && other != nil {
		return errors.New(v.Say("place.not-yours", other.Name, own.Name))
	}
	return err
}

// helpOutside returns the hints of a viewer who works outside.
func (v *Viewer) helpOutside(r *railway) script.Help {
	help := script.Help{Asking: v.asking}
	for _, h := range r.hands {
		if h.Name == v.actor {
			help.Level = script.Hints(max(slices.Index(script.HintLevels, h.Hints), 0))
		}
	}
	return help
}

// place narrows a frame to a viewer's workplace. Outside, the dispatcher's telephone, buzzers and advice are not there.
func (f *Frame) place(v *Viewer, r *railway) {
	if f.Staffing.Own = v.place(r); !f.WorksOutside() {
		return
	}
	seen := *f.Snapshot
	seen.Ringing, seen.Sounding, seen.Telephone = nil, nil, sim.Telephone{}
	seen.Advice, seen.Due, seen.Waiting, seen.Selection = nil, nil, nil, interlocking.Selection{}
	seen.Buzzing = seen.BuzzingOutside
	seen.Buzzers = slices.DeleteFunc(slices.Clone(seen.Buzzers), func(b *layouts.Buzzer) bool { return !b.Outside })
	f.Snapshot, f.Counsel, f.Paths, f.Unsettled, f.ReliefWaits = &seen, nil, nil, false, false
	f.Help, f.Staffing.Moves = v.helpOutside(r), r.shift.Session.AdviceAt(f.Staffing.Own)
	if f.tally = tallyOf(f, f.tally.jumps); f.Staffing.Moves != nil {
		f.tally.ringing++ // a task rings the bell, as a call does
	}
}
