package panel

import (
	"fmt"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	gossh "golang.org/x/crypto/ssh"

	"tco/interlocking/shift"
	"tco/panel/internal/class"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
)

// cable drops what the client sends once it has been pulled, and closes nothing.
type cable struct {
	net.Conn
	pulled atomic.Bool
}

func (c *cable) Write(data []byte) (int, error) {
	if c.pulled.Load() {
		return len(data), nil
	}
	return c.Conn.Write(data)
}

func TestTheExamOfAClientThatStopsAnsweringWaits(t *testing.T) {
	t.Parallel()
	c := openCourseWith(t, ClassConfig{}, 3*time.Second)
	raw, err := new(net.Dialer).DialContext(t.Context(), "tcp", c.address.String())
	if err != nil {
		t.Fatal(err)
	}
	line := &cable{Conn: raw}
	conn, channels, requests, err := gossh.NewClientConn(line, "", login("anna", gossh.Password(c.JoinCode)))
	if err != nil {
		t.Fatal(err)
	}
	anna := c.seat(gossh.NewClient(conn, channels, requests))
	code := anna.ownCode()
	c.press("")
	c.desk.Give(c.exams())
	anna.sees("Intercity 1549")
	anna.press("\r:note mine\r")
	anna.sees("Done")
	waits := func() string {
		c.press("")
		f := c.firstFrame()
		return fmt.Sprint("exam ", class.ExamRuns(f), ", waits ", f.HaltedBy(run.Unattended))
	}
	eventually(t, "exam true, waits false", waits)
	line.pulled.Store(true)
	c.sees("away")
	eventually(t, "exam true, waits true", waits)
	c.knock("anna", gossh.Password(code))
	eventually(t, "exam true, waits false", waits)
}

func TestAnExamStartsForAllTogetherAndOnlyForThoseWhoAreThere(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert, cees, dirk := c.join("anna"), c.join("bert"), c.join("cees"), c.join("dirk")
	_ = bert.client.Close()
	c.waitUntilAway(1)
	c.press("a")
	next := make(chan struct{})
	c.desk.Give(classdesk.Gift{Exam: true, Start: func(int) (*shift.Shift, error) {
		<-next
		return c.exam(), nil
	}})
	for made := range 3 {
		c.sees(fmt.Sprint(made, " of 3 made"))
		if made == 2 {
			c.desk.Give(c.exams())
			c.sees("still being prepared")
			_ = cees.client.Close()
			c.waitUntilAway(2)
		}
		c.wantResults()
		next <- struct{}{}
	}
	c.sees("Away, so no exam: bert, cees. 2 railways have it.")
	anna.sees("Intercity 1549")
	dirk.sees("Intercity 1549")
	_ = c.close()
	c.wantResults("anna", "dirk")
}

func TestAnAbsentOwnerHasNoShareInTheExamAtTheirRailway(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert := c.join("anna"), c.join("bert")
	c.Seat("bert", "anna")
	_ = anna.client.Close()
	c.waitUntilAway(0)
	c.press("a")
	c.desk.Give(c.exams())
	bert.sees("Intercity 1549")
	c.sees("has it")
	c.wantResults("bert")
	c.door.Close() // the desk is killed
	c = openCourse(t, ClassConfig{Listen: c.address.String(), Folder: c.config.Folder})
	_ = c.close()
	c.wantResults("bert")
}

func TestReplacingARunningExamAsksFirst(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	c.join("anna")
	c.press("")
	c.desk.Give(c.exams())
	c.sees("anna has it")
	c.sees("exam: Intercity")
	c.press("g11")
	c.sees("Still in an exam: anna")
	if c.press("1"); c.deskHas("Preparing") || c.deskHas("Still in an exam") || !class.ExamRuns(c.firstFrame()) {
		t.Fatal("no does not leave it at that")
	}
	unasked := class.HandOut{To: c.Trainees(), Make: c.exams().Start}
	if err := c.HandOut(unasked)[0]; err == nil {
		t.Fatal("an exam that began while the gift was being made is replaced")
	}

	watch, leave, _ := c.panelFor(t.Context(), classdesk.Errand{Railway: c.Trainees()[0].Run}, monoRenderer())
	watch.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
	watch.lesson.openPosts()
	watch.Update(tea.KeyMsg{Type: tea.KeyEnter})
	if view := ansi.Strip(watch.View()); !strings.Contains(view, "Still in an exam: anna") {
		t.Errorf("at the trainee's panel nothing is asked:\n%s", view)
	}
	leave()

	c.press("g112")
	eventually(t, "false", func() string {
		c.press("")
		return fmt.Sprint(class.ExamRuns(c.firstFrame()))
	})
}
