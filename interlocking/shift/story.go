package shift

import (
	"slices"

	"tco/interlocking/lesson"
	"tco/interlocking/lesson/story"
	"tco/interlocking/script"
)

// Story rehearses the demonstration of a drill on another railway: as it has gone so far, and from here to its end.
// It is nil for any other shift, and if no symptom is going to show.
func (s *Shift) Story() *story.Story {
	if s.Tutor == nil || s.Tutor.Mode != lesson.Demo || !s.Tutor.Lesson.IsDrill() || s.replaying {
		return nil
	}
	narrator := &story.Narrator{}
	own := slices.Index(s.all(), s)
	var starts []start
	for _, post := range s.all() {
		starts = append(starts, start{opening: post.opening, shelf: post.shelf.Sealed()})
	}
	starts[own].prepare = func(session *script.Session) { session.Watchers = append(session.Watchers, narrator) }
	posts, err := s.rerun(s.Began(), starts...)
	if err != nil {
		return nil // it has opened before
	}
	// Nobody will read its record, and the shift itself is monitored when it gets there.
	for _, post := range posts {
		post.Session.Watchers, post.Session.BeforeAction, post.Session.Monitor.Idle = nil, nil, true
	}
	again := posts[own]
	again.Session.Watchers = []script.Watcher{narrator, again.Referee, again.Tutor}
	narrator.Follow(again.Session, again.Tutor)
	for again.Sim().Now() < s.Sim().Now() && again.Tutor.Outcome() == lesson.Running {
		again.Step()
	}
	again.playOut()
	return narrator.Story()
}
