package source

import (
	"fmt"
	"strings"

	"github.com/BurntSushi/toml"
)

// The decoder's time for a value grows with its depth and with the length of its full key.
const (
	maxNesting  = 100
	maxKeyParts = 16
	maxKeyBytes = 200
)

// It needs a kilobyte or more for a table, which can be written in two bytes.
const (
	maxTables = 1_000_000
	maxValues = 4_000_000
)

// outliner finds the line of every key and value, which the decoder does not keep inside arrays.
// It runs before the decoder, to spare it what is beyond the limits, and so must survive any text.
type outliner struct {
	rest           string
	pos            Pos
	problems       *Problems
	refusal        *refusal
	tables, values int
}

// refusal is where outlining stopped. Unless a limit was broken, the decoder can usually say better what is wrong.
type refusal struct {
	Problem
	beyondLimit bool
}

// depth is how far down a value lies.
type depth struct{ brackets, keyParts, keyBytes int }

// outline returns a file's tree, in which plain values have only their place and their spelling.
func outline(file File, problems *Problems) (*Table, *refusal) {
	o := &outliner{rest: strings.TrimPrefix(file.Text, "\ufeff"), pos: Pos{file.Name, 1}, problems: problems}
	root := o.newTable("").table
	for table, at := root, (depth{}); o.more(); {
		if o.take("[") {
			table, at = o.header(root)
		} else {
			o.pair(table, at)
		}
	}
	return root, o.refusal
}

func (o *outliner) refuse(beyondLimit bool, format string, args ...any) {
	if o.refusal == nil {
		o.refusal, o.rest = &refusal{Problem{o.pos, fmt.Sprintf(format, args...)}, beyondLimit}, ""
	}
}

func (o *outliner) advance(bytes int) (passed string) {
	passed, o.rest = o.rest[:bytes], o.rest[bytes:]
	o.pos.Line += strings.Count(passed, "\n")
	return passed
}

// until takes all before the first of some characters.
func (o *outliner) until(ends string) string {
	if at := strings.IndexAny(o.rest, ends); at >= 0 {
		return o.advance(at)
	}
	return o.advance(len(o.rest))
}

// more skips space and comments, and reports whether anything follows.
func (o *outliner) more() bool {
	for o.rest != "" {
		switch o.rest[0] {
		case ' ', '\t', '\r', '\n':
			o.advance(1)
		case '#':
			o.until("\n")
		default:
			return true
		}
	}
	return false
}

func (o *outliner) take(mark string) bool {
	found := o.more() && strings.HasPrefix(o.rest, mark)
	if found {
		o.advance(len(mark))
	}
	return found
}

func (o *outliner) need(mark string) {
	if !o.take(mark) {
		o.refuse(false, "expected %q", mark)
	}
}

func (o *outliner) newValue(key string, kind valueKind) *Value {
	o.values++
	if o.tables > maxTables || o.values > maxValues {
		o.refuse(true, "a file may have at most %d tables and %d values", maxTables, maxValues)
	}
	return &Value{Pos: o.pos, key: key, kind: kind, problems: o.problems}
}

func (o *outliner) newTable(key string) *Value {
	o.tables++
	v := o.newValue(key, aTable)
	v.table = &Table{Pos: o.pos, values: map[string]*Value{}, problems: o.problems}
	return v
}

// header reads [a.b] or [[a.b]] after its first bracket, and returns the table that it opens.
func (o *outliner) header(root *Table) (*Table, depth) {
	inList := o.take("[")
	parent, key, at := o.dottedKey(root, depth{})
	if inList {
		if parent.values[key] == nil {
			parent.values[key] = o.newValue(key, aList)
		}
		list := parent.values[key]
		list.items = append(list.items, o.newTable(key))
		o.need("]")
	}
	table := o.child(parent, key)
	o.need("]")
	return table, at
}

// child returns the table under a key, or the last of a list of them. It makes one if there is none.
//
// TOML forbids adding to an inline table, and a header for a table that dotted keys have made. Both merge without
// loss, and stored files may rely on that, so they pass. But when a key adds to an inline list, the decoder drops it.
func (o *outliner) child(parent *Table, key string) *Table {
	if parent.values[key] == nil {
		parent.values[key] = o.newTable(key)
	}
	v := parent.values[key]
	if v.inline {
		o.refuse(false, "%q is the list on line %d; add to it between its brackets", key, v.Pos.Line)
	}
	if len(v.items) > 0 {
		v = v.items[len(v.items)-1]
	}
	if v.table == nil {
		o.refuse(false, "%q is given twice", key)
		return parent
	}
	return v.table
}

// dottedKey reads a key, and follows it to the table that holds its last part.
func (o *outliner) dottedKey(table *Table, at depth) (*Table, string, depth) {
	for {
		key := o.keyPart()
		at.keyParts++
		at.keyBytes += len(key)
		if at.keyParts > maxKeyParts || at.keyBytes > maxKeyBytes {
			o.refuse(true, "with its tables, a key may have at most %d parts and %d characters", maxKeyParts, maxKeyBytes)
		}
		if !o.take(".") {
			return table, key, at
		}
		table = o.child(table, key)
	}
}

func (o *outliner) keyPart() string {
	if !o.atQuote() {
		return o.until(" \t\r\n.=]")
	}
	quoted := o.quoted()
	if len(quoted) > 1 && !strings.Contains(quoted, `\`) {
		return quoted[1 : len(quoted)-1]
	}
	var decoded struct{ Key string }
	_, _ = toml.Decode("key = "+quoted, &decoded) // a bad escape is reported with the whole file
	return decoded.Key
}

func (o *outliner) pair(table *Table, at depth) {
	parent, key, at := o.dottedKey(table, at)
	if parent.values[key] != nil {
		o.refuse(false, "%q is given twice", key)
	}
	o.need("=")
	parent.values[key] = o.value(key, at)
}

func (o *outliner) value(key string, at depth) *Value {
	at.brackets++
	if o.take("{") {
		v := o.newTable(key)
		o.sequence("}", at, func() { o.pair(v.table, at) })
		return v
	}
	v := o.newValue(key, anythingElse)
	switch {
	case o.take("["):
		v.kind, v.inline = aList, true
		o.sequence("]", at, func() { v.items = append(v.items, o.value(key, at)) })
	case o.atQuote():
		o.quoted()
	default:
		v.text = strings.TrimSpace(o.until(",]}#\n"))
	}
	return v
}

func (o *outliner) atQuote() bool { return o.more() && (o.rest[0] == '"' || o.rest[0] == '\'') }

// sequence reads up to a closing bracket, with commas between the items.
func (o *outliner) sequence(end string, at depth, item func()) {
	if at.brackets > maxNesting {
		o.refuse(true, "brackets are nested more than %d deep", maxNesting)
	}
	for !o.take(end) {
		item()
		if !o.take(",") {
			o.need(end)
			return
		}
	}
}

// quoted takes a string in any of TOML's four forms, quotes and all.
func (o *outliner) quoted() string {
	text, fence := o.rest, o.rest[:1]
	if triple := strings.Repeat(fence, 3); strings.HasPrefix(text, triple) {
		fence = triple
	}
	end := len(fence)
	for end < len(text) && !strings.HasPrefix(text[end:], fence) {
		if text[end] == '\\' && fence[0] == '"' {
			end++
		}
		end++
	}
	end = min(end+len(fence), len(text))
	for len(fence) > 1 && end < len(text) && text[end] == fence[0] {
		end++ // a long string may end in quotes of its own
	}
	return o.advance(end)
}
