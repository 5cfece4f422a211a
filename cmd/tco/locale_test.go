package main

import (
	"testing"

	"tco/layouts"
)

func TestLocaleVariablesWinOverTheSystem(t *testing.T) {
	for _, c := range []struct {
		variable, value, system string
		want                    layouts.Language
	}{
		{"", "", "nl-BE", layouts.Dutch},
		{"", "", "de-DE", layouts.English},
		{"", "", "", layouts.English},
		{"", "", firstAppleLanguage("(\n    \"nl-NL\",\n    \"en-GB\"\n)\n"), layouts.Dutch},
		{"", "", firstAppleLanguage("(\n    en,\n    nl\n)\n"), layouts.English},
		{"LANG", "C", "nl-NL", layouts.English},
		{"LC_MESSAGES", "en_GB.UTF-8", "nl-NL", layouts.English},
		{"LC_ALL", "nl_NL.UTF-8", "en-US", layouts.Dutch},
	} {
		getenv := func(name string) string { return map[string]string{c.variable: c.value}[name] }
		if got := userLanguage(getenv, func() string { return c.system }); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
