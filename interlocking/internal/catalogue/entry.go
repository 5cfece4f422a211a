package catalogue

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

var (
	verb        = regexp.MustCompile(`%[#.\d]*[a-zA-Z]`)
	placeholder = regexp.MustCompile(`\{[1-9]\*?\}`)
)

// quoted is what %q prints of a string, a list or a character. Package source puts its code before a character outside ASCII.
const quoted = `"(?:[^"\\]|\\.)*"|\[.*\]|(?:U\+\w+ )?'.+?'`

// entry is one format and its translation.
type entry struct {
	format, translation string
	// fixed is the text around the verbs, and weight is its length.
	fixed, verbs []string
	weight       int
	// pattern is compiled late, since most entries never get past the search for their fixed text.
	pattern func() *regexp.Regexp
}

func newEntry(format, translation string) *entry {
	e := &entry{format: format, translation: translation, fixed: verb.Split(format, -1), verbs: verb.FindAllString(format, -1)}
	e.weight, e.pattern = len(strings.Join(e.fixed, "")), sync.OnceValue(e.compile)
	return e
}

func (e *entry) compile() *regexp.Regexp {
	pattern := "^" + regexp.QuoteMeta(e.fixed[0])
	for i, v := range e.verbs {
		printed := `.*?`
		switch v[len(v)-1] {
		case 'd':
			printed = `-?\d+`
		case 'q':
			printed = quoted
		}
		pattern += "(" + printed + ")" + regexp.QuoteMeta(e.fixed[i+1])
	}
	return regexp.MustCompile(pattern + "$")
}

// match returns what each verb has printed, if the text has the entry's format.
func (e *entry) match(text string) (args []string, ok bool) {
	for _, fixed := range e.fixed {
		if !strings.Contains(text, fixed) {
			return nil, false
		}
	}
	groups := e.pattern().FindStringSubmatch(text)
	if groups == nil {
		return nil, false
	}
	return groups[1:], true
}

// swallowsPlace reports whether an argument that is only copied has a colon outside quotes.
func (e *entry) swallowsPlace(args []string) bool {
	for i, arg := range args {
		translated := strings.Contains(e.translation, "{"+strconv.Itoa(i+1)+"*}")
		if strings.Contains(arg, ": ") && !strings.HasSuffix(e.verbs[i], "q") && !translated {
			return true
		}
	}
	return false
}

func (e *entry) fill(args []string, translate func(string) string) string {
	return placeholder.ReplaceAllStringFunc(e.translation, func(mark string) string {
		switch i := int(mark[1] - '1'); {
		case i >= len(args):
			return mark
		case mark[2] == '*':
			return translate(args[i])
		default:
			return args[i]
		}
	})
}
