package source

import (
	"strings"
	"testing"
)

// ones counts the values 1 that can be read from a tree.
func ones(v *Value) (count int) {
	if v.table != nil {
		for _, child := range v.table.values {
			count += ones(child)
		}
	}
	for _, item := range v.items {
		count += ones(item)
	}
	if v.kind == anInteger && v.number == 1 {
		count++
	}
	return count
}

func TestNoWayOfDefiningAKeyTwiceLosesAValueUnnoticed(t *testing.T) {
	lines := []string{
		"", "[a]", "[[a]]", "[a.b]", "[[a.b]]", "[a.b.c]", "a = 1", "b = 1", "a.b = 1", "a.c = 1", "b.c = 1", "a.b.c = 1",
		"a = {}", "a = {b = 1}", "a = {b.c = 1}", "b = {c = 1}", "a = []", "a = [1]", "a = [{}]", "a = [{b = 1}]",
		"b = [{c = 1}]", "a = {b = [{c = 1}]}", "a = {b = [{c = 1}], b.d = 1}",
	}
	n := len(lines)
	for i := range n * n * n {
		text := lines[i/n/n] + "\n" + lines[i/n%n] + "\n" + lines[i%n]
		root := ParseTOML(File{Name: "x", Text: text}, &Problems{})
		if root != nil && ones(&Value{table: root}) != strings.Count(text, "1") {
			t.Errorf("%q passes, and loses a value", text)
		}
	}
}

func TestAKeyThatAddsToAnInlineListIsRefusedWithBothLines(t *testing.T) {
	var problems Problems
	ParseTOML(File{Name: "x", Text: "a = [{ b = 1 }]\n\na.c = 2\n"}, &problems)
	if err := problems.Err(); err == nil || !strings.HasPrefix(err.Error(), `x:3: "a" is the list on line 1`) {
		t.Errorf("got %v", err)
	}
}

// TOML forbids these, but stored layouts, timetables and lessons may be written so.
func TestTablesThatAreAddedToStillMerge(t *testing.T) {
	for _, text := range []string{
		"a = { b = 1 }\na.c.d = 1\n", "a = { b = 1, c = {} }\na.c.d = 1\n", "a = { b = 1, c = {}, c.d = 1 }\n",
		"a.b = 1\n[a]\nc.d = 1\n", "[a]\nb = 1\nc.d = 1\n[a.c]\n", "a = { b = 1, c = { d = 1 } }\n[a.c.e]\n",
	} {
		var problems Problems
		if root := ParseTOML(File{Name: "x", Text: text}, &problems); root == nil || ones(&Value{table: root}) != 2 {
			t.Errorf("%q loses a value: %v", text, problems.Err())
		}
	}
}
