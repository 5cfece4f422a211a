package source

import (
	"encoding/csv"
	"strings"
)

// longestCell is the most lines that a cell in quotes may take.
const longestCell = 20

// record is a row of a spreadsheet, and the line on which it starts.
type record struct {
	line  int
	cells []string
}

// records cuts text into rows. A stray quote stays in its cell, and never takes the rows after it along.
func records(text string, comma rune) (all []record) {
	lines := strings.Split(text, "\n")
	for at := 0; at < len(lines); {
		cells, taken := wellQuoted(lines[at:min(at+longestCell, len(lines))], comma)
		if cells == nil {
			cells, taken = looseCells(lines[at], comma), 1
		}
		all, at = append(all, record{at + 1, cells}), at+taken
	}
	return all
}

func strictCells(text string, comma rune) []string {
	if !strings.Contains(text, `"`) {
		return strings.Split(text, string(comma))
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.TrimLeadingSpace = comma, comma != '\t'
	cells, err := reader.Read()
	if err != nil || int(reader.InputOffset()) < len(text) {
		return nil
	}
	return cells
}

// wellQuoted reads the first row, if it keeps the rules. A cell that runs on over lines must not look as if it held a row.
func wellQuoted(lines []string, comma rune) (cells []string, taken int) {
	for cells == nil && taken < len(lines) {
		taken++
		if taken == 1 || strings.Contains(lines[taken-1], `"`) {
			cells = strictCells(strings.Join(lines[:taken], "\n"), comma)
		}
	}
	for _, cell := range cells {
		for _, line := range strings.Split(cell, "\n")[1:] {
			if strings.Count(line, string(comma)) >= leastHeadings {
				return nil, 0
			}
		}
	}
	return cells, taken
}

// looseCells reads one line. Quotes that do not enclose a whole cell are text.
func looseCells(line string, comma rune) (cells []string) {
	parts := strings.Split(line, string(comma))
	for at := 0; at < len(parts); at++ {
		cell := parts[at]
		for end := at + 1; end <= len(parts) && strings.HasPrefix(strings.TrimSpace(cell), `"`); end++ {
			if one := strictCells(strings.Join(parts[at:end], string(comma)), comma); len(one) == 1 {
				cell, at = one[0], end-1
				break
			}
		}
		cells = append(cells, cell)
	}
	return cells
}
