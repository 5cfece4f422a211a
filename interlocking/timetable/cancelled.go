package timetable

import (
	"slices"
	"strings"

	"tco/layouts/source"
)

var (
	cancellations = []string{
		"rijdt niet", "rijdt vandaag niet", "niet gereden", "vervalt", "vervallen", "opgeheven", "geannuleerd", "uitgevallen", "valt uit",
		"cancelled", "canceled", "does not run", "not running",
	}
	// fillers may stand around such words, and reasons after them, without changing what they say.
	fillers = []string{"", "de", "deze", "trein", "rit", "is", "vandaag", "let", "op", "helaas", "the", "this", "train", "today"}
	reasons = []string{"wegens", "vanwege", "door", "ivm", "i.v.m", "werkzaamheden", "storing", "due", "because"}
	// otherVehicles are what a list has in place of a train.
	otherVehicles = []string{"bus", "snelbus", "stopbus", "belbus", "pendelbus", "treinvervangend", "taxi", "metro", "tram", "boot", "veerboot"}
)

// whyLeftOut returns the cell which says that a row is no train that runs, or "".
func (r *reader) whyLeftOut(row *source.Row) string {
	kind := row.Cell("kind")
	if slices.ContainsFunc(wordsOf(kind), func(word string) bool { return slices.Contains(otherVehicles, word) }) {
		return kind
	}
	for _, cell := range row.Written {
		if r.cancels(row, cell) {
			return cell
		}
	}
	if yes(row.Value("cancelled")) {
		return r.sheet.Title("cancelled")
	}
	return ""
}

// cancels reports whether a cell says that the row's train does not run at all. One that may say so gets a note.
func (r *reader) cancels(row *source.Row, cell string) bool {
	lower := strings.ToLower(cell)
	at := slices.IndexFunc(cancellations, func(phrase string) bool { return strings.Contains(lower, phrase) })
	if at < 0 {
		return false
	}
	before, after, _ := strings.Cut(lower, cancellations[at])
	own, _ := kindNamed(row.Cell("kind"))
	subject, rest := wordsOf(before), wordsOf(after)
	if kind, named := kindNamed(before); named && row.Cell("kind") != "" && kind != own {
		return false // it is about another train
	}
	subject = slices.DeleteFunc(subject, func(word string) bool {
		_, isKind := kindNamed(word)
		return isKind || slices.Contains(fillers, word) || word == row.Cell("number") || looksLikeTime(word) && wholeNumber(word) == ""
	})
	rest = slices.DeleteFunc(rest, func(word string) bool { return word != "op" && slices.Contains(fillers, word) })
	if len(subject) == 0 && (len(rest) == 0 || slices.Contains(reasons, rest[0])) {
		return true
	}
	r.notes.Addf(row.Pos, `the train runs in spite of %q; to leave it out, write only "rijdt niet"`, cell)
	return false
}

func wordsOf(text string) []string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" /(),;", r) })
	for i, word := range words {
		words[i] = strings.Trim(word, `.:!*-"'[]`)
	}
	return words
}
