// Package prove searches a layout's real logic, field and monitor exhaustively, one slice at a time.
// docs/testing.md says what that covers, and what it does not.
package prove

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"

	"tco/cmd/tco/internal/explore"
	"tco/interlocking"
	"tco/layouts"
)

// Kind is a kind of slice.
type Kind string

// The kinds of slice.
const (
	Route     Kind = "route"
	Line      Kind = "line"
	Apparatus Kind = "apparatus"
	Vehicle   Kind = "vehicle"
	Reversal  Kind = "reversal"
	Crank     Kind = "crank"
	Crossing  Kind = "crossing"
)

// DefaultDepth allows two upsets in a run, or one fault.
const DefaultDepth = 2

// Options narrow a proof, or let it go on.
type Options struct {
	// Only, unless empty, keeps the slices that have this in their kind and name.
	Only string
	// Depth is how many upsets a run may have.
	Depth int
	// All goes on after a finding.
	All bool
	// Tamper, if set, spoils what the wires of a link carry, to show that its proof can fail.
	Tamper func(interlocking.FarEnd) interlocking.FarEnd
	// Progress, if set, is told of each slice as it ends.
	Progress func(done, all, states int)
}

func (o Options) keeps(title string) bool {
	return strings.Contains(strings.ToLower(title), strings.ToLower(o.Only))
}

// Proof is what a search has covered and found.
type Proof struct {
	// Slices counts those of each kind that were searched, and Skipped those that were not, after a finding.
	Slices  map[Kind]int
	Skipped int
	// Reaches says how deep the search of each apparatus has gone.
	Reaches []Reach
	// Pairs counts the ordered pairs of routes that touch.
	Pairs, Faults int
	States, Steps int
	// Unused lists the routes that no train took in any slice.
	Unused []*layouts.Route
	// Idle lists the other slices in which what they are for never came about, such as a train on a dead crossing.
	Idle     []string
	Findings []Finding
}

// Reach is how deep the slices of one apparatus were searched.
type Reach struct {
	Apparatus string
	// Whole counts the slices that were searched until nothing new came. The others were to between Least and Most upsets.
	Slices, Whole, Least, Most int
}

// Finding is a slice's first failure, with a script that shows it.
type Finding struct {
	Slice, What, Script string
}

// tally is what one slice's search has done.
type tally struct {
	states, steps int
	// Every run with up to reached upsets has been searched. whole is true if no run with more has anything new.
	reached int
	whole   bool
	// attained is true once a state has met the slice's aim.
	attained bool
}

// job makes some slices; making one can take a search of its own.
type job struct {
	title string
	make  func(*workshop) *slice
}

func jobs(planner *workshop) (all []job) {
	l := planner.Layout
	add := func(kind Kind, name string, build func(*workshop) *slice) {
		all = append(all, job{string(kind) + " " + name, build})
	}
	addMade := func(made []*slice) {
		for _, sl := range made {
			add(sl.kind, sl.name, func(*workshop) *slice { return sl })
		}
	}
	for _, a := range planner.apparatus {
		addMade(planner.apparatusSlices(a))
	}
	for _, track := range l.Tracks.All {
		if track.Block != "" {
			addMade(planner.lineSlices(track))
		}
	}
	cranked := map[cranking]bool{}
	for _, r := range l.RouteTable() {
		if len(r.Modes) == 0 {
			continue
		}
		add(Route, r.Name, func(w *workshop) *slice { return w.routeSlice(r) })
		add(Vehicle, r.Name, func(w *workshop) *slice { return w.vehicleSlice(r) })
		add(Reversal, r.Name, func(w *workshop) *slice { return w.reversalSlice(r) })
		for _, need := range crankable(r, cranked) {
			add(Crank, need.Points.Name+", "+r.Name, func(w *workshop) *slice { return w.crankSlice(r, need) })
		}
	}
	for _, c := range l.Crossings.All {
		for _, by := range waysOver(l, c) {
			add(Crossing, c.Name+", "+by.String(), func(w *workshop) *slice { return w.crossingSlice(c, by) })
		}
	}
	return all
}

// outcome is what came of one job.
type outcome struct {
	*slice
	tally
	failure *failure
}

// Prove searches all slices of a layout, on all cores. Its result does not depend on their number.
func Prove(b explore.Bench, options Options) *Proof {
	apparatus, known := findApparatus(b.Layout), make(consents, len(b.Layout.Routes))
	todo := slices.DeleteFunc(jobs(newWorkshop(b, apparatus, known, 0)), func(j job) bool { return !options.keeps(j.title) })
	var (
		outcomes           = make([]outcome, len(todo))
		mutex              sync.Mutex
		next, done, states int
		workers            sync.WaitGroup
		failedAt           = len(todo)
	)
	take := func(finished int) int {
		mutex.Lock()
		defer mutex.Unlock()
		if finished >= 0 {
			done, states = done+1, states+outcomes[finished].states
			if outcomes[finished].failure != nil && !options.All {
				failedAt = min(failedAt, finished)
			}
			if options.Progress != nil {
				options.Progress(done, len(todo), states)
			}
		}
		if next > failedAt || next == len(todo) {
			return -1
		}
		next++
		return next - 1
	}
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			w := newWorkshop(b, apparatus, known, depth(options.Depth))
			for i := take(-1); i >= 0; i = take(i) {
				o := &outcomes[i]
				o.slice = todo[i].make(w)
				o.failure = w.search(o.slice, &o.tally)
			}
		})
	}
	workers.Wait()
	searched := min(failedAt+1, len(todo))
	proof := sumUp(b, outcomes[:searched])
	proof.Skipped = len(todo) - searched
	return proof
}

func sumUp(b explore.Bench, outcomes []outcome) *Proof {
	p := &Proof{Slices: map[Kind]int{}}
	for _, o := range outcomes {
		title := string(o.kind) + " " + o.name
		p.States, p.Steps, p.Faults = p.States+o.states, p.Steps+o.steps, p.Faults+len(o.faults)
		p.Slices[o.kind]++
		if o.failure != nil {
			p.Findings = append(p.Findings, describe(b, title, o.failure))
		} else if o.budget > 0 {
			p.noteReach(o)
		}
		if o.route != nil {
			p.Pairs += len(touching(b.Layout, o.route))
		}
		switch {
		case o.failure != nil || o.attained:
		case o.route != nil:
			p.Unused = append(p.Unused, o.route)
		default:
			p.Idle = append(p.Idle, title)
		}
	}
	return p
}

func (p *Proof) noteReach(o outcome) {
	if len(p.Reaches) == 0 || p.Reaches[len(p.Reaches)-1].Apparatus != o.apparatusName {
		p.Reaches = append(p.Reaches, Reach{Apparatus: o.apparatusName, Least: math.MaxInt})
	}
	r := &p.Reaches[len(p.Reaches)-1]
	if r.Slices++; o.whole {
		r.Whole++
	} else {
		r.Least, r.Most = min(r.Least, o.reached), max(r.Most, o.reached)
	}
}

func describe(b explore.Bench, slice string, f *failure) Finding {
	style := b.Layout.Styles[0]
	if f.jam == nil {
		shrunk := b.Shrink(style, f.lines, f.violation)
		return Finding{slice, b.Phrases.Event(f.violation), shrunk.Script}
	}
	what := b.Phrases.Say("prove.jam", f.jam.describe(b))
	return Finding{slice, what, b.Script(style, what, f.lines)}
}

func (j *jam) describe(b explore.Bench) string {
	switch {
	case j.rule != nil:
		return j.rule.Why.In(b.Phrases.Language) + " (" + j.rule.Pos.String() + ")"
	case j.crossing != nil:
		return b.Phrases.Say("prove.warns", b.Phrases.Ref(interlocking.CrossingRef(j.crossing)))
	}
	return b.Phrases.Say("prove.locked", b.Phrases.Ref(interlocking.RouteRef(j.route)))
}
