package story

import (
	"slices"
	"strings"

	"tco/interlocking/internal/bilingual"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Story returns what there is to tell, once the lesson is over. It is nil if no symptom has shown.
func (n *Narrator) Story() *Story {
	if len(n.scenes) == 0 {
		return nil
	}
	n.tellLastDepartures()
	s := &Story{Places: n.places, Scenes: []Scene{n.opening()}}
	starts := n.chapterStarts()
	for part := Notice; part < Summary; part++ {
		scenes := n.scenes[starts[part]:starts[part+1]]
		for _, scene := range slices.Concat(n.introduction(part, s.Scenes[len(s.Scenes)-1], scenes), scenes) {
			scene.Part = part
			s.Scenes = append(s.Scenes, scene.withOthers())
		}
	}
	s.Scenes = append(s.Scenes, Scene{
		At: n.now(), Part: Summary, Place: n.place, Headline: phrase(Summary.key("part")), Text: n.tutor.Lesson.Closing,
	})
	n.sumUp(s)
	s.fit()
	return s
}

func (n *Narrator) opening() Scene {
	first := n.scenes[0]
	return Scene{
		At: max(first.At-runUp, n.began), Place: first.Place, About: first.About, Headline: phrase("story.normal"),
		Text: bilingual.Text(func(p *wording.Phrases) string { return p.Say("story.watch", n.places[first.Place].Name(p)) }),
	}
}

// chapterStarts divides the scenes. A duty may come up in any chapter, such as an order for a train that comes later.
// So the story's own events decide: the symptom, the first report, and the word that all is mended.
func (n *Narrator) chapterStarts() (starts [Summary + 1]int) {
	first := func(from int, is func(Scene) bool) int {
		if at := slices.IndexFunc(n.scenes[from:], is); at >= 0 {
			return from + at
		}
		return len(n.scenes)
	}
	starts[Summary] = len(n.scenes)
	starts[Protect] = first(0, func(s Scene) bool { return s.Kind != Telling && s.Kind != Question })
	starts[Restore] = first(starts[Protect], func(s Scene) bool { return n.mended > 0 && s.At >= n.mended })
	word := first(starts[Restore], func(s Scene) bool { return s.topic == repairTopic })
	if word < len(n.scenes) && n.scenes[word].At-n.mended <= together {
		starts[Restore] = word + 1
	}
	starts[Report] = min(first(starts[Protect], func(s Scene) bool { return s.topic == reportTopic }), starts[Restore])
	starts[WorkRound] = min(starts[Report]+1, starts[Restore])
	return starts
}

// introduction asks what comes now, and gives the rule where the chapter's own deeds do not.
// The clock has not moved since the scene before.
func (n *Narrator) introduction(part Part, before Scene, scenes []Scene) []Scene {
	if part == Notice {
		return nil
	}
	question := Scene{At: before.At, Place: before.Place, Kind: Question, Headline: phrase("story.what-now"), Text: phrase(part.key("question"))}
	rule := Scene{At: before.At, Place: before.Place, Headline: phrase(part.key("rule-of")), Text: n.ruleOf(part)}
	if hasDeed := slices.ContainsFunc(scenes, func(s Scene) bool { return s.Kind == Deed }); hasDeed && part != WorkRound {
		return []Scene{question}
	}
	return []Scene{question, rule}
}

func (n *Narrator) ruleOf(part Part) layouts.Text {
	switch part {
	case Protect:
		return n.procedure.Protect
	case WorkRound:
		return n.procedure.WorkRound
	case Report:
		if len(n.session.Sim.Reports()) > 0 { // by a person who had the keyboard
			return phrase("story.reported")
		}
	}
	return phrase(part.key("nothing-to"))
}

func (s Scene) withOthers() Scene {
	if text := s.Text; len(s.others) > 0 {
		s.Text = bilingual.Text(func(p *wording.Phrases) string {
			return text.In(p.Language) + " " + p.Say("story.likewise", strings.Join(namesOf(p, s.others), ", "))
		})
	}
	return s
}

// mostRecapped is how many duties the summary has room for in each part.
const mostRecapped = 3

// sumUp lists each duty once, under its own part and with what it rests on.
func (n *Narrator) sumUp(s *Story) {
	var (
		deeds          [Summary][]Scene
		clauses, about []layouts.Clause
	)
	for _, scene := range n.scenes {
		same := func(other Scene) bool { return other.topic == scene.topic }
		if scene.Kind == Deed && scene.topic != correctTopic && !slices.ContainsFunc(deeds[scene.duty], same) || scene.topic == symptomTopic {
			deeds[scene.duty], clauses = append(deeds[scene.duty], scene), circuit.Add(clauses, scene.clause)
		}
	}
	for part, done := range deeds {
		if s.Recap[part] = recap(done); len(done) == 0 {
			s.Recap[part] = n.ruleOf(Part(part))
		}
	}
	for _, place := range n.places {
		about = circuit.Add(about, where(place.clauses, func(c layouts.Clause) bool { return !slices.Contains(clauses, c) })...)
	}
	s.Clauses = bilingual.Text(func(p *wording.Phrases) string {
		text := p.Say("story.no-clauses")
		if cited := cite(p, clauses...); cited != "" {
			text = p.Say("story.clauses", cited)
		}
		if cited := cite(p, about...); cited != "" {
			text += " " + p.Say("story.place-clauses", cited)
		}
		return text
	})
}

// recap has room for a few deeds: those with a clause, the last, to which the others lead up, and then the first ones.
func recap(deeds []Scene) layouts.Text {
	deeds, cut := slices.Clone(deeds), len(deeds) > mostRecapped
	for at := len(deeds) - 2; at >= 0 && len(deeds) > mostRecapped; at-- {
		if deeds[at].clause == "" {
			deeds = slices.Delete(deeds, at, at+1)
		}
	}
	return bilingual.Text(func(p *wording.Phrases) string {
		var sentences []string
		for _, deed := range deeds[:min(len(deeds), mostRecapped)] {
			sentences = append(sentences, deed.Headline.In(p.Language)+p.Clause(deed.clause)+".")
		}
		if cut {
			sentences = append(sentences, p.Say("story.and-more"))
		}
		return strings.Join(sentences, " ")
	})
}

// cite words those clauses that are given.
func cite(p *wording.Phrases, clauses ...layouts.Clause) string {
	var cited []string
	for _, c := range clauses {
		if c != "" {
			cited = append(cited, strings.TrimSuffix(strings.TrimPrefix(p.Clause(c), " ("), ")"))
		}
	}
	return strings.Join(cited, "; ")
}
