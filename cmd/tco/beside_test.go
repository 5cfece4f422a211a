package main

import (
	"flag"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var beside = flag.String("beside", "", "the path of another build of tco, for BenchmarkBeside")

const twelveHours = "staff auto\ntimetable\ndispatcher auto\nwait 12h\n"

// BenchmarkShifts is `tco run` of a shift at each post, in this process, so that it can be profiled.
func BenchmarkShifts(b *testing.B) {
	for b.Loop() {
		for _, post := range posts {
			root := rootCommand()
			root.SetArgs([]string{"run", "-"})
			root.SetIn(strings.NewReader("layout " + post + "\n" + twelveHours))
			root.SetOut(io.Discard)
			if err := root.Execute(); err != nil {
				b.Fatal(err)
			}
		}
	}
}

// BenchmarkBeside runs the real program and another build of it in turns, and reports the median of how their times compare.
func BenchmarkBeside(b *testing.B) {
	if *beside == "" {
		b.Skip("name the other program with -beside")
	}
	own := filepath.Join(b.TempDir(), "tco.exe")
	if out, err := exec.Command("go", "build", "-o", own, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	for _, post := range posts {
		load := "layout " + post + "\n"
		b.Run("load/"+post, func(b *testing.B) { compareRuns(b, own, load) })
		b.Run("shift/"+post, func(b *testing.B) { compareRuns(b, own, load+twelveHours) })
	}
}

func compareRuns(b *testing.B, own, script string) {
	milliseconds := func(program string) float64 {
		cmd, start := exec.Command(program, "run", "-"), time.Now()
		cmd.Stdin = strings.NewReader(script)
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%s: %v: %s", program, err, out)
		}
		return time.Since(start).Seconds() * 1000
	}
	var times, shares []float64
	for b.Loop() {
		took := milliseconds(own)
		times, shares = append(times, took), append(shares, 100*took/milliseconds(*beside))
	}
	slices.Sort(times)
	slices.Sort(shares)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "ms")
	b.ReportMetric(shares[len(shares)/2], "%-of-other")
}
