package wording

import (
	"strings"
	"sync"

	"tco/assets"
	"tco/layouts"
	"tco/layouts/source"
)

// groups holds a language's phrases by the two parts of their keys. A run needs few of the groups, and decoding them all
// would take as long as loading a layout. So the file is cut at its headers, and each group is decoded when it is first used.
type groups map[string]func() map[string]string

var groupsOf = map[layouts.Language]func() groups{
	layouts.English: sync.OnceValue(func() groups { return readGroups(layouts.English) }),
	layouts.Dutch:   sync.OnceValue(func() groups { return readGroups(layouts.Dutch) }),
}

func readGroups(language layouts.Language) groups {
	all := groups{}
	for _, part := range strings.Split(assets.Text("text", string(language)), "\n[")[1:] {
		name, body, _ := strings.Cut(part, "]")
		file := source.File{Name: string(language) + " " + name, Text: body}
		all[name] = sync.OnceValue(func() map[string]string { return phrasesIn(assets.Parse(file)) })
	}
	return all
}

func phrasesIn(table *source.Table) map[string]string {
	phrases := map[string]string{}
	for _, name := range table.Keys() {
		var lines []string
		for _, line := range table.Get(name).List() {
			lines = append(lines, line.Text())
		}
		phrases[name] = strings.Join(lines, "\n")
	}
	return phrases
}

// phrase returns "" for a key that the language does not have.
func (g groups) phrase(key Key) string {
	name, rest, _ := strings.Cut(string(key), ".")
	if group := g[name]; group != nil {
		return group()[rest]
	}
	return ""
}
