package panel

import (
	"regexp"
	"strings"
	"testing"

	"tco/interlocking"
)

func TestAScenePrintsWithoutItsGroundAndLosesNothingByIt(t *testing.T) {
	d := atPost(t, "zevenbergen", 160, 45)
	d.press(":occupy track 2", "Enter", ":wait 2s", "Enter")
	svg := string(ScenePicture(d.viewer.Frame().Snapshot, interlocking.Ref{}))
	ground, rest, _ := strings.Cut(svg, "</g>")
	tile := regexp.MustCompile(`fill="#\w+"`).FindString(ground)
	if tile == "" || strings.Contains(rest, `z" `+tile) {
		t.Errorf("the ground %s is not in a layer of its own", tile)
	}
	outline := regexp.MustCompile(`class="outline" fill="none" d="([^"]*)"`).FindStringSubmatch(rest)
	white := regexp.MustCompile(`d="([^"]*)" fill="#f.f.f."`).FindStringSubmatch(rest)
	if outline == nil || white == nil || !strings.Contains(outline[1], white[1]) {
		t.Errorf("the white lamp %q has no outline in %q", white, outline)
	}
	if !strings.Contains(rest, `class="bare">Z<`) {
		t.Error("the pale lettering is not marked")
	}
	if letters := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(rest, ""); !strings.Contains(letters, "naarOudenbosch") {
		t.Errorf("the post's end is cut off: %s", letters)
	}
}

func TestATrainsNumberIsWholeWhereItStandsOnTheTrack(t *testing.T) {
	d := atPost(t, "zevenbergen", 160, 45)
	d.press(":dispatcher auto", "Enter", ":wait 12m", "Enter")
	seen := 0
	for range 12 {
		d.press(":wait 10s", "Enter")
		for _, train := range d.tableau.board.ports[0].picture.Trains {
			d.sees(train.Name)
			seen++
		}
	}
	if seen == 0 {
		t.Error("no train has run")
	}
}
