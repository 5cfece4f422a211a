package panel

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	gossh "golang.org/x/crypto/ssh"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/panel/internal/run"
)

var escape, enter = tea.KeyMsg{Type: tea.KeyEsc}, tea.KeyMsg{Type: tea.KeyEnter}

// keyLesson is passed by turning one key.
func keyLesson(title, points string) string {
	return fmt.Sprintf("format = 2\nlayout = 'lage-zwaluwe'\ntitle = %q\ntask = 'Turn key %s.'\nlimit = '1m'\n"+
		"step = [{say = 'Now.', do = ['key %[2]s -'], done = 'key %[2]s -'}]\n", title, points)
}

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func (c *course) frameOf(trainee int) *run.Frame {
	v := c.Trainees()[trainee].Run.Join(c.config.Phrases, 0, func(run.News) {})
	defer v.Leave()
	return v.Frame()
}

func TestEachTraineeGoesThroughACourseAtTheirOwnPaceAndThroughARestart(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{Lessons: folderWith(t, map[string]string{
		"one.toml": keyLesson("One", "265"), "two.toml": keyLesson("Two", "307"), "torn.toml": "parts = [",
		"week.toml": "format = 1\ntitle = \"Week\\u001b[2J\"\nparts = ['one.toml', {lesson = 'two.toml', mode = 'exam'}]",
	})})
	c.sees("torn.toml:1:")
	c.desk.Update(escape)
	anna := c.join("anna")
	code := anna.ownCode()
	bert := c.join("bert")
	c.press("ag611")
	anna.sees("Turn key 265")
	anna.press("\rw265-")
	anna.sees("Go on to part 2 of 2")
	anna.press("\r")
	anna.sees("Turn key 307")
	c.sees("anna is at part 2 of 2 of Week�[2J: Two")
	c.sees("1/2 guided lesson: One")

	bert.sees("Turn key 265")
	bert.press("\rm0:note seen\r") // which does not skip a part
	bert.sees("Done: note seen")   // or those keys could come after the lesson's end, and start it again
	c.Trainees()[1].Run.Skip(20, 60)
	bert.sees("Try part 1 of 2 again")
	c.door.Close() // the desk is killed

	c = openCourse(t, ClassConfig{Listen: c.address.String(), Folder: c.config.Folder, Lessons: c.config.Lessons})
	c.desk.Update(escape)
	c.sees("2/2 exam: Two")
	anna = c.knock("anna", gossh.Password(code))
	anna.sees("2/2 Week")
	anna.press("\rw307-")
	anna.sees("You have finished the course")
	c.sees("finished")
	c.Reopen("bert")
	bert = c.join("bert")
	bert.sees("press m and 0")
	bert.press("m0")
	bert.sees("Turn key 265")

	c.press("g13") // free play ends the course, and giving it again goes by the results
	eventually(t, "true", func() string { return fmt.Sprint(c.deskHas("anna has it") && c.Trainees()[0].Course == nil) })
	c.press("g611")
	c.sees("anna is at part 2 of 2")
}

func TestTheDeskGivesAnyDayWithStoringenAndSpringsOneOnAll(t *testing.T) {
	t.Parallel()
	list, err := os.ReadFile("../interlocking/timetable/testdata/morning.csv")
	if err != nil {
		t.Fatal(err)
	}
	c := openCourse(t, ClassConfig{Lessons: folderWith(t, map[string]string{"morning.csv": string(list)})})
	c.join("anna")
	c.join("bert")
	c.join("cees")
	c.press("7g7")
	c.sees("Seed 7")
	c.press("2")
	c.sees("4 morning")
	c.press("1") // the busy day
	for _, fault := range []string{"points 265", "points 307"} {
		for _, keys := range []string{"5stuck", fault, ":02"} {
			c.press(keys)
			c.desk.Update(enter)
		}
	}
	c.press("6")
	c.sees("anna has it, with seed 7")
	if journal := c.journalOf(0); !strings.Contains(journal, "seed 7\n") || !strings.Contains(journal, "timetable busy\n") {
		t.Errorf("the journal is:\n%s", journal)
	}
	before := len(c.frameOf(0).Faults)
	c.Trainees()[0].Run.Skip(21, 60)
	if after := c.frameOf(0).Faults; before != 0 || len(after) != 2 {
		t.Errorf("%d faults at the start, and after two minutes %v", before, after)
	}

	s, err := shift.Start(shift.Plan{Layout: "zevenbergen"}, c.config.Phrases)
	if err != nil || c.Give(c.Trainees()[2], s) != nil {
		t.Fatal(err)
	}
	c.press("af1stuck")
	c.desk.Update(enter)
	c.press("points 245")
	c.desk.Update(enter)
	c.press("1")
	c.sees("Done at 2 of 3 railways. Not for cees")
	if anna, bert, cees := c.frameOf(0).Faults, c.frameOf(1).Faults, c.frameOf(2).Faults; len(anna) != 3 || len(bert) != 1 || len(cees) != 0 {
		t.Errorf("the faults are %v, %v and %v", anna, bert, cees)
	}
}

func TestSeatingPlacesAndHintsOutliveARestart(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert := c.join("anna"), c.join("bert")
	codes := []string{anna.ownCode(), bert.ownCode()}
	c.press("t11g14") // anna goes to bert's railway, which is given Roosendaal
	anna.sees("post B")
	c.press("t61y4") // she takes T, without hints
	bert.sees("post B")
	c.sees("T: (with bert)")
	c.door.Close()

	c = openCourse(t, ClassConfig{Listen: c.address.String(), Folder: c.config.Folder})
	anna, bert = c.knock("anna", gossh.Password(codes[0])), c.knock("bert", gossh.Password(codes[1]))
	anna.sees("post T")
	bert.sees("Nothing to do at post B")
	c.press("g14")
	c.sees("anna has it")
	if f := c.frameOf(0); f.Help.Level != script.HintsOff || f.PlaceOf("bert").Name != "B" {
		t.Errorf("the hints are %s, and the workers %v", f.Help.Level, f.Staffing.Workers)
	}
	_ = bert.client.Close() // and the computer plays B again
	eventually(t, "staff at B auto", func() string { return c.journalOf(1) })
}

// twoAt seats anna at T and bert at B.
func twoAt(host *desk, hands ...run.Hand) (anna, bert *desk) {
	const trainee = run.Work | run.UseAids | run.ControlClock | run.Confined
	host.run.SetHands(hands)
	anna, bert = host.join(layouts.English, trainee), host.join(layouts.English, trainee)
	anna.viewer.ActAs("anna")
	bert.viewer.ActAs("bert")
	anna.press("Esc")
	bert.press("Esc")
	return anna, bert
}

func TestTAndBEachHaveTheirOwnViewHintsAndWork(t *testing.T) {
	t.Parallel()
	anna, bert := twoAt(atPost(t, "roosendaal", 160, 45), run.Hand{Name: "anna"}, run.Hand{Name: "bert", Hints: "goal"})
	anna.sees("post T", "BEGINKNOP", "needs a route from 74")
	bert.sees("post B", "HANDELTOESTEL", "Nothing to do at post B")
	bert.lacks("BEGINKNOP")
	bert.press("n")
	bert.sees("That is for post T to do")
	anna.press(":lever 34 reverse", "Enter")
	anna.sees("That is for post B to do")

	anna.press("Esc", `:press "B: van zuid op spoor 10"`, "Enter")
	bert.beats(1, 20)
	bert.sees("T asks to send a train from the south to track 10. y gives the keys")
	bert.expect("lever 34 normal")
	for range 2 {
		bert.press("y")
		bert.followHint()
	}
	bert.expect("krukje 30 and lamp track 10 green")
	if bert.bells == 0 || bert.shift.Session.Help != (script.Help{}) || !bert.shift.Sim().AutoStaff {
		t.Errorf("%d bells, T's hints are %+v, and the other staff play: %v", bert.bells, bert.shift.Session.Help, bert.shift.Sim().AutoStaff)
	}
	bert.press("c", "Track 10 is yours", "Enter")
	bert.lacks("PHONE")
	anna.look()
	anna.press("c")
	anna.sees("Track 10 is yours")
}

func TestTAndBPassALessonByTheirOwnHintsAndGetTheirOwnDuties(t *testing.T) {
	t.Parallel()
	host := inLesson(t, "roosendaal-t-and-b", lesson.Guided)
	host.press("Enter")
	anna, bert := twoAt(host, run.Hand{Name: "anna"}, run.Hand{Name: "bert"})
	waited := false
	for i := 0; host.shift.Tutor.Outcome() == lesson.Running && i < 400; i++ {
		anna.beats(1, 50)
		waited = waited || strings.Contains(anna.hint().Text, "The next move is for post B")
		anna.followHint()
		bert.beats(1, 1)
		bert.followHint()
	}
	results, err := host.viewer.Results()
	if err != nil || !waited || len(results) != 3 {
		t.Fatalf("T has waited: %v; the results are %+v, %v", waited, results, err)
	}
	for _, r := range results {
		handedIn, err := shift.ReadHandedIn(r.Journal, host.viewer.Phrases(), false)
		if err != nil || handedIn[0].DoubtOf(r) != "" || r.Outcome != lesson.Passed ||
			(r.Duties[script.WorkplaceDuty].Met > 0) != (r.Trainee == "bert") {
			t.Errorf("%+v, %v", r, err)
		}
	}
}

func TestALessonIsFoundByItsName(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press("m", "2", "stuck-points")
	d.sees("Points that do not move")
	d.lacks("The first route")
}

func TestAFaultIsSetForAClockTimeByTheMenu(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press("f", "1", "stuck", "Enter", "265", "Enter", "5", "0802", "Enter")
	d.beats(19, 60)
	d.expect("not fault points 265 stuck")
	d.beats(1, 60)
	d.expect("fault points 265 stuck")
}
