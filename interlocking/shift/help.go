package shift

import (
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/script"
	"tco/layouts"
)

// helpWatch records the hints that have been had.
type helpWatch struct {
	// unplayed is the help on record that no command gives, such as that of a question. It is nil without a past.
	unplayed *script.Help
	written  chronicle.Help
}

func (w *helpWatch) goOnFrom(p *past, played script.Help) {
	had := p.Help()
	w.unplayed = &script.Help{Fullest: had.Fullest, Asked: max(had.Asked-played.Asked, 0)}
}

func (w *helpWatch) record(h script.Help, now layouts.Tick, write func(string)) {
	if w.unplayed != nil {
		h.Fullest, h.Asked = min(h.Fullest, w.unplayed.Fullest), h.Asked+w.unplayed.Asked
	}
	if record := (chronicle.Help{Fullest: h.Fullest.String(), Asked: h.Asked}); record != w.written {
		w.written = record
		write(journal.Write(journal.Help, now, record))
	}
}
