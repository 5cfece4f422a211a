package journal

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"tco/interlocking/internal/library"
	"tco/layouts"
	"tco/layouts/source"
)

// role is what a carried file is to its run.
type role string

const (
	aLayout    role = "layout"
	aTimetable role = "timetable"
	aLesson    role = "lesson"
	aRailway   role = "railway"
)

// packed is the content of a file record.
type packed struct {
	Role role   `json:"role"`
	Name string `json:"name"`
	// Typed and Found are words of the script language, since a path need not be valid in JSON.
	Typed string `json:"typed,omitempty"`
	Found string `json:"found,omitempty"`
	Gzip  []byte `json:"gzip"`
}

// Packer writes the records that carry files.
type Packer struct{ zipper *gzip.Writer }

func (p *Packer) pack(role role, file source.File) packed {
	var zipped bytes.Buffer
	if p.zipper == nil {
		p.zipper = gzip.NewWriter(nil)
	}
	p.zipper.Reset(&zipped)
	_, _ = io.WriteString(p.zipper, file.Text) // a buffer takes all
	_ = p.zipper.Close()
	return packed{Role: role, Name: file.Name, Gzip: zipped.Bytes()}
}

// Layout returns a line for each of a layout's files.
func (p *Packer) Layout(at layouts.Tick, l *layouts.Layout) (lines string) {
	for _, file := range l.Sources {
		lines += Write(File, at, p.pack(aLayout, file))
	}
	return lines
}

// Lesson returns the line for a lesson's file.
func (p *Packer) Lesson(at layouts.Tick, file source.File) string {
	return Write(File, at, p.pack(aLesson, file))
}

// Timetable returns the line for a timetable.
func (p *Packer) Timetable(at layouts.Tick, t *library.Timetable) string {
	content := p.pack(aTimetable, t.File)
	content.Typed, content.Found = source.Quote(t.Typed), source.Quote(t.Found)
	return Write(File, at, content)
}

// unpack returns the file, if it has no more bytes than there is room for.
func (p packed) unpack(room int) (source.File, error) {
	unzipper, err := gzip.NewReader(bytes.NewReader(p.Gzip))
	if err != nil {
		return source.File{}, err
	}
	// A file of the largest size can grow threefold in becoming UTF-8.
	room = min(room, 3*source.MaxFileSize)
	text, err := io.ReadAll(io.LimitReader(unzipper, int64(room)+1))
	if err == nil && len(text) > room {
		err = fmt.Errorf("it unpacks to more than %d MiB", room>>20)
	}
	if err == nil && p.Role != aLayout && p.Role != aTimetable && p.Role != aLesson && p.Role != aRailway {
		err = errors.New("it is no layout, timetable or lesson")
	}
	return source.File{Name: p.Name, Text: string(text)}, err
}

func unquote(word string) string { return source.Split(word).Typed(source.WantKeyword) }

// CarriesTimetable reports whether a file record has a timetable.
func CarriesTimetable(line Line) bool {
	_, content, _ := Decode[struct{ Role role }](line) // Unpack reports a damaged one
	return content.Role == aTimetable
}
