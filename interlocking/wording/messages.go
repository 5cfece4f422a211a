package wording

import (
	"maps"
	"strings"
	"sync"

	"github.com/BurntSushi/toml"

	"tco/assets"
	"tco/interlocking/internal/catalogue"
	"tco/layouts"
	"tco/layouts/source"
)

// Translate puts English messages about files and the command line into the language, line by line.
// Any other text stays as it is.
func (p *Phrases) Translate(text string) string {
	if p.Language != layouts.Dutch {
		return text
	}
	return dutchCatalogue().Translate(text)
}

// Problem words an error. In English that is its own text.
func (p *Phrases) Problem(err error) string {
	if p.Language != layouts.Dutch {
		return err.Error()
	}
	var lines []string
	switch err := err.(type) { //nolint:errorlint // what wraps a problem has text of its own, which must not be lost
	case source.Problem: // its own text would run the lines of a problem inside it together
		return source.Problem{Pos: err.Pos, What: p.Translate(err.What)}.Error()
	case source.Problems:
		for _, one := range err {
			lines = append(lines, p.Problem(one))
		}
		return strings.Join(lines, "\n")
	}
	return p.Translate(err.Error())
}

// messageFile is text/nl-messages.toml, which says what its tables are for.
type messageFile struct{ Messages, Terms, Help, Foreign catalogue.Entries }

func readMessageFile() (content messageFile) {
	file, err := assets.Open("text", "nl-messages")
	if err == nil {
		_, err = toml.Decode(file.Text, &content)
	}
	if err != nil {
		panic(err) // it is built in, and the tests read it
	}
	return content
}

// parserPhrases are those that can get into a lesson's problems, since its commands are checked in English.
var parserPhrases = []Key{"script.layout-first", "script.second-layout", "script.time-first", "script.journal-newer"}

var dutchCatalogue = sync.OnceValue(func() *catalogue.Catalogue {
	file := readMessageFile()
	maps.Copy(file.Messages, file.Help)
	maps.Copy(file.Messages, file.Foreign)
	english, dutch := Both()
	for _, key := range parserPhrases {
		file.Messages[english.Say(key, "%s")] = dutch.phrase(key)
	}
	for want, text := range dutch.groups["want"]() {
		file.Terms[want], file.Terms[english.phrase(Key("want."+want))] = text, text
	}
	return catalogue.New(file.Messages, file.Terms)
})
