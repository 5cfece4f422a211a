// Package journal reads and writes the lines that make a script a journal. docs/journals.md gives the formats.
package journal

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tco/layouts/source"
)

// Format is the version of a journal's format.
type Format int

// The formats.
const (
	// Script is a script that is no journal.
	Script Format = iota
	// Checked has commands, and a hash of their events.
	Checked
	// Recorded also carries its files, its events and its verdict.
	Recorded
	// Filmed also has its duties, calls and faults, and what the panel showed.
	Filmed
	// Newest is the one that is written.
	Newest = Filmed
)

const (
	// Greeting is a journal's first line.
	Greeting = "# A journal of tco. `tco replay` shows it, `tco report` debriefs it, and `tco run` checks it."
	// ByLesson ends the lines that a lesson made. `tco run` needs them; a resumed lesson makes them again.
	ByLesson = " # lesson"
	// maxSize limits a journal, and again all the files in it. Unlike other files it grows for as long as a run lasts.
	maxSize = 256 << 20
	// headSize holds all that comes before the line with the format.
	headSize = 4 * source.MaxLine
)

var formatLine = regexp.MustCompile(`\njournal format (\d{1,4}) `)

// FormatOf tells a journal by its first lines.
func FormatOf(text string) Format {
	match := formatLine.FindStringSubmatch(text[:min(len(text), headSize)])
	switch {
	case match != nil:
		format, _ := strconv.Atoi(match[1]) // it has only digits
		return Format(format)
	case strings.HasPrefix(text, Greeting):
		return Checked // it is torn before it says
	}
	return Script
}

// Renewed returns a journal's text under the newest format, so that it can be carried on.
func Renewed(text string) string {
	at := formatLine.FindStringSubmatchIndex(text[:min(len(text), headSize)])
	if at == nil || FormatOf(text) == Newest {
		return text
	}
	return text[:at[2]] + strconv.Itoa(int(Newest)) + text[at[3]:]
}

// Read reads a script or a journal.
func Read(r io.Reader, name string) (source.File, error) {
	data, err := source.ReadBytes(r, name, maxSize)
	if err != nil {
		return source.File{}, err
	}
	// A tear in mid-character would be read as Windows-1252.
	if whole := data[:bytes.LastIndexByte(data, '\n')+1]; FormatOf(string(whole[:min(len(whole), headSize)])) != Script && utf8.Valid(whole) {
		data = whole
	}
	file, err := source.Decode(data, name)
	if err == nil && len(data) > source.MaxFileSize && FormatOf(file.Text) == Script {
		return source.File{}, source.TooLarge(name, source.MaxFileSize)
	}
	return file, err
}

// Whole drops what follows a journal's last line end, which was cut off in the writing.
func Whole(text string) string {
	if FormatOf(text) == Script {
		return text
	}
	return text[:strings.LastIndexByte(text, '\n')+1]
}

// opensFreePlay lists the commands that the program gives by itself, in their order.
var opensFreePlay = []string{"layout ", "time ", "seed ", "staff auto", "delays on", "timetable "}

// worksNothing lists the commands that only start or drop a selection.
var worksNothing = []string{"press NORM", "press BS", "press AUT", "press HERR", "drop"}

// satExam reports whether time has passed in an exam. Its first verdict ends the setup, which may wait too.
func satExam(text string) bool {
	opening, rest, _ := strings.Cut(text, "\njournal "+string(Verdict)+" ")
	_, lesson, _ := strings.Cut(opening, "\njournal lesson ")
	lesson, _, _ = strings.Cut(lesson, "\n")
	return strings.HasSuffix(strings.TrimSpace(lesson), " exam") && strings.Contains(rest, "\nwait ")
}

// Idle reports whether nobody has done anything in a journal. To sit an exam is something, if only by waiting.
func Idle(text string) bool {
	if satExam(Whole(text)) {
		return false
	}
	opening := opensFreePlay
	for line := range strings.Lines(Whole(text)) {
		line = strings.TrimSpace(line)
		noCommand := line == "" || line[0] == '#' || strings.HasPrefix(line, "journal ")
		if noCommand || strings.HasSuffix(line, ByLesson) || slices.Contains(worksNothing, line) {
			continue
		}
		if strings.HasPrefix(line, "wait ") {
			opening = nil
			continue
		}
		for len(opening) > 0 && !strings.HasPrefix(line, opening[0]) {
			opening = opening[1:]
		}
		if len(opening) == 0 {
			return false
		}
		opening = opening[1:]
	}
	return true
}

// formatPos returns the line on which a journal gives its format.
func formatPos(file source.File) source.Pos {
	head, _, _ := strings.Cut(file.Text, "\njournal format ")
	return source.Pos{File: file.Name, Line: strings.Count(head, "\n") + 2}
}
