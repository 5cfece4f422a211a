package diagram

import (
	"slices"

	"tco/layouts"
)

const (
	mostStrips = 6
	// What a fold costs, in rows: for each track of a station that it cuts, more at a platform,
	// and less where the layout asks for it.
	cutCost, wishedFold = 2, 2
)

// fold is a place between two columns where the picture can be cut.
type fold struct {
	// before is an index in columns.
	before int
	// mark is the room that the marks on its tracks need, on either side.
	mark, cost int
}

// possibleFolds lists the places where nothing but level track is cut, with both ends of the picture.
func (s *Sheet) possibleFolds() []fold {
	folds := []fold{{}}
	for i := 1; i < len(s.columns); i++ {
		left, right := s.columns[i-1][0].Col, s.columns[i][0].Col
		if slices.ContainsFunc(s.slopes, func(c *slope) bool { return c.from.Col <= left && c.to.Col >= right }) {
			continue
		}
		f := fold{before: i}
		for _, segment := range s.layout.Segments {
			if segment.End(layouts.Left).Cell.Col > left || segment.End(layouts.Right).Cell.Col < right {
				continue
			}
			if f.mark = max(f.mark, s.needs.FoldMark(segment)); segment.Track == nil {
				f.cost += 2 * cutCost
			} else if !segment.OnLine() {
				f.cost += cutCost
				if slices.ContainsFunc(s.layout.Platforms, func(p *layouts.Platform) bool { return slices.Contains(p.Tracks, segment.Track) }) {
					f.cost += 2 * cutCost
				}
			}
		}
		if slices.ContainsFunc(s.layout.Folds, func(col int) bool { return left < col && col <= right }) {
			f.cost -= wishedFold
		}
		folds = append(folds, f)
	}
	return append(folds, fold{before: len(s.columns)})
}

// chooseFolds finds the cuts that give the lowest picture, and keep stations whole.
func (s *Sheet) chooseFolds(width int) (chosen []fold, ok bool) {
	if s.columns.pack(0, anywhere) > mostStrips*width {
		return nil, false
	}
	folds := s.possibleFolds()
	const never, margins = 1 << 30, 2
	cost, previous := slices.Repeat([]int{never}, len(folds)), make([]int, len(folds))
	cost[0] = 0
	for from, start := range folds[:len(folds)-1] {
		if cost[from] == never {
			continue
		}
		s.columns[start.before:].pack(start.mark, anywhere)
		right, top, bottom := 0, never, 0
		for to := from + 1; to < len(folds) && right < width; to++ {
			for _, column := range s.columns[folds[to-1].before:folds[to].before] {
				for _, a := range column {
					right, top, bottom = max(right, a.x+a.right), min(top, a.top), max(bottom, a.bottom)
				}
			}
			if total := cost[from] + bottom - top + margins + wishedFold + folds[to].cost; total < cost[to] && right+1+folds[to].mark <= width {
				cost[to], previous[to] = total, from
			}
		}
	}
	for at := previous[len(folds)-1]; at > 0; at = previous[at] {
		chosen = append(chosen, folds[at])
	}
	slices.Reverse(chosen)
	return chosen, cost[len(folds)-1] < never
}

// fit stretches each strip to a width. It returns nil if one is too wide as it is.
func (s *Sheet) fit(folds []fold, width int) *Diagram {
	var ends []int
	from, start := fold{}, 0
	for _, to := range append(slices.Clip(folds), fold{before: len(s.columns)}) {
		if !s.columns[from.before:to.before].spread(start+from.mark, start+width-to.mark) {
			return nil
		}
		from, start = to, start+width
		ends = append(ends, start)
	}
	d := s.draw(ends)
	for _, f := range folds {
		d.foldCost += f.cost
	}
	return d
}
