package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the top-level folders with Go code. Each may import only those after it.
var layers = []string{"cmd", "panel", "interlocking", "assets", "layouts"}

// forEachSource visits every Go file of the module, by its path from the top.
func forEachSource(t *testing.T, visit func(name string, file *ast.File)) {
	const top = "../.."
	err := filepath.WalkDir(top, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != top && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || filepath.Ext(name) != ".go" {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(strings.TrimPrefix(filepath.ToSlash(name), top+"/"), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func ownImports(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value) // the parser has accepted it
		if own, ok := strings.CutPrefix(imported, "tco/"); ok {
			paths = append(paths, own)
		}
	}
	return paths
}

func TestImportsRunOneWay(t *testing.T) {
	layer := func(name string) int { return slices.Index(layers, strings.Split(name, "/")[0]) }
	forEachSource(t, func(name string, file *ast.File) {
		if layer(name) < 0 {
			t.Errorf("%s is in none of %v", name, layers)
		}
		for _, imported := range ownImports(file) {
			if layer(imported) < layer(name) {
				t.Errorf("%s imports %s, which lies above it", name, imported)
			}
		}
	})
}

func TestTheSeatCannotLookOutside(t *testing.T) {
	imports := map[string][]string{}
	forEachSource(t, func(name string, file *ast.File) {
		if !strings.HasSuffix(name, "_test.go") {
			imports[path.Dir(name)] = append(imports[path.Dir(name)], ownImports(file)...)
		}
	})
	reached := []string{"interlocking/internal/expert"}
	for i := 0; i < len(reached); i++ {
		for _, imported := range imports[reached[i]] {
			if imported == "interlocking/field" || imported == "interlocking/sim" {
				t.Errorf("%s imports %s", reached[i], imported)
			} else if !slices.Contains(reached, imported) {
				reached = append(reached, imported)
			}
		}
	}
	if !slices.Contains(reached, "interlocking/internal/seat") || !slices.Contains(reached, "interlocking/internal/worksheet") {
		t.Errorf("the expert is built on %v", reached)
	}
}

func TestNothingExportedNamesAnInternalType(t *testing.T) {
	isInternal := func(name string) bool { return strings.Contains(name, "/internal/") }
	forEachSource(t, func(name string, file *ast.File) {
		if isInternal(name) || file.Name.Name == "main" || strings.HasSuffix(name, "_test.go") {
			return
		}
		imports := ownImports(file)
		ast.FileExports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.BlockStmt:
				return false
			case *ast.ValueSpec:
				node.Values = nil // a released name may get its value from there
			case *ast.FuncDecl:
				if node.Name.Name == "Seat" { // the one door from package script to the railway's own dispatcher
					return false
				}
				return node.Recv == nil || ast.IsExported(receiverName(node.Recv.List[0].Type))
			case *ast.Ident:
				if slices.ContainsFunc(imports, func(p string) bool { return isInternal(p) && path.Base(p) == node.Name }) {
					t.Errorf("%s exports something of the internal package %s", name, node.Name)
				}
			case *ast.Field:
				node.Names = nil // a parameter may be called like a package
			}
			return true
		})
	})
}

func receiverName(receiver ast.Expr) string {
	switch receiver := receiver.(type) {
	case *ast.StarExpr:
		return receiverName(receiver.X)
	case *ast.IndexExpr:
		return receiverName(receiver.X)
	case *ast.Ident:
		return receiver.Name
	}
	return ""
}
