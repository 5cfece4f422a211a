package panel

import (
	"crypto/ed25519"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	gossh "golang.org/x/crypto/ssh"
)

func TestAKeyHoldsOneNameAndItsCommentReservesIt(t *testing.T) {
	t.Parallel()
	var keys []gossh.AuthMethod
	var file strings.Builder
	for _, comment := range []string{"Anna", "bert@laptop", "rsa-key-20260101", "rsa-key-20260101"} {
		_, private, _ := ed25519.GenerateKey(nil)
		signer, _ := gossh.NewSignerFromKey(private)
		keys = append(keys, gossh.PublicKeys(signer))
		fmt.Fprintln(&file, strings.TrimSpace(string(gossh.MarshalAuthorizedKey(signer.PublicKey()))), comment)
	}
	path := filepath.Join(t.TempDir(), "authorized_keys")
	if err := os.WriteFile(path, []byte(file.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	c := openCourse(t, ClassConfig{Keys: path})
	c.knock("anna", keys[1]).sees("reserved for another key")
	c.knock("root", keys[0]).sees("belongs to the name Anna")
	c.knock("anna", keys[0]).sees("LAGE ZWALUWE")
	c.knock("bert", keys[1]).sees("LAGE ZWALUWE")
	c.knock("cees", keys[1]).sees("belongs to the name bert")
	c.knock("cees", keys[2]).sees("LAGE ZWALUWE")
	c.Reopen("anna") // who has lost her key
	c.knock("anna", keys[1]).sees("belongs to the name bert")
	c.knock("anna", keys[3]).sees("LAGE ZWALUWE")
	c.Remove("bert")
	c.knock("dirk", keys[1]).sees("LAGE ZWALUWE")
}

func TestAClientWithoutASizeGetsAPanelInColour(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	client, err := c.dial("anna", gossh.Password(c.JoinCode))
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	anna := &pupil{t: t}
	session, _ := client.NewSession()
	session.Stdout = anna
	if _, err = session.StdinPipe(); err != nil || session.RequestPty("screen", 0, 0, nil) != nil || session.Shell() != nil {
		t.Fatal("no terminal: ", err)
	}
	anna.sees("08:00")
	anna.mutex.Lock()
	defer anna.mutex.Unlock()
	if !basicColour.MatchString(anna.output.String()) {
		t.Error("TERM=screen gets no colour")
	}
}

var basicColour = regexp.MustCompile(`\x1b\[(\d+;)*[39][0-7][;m]`)
