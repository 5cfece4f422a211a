// Package changes finds the few places at which two long lists differ, faster than by looking at each.
package changes

import (
	"encoding/binary"
	"iter"
	"unsafe"
)

// Between yields the indexes at which two lists of one length differ, in order.
func Between[T comparable](a, b []T) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := next(a, b, 0); i < len(a) && yield(i); i = next(a, b, i+1) {
			continue
		}
	}
}

// Any reports whether they differ at all.
func Any[T comparable](a, b []T) bool {
	return len(a) > 0 && string(bytesOf(a)) != string(bytesOf(b[:len(a)])) && next(a, b, 0) < len(a)
}

// next skips what is the same in memory. Go would compare a struct with padding field by field, which is five times slower.
// Padding that differs only costs a closer look.
func next[T comparable](a, b []T, i int) int {
	for ; i < len(a); i++ {
		if i += sameBytes(bytesOf(a[i:]), bytesOf(b[i:len(a)])) / int(unsafe.Sizeof(a[0])); i < len(a) && a[i] != b[i] {
			return i
		}
	}
	return len(a)
}

func bytesOf[T any](list []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&list[0])), len(list)*int(unsafe.Sizeof(list[0])))
}

// sameBytes returns the length of the common start.
func sameBytes(a, b []byte) (n int) {
	const block, word = 256, 8
	for ; n < len(a); n += block {
		if end := min(n+block, len(a)); string(a[n:end]) != string(b[n:end]) {
			break
		}
	}
	if n >= len(a) {
		return len(a)
	}
	for n+word <= len(a) && binary.NativeEndian.Uint64(a[n:]) == binary.NativeEndian.Uint64(b[n:]) {
		n += word
	}
	for a[n] == b[n] {
		n++
	}
	return n
}
