package layouts

import "tco/layouts/source"

// Duty is what a member of staff does when a condition comes true, if the computer plays that part.
type Duty struct {
	ID int
	// Who does one duty at a time.
	Who Text
	// ByDispatcher makes it the dispatcher's own: done under `dispatcher auto`, and otherwise suggested.
	ByDispatcher bool
	When         Condition
	// Move, if given, must also be what a train is about to do.
	Move *Move
	// Say, if given, is rung through to the dispatcher when the jobs are done.
	Say Text
	// Yes, unless its Control is nil, makes Say a question, and is the move by which the dispatcher agrees.
	Yes  ControlPosition
	Jobs []Job
}

// Move is a train going from one track to the next.
type Move struct {
	// From is nil for a train that needs a route to To, from wherever.
	From, To *Track
	// Standing waits until the train is at rest.
	Standing bool
	// RouteFirst has the dispatcher set the route beyond To before the train starts.
	RouteFirst bool
}

// Job is one move: a control put in a position, a button pressed and let go, points thrown or keyed, or a wait.
type Job struct {
	ControlPosition
	Press bool
	Wait  Tick
	Throw Setting
	// Key turns a wisselsleutel.
	Key Setting
	// AwaitsTrain lasts until the train has made the duty's Move.
	AwaitsTrain bool
	// Why is the reason that its duty gives, if any.
	Why Text
}

// ReadMove reads the commands that put a control in a position: switch, hold, release, pull, take, return, lever and krukje.
func (l *Layout) ReadMove(w *source.Words) ControlPosition {
	switch verb := source.OneOf(w, "switch", "hold", "release", "pull", "take", "return", "lever", "krukje"); verb {
	case "switch":
		c := source.Pick(w, WantSwitch, &l.Switches)
		return ControlPosition{c, ReadPosition(w, c)}
	case "hold":
		return ControlPosition{source.Pick(w, WantButton, &l.Buttons), On}
	case "release", "pull":
		return ControlPosition{source.Pick(w, WantButton, &l.Buttons), Off}
	case "take":
		return ControlPosition{source.Pick(w, WantKey, &l.Keys), On}
	case "return":
		return ControlPosition{source.Pick(w, WantKey, &l.Keys), Off}
	case "lever":
		return l.ReadLever(w)
	}
	return l.ReadKrukje(w)
}

func (l *loader) readJob(w *source.Words) Job {
	switch {
	case w.Accept("wait"):
		if w.Accept("for") {
			w.Expect("train")
			return Job{AwaitsTrain: true}
		}
		return Job{Wait: ReadDuration(w)}
	case w.Accept("throw"):
		p := source.Pick(w, WantPoints, &l.Points)
		return Job{Throw: Setting{p, ReadLie(w, p)}}
	case w.Accept("key"):
		key := Setting{Points: source.Pick(w, WantPoints, &l.Points)}
		if !w.Accept("free") {
			key.Lie = ReadLie(w, key.Points)
		}
		return Job{Key: key}
	case w.Accept("press"), w.Accept("button"):
		return Job{ControlPosition: ControlPosition{source.Pick(w, WantButton, &l.Buttons), On}, Press: true}
	}
	return Job{ControlPosition: l.ReadMove(w)}
}

func (l *loader) readTrainMove(t *source.Table) *Move {
	if t == nil {
		return nil
	}
	return &Move{
		From: source.Lookup(t.Get("from"), WantTrack, &l.Tracks), To: source.Lookup(t.Need("to"), WantTrack, &l.Tracks),
		Standing: t.Get("standing").Bool(), RouteFirst: t.Get("route_first").Bool(),
	}
}

func (l *loader) readDuties() {
	for _, t := range l.tables("duty") {
		d := &Duty{ID: len(l.Duties), Who: TextOf(t.Need("who")), When: l.condition(t.Need("when")), Say: TextOf(t.Get("say"))}
		d.ByDispatcher = d.Who.English == "dispatcher"
		d.Move = l.readTrainMove(t.Get("train").Table())
		clauseOf(t)
		why := TextOf(t.Get("why"))
		for _, v := range t.Get("do").List() {
			v.Parse(func(w *source.Words) {
				job := l.readJob(w)
				job.Why = why
				if job.AwaitsTrain && d.Move == nil {
					v.Failf(`"wait for train" needs the duty to name a "train"`)
				}
				d.Jobs = append(d.Jobs, job)
			})
		}
		if v := t.Get("yes"); v != nil {
			if v.Parse(func(w *source.Words) { d.Yes = l.ReadMove(w) }); d.Say == (Text{}) {
				v.Failf(`"yes" needs the duty to "say" a question`)
			}
		}
		if d.Jobs == nil && d.Say == (Text{}) {
			t.Failf(`a duty needs "do" or "say"`)
		}
		l.Duties = append(l.Duties, d)
	}
}
