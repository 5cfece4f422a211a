package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// explanations says, for each mutant that no script notices, why not.
type explanations map[mutantName]explanation

type explanation struct {
	line int
	// general is true if it is about a whole function or file, in which some mutants may be killed.
	general bool
	// test is the Go test that is said to kill the mutant, if any.
	test string
}

var killedBy = regexp.MustCompile(`^killed by (Test\w+)`)

// aliases lists the names under which a mutant can be explained: its own, "file function: *" and "file *".
func (name mutantName) aliases() []mutantName {
	file, _, _ := strings.Cut(string(name), " ")
	function, _, _ := strings.Cut(string(name), ":")
	return []mutantName{name, mutantName(function + ": *"), mutantName(file + " *")}
}

func (all explanations) of(name mutantName) explanation {
	for _, alias := range name.aliases() {
		if why, found := all[alias]; found {
			return why
		}
	}
	return explanation{}
}

func readSurvivors(path string) (explanations, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	found := explanations{}
	for i, line := range strings.Split(string(text), "\n") {
		line = strings.TrimSpace(line)
		name, reason, hasReason := strings.Cut(line, " // ")
		switch {
		case line == "" || strings.HasPrefix(line, "#"):
		case !hasReason:
			return nil, fmt.Errorf("%s:%d: the reason is missing", path, i+1)
		case found[mutantName(name)].line != 0:
			return nil, fmt.Errorf("%s:%d: line %d explains this mutant already", path, i+1, found[mutantName(name)].line)
		default:
			why := explanation{line: i + 1, general: strings.HasSuffix(name, " *")}
			if match := killedBy.FindStringSubmatch(reason); match != nil {
				why.test = match[1]
			}
			found[mutantName(name)] = why
		}
	}
	return found, nil
}
