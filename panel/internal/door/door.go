// Package door lets trainees in over SSH, and gives them a terminal and nothing else.
package door

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/ssh"
	"github.com/charmbracelet/wish"
	gossh "golang.org/x/crypto/ssh"

	"tco/interlocking/wording"
)

// Config says who gets in, and what they get.
type Config struct {
	// HostKey is the path of the server's own key, which is made if it is not there.
	HostKey string
	// Keys, if there are any, are the only way in. Otherwise Admits judges each password.
	Keys    []Key
	Admits  func(name, code string) bool
	Phrases *wording.Phrases
	// Patience is how long a client may leave probes unanswered before it is hung up. 0 is UsualPatience.
	Patience time.Duration
	// Serve has a guest until it returns. Its error is shown to the guest.
	Serve func(Guest) error
}

// Guest is somebody who has shown a key or a code, and has a terminal.
type Guest struct {
	io.ReadWriter
	// Name is the one that the client logged in with, unchecked. One of Key, a fingerprint, and Code is set.
	Name, Key, Code string
	Environ         []string
	// Sizes has the window's size at the start, and whenever that changes.
	Sizes <-chan image.Point
	// Gone is closed when the connection is, and HangUp closes that after a moment to put the terminal back.
	Gone   <-chan struct{}
	HangUp func()
}

// Door is an SSH server.
type Door struct {
	config Config
	server *ssh.Server
	// connections counts those that are open.
	connections atomic.Int32
	penalties   penalties
}

type contextKey int

const (
	theCode contextKey = iota
	theConnection
)

// New prepares a door.
func New(config Config) (*Door, error) {
	config.Patience = cmp.Or(config.Patience, UsualPatience)
	d := &Door{config: config}
	auth := wish.WithPasswordAuth(d.checkCode)
	if len(config.Keys) > 0 {
		auth = wish.WithPublicKeyAuth(d.checkKey)
	}
	server, err := wish.NewServer(wish.WithHostKeyPath(config.HostKey), auth, wish.WithMiddleware(func(ssh.Handler) ssh.Handler { return d.handle }))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", config.HostKey, err)
	}
	// With these handlers and no others, nothing is forwarded and there is no subsystem.
	server.ChannelHandlers = map[string]ssh.ChannelHandler{"session": oneSession}
	server.RequestHandlers, server.SubsystemHandlers = map[string]ssh.RequestHandler{}, map[string]ssh.SubsystemHandler{}
	server.ConnCallback, server.ServerConfigCallback, d.server = d.accept, followLogin, server
	return d, nil
}

// followLogin keeps hold of the name that a client is giving now. The context has only the first that it offered.
func followLogin(ctx ssh.Context) *gossh.ServerConfig {
	return &gossh.ServerConfig{PreAuthConnCallback: func(login gossh.ServerPreAuthConn) { connectionOf(ctx).login = login }}
}

// Open takes connections until Close. It returns once the server has the listener, or an early Close would miss that.
func (d *Door) Open(listener net.Listener) {
	ready := make(chan struct{})
	signal := sync.OnceFunc(func() { close(ready) })
	go func() {
		defer signal()
		_ = d.server.Serve(&watchedListener{listener, signal}) // those who are in carry on if the listener fails
	}()
	<-ready
}

type watchedListener struct {
	net.Listener
	accepting func()
}

func (l *watchedListener) Accept() (net.Conn, error) {
	l.accepting()
	return l.Listener.Accept()
}

// Close gives the clients a moment to leave, and then ends all connections.
func (d *Door) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), leavingTime)
	defer cancel()
	_ = d.server.Shutdown(ctx) // whoever is left is cut off
	_ = d.server.Close()
}

func (d *Door) checkCode(ctx ssh.Context, code string) bool {
	if !d.config.Admits(connectionOf(ctx).login.User(), code) {
		d.penalties.wait(ctx, wrongCodeDelay)
		return false
	}
	ctx.SetValue(theCode, code)
	return true
}

func (d *Door) checkKey(ctx ssh.Context, key ssh.PublicKey) bool {
	for _, known := range d.config.Keys {
		if ssh.KeysEqual(key, known.PublicKey) {
			return true
		}
	}
	d.penalties.wait(ctx, wrongKeyDelay)
	return false
}

func oneSession(server *ssh.Server, conn *gossh.ServerConn, channel gossh.NewChannel, ctx ssh.Context) {
	if connectionOf(ctx).hasSession.Swap(true) {
		_ = channel.Reject(gossh.ResourceShortage, "one session for each connection") // the client may be gone
		return
	}
	go connectionOf(ctx).probe(ctx, conn)
	ssh.DefaultSessionHandler(server, conn, channel, ctx)
}

func (d *Door) handle(s ssh.Session) {
	pty, windows, hasTerminal := s.Pty()
	if !hasTerminal || s.RawCommand() != "" {
		wish.Fatalln(s, d.config.Phrases.Say("class.panel-only"))
		return
	}
	conn, sizes := connectionOf(s.Context()), make(chan image.Point, 1)
	conn.deadline.Stop()
	go func() {
		for w := range windows {
			select {
			case <-sizes:
			default:
			}
			sizes <- image.Pt(min(w.Width, LargestWindow.X), min(w.Height, LargestWindow.Y))
		}
	}()
	guest := Guest{
		ReadWriter: s, Name: s.User(), Environ: append(s.Environ(), "TERM="+pty.Term), Sizes: sizes, Gone: s.Context().Done(),
		HangUp: func() { conn.deadline.Reset(leavingTime) },
	}
	if guest.Code, _ = s.Context().Value(theCode).(string); guest.Code == "" {
		guest.Key = gossh.FingerprintSHA256(s.PublicKey())
	}
	err := d.config.Serve(guest)
	conn.deadline.Reset(leavingTime)
	if err != nil {
		wish.Fatalln(s, err)
	}
}
