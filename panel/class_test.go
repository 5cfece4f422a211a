package panel

import (
	"crypto/ed25519"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	gossh "golang.org/x/crypto/ssh"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/door"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// course is a class on the loopback address, with the test at the instructor's desk.
type course struct {
	*classroom
	t    testing.TB
	desk *classdesk.Model
}

func openCourse(t testing.TB, config ClassConfig) *course {
	t.Helper()
	return openCourseWith(t, config, door.UsualPatience)
}

func openCourseWith(t testing.TB, config ClassConfig, patience time.Duration) *course {
	t.Helper()
	config.Phrases = wording.For(layouts.English)
	if config.Folder == "" {
		config.Listen, config.Folder = "127.0.0.1:0", shift.Folder(t.TempDir())
	}
	room, err := openClassroom(config, patience)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = room.close() })
	c := &course{room, t, room.newDesk(monoRenderer())}
	c.desk.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
	return c
}

// glance has the desk look at the class, as it does by itself twice a second.
func (c *course) glance() { c.desk.Update(c.desk.Init()()) }

// firstFrame returns how the railway of the first trainee stands.
func (c *course) firstFrame() *run.Frame {
	v := c.Trainees()[0].Run.Join(c.config.Phrases, 0, func(run.News) {})
	defer v.Leave()
	return v.Frame()
}

func (c *course) deskHas(text string) bool {
	c.glance()
	return strings.Contains(ansi.Strip(c.desk.View()), text)
}

func (c *course) press(keys string) {
	c.glance()
	for _, key := range keys {
		c.desk.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{key}})
	}
}

func eventually(t testing.TB, want string, text func() string) {
	t.Helper()
	for end := time.Now().Add(30 * time.Second); !strings.Contains(text(), want); time.Sleep(time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("%q never shows in:\n%s", want, text())
		}
	}
}

func (c *course) sees(want string) {
	c.t.Helper()
	eventually(c.t, want, func() string {
		c.glance()
		return ansi.Strip(c.desk.View())
	})
}

func login(name string, auth gossh.AuthMethod) *gossh.ClientConfig {
	accept := func(string, net.Addr, gossh.PublicKey) error { return nil } // it is the test's own server
	return &gossh.ClientConfig{User: name, Auth: []gossh.AuthMethod{auth}, HostKeyCallback: accept}
}

func (c *course) dial(name string, auth gossh.AuthMethod) (*gossh.Client, error) {
	return gossh.Dial("tcp", c.address.String(), login(name, auth))
}

// pupil is an SSH client, with all that it has been sent since its last keys.
type pupil struct {
	t      testing.TB
	client *gossh.Client
	keys   io.Writer
	mutex  sync.Mutex
	output strings.Builder
}

func (p *pupil) Write(data []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.Write(data)
}

func (p *pupil) text() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return ansi.Strip(p.output.String())
}

func (p *pupil) press(keys string) {
	p.mutex.Lock()
	p.output.Reset()
	p.mutex.Unlock()
	_, _ = io.WriteString(p.keys, keys)
}

func (p *pupil) sees(want string) {
	p.t.Helper()
	eventually(p.t, want, p.text)
}

func (p *pupil) ownCode() string {
	p.sees("your password")
	_, rest, _ := strings.Cut(p.text(), "own code, ")
	return rest[:8]
}

func (c *course) knock(name string, auth gossh.AuthMethod) *pupil {
	c.t.Helper()
	client, err := c.dial(name, auth)
	if err != nil {
		c.t.Fatal(err)
	}
	return c.seat(client)
}

// seat asks for a terminal.
func (c *course) seat(client *gossh.Client) *pupil {
	c.t.Helper()
	c.t.Cleanup(func() { _ = client.Close() })
	p := &pupil{t: c.t, client: client}
	session, err := client.NewSession()
	if err == nil {
		session.Stdout, session.Stderr = p, p
		p.keys, err = session.StdinPipe()
	}
	if err != nil || session.RequestPty("xterm-256color", 45, 160, nil) != nil || session.Shell() != nil {
		c.t.Fatal("no terminal: ", err)
	}
	return p
}

func (c *course) join(name string) *pupil {
	c.t.Helper()
	p := c.knock(name, gossh.Password(c.JoinCode))
	p.sees("LAGE ZWALUWE")
	return p
}

func (c *course) journalOf(trainee int) string {
	path, _ := c.Trainees()[trainee].Run.Journal()
	text, _ := os.ReadFile(path)
	return string(text)
}

func TestATraineeGetsThePanelAndNothingElse(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	if _, err := c.dial("anna", gossh.Password("WRONG")); err == nil {
		t.Error("a wrong code gets in")
	}
	for _, name := range []string{"../anna", "=1+1", "a\x1b[2J", "Instructor", strings.Repeat("a", 25)} {
		c.knock(name, gossh.Password(c.JoinCode)).sees("A name starts with a letter")
	}
	client, err := c.dial("anna", gossh.Password(c.JoinCode))
	if err != nil {
		t.Fatal(err)
	}
	session, _ := client.NewSession()
	if session.RequestSubsystem("sftp") == nil {
		t.Error("there is a subsystem")
	}
	if said, err := session.CombinedOutput("ls"); err == nil || !strings.Contains(string(said), "only the panel") {
		t.Errorf("a command gives %q, %v", said, err)
	}
	anna := c.join("anna")
	if _, err := anna.client.Dial("tcp", c.address.String()); err == nil {
		t.Error("a connection is forwarded")
	}
	if _, err := anna.client.Listen("tcp", "127.0.0.1:0"); err == nil {
		t.Error("a port is forwarded")
	}
	if _, err := anna.client.NewSession(); err == nil {
		t.Error("there is a second session")
	}
	secret := filepath.Join(string(c.config.Folder), "class", "host_key")
	for _, keys := range []string{
		"f", "g", "r", ":timetable " + secret + "\r", ":fault power\r", ":expect fault power\r", ":show summary\r", ":wait 8h\r",
		":hints keys\r", ":actor bert\r", ":trainee bert\r", ":dispatcher expert\r",
	} {
		anna.press("\x1a:note x\r") // Ctrl+Z must not stop the server
		anna.sees("Done")
		anna.press(keys)
		anna.sees("permission")
	}
}

func TestARunWaitsForItsOwnTraineeAndNoOther(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna := c.join("anna")
	code := anna.ownCode()
	anna.press(":key 265 -\r")
	anna.sees("265−")
	c.knock("ANNA", gossh.Password(c.JoinCode)).sees("in this class already")
	_ = anna.client.Close()
	c.sees("away")
	eventually(t, "true", func() string {
		c.glance()
		return fmt.Sprint(c.firstFrame().HaltedBy(run.Unattended))
	})
	c.knock("anna", gossh.Password(c.JoinCode)).sees("in this class already")
	if _, err := c.dial("bert", gossh.Password(code)); err == nil {
		t.Error("one trainee's code lets another in")
	}
	c.knock("anna", gossh.Password(code)).sees("265−")
	c.press("t3")
	c.join("anna").sees("265−")
}

func TestOnlyAListedKeyGetsInAndItKeepsItsName(t *testing.T) {
	t.Parallel()
	var signers []gossh.Signer
	for range 3 {
		_, private, _ := ed25519.GenerateKey(nil)
		signer, _ := gossh.NewSignerFromKey(private)
		signers = append(signers, signer)
	}
	keys := filepath.Join(t.TempDir(), "authorized_keys")
	authorized := slices.Concat(gossh.MarshalAuthorizedKey(signers[0].PublicKey()), gossh.MarshalAuthorizedKey(signers[1].PublicKey()))
	if err := os.WriteFile(keys, authorized, 0o600); err != nil {
		t.Fatal(err)
	}
	c := openCourse(t, ClassConfig{Keys: keys})
	for _, auth := range []gossh.AuthMethod{gossh.PublicKeys(signers[2]), gossh.Password(c.JoinCode)} {
		if _, err := c.dial("anna", auth); err == nil {
			t.Error("somebody gets in without a listed key")
		}
	}
	c.knock("anna", gossh.PublicKeys(signers[0])).sees("LAGE ZWALUWE")
	c.knock("anna", gossh.PublicKeys(signers[1])).sees("in this class already")
	c.knock("anna", gossh.PublicKeys(signers[0])).sees("LAGE ZWALUWE")
}

func TestTheInstructorRunsAClass(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert := c.join("anna"), c.join("bert")
	c.press("a ")
	anna.press("n")
	anna.sees("The instructor has paused")
	c.press(" a")

	c.press("c")
	watch, leave, _ := c.panelFor(t.Context(), *c.desk.TakeErrand(), monoRenderer())
	watch.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
	watch.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("1Good morning")})
	watch.Update(tea.KeyMsg{Type: tea.KeyEnter})
	watch.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(":fault signal P616 lamp red\n"), Paste: true})
	leave()
	c.sees("1 ringing")
	anna.press("c")
	anna.sees("Good morning")
	anna.press("0md\x1b[F")
	if anna.sees("Timeline"); strings.Contains(anna.text(), "P616") {
		t.Errorf("the trainee is told of the fault:\n%s", anna.text())
	}
	anna.press("\r")

	c.press("t11") // anna goes to bert's railway
	anna.sees("· bert")
	anna.press(":key 265 -\r")
	bert.sees("265−")
	bert.press(":key 263 +\r")
	anna.sees("263+")
	if journal := c.journalOf(1); !strings.Contains(journal, "actor anna\nkey 265 -") || !strings.Contains(journal, "actor bert\nkey 263 +") {
		t.Errorf("the journal does not say who did what:\n%s", journal)
	}
	_, leave, _ = c.panelFor(t.Context(), classdesk.Errand{Shown: true}, monoRenderer())
	bert.sees("the instructor's panel")
	bert.press("")
	leave()
	bert.sees("263+")
}

func TestAClientThatReadsNothingHoldsNobodyUp(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert := c.join("anna"), c.join("bert")
	c.press("t11")
	anna.sees("· bert")
	anna.press("?")
	anna.sees("Esc")
	anna.mutex.Lock() // her client now takes no more output, with the help open
	defer anna.mutex.Unlock()
	bert.press("++++++")
	bert.sees("08:01:")
	c.sees("08:01")
}

func TestAKilledDeskLosesNoActionAndTheExamStillCounts(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna := c.join("anna")
	code := anna.ownCode()
	c.press("4g53") // the third post, with seed 4
	c.sees("anna has it, with seed 4")
	anna.sees("Take over the shift")
	anna.press("\r:note mine\r")
	eventually(t, "note mine", func() string { return c.journalOf(0) })
	c.door.Close() // and nothing else is put away

	again := openCourse(t, ClassConfig{Listen: c.address.String(), Folder: c.config.Folder})
	again.knock("anna", gossh.Password(code)).sees("exam until")
	if journal := again.journalOf(0); !strings.Contains(journal, "note mine") {
		t.Errorf("an action is lost:\n%s", journal)
	}
	again.Remove("anna")
	results, err := c.config.Folder.Results()
	if err != nil || len(results) != 1 || results[0].Trainee != "anna" || results[0].Mode != lesson.Exam || results[0].Outcome != lesson.Abandoned {
		t.Errorf("want one abandoned exam of anna; got %+v, %v", results, err)
	}
}

// Each of 30 trainees presses a key twice a second. The clients share the process, and so the cores and the memory.
func BenchmarkClassOf30(b *testing.B) { benchmarkClass(b, ClassConfig{}) }

func BenchmarkClassOf30OnFiveRailways(b *testing.B) {
	benchmarkClass(b, ClassConfig{Railway: "west-brabant"})
}

func benchmarkClass(b *testing.B, config ClassConfig) {
	b.Helper()
	defer debug.SetGCPercent(debug.SetGCPercent(100)) // as in the program, which TestMain has changed
	c := openCourse(b, config)
	var pupils []*pupil
	for i := range 30 {
		pupils = append(pupils, c.joinRailway(fmt.Sprint("trainee", i), fmt.Sprint("trainee", i)))
		pupils[i].press("\x1b") // which closes the page with what is in force
	}
	var waits []time.Duration
	var mutex sync.Mutex
	for b.Loop() {
		var all sync.WaitGroup
		for i, p := range pupils {
			buttons := ui.If(c.postOf(fmt.Sprint("trainee", i)).Style.HasKnobs(), []string{"[DRUK]", "[STIP↓]"}, []string{"[NORM]", "[BS]"})
			all.Go(func() {
				time.Sleep(time.Duration(i) * time.Second / 60)
				for round := range 30 {
					start := time.Now()
					p.press(ui.If(round%2 == 0, "n", "b"))
					p.sees(ui.If(round%2 == 0, buttons[0], buttons[1]))
					mutex.Lock()
					waits = append(waits, time.Since(start))
					mutex.Unlock()
					time.Sleep(time.Second / 2)
				}
			})
		}
		all.Wait()
	}
	slices.Sort(waits)
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(waits[len(waits)*99/100].Microseconds())/1000, "ms-p99")
	b.ReportMetric(float64(memory.Sys>>20), "MB")
}

func TestTwoAtOneRailwayEachGetAResult(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert, _ := c.join("anna"), c.join("bert"), c.join("cees")
	c.Seat("anna", "bert")
	l, err := lesson.Load("false-occupancy")
	if err != nil {
		t.Fatal(err)
	}
	s, err := shift.StartLesson(l, lesson.Exam, c.config.Phrases)
	if err != nil || c.Give(c.Trainees()[0], s) != nil {
		t.Fatal("no exam: ", err)
	}
	wantResults := func(want ...string) {
		t.Helper()
		var got []string
		results, err := c.config.Folder.Results()
		for _, r := range results {
			got = append(got, fmt.Sprint(r.Trainee, " ", r.Mode, " ", r.Outcome))
		}
		if slices.Sort(got); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	}
	wantResults("anna exam abandoned", "bert exam abandoned")
	anna.sees("Intercity 1549 to Breda")
	c.sees("exam: Intercity 1549")
	bert.press("q")
	bert.sees("do not come back")
	c.door.Close() // the desk is killed

	c = openCourse(t, ClassConfig{Listen: c.address.String(), Folder: c.config.Folder})
	c.Seat("cees", "bert")
	c.Reopen("cees")
	cees := c.join("cees")
	cees.press("\r:note mine\r")
	cees.sees("Done")
	wantResults("anna exam abandoned", "bert exam abandoned", "cees exam abandoned")
	c.Trainees()[1].Run.Skip(400, 60)
	wantResults("anna exam too-late", "bert exam too-late", "cees exam too-late")
	cees.sees("A false occupancy")
	cees.press("d")
	cees.sees("bert, anna, cees")
}
