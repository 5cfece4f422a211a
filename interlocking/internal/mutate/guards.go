package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"tco/interlocking/internal/mutate/probe"
)

// guardName is "file function: text", which outlasts edits elsewhere. A repeated one ends in " #2" and so on.
type guardName string

// guard is a condition, or an operand of its outermost && or ||.
type guard struct {
	number     probe.Guard
	name       guardName
	start, end token.Position
	// standIn is what takes its place: true for an operand of &&, and otherwise false.
	standIn bool
}

type sourceFile struct {
	path, text string
	// afterPackage is the offset at which an import can go.
	afterPackage int
	guards       []guard
}

// findGuards reads the Go files of one folder, without its tests, and numbers their guards.
func findGuards(dir string) (files []sourceFile, guards []guard, err error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return nil, nil, err
	}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, nil, err
		}
		file, err := parseSource(path, string(text), len(guards))
		if err != nil {
			return nil, nil, err
		}
		files, guards = append(files, file), append(guards, file.guards...)
	}
	return files, guards, nil
}

func parseSource(path, text string, firstNumber int) (sourceFile, error) {
	positions := token.NewFileSet()
	tree, err := parser.ParseFile(positions, path, text, parser.SkipObjectResolution)
	if err != nil {
		return sourceFile{}, err
	}
	file := sourceFile{path: path, text: text, afterPackage: positions.Position(tree.Name.End()).Offset}
	seen := map[string]int{}
	for _, decl := range tree.Decls {
		function, ok := decl.(*ast.FuncDecl)
		if !ok {
			continue
		}
		visitGuards(function, func(e ast.Expr, standIn bool) {
			start, end := positions.Position(e.Pos()), positions.Position(e.End())
			name := filepath.Base(path) + " " + function.Name.Name + ": " + strings.Join(strings.Fields(text[start.Offset:end.Offset]), " ")
			if seen[name]++; seen[name] > 1 {
				name = fmt.Sprintf("%s #%d", name, seen[name])
			}
			file.guards = append(file.guards, guard{probe.Guard(firstNumber + len(file.guards)), guardName(name), start, end, standIn})
		})
	}
	return file, nil
}

// visitGuards visits a guard before those inside it.
func visitGuards(function *ast.FuncDecl, visit func(e ast.Expr, standIn bool)) {
	ast.Inspect(function, func(node ast.Node) bool {
		for _, condition := range conditions(node) {
			visit(condition, false)
			visitOperands(condition, visit)
		}
		for _, value := range values(node) {
			visitOperands(value, visit)
		}
		return true
	})
}

func conditions(node ast.Node) (found []ast.Expr) {
	switch node := node.(type) {
	case *ast.IfStmt:
		return []ast.Expr{node.Cond}
	case *ast.ForStmt:
		if node.Cond != nil {
			return []ast.Expr{node.Cond}
		}
	case *ast.SwitchStmt:
		for _, statement := range node.Body.List {
			if clause, ok := statement.(*ast.CaseClause); ok && node.Tag == nil {
				found = append(found, clause.List...)
			}
		}
	}
	return found
}

func values(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.ReturnStmt:
		return node.Results
	case *ast.AssignStmt:
		return node.Rhs
	case *ast.ValueSpec:
		return node.Values
	}
	return nil
}

// visitOperands takes a && b && c for three operands, and a && b || c for two.
func visitOperands(e ast.Expr, visit func(e ast.Expr, standIn bool)) {
	chain, ok := ast.Unparen(e).(*ast.BinaryExpr)
	if !ok || chain.Op != token.LAND && chain.Op != token.LOR {
		return
	}
	for _, side := range []ast.Expr{chain.X, chain.Y} {
		if inner, ok := side.(*ast.BinaryExpr); ok && inner.Op == chain.Op {
			visitOperands(inner, visit)
		} else {
			visit(side, chain.Op == token.LAND)
		}
	}
}
