package panel

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
)

const (
	// A lesson is weak if its last attempt has failed, or scored under goodScore.
	goodScore = 80
	// Weak duties are judged over so many of the latest attempts.
	recentAttempts, weakDutiesNamed = 10, 3
)

// record is one trainee's results, the oldest first.
type record []shift.Result

func recordOf(results []shift.Result, trainee string) record {
	own := slices.DeleteFunc(results, func(r shift.Result) bool { return !strings.EqualFold(r.Trainee, trainee) })
	slices.SortStableFunc(own, func(a, b shift.Result) int { return a.Date.Compare(b.Date) })
	return own
}

// best returns the best score with which a lesson was passed in a mode, or -1.
func (r record) best(part material.Part, mode lesson.Mode) int {
	best := -1
	for _, result := range r {
		if part.Made(result.Lesson) && result.Mode == mode && result.Outcome == lesson.Passed {
			best = max(best, result.Score)
		}
	}
	return best
}

func (r record) weak(part material.Part) bool {
	for _, result := range slices.Backward(r) {
		if part.Made(result.Lesson) && result.Mode != lesson.Demo {
			return result.Outcome != lesson.Passed || result.Score < goodScore
		}
	}
	return false
}

func (r record) mastered(part material.Part) bool {
	return r.best(part, lesson.Exam) >= goodScore && !r.weak(part)
}

// progress names the furthest that the trainee has come with a lesson.
func (r record) progress(part material.Part, p *wording.Phrases) string {
	var notes []string
	if r.weak(part) {
		notes = append(notes, p.Say("progress.weak"))
	}
	for _, mode := range slices.Backward(lesson.Modes) {
		if best := r.best(part, mode); best >= 0 {
			return strings.Join(append(notes, p.Say(wording.Key("progress."+mode), strconv.Itoa(best))), ", ")
		}
	}
	return strings.Join(notes, "")
}

// next returns the first weak lesson, or else the first that has not been passed in a mode; or -1.
func (r record) next(course []material.Part, mode lesson.Mode) int {
	if at := slices.IndexFunc(course, r.weak); at >= 0 {
		return at
	}
	return slices.IndexFunc(course, func(part material.Part) bool { return r.best(part, part.TakenAs(mode)) < 0 })
}

// summary says what is mastered, what is weak, and what to do next.
func (r record) summary(course []material.Part, mode lesson.Mode, p *wording.Phrases) []string {
	if len(r) == 0 {
		return nil
	}
	mastered := len(slices.DeleteFunc(slices.Clone(course), func(part material.Part) bool { return !r.mastered(part) }))
	lines := []string{p.Say("progress.mastered", strconv.Itoa(mastered), strconv.Itoa(len(course)))}
	missed := map[string]int{}
	for _, result := range r[max(len(r)-recentAttempts, 0):] {
		for duty, tally := range result.Duties {
			if tally.Missed > 0 {
				missed[p.Duty(duty)] += tally.Missed
			}
		}
	}
	mostMissed := func(a, b string) int { return cmp.Or(missed[b]-missed[a], cmp.Compare(a, b)) }
	if duties := slices.SortedFunc(maps.Keys(missed), mostMissed); duties != nil {
		lines = append(lines, p.Say("progress.weak-duties", strings.Join(duties[:min(len(duties), weakDutiesNamed)], "; ")))
	}
	next := p.Say("menu.practical")
	if at := r.next(course, mode); at >= 0 {
		next = course[at].Title(p)
	}
	return append(lines, p.Say("progress.next", next))
}
