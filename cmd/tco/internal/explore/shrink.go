package explore

import (
	"slices"
	"strings"

	"tco/layouts"
	"tco/layouts/source"
)

// shrink returns a script from which no line can be dropped, and no wait
// halved, without losing the failure. fails returns after how many lines a
// script fails in the same way, or 0.
func shrink(lines []string, fails func([]string) int) []string {
	keepIfFailing := func(candidate []string) bool {
		count := fails(candidate)
		if count > 0 {
			lines = candidate[:count]
		}
		return count > 0
	}
	for shrunk := true; shrunk; {
		shrunk = false
		for size := max(len(lines)/2, 1); size > 0; size /= 2 {
			for at := 0; at+size <= len(lines); {
				if keepIfFailing(slices.Concat(lines[:at], lines[at+size:])) {
					shrunk = true
				} else {
					at += size
				}
			}
		}
		for at := 0; at < len(lines); at++ {
			shrunk = keepIfFailing(shorterWait(lines, at)) || shrunk
		}
	}
	return lines
}

// shorterWait joins a wait with the next, or else halves it. It returns nil if the line is no such wait.
func shorterWait(lines []string, at int) []string {
	wait := waitOf(lines[at])
	switch {
	case wait > 0 && at+1 < len(lines) && waitOf(lines[at+1]) > 0:
		return slices.Concat(lines[:at], []string{"wait " + (wait + waitOf(lines[at+1])).String()}, lines[at+2:])
	case wait >= 2*layouts.Second:
		return slices.Concat(lines[:at], []string{"wait " + (wait / layouts.Second / 2 * layouts.Second).String()}, lines[at+1:])
	}
	return nil
}

func waitOf(line string) layouts.Tick {
	if duration, ok := strings.CutPrefix(line, "wait "); ok {
		return layouts.ReadDuration(source.Split(duration))
	}
	return 0
}
