package account

import (
	"regexp"
	"strings"
	"sync"

	"tco/assets"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Parts names the four parts of an account, in their order.
var Parts = [...]string{"seen", "done", "came", "right"}

// The places of the last two.
const came, right = 2, 3

// anyDuty is the kind whose words serve for a duty that has none of its own.
const anyDuty = "measure"

// wordings holds a text of the book in each language, as sentences.
type wordings map[layouts.Language][]string

// kind is what the book has on one kind of mistake.
type kind struct {
	title               layouts.Text
	parts               [len(Parts)]wordings
	tableau, sumsUp     bool
	faults              []string
	duty, stages, drill string
}

type book struct {
	kinds   map[string]*kind
	phrases map[string]wordings
}

// theBook is assets/procedures/mistakes.toml, which explains its own notation.
var theBook = sync.OnceValue(func() book {
	root, b := assets.Table("procedures", "mistakes"), book{map[string]*kind{}, map[string]wordings{}}
	for _, name := range root.Keys() {
		t := root.Get(name).Table()
		if name == "phrase" {
			for _, phrase := range t.Keys() {
				b.phrases[phrase] = wordingsOf(t.Get(phrase))
			}
			continue
		}
		k := &kind{
			title: layouts.TextOf(t.Need("title")), tableau: t.Get("tableau").Bool(), sumsUp: t.Get("sums_up").Bool(),
			faults: texts(t.Get("faults")), duty: t.Get("duty").Text(), stages: t.Get("stages").Text(), drill: t.Get("drill").Text(),
		}
		for i, part := range Parts {
			k.parts[i] = wordingsOf(t.Get(part))
		}
		b.kinds[name] = k
	}
	for _, k := range b.kinds {
		if k.parts[right] == nil {
			k.parts[right] = b.kinds[anyDuty].parts[right]
		}
	}
	return b
})

func wordingsOf(v *source.Value) wordings {
	if v == nil {
		return nil
	}
	w := wordings{}
	for _, language := range v.Table().Keys() {
		w[layouts.Language(language)] = texts(v.Table().Get(language))
	}
	return w
}

func texts(v *source.Value) (all []string) {
	for _, item := range v.List() {
		all = append(all, item.Text())
	}
	return all
}

var placeholder = regexp.MustCompile(`\{([?!]?)([\w-]+)\}`)

// teller fills the book's sentences with the facts of one mistake, in one language.
type teller struct {
	*Account
	p *wording.Phrases
}

func (t teller) tell(w wordings) string {
	var told []string
	for _, sentence := range w[t.p.Language] {
		if text := t.fill(sentence); text != "" {
			told = append(told, wording.Capital(text)+".")
		}
	}
	return strings.Join(told, " ")
}

// fill returns the first of a sentence's alternatives whose facts are all on record, or "".
func (t teller) fill(sentence string) string {
	for alternative := range strings.SplitSeq(sentence, " | ") {
		complete := true
		text := placeholder.ReplaceAllStringFunc(alternative, func(found string) string {
			match := placeholder.FindStringSubmatch(found)
			asks, value := match[1], t.lookUp(match[2])
			if complete = complete && (value == "") == (asks == "!"); asks != "" {
				return ""
			}
			return value
		})
		if complete {
			return text
		}
	}
	return ""
}

func (t teller) lookUp(name string) string {
	if phrase, shared := theBook().phrases[name]; shared {
		return t.fill(phrase[t.p.Language][0])
	}
	if found, timed := moments[strings.TrimSuffix(name, "-at")]; timed {
		return found(t).say(strings.HasSuffix(name, "-at"))
	}
	return strings.TrimSuffix(source.Printable(facts[name](t)), ".")
}
