package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

const walkTime = layouts.Minute

// CallShunter has a job done outside. The shunter walks there, and rings back when it is done or will not go.
func (post *Post) CallShunter(do func() interlocking.Reason) {
	post.Phone.Say(terms.Shunter, interlocking.Reason{Cause: terms.OnTheWay, Left: walkTime})
	winding := func(p *layouts.Points) bool { return post.Field.Cranked(p) && post.Field.Moving(p) }
	var finish func()
	finish = func() {
		if slices.ContainsFunc(post.Layout.Points.All, winding) {
			post.After(layouts.Second, finish)
			return
		}
		post.Phone.Ring(terms.Shunter, interlocking.Reason{Cause: terms.JobDone})
	}
	post.After(walkTime, func() {
		if why := do(); why.Given() {
			post.Phone.Ring(terms.Shunter, why)
			return
		}
		finish()
	})
}

// ShuntersWord is what the shunter can tell on the telephone: where a crank is in, and how those points lie.
func (post *Post) ShuntersWord() (cranked []layouts.Setting) {
	for _, p := range post.Layout.Points.All {
		if post.Field.Cranked(p) {
			cranked = append(cranked, layouts.Setting{Points: p, Lie: post.Field.Blades(p)})
		}
	}
	return cranked
}
