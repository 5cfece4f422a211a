package source

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Names finds things by name, in any letter case, and remembers their order.
type Names[T any] struct {
	// All holds each thing once, in the order of Add.
	All    []T
	names  []string
	byName map[string]T
}

// Add files a thing under its name. It reports false if the name is taken.
func (n *Names[T]) Add(name string, thing T) bool {
	if !n.Alias(name, thing) {
		return false
	}
	n.All = append(n.All, thing)
	n.names = append(n.names, name)
	return true
}

// Alias makes a further name lead to a thing, without listing it.
func (n *Names[T]) Alias(name string, thing T) bool {
	if _, taken := n.Find(name); taken {
		return false
	}
	if n.byName == nil {
		n.byName = map[string]T{}
	}
	n.byName[fold(name)] = thing
	return true
}

// Find looks a name up.
func (n *Names[T]) Find(name string) (T, bool) {
	thing, ok := n.byName[fold(name)]
	return thing, ok
}

// fold lets a name be found as Split reads it, whatever dashes and quotes it was given.
func fold(name string) string { return strings.ToLower(joiners.Replace(Plain(name))) }

// joiners all count as a space: one BVS has Etten-Leur, Etten=Leur and Rsd RS.
var joiners = strings.NewReplacer("-", " ", "=", " ")

// List returns the names in the order of All.
func (n *Names[T]) List() []string { return n.names }

// Closest returns the option that a misspelt word most likely means, or "".
func Closest(word string, options []string) string {
	word = strings.ToLower(word)
	length := utf8.RuneCountInString(word)
	if length < 3 || length > 80 {
		return ""
	}
	best, limit := "", (length+2)/3+1
	for _, option := range options {
		if best == "" && length > 3 && strings.HasPrefix(strings.ToLower(option), word) {
			best = option
		}
		if d := levenshtein.ComputeDistance(word, strings.ToLower(option)); d < limit {
			best, limit = option, d
		}
	}
	return best
}

// Hint words the result of Closest for the end of a message.
func Hint(word string, options []string) string {
	if closest := Closest(word, options); closest != "" {
		return `; did you mean "` + closest + `"?`
	}
	return ""
}
