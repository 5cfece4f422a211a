package layouts

import "tco/layouts/source"

const (
	// UsualSpacing is how far apart two places are taken to be if nothing says so.
	UsualSpacing = 5 * Kilometre
	maxWaypoints = 2000
)

// Line lists places in the order in which a train passes them. It need not touch the post.
type Line []Waypoint

// Waypoint is a place on a line.
type Waypoint struct {
	Name    string
	Aliases []string
	Km      Distance
}

// ReadLines reads [[line]] tables.
func ReadLines(tables []*source.Table) (lines []Line) {
	count := 0
	for _, t := range tables {
		clauseOf(t)
		var line Line
		for _, v := range t.Need("places").List() {
			if count++; count > maxWaypoints {
				v.Failf("the lines have more than %d places", maxWaypoints)
				return nil
			}
			line = append(line, line.next(v))
		}
		lines = append(lines, line)
	}
	return lines
}

// next reads the place that follows: a name, or a table.
func (line Line) next(v *source.Value) (w Waypoint) {
	if len(line) > 0 {
		w.Km = line[len(line)-1].Km + UsualSpacing
	}
	if !v.IsTable() {
		w.Name = v.Text()
		return w
	}
	t := v.Table()
	if km := t.Get("km"); km != nil {
		w.Km = kmOf(km)
	}
	w.Name = t.Need("name").Text()
	for _, alias := range t.Get("aliases").List() {
		w.Aliases = append(w.Aliases, alias.Text())
	}
	return w
}
