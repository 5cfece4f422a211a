package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// sourceFile is a file of the logic, with all the changes that can be made to it.
type sourceFile struct {
	path, text string
	// afterPackage is the offset at which an import can go.
	afterPackage int
	mutants      []mutant
}

// readLogic reads the Go files of one folder, without its tests, and numbers their mutants.
func readLogic(dir string) (files []sourceFile, all []mutant, err error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return nil, nil, err
	}
	positions := token.NewFileSet()
	var trees []*ast.File
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, nil, err
		}
		tree, err := parser.ParseFile(positions, path, text, parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		trees = append(trees, tree)
		files = append(files, sourceFile{path: path, text: string(text), afterPackage: positions.Position(tree.Name.End()).Offset})
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config := types.Config{Importer: importer.ForCompiler(positions, "gc", openCompiled)}
	if _, err := config.Check(dir, positions, trees, info); err != nil {
		return nil, nil, err
	}
	for i, tree := range trees {
		f := finder{file: &files[i], positions: positions, info: info, first: len(all), seen: map[string]int{}}
		f.search(tree)
		all = append(all, files[i].mutants...)
	}
	return files, all, nil
}

// openCompiled has the go command compile a package, and opens its type information.
func openCompiled(path string) (io.ReadCloser, error) {
	compiled, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, fmt.Errorf("go list %s: %s", path, err.Error())
	}
	return os.Open(strings.TrimSpace(string(compiled)))
}
