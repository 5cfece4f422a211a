// Package staff plays the people around the dispatcher: the crew of other posts, the shunter, the technician and the foreman.
// They work the railway through its controls, and reach the dispatcher by telephone.
package staff

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/telephone"
	"tco/layouts"
)

// Railway is what the staff can ask and do, besides looking at the logic and the field.
type Railway interface {
	Now() layouts.Tick
	// Chance returns a number below n that depends only on the seed, the time and the purpose.
	Chance(n int, purpose string) int
	After(wait layouts.Tick, do func())
	// Within is After for a repair: it comes before all else that happens at that moment.
	Within(wait layouts.Tick, do func())
	// Unsettled reports whether the logic has yet to notice something in the field.
	Unsettled() bool

	Work(*layouts.Control, layouts.Position) interlocking.Reason
	Press(*layouts.Control) interlocking.Reason
	Throw(*layouts.Points, layouts.Lie) interlocking.Reason
}

// Post is where they work.
type Post struct {
	Railway
	Layout *layouts.Layout
	Logic  *interlocking.Interlocking
	Field  *field.Field
	Phone  *telephone.Line
	Log    *interlocking.Log
}

func (post *Post) report(kind interlocking.EventKind, subject, object interlocking.Ref) {
	post.Log.Add(interlocking.Event{At: post.Now(), Kind: kind, Subject: subject, Object: object})
}
