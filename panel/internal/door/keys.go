package door

import (
	"fmt"
	"strings"

	gossh "golang.org/x/crypto/ssh"
)

// Key is a line of an authorized_keys file.
type Key struct {
	gossh.PublicKey
	Comment string
}

// Fingerprint is what a Guest with this key has as its Key.
func (k Key) Fingerprint() string { return gossh.FingerprintSHA256(k.PublicKey) }

// ReadKeys reads the text of an authorized_keys file.
func ReadKeys(name, text string) (keys []Key, err error) {
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, comment, options, _, err := gossh.ParseAuthorizedKey([]byte(line))
		switch {
		case err != nil:
			return nil, fmt.Errorf("%s:%d: this is not a public key, as in authorized_keys", name, i+1)
		case options != nil: // to ignore from= or expiry-time= would let in more than was meant
			return nil, fmt.Errorf("%s:%d: options before a key are not supported", name, i+1)
		}
		keys = append(keys, Key{key, comment})
	}
	if keys == nil {
		return nil, fmt.Errorf("%s: there is no key in it", name)
	}
	return keys, nil
}
