package choice

import (
	"path/filepath"

	"tco/interlocking/material"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/ui"
)

// RailwayItem leads to the posts of a railway, which is read only then.
func RailwayItem(pages *ui.Pages, phrases *wording.Phrases, explain func(error), name string, chosen func(material.Post)) ui.Item {
	return ui.Item{Label: phrases.Say("line.whole", source.Printable(filepath.Base(name))), Do: func() {
		r, err := layouts.LoadRailway(name)
		if explain(err); err != nil {
			return
		}
		var items []ui.Item
		for _, l := range r.Posts.All {
			items = append(items, ui.Item{Label: l.Title, Do: func() { chosen(material.PostOf(l)) }})
		}
		pages.OpenMenu(phrases.Say("line.which-post", r.Title), items...)
	}}
}
