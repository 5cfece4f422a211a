package account

import (
	"maps"
	"slices"
	"strings"
)

// Kinds lists those that the book has parts for.
func Kinds() []string {
	kinds := theBook().kinds
	return slices.DeleteFunc(slices.Sorted(maps.Keys(kinds)), func(name string) bool { return kinds[name].parts[0] == nil })
}

// Texts returns each text of the book, as the placeholders of its sentences in each language.
func Texts() map[string]map[string][]string {
	all := map[string]wordings{}
	maps.Copy(all, theBook().phrases)
	for _, name := range Kinds() {
		for i, part := range theBook().kinds[name].parts {
			all[name+"."+Parts[i]] = part
		}
	}
	texts := map[string]map[string][]string{}
	for name, w := range all {
		texts[name] = map[string][]string{}
		for language, sentences := range w {
			for _, found := range placeholder.FindAllStringSubmatch(strings.Join(sentences, " "), -1) {
				texts[name][string(language)] = append(texts[name][string(language)], found[2])
			}
		}
	}
	return texts
}

// Meanings counts what a placeholder could stand for.
func Meanings(name string) (count int) {
	for _, known := range []bool{theBook().phrases[name] != nil, moments[strings.TrimSuffix(name, "-at")] != nil, facts[name] != nil} {
		if known {
			count++
		}
	}
	return count
}
