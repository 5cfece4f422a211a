package source

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
	"golang.org/x/sync/errgroup"
)

// ParseTOML turns a file into a tree that knows the line of every value. It
// returns nil after a syntax error.
func ParseTOML(file File, problems *Problems) *Table { return ParseEach([]File{file}, problems)[0] }

// ParseEach is ParseTOML for several files, on all cores.
func ParseEach(files []File, problems *Problems) []*Table {
	roots, failures := make([]*Table, len(files)), make([]error, len(files))
	var parsers errgroup.Group
	parsers.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range files {
		parsers.Go(func() error {
			roots[i], failures[i] = parse(file, problems)
			return nil // the other files may have mistakes too
		})
	}
	_ = parsers.Wait()
	for _, err := range failures {
		problems.Add(err)
	}
	return roots
}

// parse returns a tree whose readers will report to problems. It adds none itself.
func parse(file File, problems *Problems) (*Table, error) {
	kept, seen := parsed.recall(file)
	if kept != nil {
		return kept.clone(problems), nil
	}
	root, refusal := outline(file, problems)
	if refusal != nil && refusal.beyondLimit {
		return nil, refusal.Problem
	}
	var decoded map[string]any
	if _, err := toml.Decode(file.Text, &decoded); err != nil {
		return nil, syntaxProblem(file, err)
	}
	if refusal != nil {
		return nil, refusal.Problem
	}
	if root.fill(decoded); seen {
		kept = root.clone(nil)
	}
	parsed.keep(file, kept)
	return root, nil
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
