package shift_test

import (
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"tco/interlocking/lesson"
	"tco/interlocking/lesson/story"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

var demonstrations = flag.Int("demonstrations", 1, "how many random drills of each post are told and timed")

func storyOf(t *testing.T, post string, seed int, faults ...string) *story.Story {
	t.Helper()
	english, _ := wording.Both()
	drill, err := lesson.DrillOf(post, faults, seed, english)
	if err != nil {
		t.Fatal(err)
	}
	s, err := shift.StartLesson(drill, lesson.Demo, english)
	if err != nil {
		t.Fatal(err)
	}
	told := s.Story()
	if told == nil {
		t.Fatalf("%s has no story", drill.Name)
	}
	checkStory(t, drill.Name, told)
	return told
}

// checkStory wants what every story has: its parts in order, each behind a question, and whole sentences in both languages.
func checkStory(t *testing.T, name string, s *story.Story) {
	t.Helper()
	inOrder := slices.IsSortedFunc(s.Scenes, func(a, b story.Scene) int { return int(a.At - b.At) }) &&
		slices.IsSortedFunc(s.Scenes, func(a, b story.Scene) int { return int(a.Part - b.Part) })
	for part := story.Protect; part < story.Summary; part++ {
		at := s.Chapter(part)
		inOrder = inOrder && at > 0 && s.Scenes[at-1].Part == part-1 && s.Scenes[at+1].Part == part
	}
	english, dutch := wording.Both()
	text := strings.Join(append(s.Lines(english), s.Lines(dutch)...), "\n")
	unworded := slices.ContainsFunc([]string{"{", "story.", "goes.", "truth.", "question.", " .", "needs its next route"}, func(stray string) bool {
		return strings.Contains(text, stray)
	})
	if !inOrder || unworded {
		t.Errorf("%s: in order %t, all worded %t:\n%s", name, inOrder, !unworded, text)
	}
}

func TestADemonstrationIsAboutItsStoring(t *testing.T) {
	for _, post := range layouts.BuiltIn() {
		var railway, room, lengths []time.Duration
		for seed := 1; seed <= *demonstrations; seed++ {
			s := storyOf(t, post, seed)
			timing := s.Timing()
			after, in, length := time.Duration(timing.SymptomAfter)*layouts.TickLength, timing.SymptomIn.Duration(), timing.Length.Duration()
			if after > 3*time.Minute || in > 20*time.Second || length < time.Minute || length > 3*time.Minute {
				t.Errorf("%s, seed %d, %s: the symptom after %s on the railway and %s in the room, and %s in all",
					post, seed, s.Places[0].Fault.Kind, after, in, length)
			}
			railway, room, lengths = append(railway, after), append(room, in), append(lengths, length)
		}
		t.Logf("%s: first symptom after %s of railway time, and %s of real time; length %s", post, spread(railway), spread(room), spread(lengths))
	}
}

// spread gives the least, the median and the most.
func spread(all []time.Duration) string {
	slices.Sort(all)
	return all[0].String() + "/" + all[len(all)/2].String() + "/" + all[len(all)-1].String()
}

func TestAStoryExplainsEachTrainAndNamesItsClauses(t *testing.T) {
	english, _ := wording.Both()
	for _, c := range []struct {
		post   string
		seed   int
		faults []string
		want   []string
	}{
		{"breda", 3, []string{"points 67 stuck"}, []string{
			"no signal clears over points that are not detected", "Train 5116 goes on. Points 67 have been cranked",
			"Train 5117 runs past it. Points 67 have been cranked",
			"Clauses: BVS Lage Zwaluwe, algemeen §7",
		}},
		{"lage-zwaluwe", 1, []string{"crossing ahob 13.5", "points 265 detection"}, []string{
			"Points out of detection", "Faulty crossing", "Train 1537 goes on. Its driver has read the order back",
			"Train 1537 runs past it. Its driver holds lastgeving OVW",
		}},
		{"lage-zwaluwe", 1, []string{"power Lage Zwaluwe"},
			[]string{"The same goes for train 5306", "Press WISSELS VRIJMAKEN", "(BVS algemeen §7)", "Train 119 goes on"}},
	} {
		text := strings.Join(storyOf(t, c.post, c.seed, c.faults...).Lines(english), "\n")
		rest := text
		for _, want := range c.want {
			var found bool
			if _, rest, found = strings.Cut(rest, want); !found {
				t.Fatalf("%v: %q is not in its place in:\n%s", c.faults, want, text)
			}
		}
	}
}
