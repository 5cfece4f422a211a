package source

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Column is a column of a spreadsheet. Its cells become values under Key.
type Column struct {
	Key string
	// Aliases are other headings for it.
	Aliases []string
	// Separators, if given, cut a cell into a list.
	Separators string
}

// headerScope is how far down the row of headings is looked for, under any titles.
const headerScope = 20

var (
	wholeNumber = regexp.MustCompile(`^\d+([.,]0)?$`)
	// A spreadsheet may write 1200 as 1.200 or 1,200, which could also be a fraction.
	thousandsOrFraction = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// ParseCSV reads a spreadsheet as a table for each row. Comma, semicolon or tab
// may part the cells; titles above the headings and empty rows are skipped.
func ParseCSV(file File, columns []Column, problems *Problems) []*Table {
	for _, comma := range []rune{',', ';', '\t'} {
		reader := csv.NewReader(strings.NewReader(file.Text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = comma, -1, true, comma != '\t'
		sheet := sheet{file.Name, reader, problems}
		if headings := sheet.findHeadings(columns); headings != nil {
			return sheet.rows(headings)
		}
	}
	keys := make([]string, len(columns))
	for i, c := range columns {
		keys[i] = c.Key
	}
	problems.Addf(Pos{file.Name, 1}, "no row of headings in the first %d rows; it needs some of: %s", headerScope, strings.Join(keys, ", "))
	return nil
}

type sheet struct {
	file     string
	reader   *csv.Reader
	problems *Problems
}

func (s sheet) pos() Pos {
	line, _ := s.reader.FieldPos(0)
	return Pos{s.file, line}
}

// findHeadings returns the column of each cell in the first row that has at least three known headings.
func (s sheet) findHeadings(columns []Column) []Column {
	for range headerScope {
		cells, err := s.reader.Read()
		if err != nil {
			return nil
		}
		headings, known := make([]Column, len(cells)), 0
		for i, cell := range cells {
			headings[i].Key = strings.ToLower(cleanCell(cell))
			if at := slices.IndexFunc(columns, func(c Column) bool { return c.Key == headings[i].Key || slices.Contains(c.Aliases, headings[i].Key) }); at >= 0 {
				headings[i], known = columns[at], known+1
			}
		}
		if known >= 3 {
			s.checkHeadings(headings, columns)
			return headings
		}
	}
	return nil
}

func (s sheet) checkHeadings(headings, columns []Column) {
	var keys []string
	for _, c := range columns {
		keys = append(keys, c.Key)
	}
	for i, h := range headings {
		switch {
		case h.Key == "":
		case !slices.Contains(keys, h.Key):
			s.problems.Addf(s.pos(), "unknown column %q%s", h.Key, Hint(h.Key, keys))
		case slices.ContainsFunc(headings[:i], func(c Column) bool { return c.Key == h.Key }):
			s.problems.Addf(s.pos(), "there are two columns %q", h.Key)
		}
	}
}

func cleanCell(cell string) string { return strings.TrimSpace(Plain(Printable(cell))) }

func (s sheet) rows(headings []Column) (tables []*Table) {
	for {
		cells, err := s.reader.Read()
		if errors.Is(err, io.EOF) {
			return tables
		} else if err != nil {
			s.problems.Addf(Pos{File: s.file}, "%v", err)
			return nil
		}
		t := &Table{Pos: s.pos(), values: map[string]*Value{}, problems: s.problems}
		for i, cell := range cells {
			switch cell = cleanCell(cell); {
			case cell == "":
			case i >= len(headings) || headings[i].Key == "":
				t.Failf("%q stands in a column without a heading; a cell with a comma in it needs quotes", cell)
			default:
				t.values[headings[i].Key] = s.value(t.Pos, headings[i], cell)
			}
		}
		if len(t.values) > 0 {
			tables = append(tables, t)
		}
	}
}

func (s sheet) value(pos Pos, column Column, cell string) *Value {
	v := &Value{Pos: pos, key: column.Key, kind: aText, text: cell, inCell: true, problems: s.problems}
	if column.Separators != "" {
		v.kind = aList
		for _, part := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(column.Separators, r) }) {
			v.items = append(v.items, s.value(pos, Column{Key: column.Key}, strings.TrimSpace(part)))
		}
	}
	return v
}

// asNumber gives a cell the kind that a number in TOML would have, since a cell does not say what it is.
func (v *Value) asNumber() {
	if v == nil || !v.inCell {
		return
	}
	switch {
	case thousandsOrFraction.MatchString(v.text):
		v.Failf("%q has %s, which could be thousands or a fraction; leave the separator out, or use fewer decimals", v.key, v.text)
		v.kind, v.text = anInteger, strings.NewReplacer(".", "", ",", "").Replace(v.text)
	case wholeNumber.MatchString(v.text):
		v.kind, v.text = anInteger, strings.Replace(v.text, ",", ".", 1)
	case strings.Trim(v.text, "0123456789.,") == "":
		v.kind, v.text = aFraction, strings.Replace(v.text, ",", ".", 1)
	}
	number, err := strconv.ParseFloat(v.text, 64)
	if err != nil {
		number = math.NaN() // which lies within no limits
	}
	v.number = number
}
