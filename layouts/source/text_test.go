package source_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tco/layouts/source"
)

func TestFilesReadTheSameHoweverTheyWereSaved(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":             "é§\nb\n",
		"byte-order mark":   "\xef\xbb\xbfé§\nb\n",
		"CRLF":              "é§\r\nb\r\n",
		"Windows-1252":      "\xe9\xa7\nb\n",
		"a stray byte":      "é\xa7\nb\n",
		"UTF-16":            "\xff\xfe\xe9\x00\xa7\x00\r\x00\n\x00b\x00\n\x00",
		"UTF-16 big-endian": "\xfe\xff\x00\xe9\x00\xa7\x00\n\x00b\x00\n",
	} {
		if file, err := source.Read(strings.NewReader(saved), name); err != nil || file.Text != "é§\nb\n" {
			t.Errorf("%s: got %q, %v", name, file.Text, err)
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	if _, err := source.Read(strings.NewReader("a\x00b\x00"), "x"); err == nil || !strings.Contains(err.Error(), "x: this is not text") {
		t.Errorf("got %v", err)
	}
}

func TestQuotedNamesComeBackWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfN(rapid.StringMatching(`[a-zé0-9#()' /.-]{1,8}`), 1, 4).Draw(t, "names")
		var quoted, got []string
		for _, name := range names {
			quoted = append(quoted, source.Quote(name))
		}
		for w := source.Split(strings.Join(quoted, " ") + " # comment"); w.More(); {
			got = append(got, w.Word("a name"))
		}
		if !slices.Equal(got, names) {
			t.Fatalf("%q was read as %q", quoted, got)
		}
	})
}

func TestTOMLPastedFromAWebPage(t *testing.T) {
	for text, want := range map[string]string{
		"a =\u00a01\n":     "",
		"a = 1\nb = “x”\n": "x:2: expected value but found U+201C '“' instead",
	} {
		file, _ := source.Read(strings.NewReader(text), "x")
		var problems source.Problems
		source.ParseTOML(file, &problems)
		if err := problems.Err(); want == "" && err != nil || want != "" && (err == nil || err.Error() != want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAnyPathComesBackAsTyped(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		path := rapid.StringOfN(rapid.RuneFrom([]rune("a \"'“”‘’–#$\\()\t\n\u00a0")), 1, 6, -1).Draw(t, "path")
		file, _ := source.Decode([]byte(source.Quote(path)+` "next"`), "x")
		words := source.Split(file.Text)
		if got := words.Typed("a path"); got != path || words.Word("a word") != "next" {
			t.Fatalf("%s was read as %q", file.Text, got)
		}
	})
}
