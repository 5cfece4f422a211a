package terms_test

import (
	"testing"

	"tco/interlocking/internal/terms"
	"tco/layouts"
)

func TestEachCrossingBeyondAnEdgeLiesTowardsANeighbour(t *testing.T) {
	want := map[[2]string]string{
		{"roosendaal", "aki 28.1"}: "Essen", {"roosendaal", "ahob 5.1"}: "Bergen op Zoom", {"roosendaal", "aki 9.6"}: "Bergen op Zoom",
		{"roosendaal", "aki 14.3"}: "Oudenbosch", {"roosendaal", "aki 5.0"}: "Oudenbosch", {"roosendaal", "ahob 16.1"}: "Oudenbosch",
		{"roosendaal", "ahob 13.4"}: "Breda", {"roosendaal", "aki 21.3"}: "Breda", {"breda", "ahob 12.6"}: "Lage Zwaluwe",
		{"dordrecht", "aki 23"}: "Lage Zwaluwe", {"dordrecht", "ahob 73"}: "Sliedrecht",
	}
	for _, post := range layouts.BuiltIn() {
		l, err := layouts.Load(post)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range l.Crossings.All {
			got := terms.NeighbourBefore(l, c)
			if known, listed := want[[2]string{post, c.Name}]; listed && got != known || (got == "") != (len(c.Nodes) > 0) {
				t.Errorf("%s, %s: it lies towards %q", post, c.Name, got)
			}
		}
	}
}
