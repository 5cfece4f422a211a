package source

import (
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
	// Separators, if given, cut a cell into a list. If a space is none of them, the list keeps its empty places, as nil.
	Separators string
}

const (
	// headerScope is how far down the row of headings is looked for, under any titles.
	headerScope = 20
	// leastHeadings is how many of them must be known.
	leastHeadings = 3
)

var (
	looksLikeClock = regexp.MustCompile(`^\d\d?[:.]\d\d$`)
	wholeNumber    = regexp.MustCompile(`^\d+([.,]0)?$`)
	withUnit       = regexp.MustCompile(`^([\d.,]+) ?(?:m|km/[hu])$`)
	// A spreadsheet may write 1200 as 1.200 or 1,200, which could also be a fraction.
	thousandsOrFraction = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// ParseCSV is ParseSheet for one sort of sheet, without the notes.
func ParseCSV(file File, columns []Column, problems *Problems) []*Table {
	rows, _ := ParseSheet(file, [][]Column{columns}, problems, &Problems{})
	return rows
}

// ParseSheet reads a spreadsheet as a table for each row, and says which of some sorts its headings fit best.
// Comma, semicolon or tab may part the cells. Titles above the headings and empty rows are skipped; whatever else it leaves out is in notes.
func ParseSheet(file File, sorts [][]Column, problems, notes *Problems) (rows []*Table, sort int) {
	for _, comma := range []rune{',', ';', '\t'} {
		s, all := sheet{file: file.Name, problems: problems, notes: notes}, records(file.Text, comma)
		if at, sort := findHeadings(all, sorts); at >= 0 {
			s.noteRowsAbove(all[:at])
			s.readHeadings(all[at], sorts[sort])
			return s.rows(all[at+1:]), sort
		}
	}
	var keys []string
	for _, key := range keysOf(slices.Concat(sorts...)) {
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	problems.Addf(Pos{file.Name, 1}, "no row of headings in the first %d rows; it needs some of: %s", headerScope, strings.Join(keys, ", "))
	return nil, 0
}

type sheet struct {
	file            string
	problems, notes *Problems
	// headings holds the cells of that row, and columns what they mean. One that is unknown has no Key.
	headings []string
	columns  []Column
}

func keysOf(columns []Column) []string {
	keys := make([]string, len(columns))
	for i, c := range columns {
		keys[i] = c.Key
	}
	return keys
}

func columnFor(heading string, columns []Column) Column {
	heading = strings.TrimRight(strings.ToLower(cleanCell(heading)), ".:")
	for _, c := range columns {
		if c.Key == heading || slices.Contains(c.Aliases, heading) {
			return c
		}
	}
	return Column{}
}

// findHeadings returns the first row that has enough headings of any sort, or -1; and the sort of which it has most.
func findHeadings(all []record, sorts [][]Column) (at, sort int) {
	filled := 0
	for at, r := range all {
		most := 0
		for i, columns := range sorts {
			known := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return columnFor(cell, columns).Key == "" })
			if len(known) > most {
				sort, most = i, len(known)
			}
		}
		if most >= leastHeadings {
			return at, sort
		}
		if len(r.cells) > 1 || r.cells[0] != "" {
			filled++
		}
		if filled == headerScope {
			break
		}
	}
	return -1, 0
}

func (s *sheet) noteRowsAbove(above []record) {
	for _, r := range above {
		if len(r.cells) >= leastHeadings && slices.ContainsFunc(r.cells, func(cell string) bool { return looksLikeClock.MatchString(cleanCell(cell)) }) {
			s.notes.Addf(Pos{s.file, r.line}, "this row stands above the headings, and is ignored")
		}
	}
}

func (s *sheet) readHeadings(r record, columns []Column) {
	var names []string
	for _, c := range columns {
		names = append(append(names, c.Key), c.Aliases...)
	}
	for _, cell := range r.cells {
		heading, column := cleanCell(cell), columnFor(cell, columns)
		switch pos := (Pos{s.file, r.line}); {
		case heading == "":
		case column.Key == "":
			s.notes.Addf(pos, "the column %q is ignored%s", heading, Hint(heading, names))
		case slices.Contains(keysOf(s.columns), column.Key):
			s.problems.Addf(pos, "there are two columns %q", column.Key)
		}
		s.headings, s.columns = append(s.headings, heading), append(s.columns, column)
	}
}

func cleanCell(cell string) string { return strings.TrimSpace(Plain(Printable(cell))) }

func (s *sheet) rows(all []record) (tables []*Table) {
	for _, r := range all {
		if slices.EqualFunc(r.cells, s.headings, func(cell, heading string) bool { return cleanCell(cell) == heading }) {
			continue // as at the top of each printed page
		}
		t, ignored := &Table{Pos: Pos{s.file, r.line}, values: map[string]*Value{}, problems: s.problems}, false
		for i, cell := range r.cells {
			switch cell = cleanCell(cell); {
			case cell == "":
			case i >= len(s.headings) || s.headings[i] == "":
				t.Failf("%q stands in a column without a heading; a cell with a comma in it needs quotes", cell)
			case s.columns[i].Key == "":
				ignored = true
			default:
				t.values[s.columns[i].Key] = s.value(t.Pos, Column{Key: strings.ToLower(s.headings[i]), Separators: s.columns[i].Separators}, cell)
			}
		}
		if len(t.values) > 0 {
			tables = append(tables, t)
		} else if ignored {
			s.notes.Addf(t.Pos, "this row has nothing under a known heading, and is ignored")
		}
	}
	return tables
}

func (s *sheet) value(pos Pos, column Column, cell string) *Value {
	if cell == "" {
		return nil
	}
	v := &Value{Pos: pos, key: column.Key, kind: aText, text: cell, inCell: true, problems: s.problems}
	if column.Separators == "" {
		return v
	}
	v.kind = aList
	parts := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(column.Separators, r) })
	if !strings.Contains(column.Separators, " ") {
		parts = strings.Split(strings.TrimRight(cell, column.Separators+" "), column.Separators)
	}
	for _, part := range parts {
		v.items = append(v.items, s.value(pos, Column{Key: column.Key}, strings.TrimSpace(part)))
	}
	return v
}

// asNumber gives a cell the kind that a number in TOML would have, since a cell does not say what it is.
func (v *Value) asNumber() {
	if v == nil || !v.inCell {
		return
	}
	v.text = withUnit.ReplaceAllString(v.text, "$1")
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
