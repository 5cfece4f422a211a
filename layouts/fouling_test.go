package layouts_test

import (
	"testing"

	"tco/layouts"
)

func TestATrainOnATrackFoulsNoRouteBesideIt(t *testing.T) {
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range l.Routes {
			for _, foul := range r.Block.Fouling {
				if s := foul.Segment; s.Track != nil && !s.Section.Undetected {
					t.Errorf("%s: track %s reaches too near the points of %s", name, s.Track.Name, r.Name)
				}
			}
		}
	}
}
