// Package story turns the demonstration of a drill into scenes, in the five parts of a procedure.
// A Narrator follows a rehearsal to its end, so a Story knows all that is to come, and how long it takes to tell.
// The screen and the printed demonstration tell the same Story.
package story

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Part is one of the five that every procedure has. Each is a chapter.
type Part int

// The parts, in order. The summary comes after them.
const (
	Notice Part = iota
	Protect
	Report
	WorkRound
	Restore
	Summary
)

// partNames are as in assets/procedures.
var partNames = []string{"notice", "protect", "report", "work-round", "restore", "summary"}

// Name words a part.
func (p Part) Name(phrases *wording.Phrases) string { return phrases.Say(p.key("part")) }

func (p Part) key(group string) wording.Key { return wording.Key(group + "." + partNames[p]) }

// Kind is what a scene does.
type Kind int

// The kinds of scene.
const (
	// Telling explains, and Question asks the class what comes next.
	Telling Kind = iota
	Question
	// Deed is what the dispatcher does, and Call what somebody rings to say.
	Deed
	Call
	// Departure says why a train may go on.
	Departure
)

// Story is a whole demonstration. It never changes.
type Story struct {
	// Places has one for each fault.
	Places []Place
	// Scenes opens with normal working, and ends with the summary.
	Scenes []Scene
	// Recap is the summary: what was done in each part, and then the clauses that it rests on.
	Recap   [Summary]layouts.Text
	Clauses layouts.Text
}

// Scene is a moment at which the clock stops, and something is said.
type Scene struct {
	// At is its time. All that is done at that time has been done.
	At             layouts.Tick
	Part           Part
	Kind           Kind
	Headline, Text layouts.Text
	// Said is what is heard on the telephone, and Basis what a deed rests on.
	Said, Basis layouts.Text
	// Commands holds a deed in the script language.
	Commands []string
	// Place is the one of the story's that it is about, and About the things that it names.
	Place int
	About []interlocking.Ref
	// Approach is how long the clock takes to get here from the scene before, and Hold how long it then stands.
	Approach, Hold Beats

	// topic is the same for scenes that say the same of other things. Only the first needs time to be read.
	topic string
	// duty is the part that a deed belongs to, in whichever chapter it falls.
	duty   Part
	clause layouts.Clause
	// others lists what the same is done for, at the same time.
	others []interlocking.Ref
}

// Chapter returns the scene with which a part starts: its question, or the summary.
func (s *Story) Chapter(p Part) int {
	if p >= Summary {
		return len(s.Scenes) - 1
	}
	return slices.IndexFunc(s.Scenes, func(scene Scene) bool { return scene.Part == p && scene.Kind == Question })
}

// SceneAt returns the last scene that is not after a time, or else the first.
func (s *Story) SceneAt(now layouts.Tick) int {
	next := slices.IndexFunc(s.Scenes, func(scene Scene) bool { return scene.At > now })
	if next < 0 {
		next = len(s.Scenes)
	}
	return max(next-1, 0)
}

// Lines tells the story as text.
func (s *Story) Lines(p *wording.Phrases) (lines []string) {
	const indent = "          "
	for i, scene := range s.Scenes {
		if scene.Part > Notice && i == s.Chapter(scene.Part) || i == 0 {
			lines = append(lines, "", "== "+scene.Part.Name(p)+" ==")
		}
		headline := scene.Headline.In(p.Language)
		if scene.Kind != Question {
			headline += "."
		}
		lines = append(lines, strings.TrimSpace(scene.At.Clock()+"  "+headline+" "+scene.Text.In(p.Language)))
		if basis := scene.Basis.In(p.Language); basis != "" {
			lines[len(lines)-1] += " (" + basis + ")"
		}
		for _, command := range scene.Commands {
			lines = append(lines, indent+"> "+command)
		}
		if said := scene.Said.In(p.Language); said != "" {
			lines = append(lines, indent+said)
		}
		if scene.topic == causesTopic {
			lines = append(lines, indent+p.Say("story.outside")+": "+s.Places[scene.Place].cause(p))
		}
	}
	for part, recap := range s.Recap {
		lines = append(lines, indent+Part(part).Name(p)+": "+recap.In(p.Language))
	}
	return append(lines, indent+s.Clauses.In(p.Language), "")
}

// phrase words a phrase about some things in both languages.
func phrase(key wording.Key, about ...interlocking.Ref) layouts.Text {
	return bilingual.Text(func(p *wording.Phrases) string { return wording.Capital(p.Say(key, namesOf(p, about)...)) })
}

func namesOf(p *wording.Phrases, things []interlocking.Ref) (names []string) {
	for _, thing := range things {
		names = append(names, p.Ref(thing))
	}
	return names
}
