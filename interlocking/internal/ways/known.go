package ways

import (
	"encoding/binary"
	"strconv"

	"tco/layouts"
)

// moveTable holds the moves from each place, by its key.
type moveTable map[uint64][]Move

func (at Place) key() uint64 {
	return uint64(at.Track.ID)<<32 | uint64(at.Stage)<<8 | uint64(uint8(at.Direction))
}

// KnownMoves lets the trains of a series share their moves, and one train the plans that it has from call to call.
type KnownMoves struct{ tables map[string]moveTable }

const tablesKept = 256

// of returns an empty table if nothing is known, or there is nothing to keep it in.
func (k *KnownMoves) of(p *Plan) moveTable {
	if k == nil {
		return moveTable{}
	}
	key := p.appendKey(make([]byte, 0, 128))
	table := k.tables[string(key)]
	if table == nil {
		if k.tables == nil || len(k.tables) == tablesKept {
			k.tables = map[string]moveTable{}
		}
		table = moveTable{}
		k.tables[string(key)] = table
	}
	return table
}

// appendKey adds all that the plan's moves depend on.
func (p *Plan) appendKey(key []byte) []byte {
	tracks := func(list ...*layouts.Track) {
		key = binary.AppendUvarint(key, uint64(len(list)))
		for _, t := range list {
			id := -1
			if t != nil {
				id = t.ID
			}
			key = binary.AppendVarint(key, int64(id))
		}
	}
	tracks(p.Path...)
	tracks(p.Chosen...)
	key = strconv.AppendBool(binary.AppendVarint(binary.AppendUvarint(key, uint64(len(p.Goals))), int64(p.Length)), p.Exact)
	for _, goal := range p.Goals {
		tracks(goal.Track)
		key = strconv.AppendBool(strconv.AppendBool(key, goal.Reverse), goal.Movable)
		key = binary.AppendUvarint(key, uint64(len(goal.Platforms)))
		for _, platform := range goal.Platforms {
			tracks(platform.Tracks...)
		}
	}
	return append(key, p.Exit...)
}
