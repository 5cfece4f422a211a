package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const probeImport = `; import "tco/` + ownDir + `/probe"`

// rewritten returns the file with each mutant's expression inside a call of the probe. Every line keeps its number.
func (f sourceFile) rewritten() string {
	if len(f.mutants) == 0 {
		return f.text
	}
	code, inserts := []byte(f.text), map[int]string{f.afterPackage: probeImport}
	for _, m := range f.mutants {
		inserts[m.start.Offset] += fmt.Sprintf("probe.%s(%d, ", m.call.function, m.number)
		inserts[m.end.Offset] = m.call.rest + ")" + inserts[m.end.Offset]
		if m.call.operator.IsOperator() {
			copy(code[m.call.at:], ", "[:len(m.call.operator.String())])
		}
	}
	var text strings.Builder
	for offset, b := range code {
		text.WriteString(inserts[offset])
		text.WriteByte(b)
	}
	return text.String()
}

// writeOverlay puts the rewritten files in a folder, and returns the path of their index for go build.
func writeOverlay(dir string, files []sourceFile) (string, error) {
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for _, f := range files {
		overlay.Replace[f.path] = filepath.Join(dir, filepath.Base(f.path))
		if err := os.WriteFile(overlay.Replace[f.path], []byte(f.rewritten()), 0o600); err != nil {
			return "", err
		}
	}
	index, err := json.Marshal(overlay)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, "overlay.json")
	return path, os.WriteFile(path, index, 0o600)
}

// runRewritten builds this program over the rewritten logic, and runs it.
func runRewritten(files []sourceFile, args []string, out io.Writer) error {
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	overlay, err := writeOverlay(dir, files)
	if err != nil {
		return err
	}
	program := filepath.Join(dir, "mutate.exe") // Windows needs the ending
	if output, err := exec.Command("go", "build", "-overlay", overlay, "-o", program, "./"+ownDir).CombinedOutput(); err != nil {
		return fmt.Errorf("the rewritten logic does not build: %s\n%s", err.Error(), output)
	}
	second := exec.Command(program, args...)
	second.Env, second.Stdout, second.Stderr = append(os.Environ(), overlayEnv+"="+overlay), out, os.Stderr
	return second.Run()
}
