package door

import (
	"errors"
	"net"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/charmbracelet/ssh"
	gossh "golang.org/x/crypto/ssh"

	"tco/interlocking/wording"
	"tco/layouts"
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

func TestAnIdleClientStaysAndOneThatStopsAnsweringIsGone(t *testing.T) {
	guests := make(chan Guest, 1)
	d, err := New(Config{
		HostKey: filepath.Join(t.TempDir(), "key"), Phrases: wording.For(layouts.English), Patience: time.Second,
		Admits: func(name, _ string) bool { return name == "anna" },
		Serve: func(g Guest) error {
			guests <- g
			<-g.Gone
			return nil
		},
	})
	must(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	d.Open(listener)
	t.Cleanup(d.Close)
	raw, err := new(net.Dialer).DialContext(t.Context(), "tcp", listener.Addr().String())
	must(t, err)
	defer raw.Close()
	line := &cable{Conn: raw}
	conn, channels, probes, err := gossh.NewClientConn(line, "", &gossh.ClientConfig{
		User: "anna", Auth: []gossh.AuthMethod{gossh.Password("code")},
		HostKeyCallback: func(string, net.Addr, gossh.PublicKey) error { return nil }, // it is the test's own server
	})
	must(t, err)
	session, err := gossh.NewClient(conn, channels, make(chan *gossh.Request)).NewSession()
	must(t, err)
	must(t, session.RequestPty("xterm", 24, 80, nil))
	must(t, session.Shell())
	guest, never := <-guests, time.After(time.Minute)
	for range probesInPatience + 2 {
		select {
		case probe, open := <-probes:
			if !open {
				t.Fatal("a client that answers is hung up")
			}
			must(t, probe.Reply(false, nil))
		case <-never:
			t.Fatal("there is no probe")
		}
	}
	line.pulled.Store(true)
	select {
	case <-guest.Gone:
	case <-never:
		t.Fatal("a silent client stays")
	}
	if UsualPatience >= 20*time.Second {
		t.Error("the manual says that it is away within 20 s")
	}
}

func TestADoorThatIsClosedAtOnceLetsGoOfItsPort(t *testing.T) {
	d, err := New(Config{HostKey: filepath.Join(t.TempDir(), "key")})
	must(t, err)
	for range 50 {
		listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
		must(t, err)
		d.Open(listener)
		if d.Close(); !errors.Is(listener.Close(), net.ErrClosed) {
			t.Fatal("it still listens")
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// renamed is a client that has offered one name, and now gives another. Go's own client cannot do that.
type renamed struct {
	ssh.Context
	conn *connection
}

type secondLogin struct{ gossh.ServerPreAuthConn }

func (renamed) User() string      { return "anna" }
func (renamed) SetValue(_, _ any) {}
func (r renamed) Value(any) any   { return r.conn }
func (secondLogin) User() string  { return "bert" }

func TestACodeIsJudgedForTheNameThatComesWithIt(t *testing.T) {
	judged := ""
	d := &Door{config: Config{Admits: func(name, _ string) bool { judged = name; return true }}}
	ctx := renamed{conn: &connection{}}
	followLogin(ctx).PreAuthConnCallback(secondLogin{})
	if d.checkCode(ctx, "code"); judged != "bert" {
		t.Errorf("it is judged for %q", judged)
	}
}
