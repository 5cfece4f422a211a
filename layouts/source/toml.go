package source

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
)

// ParseTOML turns a file into a tree that knows the line of every value. It
// returns nil after a syntax error.
func ParseTOML(file File, problems *Problems) *Table {
	if root := parsed.recall(file); root != nil {
		return root.clone(problems)
	}
	root, refusal := outline(file, problems)
	if refusal != nil && refusal.beyondLimit {
		problems.Add(refusal.Problem)
		return nil
	}
	var decoded map[string]any
	if _, err := toml.Decode(file.Text, &decoded); err != nil {
		problems.Add(syntaxProblem(file, err))
		return nil
	}
	if refusal != nil {
		problems.Add(refusal.Problem)
		return nil
	}
	root.fill(decoded)
	parsed.keep(file, root.clone(nil))
	return root
}

// foreignChar is how the decoder names a character outside ASCII, which may look just like the right one.
var foreignChar = regexp.MustCompile(`'[^[:ascii:]]'`)

func syntaxProblem(file File, err error) Problem {
	var syntax toml.ParseError
	if !errors.As(err, &syntax) {
		return Problem{Pos{File: file.Name}, err.Error()}
	}
	message := foreignChar.ReplaceAllStringFunc(syntax.Message, func(char string) string { return fmt.Sprintf("%#U", []rune(char)[1]) })
	// If a line ends too soon, the decoder has already counted the next.
	last := min(max(syntax.Position.Start+syntax.Position.Len-1, 0), len(file.Text))
	line := min(syntax.Position.Line, 1+strings.Count(file.Text[:last], "\n"))
	return Problem{Pos{file.Name, max(line, 1)}, message}
}

func (t *Table) fill(decoded map[string]any) {
	for key, v := range t.values {
		v.fill(decoded[key])
	}
}

// fill gives an outlined value what the decoder made of it. All but text keeps its spelling, for names and messages.
func (v *Value) fill(decoded any) {
	switch decoded := decoded.(type) {
	case string:
		v.kind, v.text = aText, decoded
	case int64:
		v.kind, v.number = anInteger, float64(decoded)
	case float64:
		v.kind, v.number = aFraction, decoded
	case bool:
		v.kind = aBool
	case time.Time:
		if decoded.Location().String() == "time-local" {
			v.kind = aClock
		}
	case map[string]any:
		if v.table != nil {
			v.table.fill(decoded)
		}
	case []map[string]any:
		fillItems(v.items, decoded)
	case []any:
		fillItems(v.items, decoded)
	}
}

func fillItems[T any](items []*Value, decoded []T) {
	for i := range min(len(items), len(decoded)) {
		items[i].fill(decoded[i])
	}
}
