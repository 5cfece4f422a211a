package ways

import (
	"cmp"
	"slices"
)

const searchesKept = 64

// Memory keeps the last searches, since the same question comes up until some train has made its hop.
type Memory struct{ searches []searched }

type searched struct {
	pieces []Piece
	found  Outlook
}

// recall takes the pieces over.
func (m *Memory) recall(pieces []Piece, search func() Outlook) Outlook {
	slices.SortStableFunc(pieces, func(a, b Piece) int { return cmp.Compare(a.x, b.x) })
	same := func(a, b Piece) bool { return a.plan == b.plan && a.at == b.at && slices.Equal(a.under, b.under) }
	for _, old := range m.searches {
		if slices.EqualFunc(old.pieces, pieces, same) {
			return old.found
		}
	}
	found := search()
	m.searches = append(m.searches[max(len(m.searches)-searchesKept, 0):], searched{pieces, found})
	return found
}
