package door

import (
	"errors"
	"image"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/ssh"
	gossh "golang.org/x/crypto/ssh"
)

// MostConnections includes those that are still logging in.
const MostConnections = 100

// UsualPatience is the longest that an exam runs on without its candidate.
const UsualPatience = 15 * time.Second

const (
	// A connection must have its panel within enteringTime, and is closed leavingTime after that has ended.
	enteringTime, leavingTime = time.Minute, time.Second
	// A client is probed so many times within the patience.
	probesInPatience = 5
	// A client is read at so many bytes a second, and cut off after mostInput.
	inputRate, mostInput = 64 << 10, 64 << 20
	// Wrong tries wait in one queue, so that trying in parallel is no faster. An agent offers several keys in good faith.
	wrongCodeDelay, wrongKeyDelay, longestDelay = time.Second, 200 * time.Millisecond, 30 * time.Second
)

// LargestWindow is the most that is drawn, in cells.
var LargestWindow = image.Pt(400, 150)

// connection holds a client to the limits.
type connection struct {
	net.Conn
	deadline   *time.Timer
	hasSession atomic.Bool
	read       int
	login      gossh.ConnMetadata
	patience   time.Duration
	// silence is set once the client is probed. Whatever is read puts it off.
	silence atomic.Pointer[time.Timer]
}

// probe makes a client speak that has nothing to say, and hangs up one that stays silent all the same.
// The library sends no keepalive, and TCP takes minutes to give up on a cable that has been pulled.
func (c *connection) probe(ctx ssh.Context, client gossh.Conn) {
	silence := time.AfterFunc(c.patience, func() { _ = c.Close() })
	defer silence.Stop()
	c.silence.Store(silence)
	for probes := time.Tick(c.patience / probesInPatience); ; {
		select {
		case <-ctx.Done():
			return
		case <-probes:
			_, _, _ = client.SendRequest("keepalive@openssh.com", true, nil) // a refusal is an answer too
		}
	}
}

func connectionOf(ctx ssh.Context) *connection {
	conn, _ := ctx.Value(theConnection).(*connection) // accept has put it there
	return conn
}

func (d *Door) accept(ctx ssh.Context, raw net.Conn) net.Conn {
	if d.connections.Add(1) > MostConnections {
		d.connections.Add(-1)
		_, _ = raw.Write([]byte(d.config.Phrases.Say("class.too-many") + "\r\n")) // it is refused, heard or not
		return nil
	}
	conn := &connection{Conn: raw, patience: d.config.Patience}
	conn.deadline = time.AfterFunc(enteringTime, func() { _ = raw.Close() })
	ctx.SetValue(theConnection, conn)
	go func() {
		<-ctx.Done()
		conn.deadline.Stop()
		d.connections.Add(-1)
	}()
	return conn
}

func (c *connection) Read(buffer []byte) (int, error) {
	const keystrokes = 512 // which are never held up
	n, err := c.Conn.Read(buffer)
	if c.read += n; c.read > mostInput {
		return 0, errors.New("too much input")
	}
	if silence := c.silence.Load(); silence != nil && n > 0 {
		silence.Reset(c.patience)
	}
	if n > keystrokes {
		time.Sleep(time.Duration(n) * time.Second / inputRate)
	}
	return n, err
}

type penalties struct {
	mutex sync.Mutex
	until time.Time
}

func (p *penalties) wait(ctx ssh.Context, delay time.Duration) {
	p.mutex.Lock()
	delay = min(max(time.Until(p.until), 0)+delay, longestDelay)
	p.until = time.Now().Add(delay)
	p.mutex.Unlock()
	select {
	case <-time.After(delay):
	case <-ctx.Done():
	}
}
