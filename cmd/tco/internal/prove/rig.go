package prove

import (
	"encoding/binary"
	"hash/maphash"
	"slices"

	"tco/cmd/tco/internal/explore"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// longestWait is how long a railway must stay the same to count as at rest. It is longer than any timer of a post.
const longestWait = 12 * layouts.Minute

// rig is one state of the search: a real railway under its monitor.
type rig struct {
	*script.Session
	progress
	trail *trail
	// key saves working it out again. It is 0 once anything has been done.
	key uint64
	// disorder counts the controls that are out of place, in the search for a way back to normal working.
	disorder int
}

// progress is what a run has used up.
type progress struct {
	// placed has a bit for each train that has come.
	placed  uint8
	ordered bool
	// routed is true once the route has been set for the last train that has come, or for the first.
	routed bool
	// fault is the one that is present, counting from 1. struck stays true after its repair.
	fault  int
	struck bool
	// second is the other route of a pair, once it has been set.
	second *layouts.Route
	// turned is true once something has changed ends in the route.
	turned bool
	// vehicle is where one has been left standing.
	vehicle string
}

// trail is the way to a state, last step first.
type trail struct {
	before *trail
	lines  []string
	waited layouts.Tick
}

func (t *trail) script() (lines []string) {
	for ; t != nil; t = t.before {
		if t.waited > 0 {
			lines = append(lines, "wait "+t.waited.String())
		}
		for _, line := range slices.Backward(t.lines) {
			lines = append(lines, line)
		}
	}
	slices.Reverse(lines)
	return lines
}

// workshop makes and recycles the rigs of one worker.
type workshop struct {
	explore.Bench
	apparatus []*apparatus
	consents  consents
	style     layouts.Style
	depth     depth
	spare     []*rig
	parsed    map[string]script.Statement
	blank     *rig
	seed      maphash.Seed
	state     []byte
	// recoverable holds the states, by key, from which normal working has been restored already.
	recoverable map[uint64]bool
}

func newWorkshop(b explore.Bench, all []*apparatus, known consents, deepest depth) *workshop {
	w := &workshop{
		Bench: b, apparatus: all, consents: known, depth: deepest, style: b.Layout.Styles[0],
		parsed: map[string]script.Statement{}, seed: maphash.MakeSeed(), recoverable: map[uint64]bool{},
	}
	w.blank = &rig{Session: b.Open(w.style)}
	return w
}

func (w *workshop) copyOf(from *rig) *rig {
	var r *rig
	if last := len(w.spare) - 1; last >= 0 {
		r, w.spare = w.spare[last], w.spare[:last]
	} else {
		r = &rig{Session: w.Open(w.style)}
	}
	r.Sim.Copy(from.Sim)
	r.Monitor.Copy(from.Monitor)
	r.progress, r.trail, r.key = from.progress, from.trail, from.key
	return r
}

func (w *workshop) recycle(r *rig) { w.spare = append(w.spare, r) }

// do carries out some lines, and reports whether any of them was not refused.
func (w *workshop) do(r *rig, lines ...string) (done bool) {
	for _, line := range lines {
		st, known := w.parsed[line]
		if !known {
			var err error
			st, err = w.blank.Parse(line)
			if err != nil {
				panic(line + ": " + err.Error()) // the lines are made from the layout's own names
			}
			w.parsed[line] = st
		}
		done = r.Do(st) == nil || done
	}
	r.trail, r.key = &trail{before: r.trail, lines: lines}, 0
	return done
}

// key tells states apart. Two with the same key are searched as one.
func (w *workshop) key(r *rig) uint64 {
	if r.key != 0 {
		return r.key
	}
	state := r.Monitor.AppendState(r.Sim.AppendState(w.state[:0]))
	state = binary.AppendUvarint(append(state, r.placed, flag(r.ordered), flag(r.routed), flag(r.turned)), uint64(r.fault))
	state = append(state, r.vehicle...)
	if r.second != nil {
		state = binary.AppendUvarint(state, uint64(r.second.ID+2))
	}
	w.state, r.key = state, maphash.Bytes(w.seed, state)
	return r.key
}

// wait lets time pass until the state's key changes. It reports false if the railway is at rest instead.
func (w *workshop) wait(r *rig, key uint64) (changed bool) {
	s := r.Sim
	began, revision, trains := s.Now(), s.Logic.Revision(), trainMotion(s.Field)
	for limit := began + longestWait; s.Now() < limit && !changed && !r.failed(); {
		s.Leap(limit)
		r.Step()
		r.key = 0
		if s.Logic.Revision() != revision || s.Now()%layouts.Second == 0 && (trainMotion(s.Field) != trains || s.AutoStaff) {
			revision, trains = s.Logic.Revision(), trainMotion(s.Field)
			changed = w.key(r) != key
		}
	}
	r.trail = &trail{before: r.trail, waited: s.Now() - began}
	return changed || r.failed()
}

// waitOut lets time pass until the railway is at rest.
func (w *workshop) waitOut(r *rig) {
	const mostChanges = 200 // a layout may have a relay that never stops
	for i := 0; i < mostChanges && !r.failed() && w.wait(r, w.key(r)); i++ {
		continue
	}
}

// trainMotion sums up which trains move, and which can no longer stop: what changes without the logic noticing.
func trainMotion(f *field.Field) (sum uint) {
	for _, t := range f.Trains() {
		sum <<= 2
		if t.Running() {
			sum |= 1
		}
		if f.Committed(t) {
			sum |= 2
		}
	}
	return sum
}

func (r *rig) failed() bool { return len(r.Monitor.Violations()) > 0 }

// train returns one that is on the railway, or nil.
func (r *rig) train(id field.TrainID) *field.Train {
	for _, t := range r.Sim.Field.Trains() {
		if t.ID == id {
			return t
		}
	}
	return nil
}
