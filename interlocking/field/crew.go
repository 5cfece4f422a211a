package field

import (
	"slices"

	"tco/layouts"
)

// Rework gives a standing train other calls, of which it is making the first now. With turn, its driver changes ends.
// Under another number it is a new train, and the old one has gone.
func (f *Field) Rework(t *Train, as TrainID, calls []Call, turn bool) *Train {
	if as != t.ID {
		renamed := t.Clone()
		renamed.ID, f.trains[slices.Index(f.trains, t)] = as, renamed
		t.path, t.gone = nil, true
		t = renamed
	}
	if turn {
		f.turn(t)
	}
	d := &t.driver
	d.calls, d.calling, d.halted, d.coupling, d.heldSince = slices.Clone(calls), true, false, false, 0
	d.leaveAt = max(f.now+calls[0].Dwell, calls[0].Depart)
	f.plan(t)
	return t
}

// MoveCall has a train make one of its calls on another track. With nil it gives the call up.
func (f *Field) MoveCall(t *Train, call int, to *layouts.Track) {
	d := &t.driver
	d.calls, d.replanAt = slices.Clone(d.calls), 0
	if to != nil {
		d.calls[call].Track = to
		return
	}
	f.report(TrainMissed, t.ref(), d.calls[call].Where())
	d.calls = slices.Delete(d.calls, call, call+1)
}

// overhung returns a signal, worked by somebody, that the head of a train has been put beyond by changing ends; or nil.
func (t *Train) overhung() *layouts.Signal {
	for _, s := range t.path[:len(t.path)-1] {
		if signal := s.End(t.direction).Signal(t.direction); signal != nil && (signal.Kind == layouts.Controlled || signal.Kind == layouts.Worked) {
			return signal
		}
	}
	return nil
}

// mindOverhung keeps such a train standing until that signal, or an order, lets it go.
func (f *Field) mindOverhung(t *Train) {
	d := &t.driver
	if s := d.overhung; f.Aspect(s).Passable() || d.mayPass == s {
		d.overhung = nil
		f.passSignal(t, s)
	} else {
		t.stop(t.head)
		d.plan.signal = s
	}
}
