package wording

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tco/assets"
	"tco/interlocking"
	"tco/layouts"
)

// allPhrases decodes a language's file as a whole, which the program does not.
func allPhrases(language layouts.Language) map[Key]string {
	all, root := map[Key]string{}, assets.Table("text", string(language))
	for _, group := range root.Keys() {
		for name, text := range phrasesIn(root.Get(group).Table()) {
			all[Key(group+"."+name)] = text
		}
	}
	return all
}

func TestCuttingAFileIntoGroupsLosesNoPhrase(t *testing.T) {
	for language := range groupsOf {
		for key, want := range allPhrases(language) {
			if got := For(language).phrase(key); got != want {
				t.Errorf("%s %s is %q, want %q", language, key, got, want)
			}
		}
	}
}

func TestBothLanguagesHaveTheSamePhrasesAndPlaceholders(t *testing.T) {
	english, dutch := allPhrases(layouts.English), allPhrases(layouts.Dutch)
	placeholders := func(text string) []string {
		return slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`\{\w+\}`).FindAllString(text, -1))))
	}
	for key, text := range english {
		if other, ok := dutch[key]; !ok || !slices.Equal(placeholders(text), placeholders(other)) {
			t.Errorf("%s: English has %q, Dutch has %q", key, text, other)
		}
	}
	if len(english) != len(dutch) {
		t.Errorf("English has %d phrases, Dutch has %d", len(english), len(dutch))
	}
}

// The source is searched, since Go cannot list the constants of a type.
func TestEveryKeyInTheSourceHasItsPhrase(t *testing.T) {
	uses := map[string]*regexp.Regexp{
		"reason.":  regexp.MustCompile(`\bCause += "([\w-]+)"`),
		"event.":   regexp.MustCompile(`\bEventKind += "([\w-]+)"`),
		"want.":    regexp.MustCompile(`\bWant += "([^"]+)"`),
		"mistake.": regexp.MustCompile(`\bRule += "([b-z][\w-]+|au[\w-]+)"`),
		"outcome.": regexp.MustCompile(`\bOutcome += "([\w-]+)"`),
		"fault.":   regexp.MustCompile(`\bFaultKind += "([\w-]+)"`),
		"":         regexp.MustCompile(`"((?:ui|script|status|hint|menu|bar|pane|page|help|debrief|entry|order|fault|staff)\.[\w-]+)"`),
	}
	phrases, found := allPhrases(layouts.English), 0
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, ".html") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := os.ReadFile(path)
		for group, pattern := range uses {
			for _, use := range pattern.FindAllSubmatch(text, -1) {
				if found++; phrases[Key(group+string(use[1]))] == "" {
					t.Errorf("%s uses %s%s, which has no phrase", path, group, use[1])
				}
			}
		}
		return err
	})
	if err != nil || found < 300 {
		t.Errorf("found only %d keys: %v", found, err)
	}
}

func TestAReasonHasItsTimerAndItsClause(t *testing.T) {
	why := interlocking.Reason{
		Cause: interlocking.PointsLocked, Obstacle: interlocking.Ref{Kind: interlocking.APoints, Name: "{owner}"},
		Owner: interlocking.Ref{Kind: interlocking.ARoute, Name: "266→2"}, Left: 421, Clause: "Lage Zwaluwe §1, note 2",
	}
	for language, want := range map[layouts.Language]string{
		layouts.English: "Points {owner} are locked by route 266→2, 43 s to go (BVS Lage Zwaluwe §1, note 2)",
		layouts.Dutch:   "Wissel {owner} is vastgelegd door rijweg 266→2, nog 43 s (BVS Lage Zwaluwe §1, noot 2)",
	} {
		if got := For(language).Reason(why); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPeopleSayMinutesWhereTimersCountSeconds(t *testing.T) {
	for _, c := range []struct {
		cause    interlocking.Cause
		language layouts.Language
		want     string
	}{
		{onTheWay, layouts.English, "On my way, 1 min to go"},
		{onTheWay, layouts.Dutch, "Ik ga erheen, nog 1 min"},
		{interlocking.PointsLocked, layouts.English, ", 60 s to go"},
		{interlocking.PointsLocked, layouts.Dutch, ", nog 60 s"},
	} {
		if got := For(c.language).Reason(interlocking.Reason{Cause: c.cause, Left: layouts.Minute}); !strings.HasSuffix(got, c.want) {
			t.Errorf("got %q, want it to end in %q", got, c.want)
		}
	}
}

func TestTheFirstLocaleVariableThatIsSetDecides(t *testing.T) {
	for _, c := range []struct {
		env  map[string]string
		want layouts.Language
	}{
		{nil, layouts.English},
		{map[string]string{"LANG": "nl_BE.UTF-8"}, layouts.Dutch},
		{map[string]string{"LANG": "nl_NL", "LC_ALL": "C"}, layouts.English},
		{map[string]string{"LANG": "en_GB", "LC_MESSAGES": "nl_NL"}, layouts.Dutch},
	} {
		if got := FromLocale(func(name string) string { return c.env[name] }); got != c.want {
			t.Errorf("%v: got %s, want %s", c.env, got, c.want)
		}
	}
}
