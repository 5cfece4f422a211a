package layouts

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tco/layouts/source"
)

// Default is the layout that opens when none is named.
const Default = "lage-zwaluwe"

const (
	formatVersion = 1
	mainFile      = "layout.toml"
	maxTables     = 10000
	maxFiles      = 200
)

//go:embed *.toml */*.toml */INVENTED
var builtIn embed.FS

// BuiltIn lists the names of the layouts in the program: the real posts, and then any whose folder says that it is invented.
func BuiltIn() []string {
	files, _ := fs.Glob(builtIn, "*/"+mainFile) // the pattern is well formed
	for i, file := range files {
		files[i] = path.Dir(file)
	}
	invented := func(name string) bool {
		_, err := fs.Stat(builtIn, name+"/INVENTED")
		return err == nil
	}
	return append(slices.DeleteFunc(slices.Clone(files), invented), slices.DeleteFunc(files, func(name string) bool { return !invented(name) })...)
}

// isBuiltIn reports whether a name means a layout in the program, not a file.
func isBuiltIn(name string) bool {
	_, err := fs.Stat(builtIn, strings.ToLower(name)+"/"+mainFile)
	return err == nil
}

// Load reads a built-in layout by name, or a user's from a file or from a
// folder with a layout.toml. Its error lists every mistake with file and line.
func Load(name string) (*Layout, error) {
	if isBuiltIn(name) {
		dir := strings.ToLower(name)
		return load(mainFile, func(name string) (source.File, error) {
			return source.Open(builtIn, path.Join(dir, name), filepath.Join(dir, name))
		})
	}
	info, err := os.Stat(name)
	if err != nil {
		return nil, source.Problem{Pos: source.Pos{File: name}, What: fmt.Sprintf(
			"no such file, and no built-in layout of that name (%s)%s", strings.Join(BuiltIn(), ", "), source.Hint(name, BuiltIn()))}
	}
	dir, file := filepath.Dir(name), filepath.Base(name)
	if info.IsDir() {
		dir, file = name, mainFile
	}
	l, err := load(file, func(name string) (source.File, error) { return source.OpenPath(filepath.Join(dir, name)) })
	if err != nil {
		return nil, err
	}
	for _, file := range l.Sources {
		l.Files = append(l.Files, filepath.Join(dir, file.Name))
	}
	if filepath.Ext(l.Timetable) != "" {
		if !filepath.IsAbs(l.Timetable) {
			l.Timetable = filepath.Join(dir, l.Timetable)
		}
		l.Files = append(l.Files, l.Timetable)
	}
	return l, nil
}

// Parse reads a layout from files that are at hand, as Layout.Sources holds them.
func Parse(files []source.File) (*Layout, error) {
	if len(files) == 0 {
		return nil, errors.New("a layout needs at least one file")
	}
	return load(files[0].Name, func(name string) (source.File, error) {
		at := slices.IndexFunc(files, func(file source.File) bool { return file.Name == name })
		if at < 0 {
			return source.File{}, source.Unreadable(name, fs.ErrNotExist)
		}
		return files[at], nil
	})
}

// opener reads one of a layout's files by its path from the layout's folder.
type opener func(name string) (source.File, error)

// loader holds what is needed only while a layout is being built.
type loader struct {
	*Layout
	files    []*source.Table
	problems source.Problems
	rails    []*rail
	// paths counts the ways that findRoutes has followed, dead ends included.
	paths int
	// later holds the parts of tables that refer to things defined further on.
	later []func()
}

func load(name string, open opener) (*Layout, error) {
	l := &loader{Layout: &Layout{}}
	if !l.readFiles(name, open) {
		return nil, l.problems.Err()
	}
	head := l.files[0]
	l.readHead(head)
	l.readScales()
	l.readRails()
	l.joinRails()
	l.findSections()
	l.findTracks()
	l.readStations()
	l.readPlatforms()
	l.Lines = ReadLines(l.tables("line"))
	l.findRoutes()
	l.readRouteTables(head)
	l.readCrossings()
	l.readDesk()
	l.readCircuits()
	for _, finish := range l.later {
		finish()
	}
	for _, file := range l.files {
		file.ReportUnknown()
	}
	if err := l.problems.Err(); err != nil {
		return nil, err
	}
	return l.Layout, nil
}

// readFiles parses the main file and those it includes. It reports whether all could be parsed.
func (l *loader) readFiles(name string, open opener) bool {
	main, err := open(name)
	if err != nil {
		l.problems.Add(err)
		return false
	}
	l.Sources = []source.File{{Name: name, Text: main.Text}}
	head := source.ParseTOML(main, &l.problems)
	if head == nil || !head.Format(formatVersion) {
		return false
	}
	names := head.Get("include").List()
	if len(names) > maxFiles {
		names[maxFiles].Failf("the layout includes more than %d files", maxFiles)
		return false
	}
	var included []source.File
	for _, v := range names {
		if file, ok := l.include(v, open); ok {
			included = append(included, file)
		}
	}
	l.files = append([]*source.Table{head}, source.ParseEach(included, &l.problems)...)
	hash := sha256.New()
	for _, file := range l.Sources {
		hash.Write([]byte(file.Text))
	}
	l.Fingerprint = fmt.Sprintf("%.8x", hash.Sum(nil))
	return len(included) == len(names) && !slices.Contains(l.files, nil)
}

func (l *loader) include(v *source.Value, open opener) (file source.File, ok bool) {
	name := path.Clean(strings.ReplaceAll(v.Text(), `\`, "/"))
	if !filepath.IsLocal(name) {
		v.Failf("cannot include %q: it must lie in or below the layout's folder", v.Text())
		return file, false
	}
	file, err := open(name)
	if err != nil {
		v.Failf("cannot include %q: %v", v.Text(), err)
		return file, false
	}
	l.Sources = append(l.Sources, source.File{Name: name, Text: file.Text})
	return file, true
}

func (l *loader) readHead(head *source.Table) {
	l.Name = head.Need("name").Text()
	l.Title = cmp.Or(head.Get("title").Text(), l.Name)
	l.Timetable = head.Get("timetable").Text()
	l.PointsTime = cmp.Or(DurationOf(head.Get("points_time")), 4*Second)
	if l.Styles = stylesOf(head.Get("styles")); l.Styles == nil {
		l.Styles = []Style{Integra}
	}
	if slices.ContainsFunc(l.Styles, func(s Style) bool { return s.HasKnobs() != l.Styles[0].HasKnobs() }) {
		head.Get("styles").Failf("panels with beginknoppen and panels with keuzeknoppen cannot share a picture")
	}
	for _, v := range head.Get("folds").List() {
		low := 1
		if len(l.Folds) > 0 {
			low += l.Folds[len(l.Folds)-1]
		}
		l.Folds = append(l.Folds, v.Int(low, maxCol))
	}
}

// tables returns the tables of one kind from all files.
func (l *loader) tables(kind string) []*source.Table {
	var tables []*source.Table
	for _, file := range l.files {
		tables = append(tables, file.Tables(kind)...)
	}
	if len(tables) > maxTables {
		tables[maxTables].Failf("the layout has more than %d tables of the kind [[%s]]", maxTables, kind)
		return nil
	}
	return tables
}

func (l *loader) readScales() {
	for _, t := range l.tables("scale") {
		s := &Scale{Name: t.Need("name").Text(), rises: cmp.Or(directionOf(t.Need("rises")), Right), low: maxKm * Kilometre, high: -maxKm * Kilometre}
		if zero := t.Get("zero"); len(l.scales.All) > 0 {
			s.origin = l.scales.All[0].Place(kmOf(t.Need("zero")))
		} else {
			zero.Failf(`the first scale has no "zero": the others are measured against it`)
		}
		register(&l.scales, t, "scale", s.Name, s)
	}
	if len(l.scales.All) == 0 {
		l.scales.Add("main", &Scale{Name: "main", rises: Right})
	}
}

// tablesAbout returns the tables of a kind that each add to one thing, named under a key. A second would undo the first.
func (l *loader) tablesAbout(kind, key string) []*source.Table {
	var seen source.Names[*source.Table]
	for _, t := range l.tables(kind) {
		if name := t.Get(key).Text(); !seen.Add(name, t) {
			t.Failf("there is already a [[%s]] for %s; put both in one", kind, name)
		}
	}
	return seen.All
}

// register files a thing under its name and its aliases, or reports why it cannot be.
func register[T any](names *source.Names[T], t *source.Table, kind, name string, thing T) bool {
	switch {
	case name == "":
		t.Failf("this %s has no name", kind)
	case strings.Contains(name, `"`):
		t.Failf("the name of %s %s may not contain a quotation mark", kind, name)
	case !names.Add(name, thing):
		t.Failf("duplicate %s %s", kind, name)
	default:
		for _, alias := range t.Get("aliases").List() {
			if !names.Alias(alias.Text(), thing) {
				alias.Failf("another %s is called %s", kind, alias.Text())
			}
		}
		return true
	}
	return false
}

func kmOf(v *source.Value) Distance { return kilometres(v.Number(-maxKm, maxKm)) }

func clauseOf(t *source.Table) Clause { return Clause(t.Get("bvs").Text()) }

func directionOf(v *source.Value) Direction {
	return map[string]Direction{"left": Left, "right": Right}[source.Choice(v, "left", "right")]
}

func stylesOf(v *source.Value) (styles []Style) {
	for _, item := range v.List() {
		styles = append(styles, source.Choice(item, Styles...))
	}
	return styles
}

// pairOf reads a list of exactly two values.
func pairOf(v *source.Value, form string) (a, b *source.Value) {
	items := v.List()
	if len(items) != 2 {
		v.Failf("expected two values, as in %s; found %d", form, len(items))
		return nil, nil
	}
	return items[0], items[1]
}

// settingOf reads `265 +`.
func (l *loader) settingOf(v *source.Value) (s Setting, ok bool) {
	ok = v.Parse(func(w *source.Words) { s = l.readSetting(w) })
	return s, ok
}

// routesOf reads one choice of routes, or the union of a list of them.
func (l *loader) routesOf(v *source.Value) RouteSet {
	if v == nil {
		return nil
	}
	union := make(RouteSet, len(l.Routes))
	for _, item := range v.List() {
		var set RouteSet
		if !item.Parse(func(w *source.Words) { set = l.ReadRoutes(w) }) {
			continue
		}
		if len(l.routesIn(set)) == 0 {
			item.Failf("no route fits %q", item.Text())
		}
		for _, r := range l.routesIn(set) {
			union[r.ID] = true
		}
	}
	return union
}

func (l *loader) routesIn(set RouteSet) (routes []*Route) {
	for _, r := range l.Routes {
		if set.Has(r) {
			routes = append(routes, r)
		}
	}
	return routes
}
