package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// MaxFileSize is the largest that a file may be, in bytes.
	MaxFileSize = 16 << 20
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
		return File{}, Unreadable(name, err)
	}
	defer f.Close()
	return Read(f, name)
}

// Read decodes UTF-8, UTF-16 with a byte-order mark, or Windows-1252.
func Read(r io.Reader, name string) (File, error) {
	data, err := ReadBytes(r, name, MaxFileSize)
	if err != nil {
		return File{}, err
	}
	return Decode(data, name)
}

// ReadBytes reads all of a file, or refuses it for being larger than a limit.
func ReadBytes(r io.Reader, name string, limit int) ([]byte, error) {
	var all bytes.Buffer
	if file, is := r.(fs.File); is {
		if info, err := file.Stat(); err == nil && info.Size() <= int64(limit) {
			all.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	_, err := all.ReadFrom(io.LimitReader(r, int64(limit)+1))
	data := all.Bytes()
	switch {
	case err != nil:
		return nil, Unreadable(name, err)
	case len(data) > limit:
		return nil, TooLarge(name, limit)
	}
	return data, nil
}

// TooLarge is the problem of a file that breaks a limit on its size.
func TooLarge(name string, limit int) error {
	return Problem{Pos{File: name}, fmt.Sprintf("the file is larger than %d MiB", limit>>20)}
}

// Decode is Read for a file that is in memory. It drops zero bytes at the end, which a crash can leave.
func Decode(data []byte, name string) (File, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return File{}, Problem{Pos{File: name}, "this is a workbook or another packed file; in the spreadsheet program, save it as CSV"}
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return File{}, Problem{Pos{File: name}, "this file is packed with gzip; unpack it first"}
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		var err error
		whole := data[:len(data)-len(data)%2] // without half a character
		if data, _, err = transform.Bytes(utf16.BOMOverride(transform.Nop), whole); err != nil {
			return File{}, Unreadable(name, err)
		}
	} else if data = bytes.TrimPrefix(data, []byte("\ufeff")); !utf8.Valid(data) {
		data = mended(data)
	}
	data = bytes.TrimRight(data, "\x00")
	if bytes.IndexByte(data, 0) >= 0 {
		return File{}, Problem{Pos{File: name}, "this is not text, or it is UTF-16 without a byte-order mark; save it as UTF-8"}
	}
	text := strings.ReplaceAll(strings.ReplaceAll(string(data), "\r\n", "\n"), "\r", "\n")
	return File{name, strings.ReplaceAll(text, "\u00a0", " ")}, nil
}

// mended reads each byte that is no part of a UTF-8 character as Windows-1252, so that a stray one changes nothing else.
func mended(data []byte) []byte {
	text := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// Unreadable is the problem of a file that the system cannot read.
func Unreadable(name string, err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return Problem{Pos{File: name}, "cannot read the file: " + err.Error()}
}

// Printable replaces control characters, so that text from a file cannot steer a terminal.
func Printable(s string) string {
	if isKeyboardText(s) {
		return s
	}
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

// isKeyboardText reports whether there is only printable ASCII, as in most names and commands. That needs no mending.
func isKeyboardText(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// OpenPath reads a file on disk.
func OpenPath(path string) (File, error) {
	f, err := os.Open(path)
	if err != nil {
		return File{}, Unreadable(path, err)
	}
	defer f.Close()
	return Read(f, path)
}
