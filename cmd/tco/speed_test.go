//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkFirstFrame times from starting the process to its hint being on the screen.
func BenchmarkFirstFrame(b *testing.B) {
	home := b.TempDir()
	for b.Loop() {
		v := openTerminal(b, home)
		v.until("hint", func(_, raw string) bool { return strings.Contains(raw, "Train 1533 for Breda") })
		b.StopTimer()
		v.close()
		b.StartTimer()
	}
}

// BenchmarkKeyToScreen reports the 99th percentile from a key to its effect being written.
func BenchmarkKeyToScreen(b *testing.B) {
	v := openTerminal(b, b.TempDir())
	v.sees("Train 1533")
	var times []time.Duration
	for i := 0; b.Loop(); i++ {
		key, shown := "n", "[NORM]"
		if i%2 == 1 {
			key, shown = "b", "[BS]"
		}
		v.mutex.Lock()
		v.raw.Reset()
		v.mutex.Unlock()
		start := time.Now()
		v.send(key)
		v.until(shown, func(_, raw string) bool { return strings.Contains(raw, shown) })
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "ms-p99")
}

// BenchmarkOpenPanel leaves the default post and the largest post running at 1x for twenty seconds.
func BenchmarkOpenPanel(b *testing.B) {
	for _, post := range []string{"lage-zwaluwe", "roosendaal"} {
		b.Run(post, func(b *testing.B) {
			for b.Loop() {
				v := openTerminal(b, b.TempDir(), post)
				v.sees("08:00:02")
				v.mutex.Lock()
				v.raw.Reset()
				v.mutex.Unlock()
				began, spent := time.Now(), procFigure(b, v, "task/*/schedstat", "")
				v.sees("08:00:22")
				passed := time.Since(began)
				b.ReportMetric(100*(procFigure(b, v, "task/*/schedstat", "")-spent)/float64(passed), "%-of-core")
				b.ReportMetric(procFigure(b, v, "status", "VmHWM:")/1024, "MB-peak")
				v.close()
				b.ReportMetric(float64(v.raw.Len())/passed.Seconds(), "bytes/s")
			}
		})
	}
}

// procFigure adds up the number after a label in the program's files under /proc.
// Rusage will not do: its peak memory includes that of the parent.
func procFigure(b *testing.B, v *terminal, pattern, label string) (sum float64) {
	paths, _ := filepath.Glob(fmt.Sprintf("/proc/%d/%s", v.cmd.Process.Pid, pattern)) // the pattern is well formed
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		var figure float64
		_, after, _ := strings.Cut(string(text), label)
		if _, err := fmt.Sscan(after, &figure); err != nil {
			b.Fatal(err)
		}
		sum += figure
	}
	return sum
}
