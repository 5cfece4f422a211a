package lesson

import (
	"strings"

	"github.com/BurntSushi/toml"

	"tco/layouts/source"
)

// lessonFile is a drill or an exam as a lesson file, which is how a journal carries it.
type lessonFile struct {
	Format   int               `toml:"format"`
	Layout   string            `toml:"layout"`
	Limit    string            `toml:"limit"`
	Patience string            `toml:"patience,omitempty"`
	Speed    int               `toml:"speed,omitzero"`
	Share    int               `toml:"share,omitzero"`
	TrainKm  int               `toml:"train_km,omitzero"`
	Setup    []string          `toml:"setup"`
	Title    map[string]string `toml:"title"`
	Task     map[string]string `toml:"task"`
	Closing  map[string]string `toml:"closing"`
	Steps    []lessonStep      `toml:"step"`
}

type lessonStep struct {
	Cue    []string          `toml:"cue,omitempty"`
	Expert bool              `toml:"expert"`
	Done   string            `toml:"done"`
	Say    map[string]string `toml:"say"`
}

func (f lessonFile) parse(name string) (*Lesson, error) {
	var text strings.Builder
	if err := toml.NewEncoder(&text).Encode(f); err != nil {
		return nil, err
	}
	name = strings.NewReplacer("/", " ", `\`, " ").Replace(name) // or it would seem to lie in a folder
	return Parse(source.File{Name: name, Text: text.String()}, name)
}
