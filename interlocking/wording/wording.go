// Package wording puts reasons, events and the interface's phrases into Dutch or English.
package wording

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/source"
)

// Key names a phrase as "group.name".
type Key string

// Phrases is the program's text in one language.
type Phrases struct {
	Language layouts.Language
	groups
}

// For returns the phrases of a language.
func For(language layouts.Language) *Phrases {
	return &Phrases{Language: language, groups: groupsOf[language]()}
}

// Causes lists every kind of reason.
func (p *Phrases) Causes() (causes []interlocking.Cause) {
	for _, name := range slices.Sorted(maps.Keys(p.groups["reason"]())) {
		causes = append(causes, interlocking.Cause(name))
	}
	return causes
}

// FromLocale chooses the language as gettext does: the first of the variables that is set decides.
func FromLocale(getenv func(string) string) layouts.Language {
	if locale := cmp.Or(getenv("LC_ALL"), getenv("LC_MESSAGES"), getenv("LANG")); strings.HasPrefix(strings.ToLower(locale), "nl") {
		return layouts.Dutch
	}
	return layouts.English
}

// Say returns a phrase with {1}, {2} and so on filled in.
func (p *Phrases) Say(key Key, parts ...string) string {
	pairs := make([]string, 0, 2*len(parts))
	for i, part := range parts {
		pairs = append(pairs, "{"+strconv.Itoa(i+1)+"}", part)
	}
	return fill(cmp.Or(p.phrase(key), string(key)), pairs...)
}

// fill replaces placeholders in one pass, so that braces in a user's names stay as they are.
func fill(template string, pairs ...string) string {
	var out strings.Builder
	for {
		start, end := strings.IndexByte(template, '{'), strings.IndexByte(template, '}')
		if start < 0 || end < start {
			return out.String() + template
		}
		out.WriteString(template[:start])
		for i := 0; i < len(pairs); i += 2 {
			if pairs[i] == template[start:end+1] {
				out.WriteString(pairs[i+1])
			}
		}
		template = template[end+1:]
	}
}

// Ref words a thing: "signal 262".
func (p *Phrases) Ref(r interlocking.Ref) string {
	switch {
	case r.Kind == "":
		return ""
	case r.Kind == interlocking.ATrain && r.Name == "":
		return p.Say("noun.vehicle")
	case r.Kind == interlocking.AnAspect:
		beam := strings.TrimRight(r.Name, " 0123456789")
		return p.Say(Key("aspect."+beam)) + r.Name[len(beam):]
	case r.Kind == interlocking.ADirection, r.Kind == interlocking.AState, r.Kind == interlocking.AStaff, r.Kind == interlocking.AGesture:
		return p.Say(Key(string(r.Kind) + "." + r.Name))
	case r.Kind == interlocking.ACrossing && r.Name == Capital(r.Name) && !strings.ContainsAny(r.Name, "0123456789"):
		return p.Say("noun.street", r.Name) // any other begins with its kind
	case r == interlocking.Label(r.Name) && p.phrase(Key("job."+r.Name)) != "":
		return p.Say(Key("job." + r.Name))
	}
	return p.Say(Key("noun."+r.Kind), r.Name)
}

// onTheWay is sim.OnTheWay. Its time is somebody's estimate on the telephone, and no timer that counts seconds.
const onTheWay interlocking.Cause = "on-the-way"

// Reason words a reason as a sentence without a full stop, with its timer and its clause.
// If the sentence has no place for a Why, that is the layout's own name for a Subject that is a label.
func (p *Phrases) Reason(r interlocking.Reason) string {
	sentence, subject := p.phrase(Key("reason."+r.Cause)), p.Ref(r.Subject)
	if r.Why != (layouts.Text{}) && r.Subject == interlocking.Label(r.Subject.Name) && !strings.Contains(sentence, "{why}") {
		subject = r.Why.In(p.Language)
	}
	text := fill(sentence,
		"{subject}", subject, "{obstacle}", p.Ref(r.Obstacle), "{owner}", p.Ref(r.Owner), "{why}", r.Why.In(p.Language))
	const longestInSeconds = 4 * layouts.Minute
	if r.Left > longestInSeconds || r.Cause == onTheWay && r.Left >= layouts.Minute {
		text += p.Say("ui.minutes-left", strconv.Itoa(int((r.Left+layouts.Minute-1)/layouts.Minute)))
	} else if r.Left > 0 {
		text += p.Say("ui.time-left", strconv.Itoa(r.Left.Seconds()))
	}
	return Capital(text) + p.Clause(r.Clause)
}

// Clause words a citation for the end of a sentence.
func (p *Phrases) Clause(c layouts.Clause) string {
	if c == "" {
		return ""
	}
	return " (BVS " + strings.Replace(string(c), "note", p.Say("ui.note"), 1) + ")"
}

// Event words an event, without its time.
func (p *Phrases) Event(e interlocking.Event) string {
	return Capital(p.About(Key("event."+e.Kind), e))
}

// Chain words events that led to one another, with their times.
func (p *Phrases) Chain(events []interlocking.Event) string {
	links := make([]string, len(events))
	for i, e := range events {
		links[i] = e.At.Clock() + " " + p.Event(e)
	}
	return strings.Join(links, "; ")
}

// About fills a phrase's {subject}, {object} and {detail} from an event.
func (p *Phrases) About(key Key, e interlocking.Event) string {
	var detail string
	if e.Detail.Given() {
		detail = p.Reason(e.Detail)
	}
	return fill(p.phrase(key), "{subject}", p.Ref(e.Subject), "{object}", p.Ref(e.Object), "{detail}", detail)
}

// Mismatch words a mistake in a command.
func (p *Phrases) Mismatch(m *source.Mismatch) string {
	want, found := cmp.Or(p.phrase(Key("want."+m.Want)), string(m.Want)), p.Say("ui.nothing")
	if m.Want == source.WantKeyword {
		want += " " + strings.Join(m.Options, ", ")
	}
	if m.Range != "" {
		want += " (" + m.Range + ")"
	}
	if m.Found != "" {
		found = strconv.Quote(m.Found)
	}
	text := p.Say("ui.mismatch", want, found)
	if closest := source.Closest(m.Found, m.Options); closest != "" {
		text += p.Say("ui.did-you-mean", closest)
	}
	return text
}

// Capital starts a sentence.
func Capital(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	if size == 0 {
		return s
	}
	return string(unicode.ToUpper(first)) + s[size:]
}

// Both returns the two languages, for a text that is kept in each.
func Both() (english, dutch *Phrases) { return For(layouts.English), For(layouts.Dutch) }

// Duty names a kind of duty. One that this version does not know keeps its own name.
func (p *Phrases) Duty(name string) string {
	return cmp.Or(p.phrase(Key("duty."+name)), source.Printable(name))
}
