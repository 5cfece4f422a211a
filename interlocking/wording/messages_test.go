package wording

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tco/interlocking/internal/catalogue"
	"tco/layouts"
	"tco/layouts/source"
)

// wordedByHand lists the messages that are put together from pieces, which the search cannot follow.
var wordedByHand = []string{catalogue.HintFormat, "expected %s, found %s", "%s, and %d more"}

func TestTheCatalogueHasTheMessagesOfTheSourceAndNoOthers(t *testing.T) {
	found, file := readSourceText(t), readMessageFile()
	_, dutch := Both()
	maps.DeleteFunc(found.terms, func(term, _ string) bool { return dutch.phrase(Key("want."+term)) != "" })
	reportMissing(t, "messages", found.messages, file.Messages)
	reportMissing(t, "terms", found.terms, file.Terms)
	for format := range file.Messages {
		if found.messages[format] == "" && !slices.Contains(wordedByHand, format) {
			t.Errorf("no source has the message %q any more", format)
		}
	}
	for _, entries := range []catalogue.Entries{file.Terms, file.Help} {
		for format := range entries {
			for _, fixed := range anyVerb.Split(format, -1) {
				if !strings.Contains(found.literals.String(), strings.TrimSpace(fixed)) {
					t.Errorf("no source has %q any more", format)
				}
			}
		}
	}
}

func reportMissing(t *testing.T, table string, found map[string]string, entries catalogue.Entries) {
	var lines []string
	for format, path := range found {
		if entries[format] == "" {
			lines = append(lines, fmt.Sprintf("%s\x00%q = \"\"", path, format))
		}
	}
	slices.Sort(lines)
	var paste, last string
	for _, line := range lines {
		path, entry, _ := strings.Cut(line, "\x00")
		if path != last {
			paste, last = paste+"\n# "+path, path
		}
		paste += "\n" + entry
	}
	if paste != "" {
		t.Errorf("add these to [%s] in assets/text/nl-messages.toml, with {1}, {2} for the verbs:%s", table, paste)
	}
}

var anyPlaceholder = regexp.MustCompile(`\{(\d)\*?\}`)

func TestATranslationHasEachVerbOfItsFormatOnce(t *testing.T) {
	file := readMessageFile()
	for _, entries := range []catalogue.Entries{file.Messages, file.Terms, file.Help, file.Foreign} {
		for format, dutch := range entries {
			var want, got []string
			for i := range anyVerb.FindAllString(format, -1) {
				want = append(want, strconv.Itoa(i+1))
			}
			for _, mark := range anyPlaceholder.FindAllStringSubmatch(dutch, -1) {
				got = append(got, mark[1])
			}
			if slices.Sort(got); !slices.Equal(got, want) || dutch == "" || anyVerb.MatchString(dutch) {
				t.Errorf("%q needs the placeholders %v and no verbs, but has %q", format, want, dutch)
			}
		}
	}
}

func TestNoMessageIsTakenForAnother(t *testing.T) {
	file := readMessageFile()
	_, phrases := Both()
	for _, entries := range []catalogue.Entries{file.Messages, file.Help, file.Foreign} {
		for format, dutch := range entries {
			var args []string
			english := anyVerb.ReplaceAllStringFunc(format, func(verb string) string {
				arg := strconv.Itoa(100 + len(args))
				if strings.HasSuffix(verb, "q") {
					arg = strconv.Quote(arg)
				}
				args = append(args, arg)
				return arg
			})
			want := anyPlaceholder.ReplaceAllStringFunc(dutch, func(mark string) string { return append(args, make([]string, 9)...)[mark[1]-'1'] })
			for _, text := range []string{english, want} { // what is Dutch already must stay so
				if got := phrases.Translate("a.toml:3: " + text); got != "a.toml:3: "+want {
					t.Errorf("%q became %q, want %q", text, got, want)
				}
			}
		}
	}
}

func TestAProblemIsTranslatedAroundTheUsersOwnWords(t *testing.T) {
	at := func(what string) error { return source.Problem{Pos: source.Pos{File: "a", Line: 3}, What: what} }
	english, dutch := For(layouts.English), For(layouts.Dutch)
	for want, err := range map[string]error{
		`a:3: onbekende sleutel "nmae"; bedoelt u "name"?`:            at(`unknown key "nmae"; did you mean "name"?`),
		`a:3: to: verwacht: een spoor, gevonden: niets`:               at(`to: expected a track, found nothing`),
		`a:3: verwacht: een getal (1 … 6), gevonden: "a: b, found c"`: at(`expected a number (1 … 6), found "a: b, found c"`),
		`a:3: verwacht: een van track, signal, gevonden: "nothing"`:   at(`expected one of track, signal, found "nothing"`),
		`a:3: verwacht: een sein, gevonden: "x: duplicate signal 1"`:  at(`expected a signal, found "x: duplicate signal 1"`),
		`a:3: verwacht: een sein, gevonden: "this and that"`:          at(`expected a signal, found "this and that"`),
		`route 1.tco:3: er is geen trein 5`:                           errors.New("route 1.tco:3: er is geen trein 5"),
		`a:3: spoor the track heeft geen perron; deze wel: 1`:         at("track the track has no platform; these have one: 1"),
		`a:3: spoor {1}: oost heeft geen perron; deze wel: 1`:         at("track {1}: oost has no platform; these have one: 1"),
		`a:3: het opschrift A: B overlapt het spoor op het tableau`:   at("the caption A: B overlaps the track in the picture"),
		`a:3: b:1: "x" ontbreekt b:2: "y" ontbreekt`: source.Problems{{
			Pos: source.Pos{File: "a", Line: 3}, What: "b:1: \"x\" is missing\nb:2: \"y\" is missing",
		}},
		`duplicate of b.toml:3: "x" ontbreekt`: errors.New(`duplicate of b.toml:3: "x" is missing`),
		"a:3: \"x\" ontbreekt\nsomething that no catalogue has: never": errors.Join(at(`"x" is missing`),
			errors.New("something that no catalogue has: never")),
	} {
		if got := dutch.Problem(err); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := english.Problem(err); got != err.Error() {
			t.Errorf("English has become %q", got)
		}
	}
}
