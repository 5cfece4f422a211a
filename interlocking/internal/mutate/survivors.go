package main

import (
	"fmt"
	"os"
	"strings"
)

// explanations holds, for each mutant that no script notices, the line of survivors.txt that says why.
type explanations map[mutantName]int

func readSurvivors(path string) (explanations, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	found := explanations{}
	for i, line := range strings.Split(string(text), "\n") {
		line = strings.TrimSpace(line)
		name, _, hasReason := strings.Cut(line, " // ")
		switch {
		case line == "" || strings.HasPrefix(line, "#"):
		case !hasReason:
			return nil, fmt.Errorf("%s:%d: the reason is missing", path, i+1)
		case found[mutantName(name)] != 0:
			return nil, fmt.Errorf("%s:%d: line %d explains this mutant already", path, i+1, found[mutantName(name)])
		default:
			found[mutantName(name)] = i + 1
		}
	}
	return found, nil
}
