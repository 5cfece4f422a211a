package source_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"tco/layouts/source"
)

// Each value under "at" is the number of the line that it stands on.
const numbered = `# a [comment] with "marks" = {
at = 2
text = """
a "long" # [ text \"""
""""
raw = '''it's ''' # ]
"quoted\u002ekey" . 'at' = 7
list = [ # [
  { at = 9 }, { deep = [[{ at = 9 }],

    [{ s = "}\"", at = 11 }]] },
  { when = 1979-05-27 07:32:00, at = 12 },
]
[[a.b]]
at = 15
[[a.b]]
[a.b.c]
at = [18,
  19]
[a]
at = 0x15
`

func TestEveryValueKnowsItsLine(t *testing.T) {
	var (
		problems source.Problems
		found    []int
		walk     func(key string, v *source.Value)
	)
	walkTable := func(table *source.Table) {
		for _, key := range table.Keys() {
			walk(key, table.Get(key))
		}
	}
	walk = func(key string, v *source.Value) {
		switch items := v.List(); {
		case v.IsTable():
			walkTable(v.Table())
		case len(items) != 1 || items[0] != v:
			for _, item := range items {
				walk(key, item)
			}
		case key == "at":
			if found = append(found, v.Int(0, 99)); v.Pos.Line != v.Int(0, 99) {
				t.Errorf("the value on line %d is put on line %d", v.Int(0, 99), v.Pos.Line)
			}
		}
	}
	root := source.ParseTOML(source.File{Name: "x", Text: numbered}, &problems)
	if root == nil {
		t.Fatal(problems.Err())
	}
	walkTable(root)
	if len(found) != 10 || problems.Err() != nil || !root.Get("quoted.key").IsTable() {
		t.Errorf("found %v; problems %v", found, problems.Err())
	}
}

func TestBadTOMLNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"a = 1\n\nb = \nc = 2\n":                             "x:3: ",
		"a = [\n{ b = 1 },\n{ b = 1, b = 2 },\n]\n":          "x:3: ",
		"a = [\n1,\n2 3,\n]\n":                               "x:3: ",
		"a = [\n{ b = 1 },\n{ b = 01 },\n]\n":                "x:3: ",
		"\n\na = [" + strings.Repeat("{},", 1_000_001) + "]": "x:3: a file may have at most 1000000 tables",
		"[a]\n[b]\n[a]\n":                                    "x:3: ",
		"a = 1\nb = 2\n[a.c]\n":                              "x:3: ",
		"a.b = 1\nc = 2\na = 3\n":                            "x:3: ",
		"a = 1\nb = 2\nc = \"open\nd = 4\n":                  "x:3: ",
		"a = 1\nb = 2\nc\nd = 4\n":                           "x:3: ",
		"a = 1\nb = 2\n[c\nd = 4\n":                          "x:3: ",
		"\n\n" + strings.Repeat("a.", 100_000) + "a = 1":     "x:3: with its tables, a key may have at most 16 parts",
		"\n\n[" + strings.Repeat("a", 201) + "]":             "x:3: with its tables, a key may have at most 16 parts and 200 characters",
	} {
		var problems source.Problems
		source.ParseTOML(source.File{Name: "x", Text: text}, &problems)
		if err := problems.Err(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzOutline checks that finding the lines never loses its way in text that the decoder accepts.
func FuzzOutline(f *testing.F) {
	f.Add(numbered)
	f.Fuzz(func(t *testing.T, text string) {
		var (
			problems source.Problems
			decoded  map[string]any
		)
		file, err := source.Decode([]byte(text), "x")
		if err != nil {
			return
		}
		root := source.ParseTOML(file, &problems)
		if root == nil && !strings.Contains(problems.Error(), `: expected "`) {
			return
		}
		if _, err := toml.Decode(file.Text, &decoded); err == nil && (root == nil || len(root.Keys()) != len(decoded)) {
			t.Errorf("the decoder finds %v; problems: %v", decoded, problems.Err())
		}
	})
}

// BenchmarkManyKeys shows that the time for a key does not grow with their number.
func BenchmarkManyKeys(b *testing.B) {
	for _, keys := range []int{20_000, 200_000, 1_000_000} {
		b.Run(fmt.Sprint(keys), func(b *testing.B) {
			var text strings.Builder
			for i := range keys {
				fmt.Fprintf(&text, "k%d = 1\n", i)
			}
			for b.Loop() {
				var problems source.Problems
				source.ParseTOML(source.File{Text: text.String()}, &problems).ReportUnknown()
			}
		})
	}
}
