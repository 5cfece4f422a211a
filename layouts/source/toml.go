package source

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// ParseTOML turns a file into a tree that knows the line of every value. It
// returns nil after a syntax error.
func ParseTOML(file File, problems *Problems) *Table {
	if line := tooDeep(file.Text); line > 0 {
		problems.Addf(Pos{file.Name, line}, "brackets are nested more than %d deep", maxNesting)
		return nil
	}
	// The decoder checks what the parser alone lets through, such as a key given twice.
	var discarded map[string]any
	if err := toml.Unmarshal([]byte(file.Text), &discarded); err != nil {
		problems.Add(syntaxProblem(file, err))
		return nil
	}
	tree := treeBuilder{file: file.Name, problems: problems}
	for offset, b := range []byte(file.Text) {
		if b == '\n' {
			tree.lineEnds = append(tree.lineEnds, uint32(offset))
		}
	}
	return tree.build(file.Text)
}

// highByte is how the decoder names the first byte of a character outside ASCII.
var highByte = regexp.MustCompile(`U\+00[89A-F][0-9A-F]( '.')?`)

func syntaxProblem(file File, err error) Problem {
	pos, message := Pos{File: file.Name}, strings.TrimPrefix(err.Error(), "toml: ")
	if decodeErr := (*toml.DecodeError)(nil); errors.As(err, &decodeErr) {
		var column int
		pos.Line, column = decodeErr.Position()
		if lines := strings.Split(file.Text, "\n"); pos.Line <= len(lines) && column <= len(lines[pos.Line-1]) {
			char, _ := utf8.DecodeRuneInString(lines[pos.Line-1][column-1:])
			message = highByte.ReplaceAllLiteralString(message, fmt.Sprintf("%#U", char))
		}
	}
	return Problem{pos, Printable(message)}
}

type treeBuilder struct {
	file     string
	lineEnds []uint32
	problems *Problems
}

func (b *treeBuilder) build(text string) *Table {
	root := b.table(Pos{b.file, 1})
	current := root
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for parser.NextExpression() {
		node := parser.Expression()
		switch node.Kind {
		case unstable.KeyValue:
			b.assign(current, node)
		case unstable.Table:
			parent, key, pos := b.descend(root, node.Key())
			current = b.child(parent, key, pos)
		case unstable.ArrayTable:
			parent, key, pos := b.descend(root, node.Key())
			if parent.values[key] == nil {
				parent.values[key] = &Value{Pos: pos, key: key, kind: unstable.Array, problems: b.problems}
			}
			current = b.table(pos)
			parent.values[key].items = append(parent.values[key].items, b.tableValue(key, current))
		}
	}
	return root
}

func (b *treeBuilder) table(pos Pos) *Table {
	return &Table{Pos: pos, values: map[string]*Value{}, problems: b.problems}
}

func (b *treeBuilder) tableValue(key string, t *Table) *Value {
	return &Value{Pos: t.Pos, key: key, kind: unstable.InlineTable, table: t, problems: b.problems}
}

func (b *treeBuilder) pos(node *unstable.Node) Pos {
	line, _ := slices.BinarySearch(b.lineEnds, node.Raw.Offset)
	return Pos{b.file, line + 1}
}

// descend follows a dotted key to the table that holds its last part.
func (b *treeBuilder) descend(t *Table, parts unstable.Iterator) (parent *Table, key string, pos Pos) {
	for parts.Next() {
		key, pos = string(parts.Node().Data), b.pos(parts.Node())
		if !parts.IsLast() {
			t = b.child(t, key, pos)
		}
	}
	return t, key, pos
}

func (b *treeBuilder) child(parent *Table, key string, pos Pos) *Table {
	v := parent.values[key]
	if v == nil {
		v = b.tableValue(key, b.table(pos))
		parent.values[key] = v
	}
	if len(v.items) > 0 {
		v = v.items[len(v.items)-1]
	}
	return v.table
}

func (b *treeBuilder) assign(t *Table, pair *unstable.Node) {
	parent, key, pos := b.descend(t, pair.Key())
	parent.values[key] = b.value(key, pair.Value(), pos)
}

func (b *treeBuilder) value(key string, node *unstable.Node, pos Pos) *Value {
	if node.Raw.Length > 0 {
		pos = b.pos(node)
	}
	v := &Value{Pos: pos, key: key, kind: node.Kind, text: string(node.Data), problems: b.problems}
	switch children := node.Children(); node.Kind {
	case unstable.Array:
		for children.Next() {
			v.items = append(v.items, b.value(key, children.Node(), pos))
		}
	case unstable.InlineTable:
		v.table = b.table(pos)
		for children.Next() {
			b.assign(v.table, children.Node())
		}
	}
	return v
}

const maxNesting = 100

// tooDeep returns the first line where brackets nest too deeply, or 0. It does not skip strings, whose brackets mostly pair up.
func tooDeep(text string) int {
	depth := 0
	for offset, b := range []byte(text) {
		switch b {
		case '[', '{':
			if depth++; depth > maxNesting {
				return 1 + strings.Count(text[:offset], "\n")
			}
		case ']', '}':
			depth = max(depth-1, 0)
		}
	}
	return 0
}
