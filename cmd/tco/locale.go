package main

import (
	"cmp"
	"strings"
	"unicode"

	"tco/interlocking/wording"
	"tco/layouts"
)

// userLanguage follows the locale variables, and asks the system only if none is set.
func userLanguage(getenv func(string) string, system func() string) layouts.Language {
	if cmp.Or(getenv("LC_ALL"), getenv("LC_MESSAGES"), getenv("LANG")) != "" {
		return wording.FromLocale(getenv)
	}
	locale := system()
	return wording.FromLocale(func(string) string { return locale })
}

// firstAppleLanguage reads a list as macOS prints it: ("nl-NL", en).
func firstAppleLanguage(list string) string {
	names := strings.FieldsFunc(list, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`(",)`, r) })
	return cmp.Or(names...)
}
