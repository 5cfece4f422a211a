package shift_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

func mustEqualPosts(t *testing.T, got, want *shift.Shift) {
	t.Helper()
	for i, post := range want.Posts() {
		mustEqual(t, got.Posts()[i], post)
	}
}

func TestOneJournalResumesRewindsAndReplaysTheWholeRailway(t *testing.T) {
	t.Parallel()
	s, _ := startKept(t, shift.Plan{Layout: "breda@west-brabant", Seed: 3, Delays: true})
	other := postOf(s, "lage-zwaluwe")
	if err := other.SetComputer(false); err != nil {
		t.Fatal(err)
	}
	// All in one tick, where only the order of the two posts' lines makes sense of them.
	play(t, s, `call neighbour "Lage Zwaluwe" hold`)
	play(t, other, "answer", "reply yes")
	play(t, s, `expect neighbour "Lage Zwaluwe" holds`, `call neighbour "Lage Zwaluwe" send`, "wait 2m")
	halfway := restore(t, journalOf(t, s))
	mustEqualPosts(t, halfway, s)

	play(t, other, "answer", "reply yes", "fault power", "wait 2m")
	whole := journalOf(t, s)
	text, err := s.Regression()
	if err == nil {
		err = (&script.Session{Phrases: english}).Run(source.File{Name: "export", Text: text})
	}
	if err != nil {
		t.Errorf("as a script: %v", err)
	}
	replay := restore(t, whole)
	if err := replay.Replay(); err != nil || replay.Seek(s.Sim().Now()) != nil {
		t.Fatal(err)
	}
	if recording, _ := postOf(replay, "lage-zwaluwe").Recording(); !slices.Equal(recording.Lights, other.Snapshot().Lights) {
		t.Error("the replay shows other lamps")
	}
	if err := s.Seek(halfway.Sim().Now() - layouts.Second); err != nil {
		t.Fatal(err)
	}
	play(t, s, "wait 1s")
	mustEqualPosts(t, s, halfway)
	mustEqualPosts(t, restore(t, journalOf(t, s)), halfway)

	if _, _, err := shift.Restore(source.File{Name: "torn", Text: whole.Text[:len(whole.Text)-700]}, english); err != nil {
		t.Errorf("with its end torn off: %v", err)
	}
}

func TestABrokenPromiseIsBookedToWhoeverBrokeIt(t *testing.T) {
	t.Parallel()
	s, _ := startKept(t, shift.Plan{Layout: "breda@west-brabant"})
	other := postOf(s, "lage-zwaluwe")
	play(t, other, "dispatcher manual")
	play(t, s, `call neighbour "Lage Zwaluwe" hold`, "dispatcher expert")
	play(t, other, "answer", "reply yes", "train 77 before 308 for Breda", "route NORM 308 track Bd-RS DOOR", "wait 1m")
	if !slices.Contains(mistakes(other), "promise-broken") || slices.Contains(mistakes(s), "promise-broken") {
		t.Errorf("Lage Zwaluwe has %v, and Breda %v", mistakes(other), mistakes(s))
	}
}

func TestTheTeamIsToldWhereADelayBeganAndWhatWasAgreed(t *testing.T) {
	t.Parallel()
	s, _ := startKept(t, shift.Plan{Layout: "west-brabant", Start: "07:20"})
	s.Sign("<b>anna</b>")
	play(t, s, "wait 5s", "dispatcher expert", "fault power", "wait 35m")
	file := closed(t, s)
	d, _, err := shift.ReadDebrief(file, english)
	var page strings.Builder
	if err != nil || d.WriteHTML(&page, english) != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"&lt;b&gt;anna", "at Lage Zwaluwe, during a storing at Lage Zwaluwe", "Zevenbergen &#43;",
		"Lage Zwaluwe to Breda: “Please hold all trains", ">Roosendaal</text>", ">Dordrecht</text>",
	} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestEachSeatOfALessonIsPassedByWorkAndNotByLeavingIt(t *testing.T) {
	sweep.Only(t)
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		for _, seat := range l.Seats()[1:] {
			s := startLesson(t, seat, lesson.Demo)
			if s.Demonstrate(func(string) {}); s.Tutor.Outcome() != lesson.Passed || mistakes(s) != nil {
				t.Errorf("%s: %s, with %v", seat.Post, s.Tutor.Outcome(), mistakes(s))
			}
			if waitForOutcome(startLesson(t, seat, lesson.Exam)) == lesson.Passed {
				t.Errorf("%s is passed by doing nothing", seat.Post)
			}
		}
	})
}

func TestASeatThatIsLeftToTheComputerIsNotPassed(t *testing.T) {
	t.Parallel()
	s, folder := startLesson(t, lessonNamed(t, "railway-crossing"), lesson.Exam), shift.Folder(t.TempDir())
	s.Sign("anna")
	s.Keep(folder)
	play(t, s, "wait 10s")
	if err := s.SetComputer(true); err != nil || waitForOutcome(s) != lesson.Flawed {
		t.Errorf("%v, %s", err, s.Tutor.Outcome())
	}
	s.Close()
	path, _ := s.Journal()
	seats, err := shift.ReadHandedIn(path, english, true)
	if err != nil || len(seats) != 1 || seats[0].Trainee != "anna" || seats[0].Outcome != lesson.Flawed || seats[0].Doubt != "" {
		t.Fatalf("%v, %+v", err, seats)
	}
	text, _ := os.ReadFile(path)
	write(t, path, strings.ReplaceAll(string(text), `"outcome":"flawed"`, `"outcome":"passed"`))
	if seats, err = shift.ReadHandedIn(path, english, false); err != nil || seats[0].Doubt == "" {
		t.Errorf("an edited verdict is not marked: %v", err)
	}
}

// Its lateness falls again on the way, which must not look like a mistake that has been taken out of the journal.
func TestAnHonestPassIsNotMarkedAndWaitingForTheRepairIsNoPass(t *testing.T) {
	sweep.Only(t)
	t.Parallel()
	l := lessonNamed(t, "railway-stranded")
	s := startLesson(t, l, lesson.Guided)
	s.Keep(shift.Folder(t.TempDir()))
	s.Demonstrate(func(string) {})
	s.Close()
	path, _ := s.Journal()
	if seats, err := shift.ReadHandedIn(path, english, true); err != nil || seats[0].Outcome != lesson.Passed || seats[0].Doubt != "" {
		t.Errorf("%v, %+v", err, seats[0])
	}
	for s = startLesson(t, l, lesson.Guided); s.Tutor.Outcome() == lesson.Running; s.Step() {
		if next, due := s.Tutor.Next(); due && !strings.Contains(next.Text, "Bd-LS") {
			_ = s.Session.Do(next)
		}
	}
	if s.Tutor.Outcome() == lesson.Passed {
		t.Error("it is passed without the left track")
	}
}

func TestADrillAndAnExamCanBeSetOnTheRailway(t *testing.T) {
	sweep.Only(t)
	t.Parallel()
	drill, err := lesson.DrillOf("zevenbergen@west-brabant", []string{`crossing "aki 9.2"`}, 1, english)
	if err != nil {
		t.Fatal(err)
	}
	s := startLesson(t, drill, lesson.Demo)
	var told []string
	s.Demonstrate(func(line string) { told = append(told, line) })
	if s.Tutor.Outcome() != lesson.Passed || !strings.Contains(strings.Join(told, " "), "Roosendaal") {
		t.Errorf("%s:\n%s", s.Tutor.Outcome(), strings.Join(told, "\n"))
	}
	exam, err := lesson.GenerateExam("zevenbergen@west-brabant", 1, english)
	if err != nil || len(exam.Seats()) != 6 {
		t.Fatal(err)
	}
	if s = sitBySolution(t, exam, shift.Folder(t.TempDir())); s.Tutor.Outcome() != lesson.Passed {
		t.Errorf("its own solution gives %s, with %v", s.Tutor.Outcome(), mistakes(s))
	}
	if waitForOutcome(startLesson(t, exam.Seat("breda"), lesson.Exam)) == lesson.Passed {
		t.Error("a neighbour passes by doing nothing")
	}
}

func postOf(s *shift.Shift, name string) *shift.Shift {
	return s.Posts()[slices.IndexFunc(s.Posts(), func(post *shift.Shift) bool { return post.Sim().Layout.Name == name })]
}

func TestAskingForTheLeftTrackNeedsAGround(t *testing.T) {
	t.Parallel()
	for before, marked := range map[string]bool{"wait 1s": true, "fault points 265 detection": false} {
		s, _ := startKept(t, shift.Plan{Layout: "lage-zwaluwe@west-brabant"})
		play(t, s, "train 77 before 308 for Breda", before, "wait 20s", "call neighbour Breda track Bd-LS for 77", "wait 1s")
		if got := mistakes(s); slices.Contains(got, "groundless") != marked {
			t.Errorf("after %s: %v", before, got)
		}
	}
}
