package places

import (
	"testing"

	"tco/assets"
	"tco/layouts"
	"tco/layouts/source"
)

func TestTheBuiltInLinesAreSound(t *testing.T) {
	for _, name := range assets.Names("places") {
		file, _ := assets.Open("places", name)
		var problems source.Problems
		root := source.ParseTOML(file, &problems)
		root.Format(1)
		layouts.ReadLines(root.Tables("line"))
		if root.ReportUnknown(); problems != nil {
			t.Error(problems)
		}
	}
	m := Around("Dordrecht", &layouts.Layout{})
	for _, line := range builtIn() {
		for _, w := range line {
			for _, name := range append(w.Aliases, w.Name) {
				if p := m.Find(name); p.Name != w.Name || m.treeFrom(m.Post)[p.id].length == unreached {
					t.Errorf("%s leads to %s, or that lies on no line to the rest", name, p.Name)
				}
			}
		}
	}
}
