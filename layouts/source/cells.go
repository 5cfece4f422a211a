package source

import (
	"iter"
	"strings"
)

const (
	// longestCell is the most lines that a cell in quotes may take.
	longestCell = 20
	// maxColumns is the most cells of a row that are kept.
	maxColumns = 500
)

// record is a row of a spreadsheet that is not empty.
type record struct {
	// line is where it starts.
	line int
	// cells has one more than maxColumns if the row has anything beyond those.
	cells []string
}

// cutter cuts text into rows. A copy of it reads on from the same place.
type cutter struct {
	rest  string
	comma byte
	// lines counts those that have been read.
	lines int
}

// records yields the rows that are left. Their cells are overwritten by the next.
func (c *cutter) records() iter.Seq[record] {
	return func(yield func(record) bool) {
		var cells []string
		for c.rest != "" {
			c.lines++
			line, filled := c.lines, 0
			cells = cells[:0]
			for more := true; more; {
				var cell string
				cell, more = c.cell()
				if cell = cleanCell(cell); len(cells) < maxColumns || len(cells) == maxColumns && cell != "" {
					if cells = append(cells, cell); cell != "" {
						filled = len(cells)
					}
				}
			}
			if filled > 0 && !yield(record{line, cells[:filled]}) {
				return
			}
		}
	}
}

// cell takes the next cell, and reports whether its row has another. Quotes that do not enclose a whole cell are text.
func (c *cutter) cell() (cell string, more bool) {
	cell, quoted := c.quoted()
	end := 0
	for end < len(c.rest) && c.rest[end] != c.comma && c.rest[end] != '\n' {
		end++
	}
	if !quoted {
		cell = c.rest[:end]
	}
	more = end < len(c.rest) && c.rest[end] == c.comma
	c.rest = c.rest[min(end+1, len(c.rest)):]
	return cell, more
}

// quoted takes a cell in quotes, if one is next. It looks no further than the first quote that is not doubled,
// so that no number of stray quotes makes it read the same text again and again.
func (c *cutter) quoted() (cell string, ok bool) {
	inside, opens := strings.CutPrefix(strings.TrimLeft(c.rest, " "), `"`)
	if !opens {
		return "", false
	}
	end := 0
	for {
		next := strings.IndexByte(inside[end:], '"')
		if next < 0 {
			return "", false
		}
		if end += next; !strings.HasPrefix(inside[end:], `""`) {
			break
		}
		end += 2
	}
	cell, after := inside[:end], strings.TrimLeft(inside[end+1:], " ")
	if after != "" && after[0] != c.comma && after[0] != '\n' || c.holdsRows(cell) {
		return "", false
	}
	c.rest, c.lines = after, c.lines+strings.Count(cell, "\n")
	return strings.ReplaceAll(cell, `""`, `"`), true
}

// holdsRows keeps a stray quote from taking the rows after it along.
func (c *cutter) holdsRows(cell string) bool {
	lines := 0
	for line := range strings.SplitSeq(cell, "\n") {
		if lines++; lines > longestCell || lines > 1 && strings.Count(line, string(c.comma)) >= leastHeadings {
			return true
		}
	}
	return false
}

func cleanCell(cell string) string {
	if strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' }) {
		cell = Plain(Printable(invisible.Replace(cell)))
	}
	// These two keep a spreadsheet from taking 0805 for a number.
	switch cell = strings.TrimSpace(cell); {
	case len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`):
		return strings.TrimSpace(cell[2 : len(cell)-1])
	case len(cell) > 1 && cell[0] == '\'' && '0' <= cell[1] && cell[1] <= '9':
		return cell[1:]
	}
	return cell
}

// invisible has what comes along with text from a web page, and the mark with which old programs end a file.
var invisible = strings.NewReplacer("\ufeff", "", "\u200b", "", "\u00ad", "", "\u202f", " ", "\x1a", "")
