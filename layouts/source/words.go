package source

import (
	"fmt"
	"regexp"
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
	words    []string
	at       int
	options  []string
	mismatch *Mismatch
}

var (
	typography = strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'", "−", "-", "–", "-", "—", "-", "\u00a0", " ")
	token      = regexp.MustCompile(`"[^"]*"?|'[^']*'|#.*|[()\[\]]|[^\s"#()\[\]]+`)
	dutch      = map[string]string{"sein": "signal", "wissel": "points", "spoor": "track", "trein": "train", "overweg": "crossing"}
)

// Split cuts a line into words. Quotes keep a name together and # starts a comment.
func Split(line string) *Words {
	w := &Words{}
	if len(line) > MaxLine {
		w.mismatch = &Mismatch{Want: WantShorter, Range: strconv.Itoa(MaxLine), Found: strings.ToValidUTF8(line[:20], "") + "…"}
		return w
	}
	for _, word := range token.FindAllString(typography.Replace(Printable(line)), -1) {
		switch quote := word[0]; {
		case quote == '#':
			return w
		case quote != '"' && quote != '\'':
		case len(word) > 1 && word[len(word)-1] == quote:
			word = word[1 : len(word)-1]
		default:
			w.mismatch = &Mismatch{Want: WantQuote}
		}
		w.words = append(w.words, word)
	}
	return w
}

// Quote writes a name so that Split reads it as one word.
func Quote(name string) string {
	switch {
	case strings.Contains(name, `"`):
		return "'" + name + "'"
	case name == "" || strings.ContainsAny(name, " #()[]'"):
		return `"` + name + `"`
	}
	return name
}

// String writes the whole phrase again, without comment or extra space.
func (w *Words) String() string { return join(w.words) }

// Mark returns the cursor's place, for From.
func (w *Words) Mark() int { return w.at }

// From writes the words that were read since a mark.
func (w *Words) From(mark int) string { return join(w.words[mark:w.at]) }

func join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; len(word) != 1 || !strings.ContainsAny(word, "()[]") {
			quoted[i] = Quote(word)
		}
	}
	return strings.Join(quoted, " ")
}

// More reports whether there is a word left to read.
func (w *Words) More() bool { return w.mismatch == nil && w.at < len(w.words) }

// OK reports whether all has matched so far.
func (w *Words) OK() bool { return w.mismatch == nil }

// Peek returns the next word without taking it.
func (w *Words) Peek() string {
	if !w.More() {
		return ""
	}
	return w.words[w.at]
}

// Skip takes the next word.
func (w *Words) Skip() {
	if w.More() {
		w.at++
		w.options = nil
	}
}

// Offer notes words that would fit here.
func (w *Words) Offer(options ...string) {
	if w.OK() {
		w.options = append(w.options, options...)
	}
}

// Offered returns the words that have been tried at the cursor.
func (w *Words) Offered() []string { return w.options }

// Options returns the words that would fit after the whole phrase.
func (w *Words) Options() []string {
	if w.at < len(w.words) {
		return nil
	}
	return w.options
}

// Accept takes the next word if it is the keyword.
func (w *Words) Accept(keyword string) bool {
	if next := w.Peek(); strings.EqualFold(next, keyword) || dutch[strings.ToLower(next)] == keyword {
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
	if w.OK() {
		w.mismatch = &Mismatch{Want: want, Found: w.Peek(), Options: slices.Compact(slices.Clone(w.options))}
	}
}

// FailRange ends the phrase at a value that lies outside limits.
func (w *Words) FailRange(want Want, limits string) {
	if w.OK() {
		w.Fail(want)
		w.mismatch.Range = limits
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
