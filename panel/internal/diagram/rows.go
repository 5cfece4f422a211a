package diagram

import (
	"slices"

	"tco/layouts"
)

// mostBlankRows is what is left of any run of empty rows.
const mostBlankRows = 2

// rowMap holds where each row of the layout has come.
type rowMap []int

func (m rowMap) at(row int) int { return m[min(row, len(m)-1)] }

func newRowMap(l *layouts.Layout, needs Needs) rowMap {
	used := slices.Clone(needs.Rows)
	for _, f := range needs.Fixtures {
		used = append(used, f.At.Row)
	}
	for _, n := range l.Nodes {
		if !InCrossover(n) {
			used = append(used, n.Cell.Row)
		}
	}
	for _, s := range l.Segments {
		if !IsCrossover(s) {
			used = append(used, levelRow(s))
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	m, blank := make(rowMap, used[len(used)-1]+1), 0
	for row := used[0] + 1; row < len(m); row++ {
		if _, isUsed := slices.BinarySearch(used, row); isUsed {
			blank = 0
		} else {
			blank++
		}
		if m[row] = m[row-1]; blank <= mostBlankRows {
			m[row]++
		}
	}
	m.openScissors(l)
	// Train numbers need a row above the topmost rail.
	if slices.ContainsFunc(l.Nodes, func(n *layouts.Node) bool {
		return n.Cell.Row == used[0] && n.Next(layouts.Left) != nil && n.Next(layouts.Left).OnLine()
	}) {
		for row := range m {
			m[row]++
		}
	}
	return m
}

// openScissors parts the two rails of each scissors, since in fewer rows its X would be a blot.
func (m rowMap) openScissors(l *layouts.Layout) {
	const leastRows = 3
	type crossover struct{ from, to layouts.Cell }
	var all []crossover
	for _, n := range l.Nodes {
		if InCrossover(n) {
			all = append(all, crossover{n.Next(layouts.Left).End(layouts.Left).Cell, n.Next(layouts.Right).End(layouts.Right).Cell})
		}
	}
	for _, a := range all {
		crossed := slices.ContainsFunc(all, func(b crossover) bool {
			return a.from.Row == b.to.Row && a.to.Row == b.from.Row && a.from.Col < b.to.Col && b.from.Col < a.to.Col
		})
		if lack := leastRows - (m[a.to.Row] - m[a.from.Row]); crossed && a.from.Row < a.to.Row && lack > 0 {
			for row := a.to.Row; row < len(m); row++ {
				m[row] += lack
			}
		}
	}
}

// InCrossover reports whether a node is the joint halfway along a crossover, whether its two ends work together or not.
func InCrossover(n *layouts.Node) bool {
	left, right := n.Next(layouts.Left), n.Next(layouts.Right)
	if left == nil || right == nil {
		return false
	}
	a, b := left.End(layouts.Left).Turnout, right.End(layouts.Right).Turnout
	bare := n.Joint && n.Crossing == nil && n.Signal(layouts.Left) == nil && n.Signal(layouts.Right) == nil
	return bare && a != nil && b != nil && a.Branch == left && b.Branch == right && a.Node.Cell.Col < b.Node.Cell.Col &&
		(a.Node.Cell.Row-n.Cell.Row)*(n.Cell.Row-b.Node.Cell.Row) > 0
}

// IsCrossover reports whether a segment is one half of a crossover.
func IsCrossover(s *layouts.Segment) bool {
	return InCrossover(s.End(layouts.Left)) || InCrossover(s.End(layouts.Right))
}

// levelRow returns the row in which a segment runs level. It may come down to that row first, and leave it at the end.
func levelRow(s *layouts.Segment) int {
	for i := 1; i < len(s.Cells); i++ {
		if s.Cells[i].Col != s.Cells[i-1].Col {
			return s.Cells[i].Row
		}
	}
	if t := s.End(layouts.Left).Turnout; t != nil && t.Branch == s {
		return s.End(layouts.Right).Cell.Row
	}
	return s.End(layouts.Left).Cell.Row
}
