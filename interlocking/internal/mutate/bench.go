package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"

	"tco/interlocking/internal/library"
	"tco/interlocking/internal/mutate/probe"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// A script hangs once it does hangFactor times the work of its healthy run, and hangMargin more.
const (
	hangFactor = 100
	hangMargin = 10_000_000
)

// trial is a script, with what its healthy run has shown.
type trial struct {
	file source.File
	// work is how many probes it meets.
	work int
	// mattered holds, by mutant, whether it changes any value. If not, the script cannot fail for it.
	mattered []bool
}

// bench holds the scripts, the quickest first.
type bench struct {
	trials  []trial
	phrases *wording.Phrases
	layouts layoutCache
}

// newBench plays each script once on the whole logic, where it must pass.
func newBench(glob string, mutants int) (*bench, error) {
	paths, err := filepath.Glob(glob)
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no scripts match %s", glob)
	}
	debug.SetGCPercent(800) // the layouts stay, and each collection would walk them again
	b := &bench{
		phrases: wording.For(layouts.English), layouts: layoutCache{loaded: map[string]*layouts.Layout{}, wired: map[string]*layouts.Layout{}},
	}
	for _, path := range paths {
		t := trial{mattered: make([]bool, mutants)}
		if t.file, err = source.OpenPath(path); err != nil {
			return nil, err
		}
		clear(b.layouts.wired)
		probe.Record(t.mattered)
		if err := b.play(t.file); err != nil {
			return nil, fmt.Errorf("a script fails on the logic as it is: %w", err)
		}
		t.work = probe.Calls()
		b.trials = append(b.trials, t)
	}
	slices.SortFunc(b.trials, func(x, y trial) int { return cmp.Compare(x.work, y.work) })
	return b, nil
}

// outcome is what comes of one change.
type outcome struct {
	// killer is the failure of the first script that notices it, or nil.
	killer error
	played int
}

func (b *bench) try(m mutant) (o outcome) {
	clear(b.layouts.wired)
	for _, t := range b.trials {
		if !t.mattered[m.number] {
			continue
		}
		probe.Apply(m.number, hangFactor*t.work+hangMargin)
		o.killer, o.played = b.play(t.file), o.played+1
		if o.killer != nil {
			break
		}
	}
	return o
}

func (b *bench) play(file source.File) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: panic: %v", file.Name, cause)
		}
	}()
	dir := filepath.Dir(file.Name)
	b.layouts.Dir = dir
	session := script.Session{Phrases: b.phrases, Dir: dir, Library: b.layouts}
	return session.Run(file)
}

// layoutCache loads each layout once, since that takes far longer than most scripts.
type layoutCache struct {
	library.Disk
	// The logic wires up a layout once. So wired holds copies, which are dropped for each mutant.
	loaded, wired map[string]*layouts.Layout
}

// Layout is part of script.Library.
func (c layoutCache) Layout(name string) (l *layouts.Layout, found string, err error) {
	found = c.Locate(name, layouts.BuiltIn())
	if c.loaded[found] == nil {
		if c.loaded[found], err = layouts.Load(found); err != nil {
			return nil, found, err
		}
	}
	if c.wired[found] == nil {
		fresh := *c.loaded[found]
		c.wired[found] = &fresh
	}
	return c.wired[found], found, nil
}
