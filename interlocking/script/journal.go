package script

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/sim"
	"tco/layouts/source"
)

// JournalFormat is the format of a journal made of commands and `journal check` lines, as any program can write one.
// The panel writes a later format.
const JournalFormat = 1

// Digest writes the sum of a railway's events as `journal check` takes it.
func Digest(s *sim.Sim) string { return fmt.Sprintf("%08x", s.Digest()) }

// journal reads the commands that make a script a journal. Its records are no commands.
//
//	journal format 1 FINGERPRINT
//	journal lesson NAME MODE
//	journal check DIGEST
func (p *parser) journal() func(*Session) error {
	switch source.OneOf(p.Words, "format", "lesson", "check") {
	case "lesson":
		p.about.Lesson, p.about.Mode = p.Typed(wantFile), p.Word(source.WantKeyword)
		return func(*Session) error { return nil }
	case "check":
		digest := p.Word(source.WantNumber)
		return func(s *Session) error {
			if !strings.EqualFold(digest, Digest(s.Sim)) {
				return &Unmet{s.Phrases.Say("script.journal-differs", s.Sim.Now().Clock())}
			}
			return nil
		}
	}
	if format := int(p.Number(source.WantNumber, 1, 1000)); format > int(journal.Newest) {
		p.err = errors.New(p.session.Phrases.Say("script.journal-newer", strconv.Itoa(format)))
	}
	fingerprint := p.Word(source.WantNumber)
	return func(s *Session) error {
		if fingerprint != s.Sim.Layout.Fingerprint {
			s.print(s.Phrases.Say("script.layout-changed", s.Sim.Layout.Name))
		}
		return nil
	}
}
