package main

import (
	"os"

	"tco/interlocking/script"
	"tco/layouts/source"
)

// checkOutput refuses a path to write to if that would destroy one of the inputs, or any journal.
func checkOutput(path string, inputs []string) error {
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() {
		return nil // nothing is there to lose
	}
	refuse := func(what string) error {
		return source.Problem{Pos: source.Pos{File: path}, What: "this is " + what + ", and is not overwritten; give -o another name"}
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return refuse("one of the command's own input files")
		}
	}
	if file, err := script.ReadPath(path); err == nil && script.IsJournal(file) {
		return refuse("a journal")
	}
	return nil
}
