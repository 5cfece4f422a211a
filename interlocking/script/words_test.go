package script_test

import (
	"strings"
	"testing"
)

func TestTheWordsOfAStoringFitItsPlace(t *testing.T) {
	for _, c := range []struct{ post, script, want, unwanted string }{
		{"lage-zwaluwe", "fault lamp track 2; occupy track 2", "Vervang het lampje van spoor 2", "Vervang spoor"},
		{"lage-zwaluwe", "fault power CVL-post", "Buiten branden de seinen", "seinen gedoofd"},
		{"lage-zwaluwe", "fault power Willemsdorp", "de stroomvoorziening van Willemsdorp", "Buiten branden"},
		{"dordrecht", "fault power Ddr-Sdt; wait 5s; repair all", "op het baanvak Ddr-Sdt", "kruk"},
		{"dordrecht", "press scheepssein", "Leg de schakelaar Brug op vrij", "Bedien"},
		{"dordrecht", "staff auto; fault brugvergrendeling; wait 30s", "oproep van de brugwachter", "Meld brugvergrendeling"},
		{"dordrecht", `staff auto; fault crossing Dubbeldamseweg closed; wait 40s; answer`, "Meld de overweg Dubbeldamseweg", "storingsmelder"},
	} {
		t.Run(c.script, func(t *testing.T) {
			s := openPost(t, c.post)
			s.Advice() // from now on the expert follows the railway
			for line := range strings.SplitSeq(c.script+"; wait 6s", "; ") {
				if err := s.Exec(line); err != nil {
					t.Fatal(err)
				}
			}
			var words []string
			for _, storing := range s.Storingen() {
				words = append(words, storing.Symptom.Dutch, storing.Causes.Dutch)
			}
			for _, a := range s.Advice() {
				words = append(words, a.Why.Dutch, a.Goal.Dutch)
			}
			if text := strings.Join(words, "\n"); !strings.Contains(text, c.want) || strings.Contains(text, c.unwanted) {
				t.Errorf("want %q and no %q in:\n%s", c.want, c.unwanted, text)
			}
		})
	}
}
