package layouts_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tco/layouts"
)

func railwayFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "own.toml")
	if err := os.WriteFile(path, []byte("format = 1\nname = \"own\"\n"+text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestALinkThatDoesNotFitGivesTheFactsOfBothSides(t *testing.T) {
	const posts = `posts = ["lage-zwaluwe", "zevenbergen"]` + "\n"
	link := func(km, tracks string) string {
		return posts + "[[link]]\n" + posts + "km = " + km + "\ntracks = [" + tracks + "]\n"
	}
	for text, want := range map[string][]string{
		link("3.7", `["Rsd-RS", "Lzw-RS"]`):                       {"own.toml:7", "Rsd-RS of Lage Zwaluwe", "Lzw-RS of Zevenbergen"},
		link("3.7", `["Rsd-RS", "Odb-LS"]`):                       {"Odb-LS of Zevenbergen", "km 3.700"},
		link("3.9", `["Rsd-RS", "Lzw-LS"]`):                       {"P505 of Zevenbergen", "km 4.156", "Lage Zwaluwe"},
		link("3.7", `["Rsd-RS", "Lzw-XX"]`):                       {"Lzw-XX"},
		link("3.7", `["Rsd-RS", "Lzw-LS"], ["Rsd-RS", "Lzw-RS"]`): {"linked twice"},
		link("3.7", ""):                {"at least one pair"},
		`posts = ["breda", "breda"]`:   {"two posts called breda"},
		`posts = ["breda", "nowhere"]`: {"own.toml:3", "nowhere"},
		`posts = ["breda"]`:            {"from 2 to"},
	} {
		_, err := layouts.LoadRailway(railwayFile(t, text))
		for _, fact := range want {
			if err == nil || !strings.Contains(err.Error(), fact) {
				t.Errorf("%s\nlacks %q in: %v", text, fact, err)
			}
		}
	}
	path := railwayFile(t, link("3.7", `["Rsd-RS", "Lzw-LS"], ["Rsd-LS", "Lzw-RS"]`))
	if r, err := layouts.LoadRailway(path); err != nil || len(r.Links) != 1 || r.Path() != path {
		t.Errorf("a link that fits gives %v", err)
	}
	if railway, post := layouts.SplitSeat(layouts.SeatName(path, "zevenbergen")); railway != path || post != "zevenbergen" {
		t.Errorf("its seat is read as %q of %q", post, railway)
	}
}
