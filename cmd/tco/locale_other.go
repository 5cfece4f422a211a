//go:build !windows

package main

import (
	"os/exec"
	"runtime"
)

// systemLocale is the user's first language on macOS. Elsewhere the variables are all there is, and it is empty.
func systemLocale() string {
	if runtime.GOOS != "darwin" {
		return ""
	}
	list, err := exec.Command("/usr/bin/defaults", "read", "-g", "AppleLanguages").Output()
	if err != nil {
		return ""
	}
	return firstAppleLanguage(string(list))
}
