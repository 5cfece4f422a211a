// Package testposts lets tests share the built-in layouts, which saves each of them loading one.
package testposts

import (
	"sync"

	"tco/interlocking/internal/library"
	"tco/layouts"
)

// Library is the disk, but gives every caller the same built-in layout. Nobody may change that.
type Library struct{ library.Disk }

// In returns one that looks for other files in a folder.
func In(dir string) Library { return Library{library.Disk{Dir: dir}} }

var builtIn = sync.OnceValue(func() map[string]func() (*layouts.Layout, error) {
	loaders := map[string]func() (*layouts.Layout, error){}
	for _, name := range layouts.BuiltIn() {
		loaders[name] = sync.OnceValues(func() (*layouts.Layout, error) { return layouts.Load(name) })
	}
	return loaders
})

// Layout is part of script.Library.
func (l Library) Layout(name string) (*layouts.Layout, string, error) {
	if load := builtIn()[name]; load != nil {
		layout, err := load()
		return layout, name, err
	}
	return l.Disk.Layout(name)
}
