// Package bilingual words a text in both languages at once, for when the reader's language is not known yet.
package bilingual

import (
	"tco/interlocking/wording"
	"tco/layouts"
)

// Text returns what is said in each language.
func Text(say func(*wording.Phrases) string) layouts.Text {
	english, dutch := wording.Both()
	return layouts.Text{English: say(english), Dutch: say(dutch)}
}

// Say is Text for one phrase, whose parts are the same in both languages.
func Say(key wording.Key, parts ...string) layouts.Text {
	return Text(func(p *wording.Phrases) string { return p.Say(key, parts...) })
}
