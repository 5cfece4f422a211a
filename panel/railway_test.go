package panel

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	gossh "golang.org/x/crypto/ssh"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
	"tco/panel/internal/class"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
)

func onRailway(t *testing.T, post string) *desk {
	t.Helper()
	s, err := shift.Start(shift.Plan{Layout: post + "@west-brabant"}, wording.For(layouts.English))
	return newDesk(t, s, err, t.TempDir(), image.Pt(160, 45))
}

func TestOnePersonChangesSeatsAndFindsWhatIsInForce(t *testing.T) {
	t.Parallel()
	d := onRailway(t, "zevenbergen")
	d.commands(`call neighbour "Lage Zwaluwe" hold`, "fault power", "wait 5s")
	d.press("m", "9")
	d.sees("Zevenbergen · you", "Breda · the computer", "power")
	d.press("2")
	d.sees("You take over Lage Zwaluwe", "Promised: no trains to Zevenbergen")
	d.Update(tea.KeyMsg{Type: tea.KeyEsc})
	d.press("m", "9")
	d.sees("Zevenbergen · the computer", "Lage Zwaluwe · you")
}

func TestANeighbourIsAnsweredAndAskedByKeys(t *testing.T) {
	t.Parallel()
	d := onRailway(t, "lage-zwaluwe")
	d.commands("post breda dispatcher manual", `post breda call neighbour "Lage Zwaluwe" hold`)
	d.press("c")
	d.sees("Please hold all trains for Breda", "No, not now")
	d.choose("Yes, agreed")
	d.sees("Promised: no trains to Breda")
	d.commands(`post breda call neighbour "Lage Zwaluwe" blocked track Lzw-LS`)
	d.press("c")
	d.Update(tea.KeyMsg{Type: tea.KeyEsc}) // which is a no
	d.sees("You say no to Breda")
	d.press("c", "4")
	d.choose("About a track to another post…", "track Rsd-LS", "It is blocked here")
	d.commands("wait 5s", `expect neighbour Zevenbergen spares track Rsd-LS`)
	d.sees("Zevenbergen keeps off track")
}

func (c *course) joinRailway(name, post string) *pupil {
	c.t.Helper()
	p := c.knock(name, gossh.Password(c.JoinCode))
	p.sees(post)
	return p
}

func (c *course) postOf(name string) *run.Frame {
	at := slices.IndexFunc(c.Trainees(), func(t class.Trainee) bool { return t.Name == name })
	v := c.Trainees()[at].Run.Join(c.config.Phrases, 0, func(run.News) {})
	defer v.Leave()
	v.Follow(name)
	return v.Frame()
}

func TestAClassWorksOneRailwayAndTheComputerMindsADroppedSeat(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{Railway: "west-brabant"})
	anna, bert := c.joinRailway("anna", "Lage Zwaluwe"), c.joinRailway("bert", "Dordrecht")
	c.sees("Dordrecht, in anna's railway")
	code := bert.ownCode()
	bert.press(":post lage-zwaluwe press NORM\r")
	bert.sees("no permission")
	anna.press(":call neighbour Dordrecht hold\r")
	bert.sees("telephone")
	_ = bert.client.Close()
	eventually(t, "true", func() string { return fmt.Sprint(c.postOf("bert").ExpertDispatcher) })
	anna.sees("Dordrecht holds")
	c.knock("bert", gossh.Password(code)).sees("Promised: no trains to Lage Zwaluwe")
	if f := c.postOf("bert"); f.ExpertDispatcher || f.Layout.Name != "dordrecht" {
		t.Errorf("bert is back at %s; the computer has it: %v", f.Layout.Name, f.ExpertDispatcher)
	}

	c.door.Close() // the desk is killed
	c = openCourse(t, ClassConfig{Listen: c.address.String(), Folder: c.config.Folder, Railway: "west-brabant"})
	c.knock("bert", gossh.Password(code)).sees("Promised: no trains to Lage Zwaluwe")
}

func TestEachOfTwoGetsASeatOfALessonAndAResultOfTheirOwn(t *testing.T) {
	sweep.Only(t)
	t.Parallel()
	c := openCourse(t, ClassConfig{Railway: "west-brabant"})
	anna, bert := c.joinRailway("anna", "Lage Zwaluwe"), c.joinRailway("bert", "Dordrecht")
	l, err := lesson.Load("railway-crossing")
	if err != nil {
		t.Fatal(err)
	}
	c.glance()
	c.desk.Give(classdesk.Gift{Exam: true, Start: func(int) (*shift.Shift, error) { return shift.StartLesson(l, lesson.Exam, c.config.Phrases) }})
	anna.sees("Work Roosendaal")
	bert.sees("Work Zevenbergen")
	c.Trainees()[0].Run.Skip(500, 60)
	results, err := c.config.Folder.Results()
	var got []string
	for _, r := range results {
		_, saw := r.Duties["tell-post"]
		got = append(got, fmt.Sprint(r.Trainee, " ", r.Outcome != lesson.Passed && r.Outcome != lesson.Abandoned, " ", saw))
	}
	if slices.Sort(got); err != nil || strings.Join(got, ", ") != "anna true true, bert true false" {
		t.Errorf("the results are %q, %v", got, err)
	}
}

func TestASeventhTraineeGetsAnotherRailway(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{Railway: "west-brabant"})
	seats := map[string]bool{}
	for i := range 7 {
		name := fmt.Sprint("trainee", i)
		c.joinRailway(name, name)
		seats[fmt.Sprintf("%p %s", c.Trainees()[i].Run, c.postOf(name).Layout.Name)] = true
	}
	if all := c.Trainees(); len(seats) != 7 || all[5].Run != all[0].Run || all[6].Run.Seats() != 6 {
		t.Errorf("they sit at %v", seats)
	}
}
