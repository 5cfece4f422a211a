package shift

import (
	"slices"

	"tco/interlocking/script"
)

// noteActor keeps who has joined the railway's owner.
func (r *recorder) noteActor() {
	if name := r.shift.Session.Actor; name != "" && name != script.TheInstructor && !slices.Contains(r.actors, name) {
		r.actors = append(r.actors, name)
	}
}

// crew lists who have worked the shift, its owner first.
func (s *Shift) crew() []string {
	owner := s.Trainee()
	partners := slices.DeleteFunc(slices.Clone(s.recorder.actors), func(name string) bool { return name == owner })
	return append([]string{owner}, partners...)
}

// candidates lists who get a result. Whoever resumes a shared journal does so alone.
func (s *Shift) candidates() []string {
	if s.opening.restored && !s.opening.recovered {
		return []string{s.Trainee()}
	}
	names := s.crew()
	for name := range s.keeper.results { // a rewind may have taken back all that a partner did
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
