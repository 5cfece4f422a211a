package journal

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"tco/interlocking/internal/library"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Sitting is the content of the records that open and close a stretch of work.
type Sitting struct {
	Program string    `json:"program,omitempty"`
	Date    time.Time `json:"date,omitzero"`
	Trainee string    `json:"trainee,omitempty"`
	// Practice is true if the run was rewound, resumed or taken over, and so is no exam.
	Practice bool `json:"practice,omitempty"`
	// Format is the one in which this stretch was first written down. Format 2 did not say.
	Format Format `json:"format,omitempty"`
}

// Contents is what is needed to play a script or a journal.
type Contents struct {
	Format Format
	// Shelf supplies its files. That of a Recorded journal is sealed.
	Shelf *library.Shelf
	// Lesson is the lesson's file, if it carries one.
	Lesson source.File
	// Comparison has its events. For other formats than Recorded it finds no difference.
	Comparison *Comparison
	// Size is the length of the text that is a record. Commands that were added to a closed journal lie beyond it.
	Size int

	// timetableLines holds the line of each timetable on the shelf.
	timetableLines []int
	unpacked       int
}

// Unpack reads the files and the events of a journal. Others supplies the files of any other script.
func Unpack(file source.File, others library.Library, dir string, phrases *wording.Phrases) (*Contents, error) {
	c := &Contents{Format: FormatOf(file.Text), Shelf: &library.Shelf{}, Comparison: &Comparison{}}
	switch {
	case c.Format > Newest:
		return nil, source.Problem{Pos: formatPos(file), What: phrases.Say("script.journal-newer", strconv.Itoa(int(c.Format)))}
	case c.Format == Script:
		c.Shelf.Beyond = others
		return c, nil
	case c.Format == Checked:
		c.Shelf.Beyond = library.Frozen{Disk: library.Disk{Dir: dir}}
		return c, nil
	}
	var (
		clock          Clock
		opened, closed bool
	)
	for line := range Lines(file) {
		if closed && line.Kind == Command {
			continue
		}
		if err := c.take(line); err != nil {
			return nil, err
		}
		clock.Pass(line)
		opened = opened || line.Kind == Opened
		closed, c.Size, c.Comparison.end = line.Kind == Closed, line.End, Difference{clock.Now(), line.Pos}
	}
	if !opened {
		return nil, source.Problem{Pos: c.Comparison.end.Pos, What: phrases.Say("script.journal-headless")}
	}
	return c, nil
}

func (c *Contents) take(line Line) error {
	switch line.Kind {
	case Event:
		e, err := ReadEvent(line)
		c.Comparison.expected = append(c.Comparison.expected, recordedEvent{happeningOf(e), line.Pos.Line})
		return err
	case File:
		return c.takeFile(line)
	}
	return nil
}

func (c *Contents) takeFile(line Line) error {
	_, content, err := Decode[packed](line)
	if err != nil {
		return err
	}
	file, err := content.unpack(maxSize - c.unpacked)
	c.unpacked += len(file.Text)
	switch content.Role {
	case aLayout:
		c.Shelf.LayoutFiles = append(c.Shelf.LayoutFiles, file)
	case aLesson:
		c.Lesson = file
	case aTimetable:
		c.Shelf.Timetables = append(c.Shelf.Timetables, &library.Timetable{File: file, Typed: unquote(content.Typed), Found: unquote(content.Found)})
		c.timetableLines = append(c.timetableLines, line.Pos.Line)
	}
	return line.Damaged(err)
}

// TimetablesBefore counts the timetables that stand above a line.
func (c *Contents) TimetablesBefore(line int) int {
	count, _ := slices.BinarySearch(c.timetableLines, line)
	return count
}

// Commands walks through the commands of the file that was unpacked. The shelf keeps up with it.
func (c *Contents) Commands(file source.File) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for line := range Lines(file) {
			c.Shelf.Reach(c.TimetablesBefore(line.Pos.Line))
			if line.Kind == Command && line.Text != "" && !yield(line) {
				return
			}
		}
	}
}

// Clock follows the time through the lines that the program writes, without playing them.
type Clock struct{ start, waited layouts.Tick }

// Now returns the time after the last line.
func (c Clock) Now() layouts.Tick { return layouts.Day + sim.StartTime + c.start + c.waited }

// Pass takes the next line.
func (c *Clock) Pass(line Line) {
	if line.Kind != Command {
		return
	}
	switch verb, rest, _ := strings.Cut(line.Text, " "); verb {
	case "time":
		c.start = layouts.ReadClock(source.Split(rest)) - sim.StartTime
	case "wait":
		c.waited += layouts.ReadDuration(source.Split(rest))
	}
}
