package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"tco/interlocking/internal/mutate/probe"
)

// kind is a sort of change.
type kind string

const (
	// guardOut makes a condition false. An operand of && becomes true, and one of || false, however deep it lies.
	guardOut kind = "guard out"
	// offByOne moves the boundary of a comparison, or takes away a + 1 or a - 1.
	offByOne kind = "off by one"
	// firstOnly and lastDropped shorten a list that is gone through or handed on.
	firstOnly   kind = "first only"
	lastDropped kind = "last dropped"
)

var kinds = []kind{guardOut, offByOne, firstOnly, lastDropped}

// mutantName is "file function: text [kind]", which outlasts edits elsewhere.
// A guard has no kind in it, and a repeated name ends in " #2" and so on.
type mutantName string

// mutant is one change to one expression, which the rewritten logic wraps in a call of the probe.
type mutant struct {
	number     probe.Mutant
	name       mutantName
	kind       kind
	start, end token.Position
	call       probeCall
}

// probeCall is the function that wraps an expression, and any arguments that follow that.
type probeCall struct {
	function, rest string
	// operator is set for a comparison, whose two sides become arguments.
	operator token.Token
	at       int
}

var comparisons = map[token.Token]string{token.LSS: "Less", token.GTR: "More", token.LEQ: "AtMost", token.GEQ: "AtLeast"}

// finder lists the mutants of one file, each before those inside it.
type finder struct {
	file      *sourceFile
	positions *token.FileSet
	info      *types.Info
	first     int
	function  string
	seen      map[string]int
}

func (f *finder) search(tree *ast.File) {
	for _, decl := range tree.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok {
			f.function = function.Name.Name
			f.searchFunction(function)
		}
	}
}

func (f *finder) searchFunction(function *ast.FuncDecl) {
	standIns, lists := map[ast.Node]bool{}, map[ast.Node]bool{}
	ast.Inspect(function, func(node ast.Node) bool {
		if e, ok := node.(ast.Expr); ok && f.info.Types[e].Value == nil {
			if standIn, guards := standIns[e]; guards {
				f.add(guardOut, e, probeCall{function: "Guard", rest: fmt.Sprintf(", %t", standIn)})
			}
			if lists[e] && f.isList(e) {
				f.add(firstOnly, e, probeCall{function: "First"})
				f.add(lastDropped, e, probeCall{function: "ButLast"})
			}
			f.addOffByOne(e)
		}
		for _, condition := range conditions(node) {
			standIns[condition] = false
		}
		for _, operand := range operands(node) {
			standIns[operand] = node.(*ast.BinaryExpr).Op == token.LAND
		}
		for _, list := range f.goneThrough(node) {
			lists[list] = true
		}
		return true
	})
}

func (f *finder) addOffByOne(e ast.Expr) {
	b, ok := e.(*ast.BinaryExpr)
	if !ok {
		return
	}
	one, _ := b.Y.(*ast.BasicLit)
	switch {
	case comparisons[b.Op] != "":
		f.add(offByOne, e, probeCall{function: comparisons[b.Op], operator: b.Op, at: f.positions.Position(b.OpPos).Offset})
	case one == nil || one.Value != "1":
	case b.Op == token.ADD:
		f.add(offByOne, e, probeCall{function: "Shift", rest: ", -1"})
	case b.Op == token.SUB:
		f.add(offByOne, e, probeCall{function: "Shift", rest: ", 1"})
	}
}

func (f *finder) add(k kind, e ast.Expr, call probeCall) {
	start, end := f.positions.Position(e.Pos()), f.positions.Position(e.End())
	name := filepath.Base(f.file.path) + " " + f.function + ": " + strings.Join(strings.Fields(f.file.text[start.Offset:end.Offset]), " ")
	if k != guardOut {
		name += " [" + string(k) + "]"
	}
	if f.seen[name]++; f.seen[name] > 1 {
		name = fmt.Sprintf("%s #%d", name, f.seen[name])
	}
	f.file.mutants = append(f.file.mutants, mutant{probe.Mutant(f.first + len(f.file.mutants)), mutantName(name), k, start, end, call})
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

// operands returns the sides of an && or an ||. A side with the same operator is none, so a && b && c has three in all.
func operands(node ast.Node) []ast.Expr {
	chain, ok := node.(*ast.BinaryExpr)
	if !ok || chain.Op != token.LAND && chain.Op != token.LOR {
		return nil
	}
	return slices.DeleteFunc([]ast.Expr{chain.X, chain.Y}, func(side ast.Expr) bool {
		inner, ok := side.(*ast.BinaryExpr)
		return ok && inner.Op == chain.Op
	})
}

// goneThrough returns what a loop ranges over, or what a function is given. Built-in ones, such as len and append, go through nothing.
func (f *finder) goneThrough(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.RangeStmt:
		return []ast.Expr{node.X}
	case *ast.CallExpr:
		if f.info.Types[node.Fun].IsValue() {
			return node.Args
		}
	}
	return nil
}

// isList leaves out one that is written out on the spot.
func (f *finder) isList(e ast.Expr) bool {
	_, slice := f.info.TypeOf(e).Underlying().(*types.Slice)
	_, literal := e.(*ast.CompositeLit)
	return slice && !literal
}
