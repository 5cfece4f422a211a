package source

import (
	"slices"
	"sync"
)

// keptText is the most text whose trees are kept, in bytes: enough for all that is built in.
const keptText = 2 << 20

// parsed saves decoding a file again, which is most of the time that a layout takes to load. Each lesson, drill and trainee loads one.
// Most commands read a file only once, so its tree is kept from the second time on, and is nil until then.
var parsed trees

type trees struct {
	sync.Mutex
	byFile map[File]*Table
	text   int
}

func (t *trees) recall(file File) (root *Table, seen bool) {
	t.Lock()
	defer t.Unlock()
	root, seen = t.byFile[file]
	return root, seen
}

func (t *trees) keep(file File, root *Table) {
	if len(file.Text) > keptText {
		return
	}
	t.Lock()
	defer t.Unlock()
	if _, seen := t.byFile[file]; !seen {
		t.text += len(file.Text)
	}
	if t.byFile == nil || t.text > keptText {
		t.byFile, t.text = map[File]*Table{}, len(file.Text)
	}
	t.byFile[file] = root
}

// clone copies a tree that has not been read yet.
func (t *Table) clone(problems *Problems) *Table {
	c := &Table{Pos: t.Pos, values: make(map[string]*Value, len(t.values)), problems: problems}
	for key, v := range t.values {
		c.values[key] = v.clone(problems)
	}
	return c
}

func (v *Value) clone(problems *Problems) *Value {
	c := *v
	if c.problems, c.items = problems, slices.Clone(v.items); v.table != nil {
		c.table = v.table.clone(problems)
	}
	for i, item := range c.items {
		c.items[i] = item.clone(problems)
	}
	return &c
}
