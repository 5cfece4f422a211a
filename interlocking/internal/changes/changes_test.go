package changes

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type padded struct {
	small uint8
	large int
}

func TestEveryDifferenceIsFoundAndNoOther(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	for length := range 600 {
		a, b := make([]padded, length), make([]padded, length)
		flagsA, flagsB := make([]bool, length), make([]bool, length)
		var want []int
		for i := range length {
			if dice.IntN(length) < 2 {
				b[i], flagsB[i], want = []padded{{small: 1}, {large: 1 << 60}}[dice.IntN(2)], true, append(want, i)
			}
		}
		structs, flags := slices.Collect(Between(a, b)), slices.Collect(Between(flagsA, flagsB))
		if !slices.Equal(structs, want) || !slices.Equal(flags, want) || Any(a, b) != (want != nil) {
			t.Fatalf("length %d: found %v and %v, want %v", length, structs, flags, want)
		}
	}
}
