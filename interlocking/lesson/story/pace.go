package story

import (
	"slices"
	"time"
	"unicode/utf8"

	"tco/layouts"
)

// Beats is real time, in beats of the clock that runs a railway on a screen.
type Beats int

// Duration returns how long they last.
func (b Beats) Duration() time.Duration { return time.Duration(b) * layouts.TickLength }

const (
	second = Beats(layouts.Second)
	// A story about one fault aims at this length, and gets half as much again for each other fault.
	aim = 120 * second
	// runUp is the normal working that is shown before the first symptom, in runUpTakes.
	runUp, runUpTakes = 90 * layouts.Second, 6 * second
	// Waiting passes at skipped a beat, and never takes more than longestSkip.
	skipped, longestSkip = 10 * layouts.Second, 2 * second
	// A question stands for thinking. What has been explained before stands for a reminder, or in a crowded story for a glimpse.
	thinking, reminder, glimpse = 4 * second, 2 * second, second
	// Reading takes a second, and a beat for so many letters.
	lettersPerBeat = 2
	// To come near the aim, reading gets between these percentages of that time.
	hurried, leisurely = 70, 150
)

// Timing is how long a story takes if nobody touches a key.
type Timing struct {
	// The first symptom comes after SymptomAfter on the railway, and SymptomIn in the room.
	SymptomAfter layouts.Tick
	SymptomIn    Beats
	// Length is up to the summary, which stays.
	Length Beats
}

// Timing adds the scenes up.
func (s *Story) Timing() (t Timing) {
	for i, scene := range s.Scenes {
		if t.Length += scene.Approach; i == s.Chapter(Notice) {
			t.SymptomAfter, t.SymptomIn = scene.At-s.Scenes[0].At, t.Length
		}
		t.Length += scene.Hold
	}
	return t
}

// room is the length that the story aims at.
func (s *Story) room() Beats { return aim + aim/2*Beats(len(s.Places)-1) }

// fit paces the story. If that leaves it far too long, the deeds and calls that only repeat others are done without a word.
func (s *Story) fit() {
	if s.pace(); s.Timing().Length <= s.room()+aim/8 {
		return
	}
	told, scenes := map[string]bool{}, s.Scenes[:1:1]
	for i, scene := range s.Scenes[1:] {
		reportOrRepair := scene.topic == reportTopic || scene.topic == repairTopic
		ofTheFault := reportOrRepair && slices.Contains(scene.About, s.Places[scene.Place].Fault.Subject())
		repeats := (scene.Kind == Deed || scene.Kind == Call) && told[scene.topic] && !ofTheFault
		// A correction makes no sense without its order.
		repeats = repeats || scene.topic == correctTopic && scenes[len(scenes)-1].At != s.Scenes[i].At
		if answers := s.Scenes[i].Kind == Question; answers || !repeats {
			told[scene.topic], scenes = true, append(scenes, scene)
		}
	}
	s.Scenes = scenes
	s.pace()
}

// pace gives each scene its time.
func (s *Story) pace() {
	var fresh, repeats []*Scene
	told, reading := map[string]bool{}, Beats(0)
	for i := range s.Scenes {
		scene := &s.Scenes[i]
		scene.Approach, scene.Hold = s.approach(i), 0
		switch {
		case scene.Part == Summary:
		case scene.Kind == Question:
			scene.Hold = thinking
		case scene.Kind != Telling && told[scene.topic]:
			scene.Hold, repeats = reminder, append(repeats, scene)
		default:
			told[scene.topic], fresh, reading = true, append(fresh, scene), reading+scene.reading()
		}
	}
	room := s.room()
	if over := s.Timing().Length + reading*hurried/100 - room; over > 0 && len(repeats) > 0 {
		for _, scene := range repeats {
			scene.Hold, scene.Approach = max(reminder-over/Beats(len(repeats)), glimpse), min(scene.Approach, glimpse/2)
		}
	}
	share := min(max(100*(room-s.Timing().Length)/reading, hurried), leisurely)
	for _, scene := range fresh {
		scene.Hold = scene.reading() * share / 100
	}
	s.Scenes[0].Hold = min(s.Scenes[0].Hold, s.Scenes[0].reading()) // the symptom must not be kept waiting
}

// approach is at least one beat, and never more beats than there are ticks to go.
func (s *Story) approach(scene int) Beats {
	if scene == 0 {
		return 0
	}
	gap := s.Scenes[scene].At - s.Scenes[scene-1].At
	if scene == 1 {
		return max(min(runUpTakes, Beats(gap)), 1)
	}
	return min(1+Beats(gap/skipped), longestSkip)
}

// reading goes by the longer language, since those who watch one run may each have their own.
func (s *Scene) reading() Beats {
	letters := func(t layouts.Text) int {
		return max(utf8.RuneCountInString(t.English), utf8.RuneCountInString(t.Dutch))
	}
	return second + Beats((letters(s.Headline)+letters(s.Text)+letters(s.Said)/2)/lettersPerBeat)
}
