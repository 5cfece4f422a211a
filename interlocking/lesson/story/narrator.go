package story

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/internal/expert"
	"tco/interlocking/internal/search"
	"tco/interlocking/internal/terms"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/circuit"
)

// The topics that the story itself goes by. A deed has the name of its duty.
const (
	symptomTopic, causesTopic = "symptom", "causes"
	reportTopic, repairTopic  = "report", "repair"
	correctTopic              = "correct"
)

// together is how soon the same deed must follow, to be told in one scene.
const together = 5 * layouts.Second

// Narrator watches a drill being demonstrated. It must come before the tutor among the session's watchers.
type Narrator struct {
	session *script.Session
	tutor   *lesson.Tutor
	began   layouts.Tick

	places []Place
	// lights is how the lamps burnt before anything failed.
	lights []layouts.Light
	// traced lists the places whose symptom has been told, and place is the one last spoken of.
	traced []int
	place  int
	// troubles lists all that have been seen, and procedure is that of the first.
	troubles  []*expert.Trouble
	procedure *expert.Procedure
	// mended is since when no fault is left, or 0.
	mended layouts.Tick
	// said is the last that has been heard on the telephone.
	said   interlocking.Event
	trains map[field.TrainID]*passage
	// scenes starts with the first symptom, and has no chapters yet.
	scenes []Scene
}

// Follow starts the narrator on a lesson that has begun.
func (n *Narrator) Follow(session *script.Session, tutor *lesson.Tutor) {
	*n = Narrator{session: session, tutor: tutor, began: session.Sim.Now(), trains: map[field.TrainID]*passage{}}
}

// Happened is part of script.Watcher.
func (n *Narrator) Happened(e interlocking.Event) {
	if e.Kind == sim.Spoke {
		n.said = e
	}
}

// Ticked is part of script.Watcher.
func (n *Narrator) Ticked() {
	if n.tutor == nil {
		return
	}
	if n.tutor.Step() == 0 && n.now()%layouts.Second == 0 {
		n.lights = n.lights[:0]
		for _, lamp := range n.session.Sim.Layout.Lamps {
			n.lights = append(n.lights, n.session.Sim.Light(lamp))
		}
	}
	if n.now()%layouts.Second == 0 {
		n.watchFaults()
		n.watchSymptoms()
		n.watchTrains()
	}
}

// Acted is part of script.Watcher. Only what the expert does is told, and not what a person did who had the keyboard.
func (n *Narrator) Acted(st script.Statement, refusal interlocking.Reason) {
	if n.tutor == nil {
		return
	}
	next, _ := n.tutor.Next()
	advice, given := n.tutor.Advice()
	if given && next.Text == st.Text && !refusal.Given() && len(n.scenes) > 0 {
		n.tell(advice)
	}
	if st.Verb == "halt" && !refusal.Given() {
		n.passageOf(st.Train).halted = true
	}
	n.watchFaults()
	n.watchSymptoms()
}

func (n *Narrator) now() layouts.Tick { return n.session.Sim.Now() }

// heard returns what has been said at this moment, if anything.
func (n *Narrator) heard() layouts.Text {
	if n.said.At != n.now() {
		return layouts.Text{}
	}
	return bilingual.Text(func(p *wording.Phrases) string { return p.Event(n.said) })
}

func (n *Narrator) watchFaults() {
	faults := n.session.Sim.Field.Faults()
	for _, f := range faults {
		// One name may cover several lamps.
		known := func(p Place) bool { return p.Fault.Kind == f.Kind && p.Fault.Subject() == f.Subject() }
		if !slices.ContainsFunc(n.places, known) {
			n.places = append(n.places, placeOf(n.session.Sim.Layout, f))
		}
	}
	if len(faults) == 0 && len(n.places) > 0 {
		n.mended = cmp.Or(n.mended, n.now())
	}
}

// watchSymptoms tells the first storing, and then each that leads to another fault. The others follow from those.
func (n *Narrator) watchSymptoms() {
	dispatcher, _ := n.session.Sim.Seat()
	for i, trouble := range dispatcher.Troubles() {
		if len(n.places) == 0 || slices.Contains(n.troubles, trouble) {
			continue
		}
		n.troubles = append(n.troubles, trouble)
		_, finds := search.At(n.session.Sim.Layout, trouble.Suspect)
		place := slices.IndexFunc(n.places, func(p Place) bool { return finds(p.Fault) })
		if place >= 0 && !slices.Contains(n.traced, place) {
			n.traced, n.place = append(n.traced, place), place
		} else if len(n.scenes) > 0 {
			continue
		}
		n.tellSymptom(n.session.Storingen()[i], trouble.Suspect.Subject())
		if p := trouble.Procedure(); n.procedure == nil {
			n.procedure = p
		} else if len(n.places) > 1 && p != n.procedure { // the chapters give the rules of the first
			n.add(Scene{Headline: phrase(WorkRound.key("rule-of")), Text: p.WorkRound})
		}
	}
}

func (n *Narrator) tellSymptom(storing script.Storing, about interlocking.Ref) {
	s, place := n.session.Sim, &n.places[n.place]
	changed := func(lamp *layouts.Lamp) bool { return len(n.lights) > 0 && s.Light(lamp) != n.lights[lamp.ID] }
	if lamps := where(place.Lamps, changed); len(lamps) > 0 && place.Fault.Line == nil {
		place.Lamps = lamps
	}
	things := []interlocking.Ref{about}
	if place.Fault.Own != nil {
		awaited := n.awaitedSignals()
		if len(place.Points)+len(place.Signals) == 0 { // then it shows where a train waits for it
			place.Signals = awaited
		}
		for _, s := range awaited {
			things = append(things, interlocking.SignalRef(s))
		}
	}
	n.add(Scene{Kind: Question, Headline: phrase("story.what-now"), Text: phrase(Notice.key("question")), Said: n.heard(), About: things})
	n.add(Scene{topic: symptomTopic, Headline: storing.Title, Text: storing.Symptom, About: things})
	n.add(Scene{topic: causesTopic, Headline: phrase("story.causes"), Text: storing.Causes, About: things})
}

// awaitedSignals lists those at which a train stands.
func (n *Narrator) awaitedSignals() (signals []*layouts.Signal) {
	for _, t := range n.session.Sim.Field.Trains() {
		if s, _ := t.HeldAt(); s != nil {
			signals = append(signals, s)
		}
	}
	return signals
}

func (n *Narrator) add(scene Scene) {
	if at := slices.IndexFunc(n.places, func(p Place) bool { return slices.Contains(scene.About, p.Fault.Subject()) }); at >= 0 {
		n.place = at
	}
	scene.At, scene.Place = n.now(), n.place
	n.scenes = append(n.scenes, scene)
}

func (n *Narrator) last() *Scene { return &n.scenes[len(n.scenes)-1] }

// tell leaves out the work of normal traffic, and of the telephone all but what moves the story on.
func (n *Narrator) tell(a script.Advice) {
	switch {
	case a.Duty == "answer":
		n.tellCall(a.Subject)
	case a.Duty == correctTopic && slices.ContainsFunc(n.scenes, func(s Scene) bool { return s.topic == a.Duty }):
		if order := n.last(); order.Kind == Deed && len(order.others) == 0 {
			order.Said = n.heard()
		}
	case a.Duty == "go-on":
		n.passageOf(a.Statement.Train).told = n.now()
		n.tellDeed(a)
	case !a.Routine, a.Duty == correctTopic, a.Duty == "ask-why":
		n.tellDeed(a)
	}
}

func (n *Narrator) tellCall(who interlocking.Ref) {
	scene := Scene{Kind: Call, topic: string(n.said.Detail.Cause), Headline: phrase("story.rings", who), Said: n.heard()}
	scene.About = []interlocking.Ref{n.said.Detail.Subject, n.said.Detail.Obstacle}
	switch {
	case who == terms.Technician:
		scene.topic = repairTopic
	case who != terms.Shunter && n.said.Detail.Cause != terms.FoundClear:
		return
	}
	n.add(scene)
}

func (n *Narrator) tellDeed(a script.Advice) {
	topic, last := a.Duty, n.last()
	if a.Duty == "measure" { // each has a reason of its own
		topic = a.Why.English
	}
	if last.Kind == Deed && last.topic == topic && n.now()-last.At <= together {
		last.At, last.Commands = n.now(), circuit.Add(last.Commands, a.Statement.Text) // a route takes several presses
		if a.Subject != last.About[0] {
			last.others = circuit.Add(last.others, a.Subject)
		}
		return
	}
	scene := Scene{
		Kind: Deed, topic: topic, duty: Part(slices.Index(partNames, a.Part)), clause: n.clauseOf(a),
		Headline: a.Goal, Said: n.heard(), Commands: []string{a.Statement.Text}, About: []interlocking.Ref{a.Subject, a.Object},
		Text: bilingual.Text(func(p *wording.Phrases) string { return a.Why.In(p.Language) + "." }),
	}
	scene.Basis = bilingual.Text(func(p *wording.Phrases) string {
		return cmp.Or(cite(p, scene.clause), a.Source.In(p.Language), p.Say("story.assumed"))
	})
	if c := a.Statement.Control; c != nil {
		scene.About = append(scene.About, interlocking.Label(c.Name))
	}
	n.add(scene)
}

// clauseOf prefers the post's own clause to the one that the procedures have taken a duty from.
func (n *Narrator) clauseOf(a script.Advice) layouts.Clause {
	if a.Duty == "measure" || a.Source.English != "BVS" {
		return a.Clause
	}
	var own layouts.Clause
	if c := a.Statement.Control; c != nil {
		own = c.Clause
	}
	for _, ref := range []interlocking.Ref{a.Subject, a.Object} {
		if station, found := n.session.Sim.Layout.Stations.Find(ref.Name); found {
			own = cmp.Or(own, station.Clause)
		}
	}
	return cmp.Or(own, a.Clause)
}
