package source

import (
	"cmp"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Column is a column of a spreadsheet. Its cells become values under Key.
type Column struct {
	Key string
	// Aliases are other headings for it. Capitals, spaces and punctuation do not count.
	Aliases []string
	// Separators, if given, cut a cell into a list. If a space is none of them, the list keeps its empty places, as nil.
	Separators string
}

func (c Column) names() []string { return append([]string{c.Key}, c.Aliases...) }

// maxEntries is the most that a list in a cell may have.
const maxEntries = 200

var (
	wholeNumber = regexp.MustCompile(`^\d+([.,]0+)?$`)
	withUnit    = regexp.MustCompile(`^([\d.,]+) ?(?i:m|meter|km/[hu])$`)
	// A spreadsheet may write 1200 as 1.200 or 1,200, which could also be a fraction.
	thousandsOrFraction = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// ParseCSV is ParseSheet for one sort of sheet, without the notes.
func ParseCSV(file File, columns []Column, problems *Problems) []*Table {
	rows, _ := ParseSheet(file, [][]Column{columns}, problems, &Problems{})
	return rows
}

// ParseSheet is OpenSheet with all rows at once, as a table each.
func ParseSheet(file File, sorts [][]Column, problems, notes *Problems) (rows []*Table, sort int) {
	s := OpenSheet(file, sorts, problems, notes)
	if s == nil {
		return nil, 0
	}
	for row := range s.Rows() {
		rows = append(rows, row.Table())
	}
	return rows, s.Sort
}

// Sheet is a spreadsheet whose headings have been found.
type Sheet struct {
	// Pos is where they stand, Sort says which sort of sheet they fit best, and Unknown counts those that it lacks.
	Pos           Pos
	Sort, Unknown int

	problems, notes *Problems
	below           cutter
	// headings holds the cells of that row, and columnAt which of the columns each means.
	headings []string
	columnAt []int
	// titles has the heading of each of the columns that the sheet has.
	columns []Column
	titles  []string
	byKey   map[string]int
}

// OpenSheet finds a spreadsheet's headings, or returns nil. Comma, semicolon, tab or bar may part the cells.
// Titles above the headings and empty rows are skipped; whatever else it leaves out is in notes.
func OpenSheet(file File, sorts [][]Column, problems, notes *Problems) *Sheet {
	found := findHeadings(file.Text, sorts)
	columns := sorts[found.sort]
	s := &Sheet{
		Pos: Pos{file.Name, max(found.line, 1)}, Sort: found.sort, problems: problems, notes: notes, below: found.below,
		headings: found.cells, columns: columns, titles: make([]string, len(columns)), byKey: map[string]int{},
	}
	var keys []string
	for i, c := range columns {
		s.byKey[c.Key], keys = i, append(keys, c.Key)
	}
	if s.readHeadings(); found.known < leastHeadings {
		problems.Addf(s.Pos, "no row of headings in the first %d rows; it needs some of: %s", headerScope, strings.Join(keys, ", "))
		return nil
	}
	s.noteRowsAbove(file.Text)
	return s
}

// Has reports whether the sheet has any of some columns.
func (s *Sheet) Has(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return s.Title(key) != "" })
}

// Title returns the heading of a column as it is written, or "".
func (s *Sheet) Title(key string) string {
	if at, known := s.byKey[key]; known {
		return s.titles[at]
	}
	return ""
}

// Row is a row of a sheet, whose cells can be mended before they are read as values.
type Row struct {
	Pos Pos
	// Written has the cells that are not empty, under whatever heading.
	Written []string

	sheet *Sheet
	cells []string
}

// Rows yields the rows under the headings, until no more problems are taken. Each is overwritten by the next.
func (s *Sheet) Rows() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		below, row := s.below, &Row{Pos: s.Pos, sheet: s, cells: make([]string, len(s.columns))}
		for r := range below.records() {
			// The headings come again at the top of each printed page.
			if s.problems.Full() || !slices.Equal(r.cells, s.headings) && row.fill(r) && !yield(row) {
				return
			}
		}
	}
}

// fill reports whether there is anything to read in a record.
func (r *Row) fill(from record) (filled bool) {
	s := r.sheet
	clear(r.cells)
	r.Pos.Line, r.Written = from.line, r.Written[:0]
	for at, cell := range from.cells {
		switch {
		case cell == "":
			continue
		case len(cell) > MaxLine:
			s.problems.Addf(r.Pos, "%q is longer than %d characters", excerpt(cell), MaxLine)
			return false
		case at < len(s.headings) && s.columnAt[at] != unknown:
			r.cells[s.columnAt[at]], filled = cell, true
		case at < len(s.headings) && s.headings[at] != "", len(r.Written) == 0 && at == len(from.cells)-1:
		case slices.ContainsFunc(from.cells, func(cell string) bool { return strings.HasPrefix(cell, `"`) }):
			s.problems.Addf(r.Pos, "this row has a quote that is not closed, and more cells than there are headings")
			return false
		default:
			s.problems.Addf(r.Pos, "%q stands in a column without a heading; a cell with a comma in it needs quotes", excerpt(cell))
			return false
		}
		r.Written = append(r.Written, cell)
	}
	if !filled && !s.notes.Full() {
		s.notes.Addf(r.Pos, "this row has nothing under a known heading, and is ignored")
	}
	return filled
}

// Cell returns the text under a key.
func (r *Row) Cell(key string) string {
	if at, known := r.sheet.byKey[key]; known {
		return r.cells[at]
	}
	return ""
}

// Set changes the text under a key. The sheet need not have that column, but its sort must know it.
func (r *Row) Set(key, text string) {
	if at, known := r.sheet.byKey[key]; known {
		r.cells[at] = text
	}
}

// Clear empties the cells that are not to be kept.
func (r *Row) Clear(keep func(key, text string) bool) {
	for at, cell := range r.cells {
		if cell != "" && !keep(r.sheet.columns[at].Key, cell) {
			r.cells[at] = ""
		}
	}
}

// Value returns the cell under a key, or nil if it is empty.
func (r *Row) Value(key string) *Value {
	s, cell := r.sheet, r.Cell(key)
	if cell == "" {
		return nil
	}
	at := s.byKey[key]
	v := &Value{Pos: r.Pos, key: strings.ToLower(cmp.Or(s.titles[at], key)), kind: aText, text: cell, inCell: true, problems: s.problems}
	if s.columns[at].Separators != "" {
		v.kind, v.column = aList, &s.columns[at]
	}
	return v
}

// Table returns all of the row as values.
func (r *Row) Table() *Table {
	t := &Table{Pos: r.Pos, values: map[string]*Value{}, isRow: true, problems: r.sheet.problems}
	for at, cell := range r.cells {
		if key := r.sheet.columns[at].Key; cell != "" {
			t.values[key] = r.Value(key)
		}
	}
	return t
}

// entries cuts a cell into its list. They are not kept, since they take many times the room of their text.
func (v *Value) entries() []*Value {
	separators := v.column.Separators
	parts := strings.FieldsFunc(v.text, func(r rune) bool { return strings.ContainsRune(separators, r) })
	if !strings.Contains(separators, " ") {
		parts = strings.Split(strings.TrimRight(v.text, separators+" "), separators)
	}
	if len(parts) > maxEntries {
		v.Failf("%q has more than %d entries", v.key, maxEntries)
		return nil
	}
	items := make([]*Value, len(parts))
	for i, part := range parts {
		if part = strings.TrimSpace(part); part != "" {
			items[i] = &Value{Pos: v.Pos, key: v.key, kind: aText, text: part, inCell: true, problems: v.problems}
		}
	}
	return items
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
