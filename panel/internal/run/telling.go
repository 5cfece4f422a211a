package run

import (
	"tco/interlocking/lesson"
	"tco/interlocking/lesson/story"
	"tco/interlocking/sim"
	"tco/layouts"
)

// Telling is how far the demonstration of a drill has come in its story.
type Telling struct {
	*story.Story
	// At is the scene that is shown. It stands for Hold more beats, and then the clock goes on to the next.
	At   int
	Hold story.Beats
	// WaitsForKey keeps each question standing until somebody goes on.
	WaitsForKey bool

	// approach is the beats left to get to the next scene.
	approach story.Beats
	// from is when it was rehearsed. A person may have acted before that, and winding back undoes what they did.
	from layouts.Tick
}

// Scene returns the one that is shown.
func (t *Telling) Scene() *story.Scene { return &t.Scenes[t.At] }

// Over reports whether that is the summary.
func (t *Telling) Over() bool { return t.At == len(t.Scenes)-1 }

func (t *Telling) show(scene int) {
	if t.At, t.Hold = scene, t.Scenes[scene].Hold; !t.Over() {
		t.approach = t.Scenes[scene+1].Approach
	}
}

// tells reports whether a story has the railway in hand.
func (r *railway) tells() bool { return r.telling.Story != nil && !r.demo.handedOver }

// openStory plays what comes before its first scene, unseen.
func (r *railway) openStory() {
	if r.rehearse(); r.tells() {
		r.playUntil(r.telling.Scenes[0].At)
		r.telling.show(r.telling.SceneAt(r.shift.Sim().Now()))
	}
}

// rehearse finds out how the story goes on from here.
func (r *railway) rehearse() {
	r.telling = Telling{Story: r.shift.Story(), WaitsForKey: r.telling.WaitsForKey, from: r.shift.Sim().Now()}
	r.findScene()
}

// findScene takes the story up at the railway's time.
func (r *railway) findScene() {
	if t := &r.telling; t.Story != nil {
		t.show(t.SceneAt(r.shift.Sim().Now()))
		t.Hold = 0
	}
}

// followSeek keeps the story with a railway that has gone to another time.
func (r *railway) followSeek() {
	switch {
	case !r.tells():
	case r.shift.Sim().Now() < r.telling.from:
		r.rehearse()
	default:
		r.findScene()
	}
}

// playUntil lets the expert work up to a time, and reports whether it has got there.
func (r *railway) playUntil(end layouts.Tick) bool {
	for r.shift.PerformDue(); r.shift.Sim().Now() < end && r.shift.Tutor.Outcome() == lesson.Running; r.shift.PerformDue() {
		if r.step() {
			break
		}
	}
	return r.shift.Sim().Now() >= end
}

// tell is one beat of a story. At full speed it skips the waiting; slower, the railway runs at that speed between scenes.
func (r *railway) tell(speed int) (changed bool) {
	t, now := &r.telling, r.shift.Sim().Now()
	if asks := t.Scene().Kind == story.Question; t.Hold > 0 {
		if asks && t.WaitsForKey {
			return false
		}
		t.Hold--
		return t.Hold == 0 || asks && t.Hold%story.Beats(layouts.Second) == 0
	}
	if t.Over() {
		return false
	}
	next, ticks := t.Scenes[t.At+1].At, layouts.Tick(speed)
	if beats := layouts.Tick(max(t.approach, 1)); speed >= sim.MaxSpeed {
		ticks, t.approach = (next-now+beats-1)/beats, t.approach-1
	}
	if r.playUntil(min(next, now+ticks)); r.shift.Sim().Now() >= next {
		t.show(t.At + 1)
	}
	return true
}

// nextScene goes there at once.
func (r *railway) nextScene() {
	if t := &r.telling; !t.Over() && r.playUntil(t.Scenes[t.At+1].At) {
		t.show(t.At + 1)
	}
}

// inStory is try for what only a story can do.
func (v *Viewer) inStory(needed Permissions, work func(*railway) error) error {
	return v.try(needed, func(r *railway) error {
		if !r.tells() {
			return nil
		}
		return work(r)
	})
}

// GoOn shows a story's next scene, and lets it run on from there.
func (v *Viewer) GoOn() error {
	return v.inStory(ControlClock, func(r *railway) error {
		r.pace.Paused = r.telling.Over()
		r.nextScene()
		return nil
	})
}

// SetWaitsForKey says whether a story's questions go on by themselves.
func (v *Viewer) SetWaitsForKey(waits bool) error {
	return v.inStory(ControlClock, func(r *railway) error {
		r.telling.WaitsForKey = waits
		return nil
	})
}

// GoToChapter goes back or on to the question with which a part starts. Before the first part lies the opening.
func (v *Viewer) GoToChapter(part story.Part) error {
	return v.inStory(ControlClock|Rewind, func(r *railway) error {
		t := &r.telling
		start := func() int {
			if part < story.Notice {
				return 0
			}
			return t.Chapter(part)
		}
		if to := t.Scenes[start()].At; to < r.shift.Sim().Now() {
			r.pace.Paused = r.pace.Paused && !t.Over() // the end has stopped the clock, and nobody else
			if err := r.shift.Seek(to); err != nil {
				return err
			}
			r.jumped()
			r.followSeek()
		}
		if r.tells() && r.playUntil(t.Scenes[start()].At) {
			t.show(start())
		}
		return nil
	})
}
