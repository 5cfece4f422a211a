package layouts

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tco/layouts/source"
)

const (
	railwayFormat = 1
	maxPosts      = 32
)

// Railway is several posts whose lines are linked. Its layouts are its own, and know of the links.
type Railway struct {
	Name, Title string
	// Timetable names the day that all posts start with: a built-in one, or a path. It may be empty.
	Timetable string
	Posts     source.Names[*Layout]
	// Links lists, for each line between two posts, the cut in each of its tracks on the side of the post that is named first.
	Links [][]*Cut
	// Source is the file that it was read from.
	Source source.File
}

// Path returns the name by which LoadRailway finds it again.
func (r *Railway) Path() string {
	if name := strings.TrimSuffix(r.Source.Name, ".toml"); slices.Contains(BuiltInRailways(), name) {
		return name
	}
	return r.Source.Name
}

// BuiltInRailways lists the names of the railways in the program.
func BuiltInRailways() []string {
	files, _ := fs.Glob(builtIn, "*.toml") // the pattern is well formed
	for i, file := range files {
		files[i] = strings.TrimSuffix(file, ".toml")
	}
	return files
}

func openRailway(name string) (source.File, error) {
	if file := strings.ToLower(name) + ".toml"; slices.Contains(BuiltInRailways(), strings.ToLower(name)) {
		return source.Open(builtIn, file, file)
	}
	if info, err := os.Stat(name); err != nil || info.IsDir() {
		names := BuiltInRailways()
		return source.File{}, source.Problem{Pos: source.Pos{File: name}, What: fmt.Sprintf(
			"no such file, and no built-in railway of that name (%s)%s", strings.Join(names, ", "), source.Hint(name, names))}
	}
	if full, err := filepath.Abs(name); err == nil && slices.Contains(BuiltInRailways(), strings.TrimSuffix(name, ".toml")) {
		name = full // or Path would take it for the built-in one
	}
	return source.OpenPath(name)
}

// IsRailway reports whether a name means a railway, and not one post.
func IsRailway(name string) bool {
	if isBuiltIn(name) {
		return false
	}
	file, err := openRailway(name)
	if err != nil || !strings.HasSuffix(strings.ToLower(file.Name), ".toml") {
		return false
	}
	head := source.ParseTOML(file, new(source.Problems))
	return head != nil && head.Get("posts") != nil && head.Get("railway") == nil
}

// LoadRailway reads a built-in railway by name, or a user's from a file. Its posts are built in, or paths from its folder.
func LoadRailway(name string) (*Railway, error) {
	file, err := openRailway(name)
	if err != nil {
		return nil, err
	}
	fromFolder := func(path string) string {
		if filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(filepath.Dir(file.Name), path)
	}
	r, err := ParseRailway(file, func(_ int, post string) (*Layout, error) {
		if isBuiltIn(post) {
			return Load(post)
		}
		return Load(fromFolder(post))
	})
	if err == nil && filepath.Ext(r.Timetable) != "" {
		r.Timetable = fromFolder(r.Timetable)
	}
	return r, err
}

// ParseRailway reads a railway from a file that is at hand.
// Post supplies a layout, which nothing else may use, for each entry of "posts".
func ParseRailway(file source.File, post func(index int, name string) (*Layout, error)) (*Railway, error) {
	var problems source.Problems
	head := source.ParseTOML(file, &problems)
	if head == nil || !head.Format(railwayFormat) {
		return nil, problems.Err()
	}
	r := &Railway{Name: head.Need("name").Text(), Timetable: head.Get("timetable").Text(), Source: file}
	r.Title = cmp.Or(head.Get("title").Text(), r.Name)
	r.readPosts(head.Need("posts"), post, &problems)
	if len(problems) > 0 {
		return nil, problems.Err()
	}
	for _, t := range head.Tables("link") {
		r.readLink(t)
	}
	for _, t := range head.Tables("watch") {
		r.readWatch(t)
	}
	if head.ReportUnknown(); len(problems) > 0 {
		return nil, problems.Err()
	}
	for _, l := range r.Posts.All {
		l.noteOthersCrossings()
	}
	return r, nil
}

func (r *Railway) readPosts(list *source.Value, load func(int, string) (*Layout, error), problems *source.Problems) {
	if count := len(list.List()); count < 2 || count > maxPosts {
		list.Failf("a railway needs from 2 to %d posts; found %d", maxPosts, count)
		return
	}
	for i, v := range list.List() {
		l, err := load(i, v.Text())
		switch {
		case err != nil:
			v.Failf("cannot read the post %q", v.Text())
			problems.Add(err)
		case strings.EqualFold(l.Name, "all"):
			v.Failf(`no post can be called "all"`)
		case !r.addPost(l):
			v.Failf("the railway has two posts called %s", l.Name)
		}
	}
}

// Pair returns a railway of only the two posts of one of its Links, read anew.
func (r *Railway) Pair(link int) (*Railway, error) {
	var problems source.Problems
	pair, c := &Railway{Name: r.Name, Title: r.Title, Source: r.Source}, r.Links[link][0]
	for _, post := range []*Layout{c.Post, c.Far.Post} {
		l, err := Load(post.Path())
		if err != nil {
			return nil, err
		}
		pair.addPost(l)
	}
	pair.readLink(source.ParseTOML(r.Source, &problems).Tables("link")[link])
	for _, l := range pair.Posts.All {
		l.noteOthersCrossings()
	}
	return pair, problems.Err()
}

func (r *Railway) addPost(l *Layout) (isNew bool) {
	if isNew = r.Posts.Add(l.Name, l); isNew {
		r.Posts.Alias(l.Place(), l)
		l.Railway = r
	}
	return isNew
}

// Path returns the name by which Load finds the layout again, as a post alone.
func (l *Layout) Path() string { return append(slices.Clip(l.Files), l.Name)[0] }

// Place is what the post is called on the telephone: its main station, or else its title.
func (l *Layout) Place() string {
	if len(l.Stations.All) > 0 {
		return l.Stations.All[0].Name
	}
	return l.Title
}

// WantPost is what a railway's posts are asked for as.
const WantPost source.Want = "a post of the railway"

// readWatch reads which crossings a post's storingsmelders show at another post.
func (r *Railway) readWatch(t *source.Table) {
	watcher, keeper := source.Lookup(t.Need("post"), WantPost, &r.Posts), source.Lookup(t.Need("at"), WantPost, &r.Posts)
	clauseOf(t)
	for _, v := range t.Need("crossings").List() {
		here, there := v, v
		if len(v.List()) > 1 {
			here, there = pairOf(v, `["OVP 14.8", "aob 14.8"]`)
		}
		if watcher == nil || keeper == nil || here == nil {
			continue
		}
		shown, kept := source.Lookup(here, WantCrossing, &watcher.Crossings), source.Lookup(there, WantCrossing, &keeper.Crossings)
		switch {
		case shown == nil || kept == nil:
		case !shown.Watched || len(shown.Nodes) > 0:
			here.Failf(`%s must be under "elsewhere" in a storingsmelder of %s`, shown.Name, watcher.Place())
		case len(kept.Nodes) == 0:
			there.Failf("%s does not lie on the track of %s", kept.Name, keeper.Place())
		default:
			keeper.share(kept, watcher, shown)
		}
	}
}
