// Package changes finds the few places at which two long lists differ, faster than by looking at each.
package changes

import "iter"

// Runs of these lengths are compared as one block of memory.
const long, short = 256, 16

// Between yields the indexes at which two lists of one length differ, in order.
func Between[T comparable](a, b []T) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := next(a, b, 0); i < len(a) && yield(i); i = next(a, b, i+1) {
			continue
		}
	}
}

// Any reports whether they differ at all.
func Any[T comparable](a, b []T) bool { return next(a, b, 0) < len(a) }

func next[T comparable](a, b []T, i int) int {
	for i+long <= len(a) && *(*[long]T)(a[i:]) == *(*[long]T)(b[i:]) {
		i += long
	}
	for i+short <= len(a) && *(*[short]T)(a[i:]) == *(*[short]T)(b[i:]) {
		i += short
	}
	for i < len(a) && a[i] == b[i] {
		i++
	}
	return i
}
