package explore

import (
	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// Chatter reports relays that do not come to rest: on a fresh railway, or after any one move of a control, key or track circuit.
func (b Bench) Chatter() error {
	fresh, s := b.Open(b.Layout.Styles[0]), b.Open(b.Layout.Styles[0])
	var problems source.Problems
	for _, line := range append([]string{"wait 0.1s"}, singleMoves(b.Layout)...) {
		s.Sim.Copy(fresh.Sim)
		s.Monitor.Copy(fresh.Monitor)
		_ = s.Exec(line) // a move that is refused changes nothing
		if culprit := s.Sim.Logic.Chatters(); culprit != "" {
			what := b.Phrases.Event(interlocking.Event{Kind: interlocking.RelaysChatter, Subject: interlocking.Label(culprit)})
			problems.Addf(placeOf(b.Layout, culprit), "%s (after: %s)", what, line)
			break
		}
	}
	return problems.Err()
}

func singleMoves(l *layouts.Layout) (lines []string) {
	for _, c := range l.Controls {
		for position := layouts.On; int(position) < max(len(c.Positions), 2); position++ {
			lines = append(lines, script.MoveText(layouts.ControlPosition{Control: c, Position: position}))
		}
	}
	for _, name := range l.Points.List() {
		lines = append(lines, "key "+source.Quote(name)+" -", "key "+source.Quote(name)+" +")
	}
	for _, s := range l.Sections {
		if s.Address() != "" {
			lines = append(lines, "occupy "+s.Address())
		}
	}
	return lines
}

// placeOf finds the relay or rule that the interlocking has named.
func placeOf(l *layouts.Layout, culprit string) source.Pos {
	for _, r := range l.Relays {
		if r.Name == culprit {
			return r.Pos
		}
	}
	for _, r := range l.Rules {
		if r.Pos.String() == culprit {
			return r.Pos
		}
	}
	return source.Pos{File: l.Name}
}
