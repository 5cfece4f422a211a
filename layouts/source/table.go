package source

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Table is a TOML table. It notes which keys were asked for, so that
// ReportUnknown can name the rest.
type Table struct {
	Pos    Pos
	values map[string]*Value
	// asked holds the first keys that were asked for, to suggest for a misspelt one.
	asked []string
	// isRow is true for a spreadsheet's row, which has no unknown keys.
	isRow    bool
	problems *Problems
}

const usualKeys, maxHints = 8, 64

// Value is a TOML value. A missing value is nil, and reads as zero or empty.
// Reading a value as the wrong type records a problem.
type Value struct {
	Pos    Pos
	key    string
	text   string
	number float64
	items  []*Value
	table  *Table
	// column is given for a cell that holds a list.
	column *Column
	kind   valueKind
	// inCell is true for a spreadsheet's cell.
	inCell bool
	// inline is true for a list between brackets, to which nothing can be added.
	inline   bool
	asked    bool
	problems *Problems
}

type valueKind uint8

const (
	anythingElse valueKind = iota
	aText
	anInteger
	aFraction
	aBool
	aClock
	aList
	aTable
)

// Get returns an optional value.
func (t *Table) Get(key string) *Value {
	v := t.values[key]
	if v != nil {
		v.asked = true
	}
	if !t.isRow && len(t.asked) < maxHints && !slices.Contains(t.asked, key) {
		t.asked = append(slices.Grow(t.asked, max(usualKeys-len(t.asked), 1)), key)
	}
	return v
}

// Need returns a value, and records a problem if it is missing.
func (t *Table) Need(key string) *Value {
	v := t.Get(key)
	if v == nil {
		t.Failf("%q is missing", key)
	}
	return v
}

// Keys lists the table's keys in alphabetical order.
func (t *Table) Keys() []string {
	keys := slices.AppendSeq(make([]string, 0, len(t.values)), maps.Keys(t.values))
	slices.Sort(keys)
	return keys
}

// Tables returns the tables of an array of tables.
func (t *Table) Tables(key string) []*Table {
	var tables []*Table
	for _, v := range t.Get(key).List() {
		if table := v.Table(); table != nil {
			tables = append(tables, table)
		}
	}
	return tables
}

// Failf records a problem on the table's line.
func (t *Table) Failf(format string, args ...any) { t.problems.Addf(t.Pos, format, args...) }

// Format checks the file's format version against the newest that the program knows.
func (t *Table) Format(newest int) bool {
	v := t.Get("format")
	if v == nil {
		t.Failf(`"format" is missing; start the file with: format = %d`, newest)
		return true
	}
	if n := v.Int(1, 1000); n > newest {
		v.Failf("format %d needs a newer tco; this one reads up to format %d", n, newest)
		return false
	}
	return true
}

// ReportUnknown records a problem for every key that nobody asked for.
func (t *Table) ReportUnknown() {
	for _, key := range t.Keys() {
		v := t.values[key]
		if t.problems.Full() {
			return
		}
		if !v.asked {
			v.Failf("unknown key %q%s", key, Hint(key, t.asked))
			continue
		}
		for _, item := range v.List() {
			if item.table != nil && item.table.asked != nil {
				item.table.ReportUnknown()
			}
		}
	}
}

// Failf records a problem on the value's line.
func (v *Value) Failf(format string, args ...any) {
	if v != nil {
		v.problems.Addf(v.Pos, format, args...)
	}
}

func (v *Value) is(want string, kinds ...valueKind) bool {
	if v == nil {
		return false
	}
	if slices.Contains(kinds, v.kind) {
		return true
	}
	found := v.text
	switch v.kind {
	case aText:
		if found = strconv.Quote(v.text); !v.InCell() && !slices.Contains(kinds, aText) {
			found = "the text " + found
		}
	case aList:
		found = "a list"
	case aTable:
		found = "a table"
	}
	v.Failf("%q must be %s, found %s", v.key, want, found)
	return false
}

// Text reads one line of printable text. A whole number counts as text, since many names are numbers.
func (v *Value) Text() string {
	if !v.is("text in quotes", aText, anInteger, aClock) {
		return ""
	}
	if len(v.text) > MaxLine {
		v.Failf("%q is longer than %d characters", v.key, MaxLine)
		return ""
	}
	return strings.TrimSpace(Printable(v.text))
}

// Bool reads true or false.
func (v *Value) Bool() bool { return v.is("true or false", aBool) && v.text == "true" }

// Int reads a whole number within limits.
func (v *Value) Int(low, high int) int {
	v.asNumber()
	if !v.is("a whole number", anInteger) {
		return 0
	}
	return int(v.Number(float64(low), float64(high)))
}

// Number reads a number within limits. Outside them it returns low.
func (v *Value) Number(low, high float64) float64 {
	v.asNumber()
	if !v.is("a number", anInteger, aFraction) {
		return 0
	}
	if v.number >= low && v.number <= high {
		return v.number
	}
	v.Failf("%q must be from %v to %v, found %s", v.key, low, high, v.text)
	return low
}

// List reads an array. A single value counts as a list of one.
func (v *Value) List() []*Value {
	switch {
	case v == nil:
		return nil
	case v.column != nil:
		return v.entries()
	case v.kind == aList:
		return v.items
	}
	return []*Value{v}
}

// InCell reports whether the value comes from a spreadsheet.
func (v *Value) InCell() bool { return v != nil && v.inCell }

// IsTable reports whether Table would succeed.
func (v *Value) IsTable() bool { return v != nil && v.table != nil }

// Table reads a table, or returns nil.
func (v *Value) Table() *Table {
	if !v.is("a table", aTable) {
		return nil
	}
	return v.table
}

// Parse reads the value as a phrase. It reports whether read understood all of it.
func (v *Value) Parse(read func(*Words)) bool {
	if !v.is("text in quotes", aText, anInteger, aClock) {
		return false
	}
	return v.finish(Split(v.Text()), read)
}

// ParseName is Parse for a value that is one name, spaces and all.
func (v *Value) ParseName(read func(*Words)) bool {
	if !v.is("text in quotes", aText, anInteger, aClock) {
		return false
	}
	return v.finish(&Words{words: []word{{plain: v.Text(), typed: v.Text()}}}, read)
}

func (v *Value) finish(w *Words, read func(*Words)) bool {
	if v.problems.Full() {
		return false
	}
	read(w)
	mismatch := w.End()
	if mismatch != nil {
		v.Failf("%s: %v", v.key, mismatch)
	}
	return mismatch == nil
}

// Choice reads one of a fixed set of words.
func Choice[T ~string](v *Value, options ...T) (choice T) {
	v.ParseName(func(w *Words) { choice = OneOf(w, options...) })
	return choice
}

// Lookup reads the name of a known thing.
func Lookup[T any](v *Value, want Want, names *Names[T]) (thing T) {
	v.ParseName(func(w *Words) { thing = Pick(w, want, names) })
	return thing
}

// LookupAll reads a list of names, and leaves out those that are unknown.
func LookupAll[T any](v *Value, want Want, names *Names[T]) (things []T) {
	for _, item := range v.List() {
		var thing T
		if item.ParseName(func(w *Words) { thing = Pick(w, want, names) }) {
			things = append(things, thing)
		}
	}
	return things
}
