package main

import (
	"cmp"

	"golang.org/x/sys/windows"
)

// systemLocale is the user's display language, or empty if that is unknown.
func systemLocale() string {
	languages, err := windows.GetUserPreferredUILanguages(windows.MUI_LANGUAGE_NAME)
	if err != nil {
		return ""
	}
	return cmp.Or(languages...)
}
