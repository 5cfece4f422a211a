package telephone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// crossingPost is whichever post has the storingsmelder.
var crossingPost = interlocking.Ref{Kind: interlocking.AStaff, Name: "crossing-post"}

// reportedCrossing is one whose fault has been rung through. If it is attended, the technician has the last word on it.
type reportedCrossing struct {
	*layouts.Crossing
	attended bool
}

// ReportCrossings has another post ring about the crossings that its storingsmelder watches.
// Attends tells whether the technician is on his way to one.
// WarnsIdly tells whether one warns with nothing coming, which staff notice at a crossing of their own.
func (l *Line) ReportCrossings(attends, warnsIdly func(*layouts.Crossing) bool) {
	for _, c := range l.layout.Crossings.All {
		if len(l.reported) == 0 && !l.field.ReportsFault(c) {
			continue
		}
		unwatched := !c.Watched && c.Keeper() == nil && c.Watcher() == nil && c.Kind != layouts.Manned
		faulty := unwatched && l.field.ReportsFault(c) && (c.Kind.Public() || warnsIdly(c))
		at := slices.IndexFunc(l.reported, func(r reportedCrossing) bool { return r.Crossing == c })
		switch {
		case faulty && at < 0:
			l.reported = append(l.reported, reportedCrossing{c, attends(c)})
			l.Ring(crossingPost, interlocking.Reason{Cause: terms.CrossingFaulty, Subject: interlocking.CrossingRef(c)})
		case faulty:
			if l.reported[at].attended && !attends(c) { // he has been, and it is no better
				l.Ring(crossingPost, interlocking.Reason{Cause: terms.CrossingFaulty, Subject: interlocking.CrossingRef(c)})
			}
			l.reported[at].attended = attends(c)
		case at >= 0:
			if !l.reported[at].attended && !attends(c) {
				l.Ring(crossingPost, interlocking.Reason{Cause: terms.CrossingSound, Subject: interlocking.CrossingRef(c)})
			}
			l.reported = slices.Delete(l.reported, at, at+1)
		}
	}
}
