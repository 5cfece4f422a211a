package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxFileSize = 16 << 20
	// MaxLine is the longest that a command, or a text in a file, may be.
	MaxLine = 4000
)

// File is a user's file as UTF-8 with Unix line ends, and plain spaces for no-break ones.
type File struct {
	Name string
	Text string
}

// Open reads path from files. Messages call the file name.
func Open(files fs.FS, path, name string) (File, error) {
	f, err := files.Open(path)
	if err != nil {
		return File{}, unreadable(name, err)
	}
	defer f.Close()
	return Read(f, name)
}

// Read decodes UTF-8, UTF-16 with a byte-order mark, or Windows-1252.
func Read(r io.Reader, name string) (File, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err != nil {
		return File{}, unreadable(name, err)
	}
	if len(data) > maxFileSize {
		return File{}, Problem{Pos{File: name}, fmt.Sprintf("the file is larger than %d MiB", maxFileSize>>20)}
	}
	var unmarked transform.Transformer = transform.Nop
	if !utf8.Valid(data) {
		unmarked = charmap.Windows1252.NewDecoder()
	}
	if data, _, err = transform.Bytes(utf16.BOMOverride(unmarked), data); err != nil {
		return File{}, unreadable(name, err)
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return File{}, Problem{Pos{File: name}, "this is not text, or it is UTF-16 without a byte-order mark; save it as UTF-8"}
	}
	return File{name, strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(string(data))}, nil
}

func unreadable(name string, err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return Problem{Pos{File: name}, "cannot read the file: " + err.Error()}
}

// Printable replaces control characters, so that text from a file cannot steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, s)
}

// OpenPath reads a file on disk.
func OpenPath(path string) (File, error) {
	return Open(os.DirFS(filepath.Dir(path)), filepath.Base(path), path)
}
