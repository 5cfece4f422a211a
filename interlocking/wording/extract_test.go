package wording

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// These say which argument of a function is a message, and which a term that goes into one.
var (
	messageArgument = map[string]int{"Failf": 0, "Addf": 1, "refuse": 1, "errors.New": 0, "fmt.Errorf": 0, "Translate": 0}
	termArgument    = map[string]int{
		"is": 0, "Fail": 0, "FailRange": 0, "Pick": 1, "Lookup": 1, "LookupAll": 1, "register": 2, "claim": 1, "place": 1, "single": 1,
	}
)

var (
	anyVerb      = regexp.MustCompile(`%[#.\d]*[a-zA-Z]`)
	leadingPlace = regexp.MustCompile(`^%s(:%d)?: `)
	twoLetters   = regexp.MustCompile(`[a-z]{2}`)
)

// sourceText is the English in the program's source. Messages and terms map a format to a file that has it.
type sourceText struct {
	messages, terms map[string]string
	literals        strings.Builder
}

func readSourceText(t *testing.T) *sourceText {
	const top = "../.."
	s := &sourceText{messages: map[string]string{}, terms: map[string]string{}}
	err := filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != top && (entry.Name()[0] == '.' || entry.Name() == "mutate") { // a tool for developers
			return fs.SkipDir
		}
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err == nil {
			for node := range ast.Preorder(file) {
				s.take(node, strings.TrimPrefix(filepath.ToSlash(path), top+"/"))
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *sourceText) take(node ast.Node, path string) {
	add := func(to map[string]string, text ast.Expr) {
		for line := range strings.SplitSeq(formatOf(text), "\n") {
			if twoLetters.MatchString(anyVerb.ReplaceAllString(line, " ")) {
				to[leadingPlace.ReplaceAllString(line, "")] = path
			}
		}
	}
	switch node := node.(type) {
	case *ast.BasicLit:
		s.literals.WriteString(formatOf(node) + "\n")
	case *ast.CallExpr:
		if at, ok := messageArgument[nameOf(node.Fun)]; ok && at < len(node.Args) {
			add(s.messages, printing(node.Args[at:]))
		}
		if at, ok := termArgument[nameOf(node.Fun)]; ok && at < len(node.Args) {
			add(s.terms, node.Args[at])
		}
	case *ast.CompositeLit:
		if nameOf(node.Type) == "Problem" && len(node.Elts) == 2 {
			add(s.messages, node.Elts[1])
		}
	case *ast.KeyValueExpr:
		if nameOf(node.Key) == "what" && strings.Contains(path, "/tableau/") {
			add(s.terms, node.Value)
		}
	}
}

// nameOf leaves out the receiver or the package, unless that is errors or fmt.
func nameOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		if owner := nameOf(e.X); owner == "errors" || owner == "fmt" {
			return owner + "." + e.Sel.Name
		}
		return e.Sel.Name
	}
	return ""
}

// printing turns a format and its arguments into the call that prints them.
func printing(args []ast.Expr) ast.Expr {
	return &ast.CallExpr{Fun: ast.NewIdent("fmt.Sprintf"), Args: args}
}

func isHint(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && nameOf(call.Fun) == "Hint"
}

// formatOf writes an expression as a format, with %s for what is only known later. A hint at the end is translated apart.
func formatOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, _ := strconv.Unquote(e.Value) // a number has none
		return text
	case *ast.KeyValueExpr:
		return formatOf(e.Value)
	case *ast.BinaryExpr:
		return formatOf(e.X) + formatOf(e.Y)
	case *ast.CallExpr:
		switch printed := nameOf(e.Fun) == "fmt.Sprintf"; {
		case isHint(e):
			return ""
		case printed && isHint(e.Args[len(e.Args)-1]):
			return strings.TrimSuffix(formatOf(e.Args[0]), "%s")
		case printed:
			return formatOf(e.Args[0])
		}
	}
	return "%s"
}
