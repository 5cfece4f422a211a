package lesson

import (
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"tco/interlocking/internal/bilingual"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// lessonFile is a drill or an exam as a lesson file, which is how a journal carries it.
type lessonFile struct {
	Format   int               `toml:"format"`
	Railway  string            `toml:"railway,omitempty"`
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
	Seats    []lessonSeat      `toml:"seat,omitempty"`
}

type lessonSeat struct {
	Post    string            `toml:"post"`
	TrainKm int               `toml:"train_km,omitzero"`
	Task    map[string]string `toml:"task"`
	Steps   []lessonStep      `toml:"step"`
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

// warmUp is how long the computer has worked a railway before a drill's or an exam's own setup begins.
const warmUp = 40 * layouts.Minute

// make finishes a file. On a railway all posts get its setup, and each of the others a seat with some steps.
func (g *stager) make(f lessonFile, kind, detail string, others ...lessonStep) (*Lesson, error) {
	r, name := g.opened.Railway, g.opened.Name
	if r != nil {
		f.Railway, f.Layout, name = g.layout, g.opened.Name, layouts.SeatName(r.Name, name)
		setup := []string{"time " + ((g.start + layouts.Day - warmUp) % layouts.Day).Clock()}
		for _, line := range f.Setup[1:] {
			switch verb, _, _ := strings.Cut(line, " "); {
			case verb == "timetable":
				setup = append(setup, "post all timetable "+source.Quote(r.Timetable), "post all dispatcher expert", "wait "+warmUp.String())
			case slices.Contains([]string{"seed", "staff", "repairs"}, verb):
				setup = append(setup, "post all "+line)
			default:
				setup = append(setup, line)
			}
		}
		f.Setup = setup
		for _, l := range r.Posts.All {
			if l != g.opened && others != nil {
				f.Seats = append(f.Seats, lessonSeat{l.Name, g.othersKm[l.Name], say("drill.neighbours-task"), others})
			}
		}
	}
	return f.parse(kind + " " + name + ": " + detail)
}

// say words a phrase in both languages, as a lesson file has it.
func say(key wording.Key, parts ...layouts.Text) map[string]string {
	text := bilingual.Text(func(p *wording.Phrases) string {
		var filled []string
		for _, part := range parts {
			filled = append(filled, part.In(p.Language))
		}
		return p.Say(key, filled...)
	})
	return map[string]string{string(layouts.English): text.English, string(layouts.Dutch): text.Dutch}
}
