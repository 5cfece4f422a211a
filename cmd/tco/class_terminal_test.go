//go:build unix

package main

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/charmbracelet/x/vt"
	"golang.org/x/crypto/ssh"

	"tco/interlocking/shift"
)

// remote is a trainee's terminal, at the far end of an SSH connection.
type remote struct {
	*terminal
	keys io.Writer
}

func (r remote) send(keys string) {
	if _, err := io.WriteString(r.keys, keys); err != nil {
		r.t.Fatal(err)
	}
}

// joinClass does what the desk's screen says.
func joinClass(desk *terminal, name string) remote {
	t := desk.t
	t.Helper()
	invitation := regexp.MustCompile(`ssh -p (\d+) NAME@127\.0\.0\.1 +join code (\w{8})`)
	found := invitation.FindStringSubmatch(desk.until("invitation", func(screen, _ string) bool { return invitation.MatchString(screen) }))
	client, err := ssh.Dial("tcp", "127.0.0.1:"+found[1], &ssh.ClientConfig{
		User: name, Auth: []ssh.AuthMethod{ssh.Password(found[2])},
		HostKeyCallback: func(string, net.Addr, ssh.PublicKey) error { return nil }, // it is the test's own server
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = client.Close() })
	r := remote{terminal: &terminal{t: t, screen: vt.NewEmulator(160, 45), changed: make(chan struct{}, 1)}}
	session, err := client.NewSession()
	if err == nil {
		session.Stdout = r.terminal
		r.keys, err = session.StdinPipe()
	}
	if err != nil || session.RequestPty("xterm-256color", 45, 160, nil) != nil || session.Shell() != nil {
		t.Fatal("no terminal: ", err)
	}
	r.sees("LAGE ZWALUWE")
	return r
}

func TestALessonIsRecordedAtThePanelGivenToTwoTraineesAndPassed(t *testing.T) {
	t.Parallel()
	authors, classrooms, mine := t.TempDir(), t.TempDir(), t.TempDir()
	author := openTerminal(t, authors)
	author.sees("Train 1533")
	author.send(" m8")
	author.sees("This run makes no lesson yet")
	author.send("\r:train 7 before 262 for Breda\r:fault points 307 stuck at 08:05\r:note Any free track will do\rn262\rt3\r:wait 30s\rm8")
	author.sees("tco lesson FILE takes it")
	saved, _ := filepath.Glob(filepath.Join(authors, "tco", "lessons", "*.toml"))
	if len(saved) != 1 || os.Rename(saved[0], filepath.Join(mine, "into-the-station.toml")) != nil {
		t.Fatalf("the lessons are %q", saved)
	}

	desk := openTerminal(t, classrooms, "class", "--listen", "127.0.0.1:0", "--lessons", mine)
	anna, bert := joinClass(desk, "anna"), joinClass(desk, "bert")
	desk.sees("Trainees: 2")
	desk.send("ag2into-the\r")
	desk.sees("2 railways have it")
	for track, trainee := range map[string]remote{"3": anna, "4": bert} {
		trainee.sees("Take train 7 past signal 262")
		trainee.send("\r")
		trainee.sees("Any free track will do")
		trainee.send("n262\rt" + track + "\r++++++")
		trainee.sees("Passed.")
	}
	desk.send("qq")
	desk.endsCleanly()

	var got []string
	results, err := shift.Folder(filepath.Join(classrooms, "tco")).Results()
	for _, r := range results {
		got = append(got, r.Trainee+" "+filepath.Base(r.Lesson)+" "+string(r.Outcome))
	}
	want := []string{"anna into-the-station.toml passed", "bert into-the-station.toml passed"}
	if slices.Sort(got); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
