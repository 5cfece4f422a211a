package lectern

import (
	"image"
	"slices"

	"tco/interlocking/lesson/story"
	"tco/panel/internal/tableau"
)

// air is kept between what must be seen and the window's sides.
var air = image.Pt(6, 2)

// thingsAt lists what lies along the track at a place.
func thingsAt(p *story.Place) (things []tableau.Target) {
	for _, points := range p.Points {
		things = append(things, tableau.Target{Points: points})
	}
	for _, s := range p.Signals {
		things = append(things, tableau.Target{Signal: s})
	}
	for _, c := range p.Crossings {
		things = append(things, tableau.Target{Crossing: c})
	}
	for _, s := range p.Sections {
		things = append(things, tableau.Target{Section: s})
	}
	if p.Fault.Train != "" {
		things = append(things, tableau.Target{Train: p.Fault.Train})
	}
	return things
}

// indicatorsOf lists what shows a place, on the desk or beside the track.
func indicatorsOf(p *story.Place) (things []tableau.Target) {
	for _, lamp := range p.Lamps {
		things = append(things, tableau.Target{Lamp: lamp}, tableau.Target{Announcement: lamp.Announcement})
	}
	for _, m := range p.Melders {
		things = append(things, tableau.Target{Melder: m})
	}
	return things
}

// areasOf returns where a picture has each of some things. Those that it does not have are left out.
func areasOf(picture *tableau.Picture, things []tableau.Target) (areas []image.Rectangle) {
	for _, thing := range things {
		var area image.Rectangle
		for _, t := range picture.Targets {
			if thing.Is(t) {
				area = area.Union(t.Area)
			}
		}
		if !area.Empty() {
			areas = append(areas, area)
		}
	}
	return areas
}

// spotsOf returns where a picture has a place. A lamp beside the track comes before the things that only hang on it.
func spotsOf(picture *tableau.Picture, place *story.Place) []image.Rectangle {
	things, lamps := areasOf(picture, thingsAt(place)), areasOf(picture, indicatorsOf(place))
	if f := place.Fault; len(things) == 0 || len(lamps) > 0 && (f.Line != nil || f.Own != nil && len(place.Points) == 0) {
		return lamps
	}
	return things
}

// extent returns what is to be ringed: a station as a whole, and otherwise the spot.
func (st *stage) extent(picture *tableau.Picture, place *story.Place) (all image.Rectangle) {
	switch {
	case place.Fault.Melder != nil && len(areasOf(picture, indicatorsOf(place))) == 0:
		return all
	case place.Fault.Station == nil && !st.lost:
		return st.spot
	}
	for _, spot := range spotsOf(picture, place) {
		all = all.Union(spot)
	}
	return all
}

// aim keeps the place in view, and with it as much as fits of what the scene names. The view moves no more than it must.
func (st *stage) aim(size image.Point, picture *tableau.Picture, place *story.Place, named []tableau.Target) {
	wanted, before := areasOf(picture, named), st.spot
	st.chooseSpot(spotsOf(picture, place), wanted)
	if st.place != place || st.view.Size() != size || !before.Overlaps(st.spot) && !st.spot.In(st.view) {
		st.place, st.view = place, around(st.spot, size)
	}
	needed := image.Rectangle{Min: st.spot.Min.Sub(air), Max: st.spot.Max.Add(air)}
	for _, area := range wanted {
		if both := needed.Union(area.Inset(-1)); both.Dx() <= size.X && both.Dy() <= size.Y {
			needed = both
		}
	}
	corner := image.Pt(min(max(st.view.Min.X, needed.Max.X-size.X), needed.Min.X), min(max(st.view.Min.Y, needed.Max.Y-size.Y), needed.Min.Y))
	st.view = keptOn(st.panel, image.Rectangle{Min: corner, Max: corner.Add(size)})
}

// chooseSpot takes the part of a place that is nearest to what the scene names. Without any it stays, or starts in the middle.
func (st *stage) chooseSpot(spots, wanted []image.Rectangle) {
	switch st.lost = len(spots) == 0; {
	case st.lost && len(wanted) > 0:
		st.spot = wanted[0]
	case st.lost && st.spot.Empty():
		st.spot = st.panel.Station()
	case st.lost:
	case len(wanted) > 0:
		st.spot = slices.MinFunc(spots, func(a, b image.Rectangle) int { return distance(a, wanted) - distance(b, wanted) })
	case !slices.Contains(spots, st.spot):
		slices.SortFunc(spots, func(a, b image.Rectangle) int { return a.Min.X - b.Min.X })
		st.spot = spots[len(spots)/2]
	}
}

// distance is to the nearest of some areas, squared.
func distance(from image.Rectangle, to []image.Rectangle) int {
	var all []int
	for _, area := range to {
		d := area.Min.Add(area.Max).Sub(from.Min.Add(from.Max))
		all = append(all, d.X*d.X+4*d.Y*d.Y)
	}
	return slices.Min(all)
}

// around returns a view of some size with an area in its middle.
func around(area image.Rectangle, size image.Point) image.Rectangle {
	corner := area.Min.Add(area.Max).Sub(size).Div(2)
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// keptOn moves a view onto the track, and centres the track in a view that is higher.
func keptOn(plan *tableau.Plan, view image.Rectangle) image.Rectangle {
	view = view.Add(image.Pt(max(min(view.Min.X, plan.Size.X-view.Dx()), 0)-view.Min.X, 0))
	rows := plan.Rows(view).Inset(-1)
	top := min(max(view.Min.Y, rows.Min.Y), rows.Max.Y-view.Dy())
	if rows.Dy() < view.Dy() {
		top = rows.Min.Y - (view.Dy()-rows.Dy())/2
	}
	return view.Add(image.Pt(0, top-view.Min.Y))
}
