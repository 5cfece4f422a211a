package door

import (
	"io"
	"net"
	"path/filepath"
	"strings"
	"testing"

	"tco/interlocking/wording"
	"tco/layouts"
)

func TestOneConnectionTooManyIsToldSo(t *testing.T) {
	d, err := New(Config{HostKey: filepath.Join(t.TempDir(), "key"), Phrases: wording.For(layouts.English)})
	if err != nil {
		t.Fatal(err)
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	d.Open(listener)
	t.Cleanup(d.Close)
	for i := range MostConnections + 1 {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() })
		greeting, want := make([]byte, len("tco: too")), "SSH-2.0-"
		if i == MostConnections {
			want = "tco: too"
		}
		if _, err := io.ReadFull(conn, greeting); err != nil || string(greeting) != want {
			t.Fatalf("connection %d is greeted with %q, %v", i+1, greeting, err)
		}
	}
}

func TestABadFileOfKeysIsRefusedByItsLine(t *testing.T) {
	const key = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA anna"
	if keys, err := ReadKeys("keys", "# the class\n"+key+"\n"); err != nil || len(keys) != 1 {
		t.Errorf("got %d keys, %v", len(keys), err)
	}
	for text, want := range map[string]string{
		key + "\nanna": "keys:2: this is not", `from="127.0.0.1" ` + key: "keys:1: options", "# nobody": "no key",
	} {
		if _, err := ReadKeys("keys", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
