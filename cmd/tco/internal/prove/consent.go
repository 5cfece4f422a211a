package prove

import (
	"slices"
	"sync"

	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

const staffAuto = "staff auto"

// consent is what other people must do for a route's signal to clear: some lines before the search, and some after each setting.
type consent struct{ before, after []string }

// consents holds each route's, for all workers.
type consents []struct {
	found sync.Once
	consent
}

func (all consents) to(route *layouts.Route, w *workshop) consent {
	c := &all[route.ID]
	c.found.Do(func() { c.consent = w.consent(route) })
	return c.consent
}

// consent tries what a dispatcher would: nothing, then leaving it to the staff, then each request and each of his own duties.
func (w *workshop) consent(route *layouts.Route) consent {
	candidates := []consent{{}, {before: []string{staffAuto}}}
	for _, d := range w.Layout.Duties {
		if d.ByDispatcher {
			beforehand := slices.Concat([]string{staffAuto}, jobLines(d), []string{"wait 1m"})
			candidates = append(candidates, consent{before: []string{staffAuto}, after: jobLines(d)}, consent{before: beforehand})
		}
	}
	for _, c := range w.Layout.Controls {
		if c.Spoken {
			candidates = append(candidates, consent{before: []string{staffAuto, "press " + source.Quote(c.Name), "wait 1m"}})
		}
	}
	if at := slices.IndexFunc(candidates, func(c consent) bool { return w.carries(route, c) }); at >= 0 {
		return candidates[at]
	}
	return consent{}
}

func jobLines(d *layouts.Duty) (lines []string) {
	for _, job := range d.Jobs {
		if job.Control != nil {
			lines = append(lines, script.MoveText(job.ControlPosition))
		}
	}
	return lines
}

// carries reports whether a route takes a train past its signal.
func (w *workshop) carries(route *layouts.Route, c consent) bool {
	r := w.copyOf(w.blank)
	defer w.recycle(r)
	w.do(r, c.before...)
	w.do(r, turnLine(route.From.Approach().Track, route.From.Faces)...)
	w.do(r, "train 1 before "+source.Quote(route.From.Name)+stock)
	w.do(r, w.setting(route, route.Modes[:1], c.after)[0].lines...)
	const mostChanges = 40
	for range mostChanges {
		if t := r.train(trainIDs[0]); t != nil && t.Passed()[0].Signal == route.From {
			return true
		}
		if !w.wait(r, w.key(r)) || r.failed() {
			break
		}
	}
	return r.failed() // which the search will find too
}
