package film

import (
	"fmt"
	"strconv"

	"tco/layouts"
)

// cast names the things that a reel has numbers for, so that the numbers still mean them if a later program counts otherwise.
type cast struct {
	Lamps         []string `json:"lamps"`
	Controls      []string `json:"controls"`
	Points        []string `json:"points"`
	Signals       []string `json:"signals"`
	Crossings     []string `json:"crossings"`
	Melders       []string `json:"melders"`
	Announcements []string `json:"announcements"`
	Buzzers       []string `json:"buzzers"`
	Routes        []string `json:"routes"`
	Sections      []string `json:"sections"`
	Segments      []string `json:"segments"`
	Tracks        []string `json:"tracks"`
}

func castOf(l *layouts.Layout) *cast {
	return &cast{
		Lamps:         names(l.Lamps, func(e *layouts.Lamp) string { return e.Name }),
		Controls:      names(l.Controls, func(e *layouts.Control) string { return fmt.Sprint(e.Kind, " ", e.Name) }),
		Points:        names(l.Points.All, func(e *layouts.Points) string { return e.Name }),
		Signals:       names(l.Signals.All, func(e *layouts.Signal) string { return e.Name }),
		Crossings:     names(l.Crossings.All, func(e *layouts.Crossing) string { return e.Name }),
		Melders:       names(l.Storingsmelders.All, func(e *layouts.Storingsmelder) string { return e.Name }),
		Announcements: names(l.Announcements.All, func(e *layouts.Announcement) string { return e.Name }),
		Buzzers:       names(l.Buzzers.All, func(e *layouts.Buzzer) string { return e.Name }),
		Routes:        names(l.Routes, func(e *layouts.Route) string { return e.Name }),
		Sections:      names(l.Sections, func(e *layouts.Section) string { return e.Name }),
		Segments:      names(l.Segments, func(e *layouts.Segment) string { return e.Section.Name }),
		Tracks:        names(l.Tracks.All, func(e *layouts.Track) string { return e.Name }),
	}
}

// names tells those with the same name apart by their order.
func names[E any](elements []E, nameOf func(E) string) []string {
	all, seen := make([]string, len(elements)), map[string]int{}
	for i, e := range elements {
		name := nameOf(e)
		if all[i], seen[name] = name, seen[name]+1; seen[name] > 1 {
			all[i] += "#" + strconv.Itoa(seen[name])
		}
	}
	return all
}

// numbering gives for each number in a reel the index that its thing has today, or -1.
type numbering []int

func numberingOf(then, now []string) numbering {
	index := make(map[string]int, len(now))
	for i, name := range now {
		index[name] = i + 1
	}
	n := make(numbering, len(then))
	for i, name := range then {
		n[i] = index[name] - 1
	}
	return n
}

func (n numbering) index(number int) (int, bool) {
	if number < 0 || number >= len(n) {
		return 0, false
	}
	return n[number], n[number] >= 0
}

// one returns the thing with a number, or nil.
func one[E any](all []*E, n numbering, number int) *E {
	if i, known := n.index(number); known {
		return all[i]
	}
	return nil
}

// some returns the things with these numbers that there still are.
func some[E any](all []*E, n numbering, numbers []int) (found []*E) {
	for _, number := range numbers {
		if e := one(all, n, number); e != nil {
			found = append(found, e)
		}
	}
	return found
}

// numberings holds one for each list of a cast.
type numberings struct {
	lamps, controls, points, signals, crossings, melders       numbering
	announcements, buzzers, routes, sections, segments, tracks numbering
}

func (then *cast) against(now *cast) numberings {
	return numberings{
		numberingOf(then.Lamps, now.Lamps), numberingOf(then.Controls, now.Controls),
		numberingOf(then.Points, now.Points), numberingOf(then.Signals, now.Signals),
		numberingOf(then.Crossings, now.Crossings), numberingOf(then.Melders, now.Melders),
		numberingOf(then.Announcements, now.Announcements), numberingOf(then.Buzzers, now.Buzzers),
		numberingOf(then.Routes, now.Routes), numberingOf(then.Sections, now.Sections),
		numberingOf(then.Segments, now.Segments), numberingOf(then.Tracks, now.Tracks),
	}
}
