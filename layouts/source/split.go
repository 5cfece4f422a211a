package source

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The marks that word processors put in place of plain ones.
const (
	doubleQuotes = `"“”„`
	singleQuotes = `'‘’`
	spaces       = " \u00a0\ufeff" // a byte-order mark comes along with pasted text
	brackets     = "()[]"
	// escapeOpener starts a word with Go's backslash escapes, for what no other quotes can hold.
	escapeOpener = `$"`
)

var (
	typography = strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'", "−", "-", "–", "-", "—", "-", "\u00a0", " ")
	loneHash   = regexp.MustCompile(`(^| )#( |$)`)
)

// Plain replaces curly quotes, dashes and no-break spaces by those of the keyboard.
func Plain(text string) string {
	if isKeyboardText(text) {
		return text
	}
	return typography.Replace(text)
}

// word is one word of a line. Keywords and names go by plain; paths and messages by typed.
type word struct {
	plain, typed string
	form         form
	// start and end are offsets in the line.
	start, end int
}

type form uint8

const (
	bare form = iota
	quoted
	// unclosed and comment take the rest of the line.
	unclosed
	comment
	// A word becomes one of these by the way it is read.
	asTyped
	freeText
)

// spelling writes a word so that it reads the same again.
func (w word) spelling() string {
	switch {
	case w.form == freeText:
		return w.typed
	case w.form == asTyped:
		return Quote(w.typed)
	case len(w.plain) == 1 && strings.Contains(brackets, w.plain):
		return w.plain
	}
	return Quote(w.plain)
}

// Split cuts a line into words. Quotes keep a name together and # starts a comment.
func Split(line string) *Words {
	if len(line) > MaxLine {
		return &Words{mismatch: &Mismatch{Want: WantShorter, Range: strconv.Itoa(MaxLine), Found: strings.ToValidUTF8(line[:20], "") + "…"}}
	}
	w := &Words{line: Printable(line), words: make([]word, 0, 1+strings.Count(line, " "))}
	for rest := strings.TrimLeft(w.line, spaces); rest != ""; {
		next, length := firstWord(rest)
		next.start = len(w.line) - len(rest)
		next.end, next.plain = next.start+length, Plain(Printable(next.typed))
		w.words = append(w.words, next)
		rest = strings.TrimLeft(rest[length:], spaces)
	}
	return w
}

func firstWord(text string) (w word, length int) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case first == '#':
		return word{form: comment}, len(text)
	case strings.ContainsRune(brackets, first):
		return word{typed: text[:size]}, size
	case strings.ContainsRune(doubleQuotes, first):
		return quotedWord(text, doubleQuotes)
	case strings.ContainsRune(singleQuotes, first):
		return quotedWord(text, singleQuotes)
	case strings.HasPrefix(text, escapeOpener):
		return escapedWord(text)
	}
	length = strings.IndexAny(text, spaces+doubleQuotes+brackets+"#")
	if length < 0 {
		length = len(text)
	}
	return word{typed: text[:length]}, length
}

// quotedWord reads up to a closing quote of any shape. But plain quotes around a word may hold curly ones.
func quotedWord(text, quotes string) (word, int) {
	_, opening := utf8.DecodeRuneInString(text)
	inside, after, closed := strings.Cut(text[opening:], quotes[:1])
	if closed && text[0] == quotes[0] && (after == "" || strings.ContainsAny(after[:1], " #"+brackets)) {
		return word{typed: inside, form: quoted}, len(text) - len(after)
	}
	end := strings.IndexAny(text[opening:], quotes)
	if end < 0 {
		return word{form: unclosed}, len(text)
	}
	_, closing := utf8.DecodeRuneInString(text[opening+end:])
	return word{typed: text[opening : opening+end], form: quoted}, opening + end + closing
}

func escapedWord(text string) (word, int) {
	literal, err := strconv.QuotedPrefix(text[1:])
	if err != nil {
		return word{form: unclosed}, len(text)
	}
	typed, _ := strconv.Unquote(literal) // QuotedPrefix has checked it
	return word{typed: typed, form: quoted}, 1 + len(literal)
}

// Quote writes a name so that Split reads it as one word.
func Quote(name string) string {
	double := strings.Contains(name, `"`)
	switch {
	case double && strings.Contains(name, "'"), Printable(name) != name, strings.Contains(name, "\u00a0"):
		return "$" + strconv.Quote(name)
	case double:
		return "'" + name + "'"
	case name == "" || strings.ContainsAny(name, spaces+"#"+brackets+doubleQuotes+singleQuotes):
		return `"` + name + `"`
	}
	return name
}
