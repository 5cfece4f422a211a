package source

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Want says in English what a phrase needed, such as "a signal".
type Want string

// What the phrases of this package can need.
const (
	WantKeyword Want = "one of"
	WantEnd     Want = "the end of the line"
	WantQuote   Want = "a closing quote"
	WantShorter Want = "a line of fewer characters"
	WantNumber  Want = "a number"
)

// Mismatch says where a phrase stopped making sense.
type Mismatch struct {
	Want Want
	// Found is the offending word, or "" at the end of the phrase.
	Found string
	// Options are the words that would have fitted.
	Options []string
	// Range holds the limits that a number broke, such as "1–60".
	Range string
}

func (m *Mismatch) Error() string {
	want, found := string(m.Want), "nothing"
	if m.Want == WantKeyword {
		want += " " + strings.Join(m.Options, ", ")
	}
	if m.Range != "" {
		want += " (" + m.Range + ")"
	}
	if m.Found != "" {
		found = strconv.Quote(m.Found)
	}
	return fmt.Sprintf("expected %s, found %s%s", want, found, Hint(m.Found, m.Options))
}

// Words is a cursor over a phrase. After the first mismatch every read
// returns zero, so a grammar reads straight on and asks End once. It notes the
// words that would have fitted, which gives completion and suggestions for free.
type Words struct {
	line     string
	words    []word
	at       int
	options  []string
	mismatch *Mismatch
}

// isDutchFor reports whether a word is the Dutch for one of the five keywords that may be given so.
func isDutchFor(keyword, word string) bool {
	switch keyword {
	case "signal":
		return strings.EqualFold(word, "sein")
	case "points":
		return strings.EqualFold(word, "wissel")
	case "track":
		return strings.EqualFold(word, "spoor")
	case "train":
		return strings.EqualFold(word, "trein")
	}
	return keyword == "crossing" && strings.EqualFold(word, "overweg")
}

// String writes the whole phrase again, without comment or extra space.
func (w *Words) String() string { return join(w.words) }

// Mark returns the cursor's place, for From.
func (w *Words) Mark() int { return w.at }

// From writes the words that were read since a mark.
func (w *Words) From(mark int) string { return join(w.words[mark:w.at]) }

func join(words []word) string {
	spelt := make([]string, 0, len(words))
	for _, word := range words {
		if word.form != comment {
			spelt = append(spelt, word.spelling())
		}
	}
	return strings.Join(spelt, " ")
}

// More reports whether there is a word left to read.
func (w *Words) More() bool {
	return w.mismatch == nil && w.at < len(w.words) && w.words[w.at].form != comment
}

// OK reports whether all has matched so far.
func (w *Words) OK() bool { return w.mismatch == nil }

// Peek returns the next word without taking it.
func (w *Words) Peek() string {
	if !w.More() {
		return ""
	}
	return w.words[w.at].plain
}

// Skip takes the next word.
func (w *Words) Skip() {
	if w.More() {
		w.at++
		w.options = w.options[:0]
	}
}

// Offer notes words that would fit here.
func (w *Words) Offer(options ...string) {
	if w.OK() {
		w.options = append(w.options, options...)
	}
}

// Offered returns the words that have been tried at the cursor.
func (w *Words) Offered() []string { return slices.Clone(w.options) }

// Options returns the words that would fit after the whole phrase.
func (w *Words) Options() []string {
	if w.at < len(w.words) && w.words[w.at].form != comment {
		return nil
	}
	return append([]string(nil), w.options...)
}

// Accept takes the next word if it is the keyword.
func (w *Words) Accept(keyword string) bool {
	if next := w.Peek(); strings.EqualFold(next, keyword) || isDutchFor(keyword, next) {
		w.Skip()
		return true
	}
	w.Offer(keyword)
	return false
}

// Expect takes a keyword that must come next.
func (w *Words) Expect(keyword string) { OneOf(w, keyword) }

// Fail ends the phrase at the next word.
func (w *Words) Fail(want Want) {
	switch {
	case !w.OK():
	case len(w.words) > 0 && w.words[len(w.words)-1].form == unclosed:
		w.mismatch = &Mismatch{Want: WantQuote}
	default:
		w.mismatch = &Mismatch{Want: want, Found: w.Peek(), Options: slices.Compact(append([]string(nil), w.options...))}
	}
}

// FailRange ends the phrase at a value that lies outside limits.
func (w *Words) FailRange(want Want, limits string) {
	if w.OK() {
		w.Fail(want)
		if w.mismatch.Want == want {
			w.mismatch.Range = limits
		}
	}
}

// Word takes any word.
func (w *Words) Word(want Want) string {
	word := w.Peek()
	if word == "" {
		w.Fail(want)
	}
	w.Skip()
	return word
}

// Typed takes any word as it was typed, curly quotes and dashes included: a path, or a message.
func (w *Words) Typed(want Want) string {
	if w.Peek() == "" {
		w.Fail(want)
		return ""
	}
	word := &w.words[w.at]
	word.form = asTyped
	w.Skip()
	return word.typed
}

// Rest takes the rest of the line as free text, which needs no quotes and may have stray ones.
// There a # starts a comment only if it stands alone. Quotes around all of it are taken off.
func (w *Words) Rest(want Want) string {
	if !w.OK() || w.at == len(w.words) {
		w.Fail(want)
		return ""
	}
	first := w.words[w.at]
	if first.form == quoted && uncommented(w.line[first.end:]) == "" {
		w.words = w.words[:w.at+1]
		return w.Typed(want)
	}
	text := uncommented(w.line[first.start:])
	w.words = append(w.words[:w.at:w.at], word{plain: Plain(text), typed: text, form: freeText})
	w.Word(want)
	return text
}

func uncommented(text string) string {
	if at := loneHash.FindStringIndex(text); at != nil {
		text = text[:at[0]]
	}
	return strings.Trim(text, spaces)
}

// Number takes a number within limits, with a decimal point or comma.
func (w *Words) Number(want Want, low, high float64) float64 {
	n, err := strconv.ParseFloat(strings.Replace(w.Peek(), ",", ".", 1), 64)
	if err == nil && n >= low && n <= high {
		w.Skip()
		return n
	}
	w.FailRange(want, strconv.FormatFloat(low, 'f', -1, 64)+" … "+strconv.FormatFloat(high, 'f', -1, 64))
	return low
}

// End returns the first mismatch, counting words left over as one.
func (w *Words) End() *Mismatch {
	if w.More() {
		w.Fail(WantEnd)
	}
	return w.mismatch
}

// Maybe takes the next word if it is one of the options, and otherwise returns "".
func Maybe[T ~string](w *Words, options ...T) T {
	for _, option := range options {
		if w.Accept(string(option)) {
			return option
		}
	}
	return ""
}

// OneOf takes one of the options.
func OneOf[T ~string](w *Words, options ...T) T {
	choice := Maybe(w, options...)
	if choice == "" {
		w.Fail(WantKeyword)
	}
	return choice
}

// Try takes the next word if it is one of the names.
func Try[T any](w *Words, names *Names[T]) (T, bool) {
	thing, ok := names.Find(w.Peek())
	if ok {
		w.Skip()
	} else {
		w.Offer(names.List()...)
	}
	return thing, ok
}

// Pick takes one of the names.
func Pick[T any](w *Words, want Want, names *Names[T]) T {
	thing, ok := Try(w, names)
	if !ok {
		w.Fail(want)
	}
	return thing
}
