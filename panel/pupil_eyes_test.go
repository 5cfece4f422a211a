package panel_test

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"tco/layouts"
)

// sheet is the top bar, and the page under the key l. Things are in lower case, as in "points 265".
type sheet struct {
	now                 time.Duration
	rings, buzzes, over bool
	trains              []*train

	reported, doubted, works, reminders, keys []string
	// beyond has the neighbour towards whom each reported crossing lies that is not on the panel.
	beyond map[string]string
	// cranks has the lie of each set of points with a crank in.
	cranks   map[string]string
	warnings []warning
	holding  []string
	sighting bool

	occupied, flashing []string
	// melders has what each storingsmelder that is not at IN gives reason to report.
	melders []string
}

type warning struct{ neighbour, danger string }

// train is a line of the worksheet, and what the pupil remembers with it.
type train struct {
	id, from, destination string
	long                  bool
	plan, calls           []*layouts.Track
	// due is when it comes in or leaves its platform, or 0.
	due     time.Duration
	mayPass bool

	// where is the worksheet's word for its place, since some time. Its track and its next signal follow from that, or are nil.
	where   string
	since   time.Duration
	track   *layouts.Track
	signal  *layouts.Signal
	heading layouts.Direction

	// routes are those that stand for it, and last is the one that it has entered last.
	routes map[*layouts.Signal]*layouts.Route
	last   *layouts.Route
	// trail has the places whose lamps it may still light, and when it came to them.
	trail map[string]time.Duration
	// told has the dangers that its driver knows of, and the requests that have been made for it.
	told map[string]bool
	// formSeen is how things stood when he last looked at its order form.
	formSeen string
	// heldUp is when another train was last in its way, or it had no route.
	heldUp time.Duration
	// escorted is the route over which it goes on an order, from the first crank or key until it is through.
	escorted *layouts.Route
	overran  *layouts.Signal
}

func (t *train) here() bool  { return t.track != nil || t.signal != nil }
func (t *train) waits() bool { return strings.HasPrefix(t.where, "at ") }

var (
	clockFace = regexp.MustCompile(`\d\d:\d\d:\d\d`)
	trainLine = regexp.MustCompile(`^(\d+) +(\S+) +(.*?)\?? +→ (.*)`)
	yetToCome = regexp.MustCompile(`^\d+ +\S+ +\d\d:\d\d`)
	entries   = []struct {
		pattern *regexp.Regexp
		note    func(s *sheet, m []string)
	}{
		{regexp.MustCompile(`^(.*): reported \S+ \(towards (.*)\)`), func(s *sheet, m []string) {
			s.reported, s.beyond[m[1]] = append(s.reported, m[1]), m[2]
		}},
		{regexp.MustCompile(`^(.*): reported \S+ \(at (.*)\)`), func(s *sheet, m []string) { s.reported = append(s.reported, m[1]+": "+m[2]) }},
		{regexp.MustCompile(`^(.*): reported`), func(s *sheet, m []string) { s.reported = append(s.reported, m[1]) }},
		{regexp.MustCompile(`^(.*): not yet shown sound[^(]*(?:\(towards (.*)\))?`), func(s *sheet, m []string) {
			s.doubted, s.beyond[m[1]] = append(s.doubted, m[1]), m[2]
		}},
		{regexp.MustCompile(`^(.*): work until`), func(s *sheet, m []string) { s.works = append(s.works, m[1]) }},
		{regexp.MustCompile(`^reminder on (.*)`), func(s *sheet, m []string) { s.reminders = append(s.reminders, m[1]) }},
		{regexp.MustCompile(`^keys (.*)`), func(s *sheet, m []string) { s.keys = strings.Split(m[1], ", ") }},
		{regexp.MustCompile(`^crank in (.*) (\S)$`), func(s *sheet, m []string) { s.cranks[m[1]] = m[2] }},
		{regexp.MustCompile(`^(.*) warns of (.*)`), func(s *sheet, m []string) { s.warnings = append(s.warnings, warning{m[1], m[2]}) }},
		{regexp.MustCompile(`^(.*) holds its trains`), func(s *sheet, m []string) { s.holding = append(s.holding, m[1]) }},
		{regexp.MustCompile(`^there are people beside|^something lies close`), func(s *sheet, _ []string) { s.sighting = true }},
		{regexp.MustCompile(`^shows occupied: (.*)`), func(s *sheet, m []string) { s.occupied = strings.Split(m[1], ", ") }},
		{regexp.MustCompile(`^flashes: (.*)`), func(s *sheet, m []string) { s.flashing = strings.Split(m[1], ", ") }},
		{regexp.MustCompile(`^storingsmelder .* shows \d+ \((.*)\)`), func(s *sheet, m []string) { s.melders = append(s.melders, m[1]) }},
		{regexp.MustCompile(`^(storingsmelder .*) shows`), func(s *sheet, m []string) { s.melders = append(s.melders, m[1]) }},
	}
)

// readSheet reports whether the exam still goes on.
func (p *pupil) readSheet() bool {
	p.Press("l")
	title, lines, _ := boxOn(p.Screen())
	if !strings.Contains(title, "Expected trains") {
		p.over = true
		return false
	}
	if !slices.ContainsFunc(lines[max(len(lines)-4, 0):], yetToCome.MatchString) {
		lines = p.box()
	}
	bar, _, _ := strings.Cut(p.Screen(), "\n")
	p.sheet = sheet{
		now: timeOf(clockFace.FindString(bar)), rings: rings(bar), buzzes: strings.Contains(bar, "BUZZER"),
		beyond: map[string]string{}, cranks: map[string]string{},
	}
	p.Press("Esc")
	for _, line := range sentences(lines) {
		if m := trainLine.FindStringSubmatch(line); m != nil {
			p.readTrain(m[1], m[2], m[3], m[4])
			continue
		}
		for _, entry := range entries {
			if m := entry.pattern.FindStringSubmatch(strings.ToLower(line)); m != nil {
				entry.note(&p.sheet, m)
				break
			}
		}
	}
	return true
}

func rings(bar string) bool {
	return strings.Contains(bar, "PHONE") || strings.Contains(bar, "ALARM CALL")
}

// sentences joins the lines that the page has broken.
func sentences(lines []string) (whole []string) {
	const full = 85
	for i, line := range lines {
		if i > 0 && len([]rune(lines[i-1])) > full && !strings.Contains(lines[i-1], "→") && line != "" {
			whole[len(whole)-1] += " " + line
		} else {
			whole = append(whole, line)
		}
	}
	return whole
}

func timeOf(clock string) time.Duration {
	at, _ := time.Parse(time.TimeOnly, (clock + ":00")[:len(time.TimeOnly)])
	return time.Duration(at.Hour())*time.Hour + time.Duration(at.Minute())*time.Minute + time.Duration(at.Second())*time.Second
}

func (p *pupil) readTrain(id, kind, where, rest string) {
	t := p.notes[id]
	if t == nil {
		t = &train{
			id: id, long: kind == "goods",
			routes: map[*layouts.Signal]*layouts.Route{}, trail: map[string]time.Duration{}, told: map[string]bool{},
		}
		p.notes[id] = t
	}
	for _, edge := range p.post.Edges {
		if strings.HasPrefix(rest, edge.Neighbour) {
			t.destination = edge.Neighbour
		}
	}
	t.plan, t.calls, t.due = nil, nil, 0
	words := strings.Fields(strings.TrimPrefix(rest, t.destination))
	for i, word := range words {
		name, calls := strings.CutSuffix(word, "*")
		if track, ok := p.post.Tracks.Find(name); ok {
			if t.plan = append(t.plan, track); calls {
				t.calls = append(t.calls, track)
			}
		}
		if word == "leaves" {
			t.due = timeOf(words[i+1])
		}
	}
	t.mayPass = slices.Contains(words, "STS") || slices.Contains(words, "PASS")
	p.place(t, where)
	p.trains = append(p.trains, t)
}

// place moves a train to where the worksheet has it, and forgets the routes that it has used.
func (p *pupil) place(t *train, where string) {
	came := !t.here()
	if where != t.where {
		t.where, t.since = where, p.now
	}
	switch word, name, _ := strings.Cut(where, " "); word {
	case "at", "to":
		t.signal, _ = p.post.Signals.Find(name)
		if t.track = cmp.Or(t.signal.Approach().Track, t.track); t.heading == t.signal.Faces.Opposite() {
			clear(t.told) // it has changed ends
		}
		t.heading = t.signal.Faces
	case "track", "on":
		t.track, _ = p.post.Tracks.Find(name)
		if t.signal = nil; t.heading != 0 && word == "track" {
			t.signal = t.track.End(t.heading).Signal(t.heading)
		}
	default:
		t.due, t.from = timeOf(word), name
		return
	}
	for _, w := range p.warnings {
		if came && strings.EqualFold(w.neighbour, t.from) {
			t.told[w.danger] = true
		}
	}
	ahead := p.signalsAhead(t)
	for s, r := range t.routes {
		if !slices.Contains(ahead, s) && (r.To == t.track || t.signal == nil || t.signal.Kind != layouts.Worked) {
			delete(t.routes, s)
			t.last = r
			for _, place := range append(placesOf(r), trackName(s.Approach().Track)) {
				t.trail[place] = p.now
			}
		}
	}
}

// box returns the lines of the menu or page that is open, scrolling through it if he must.
func (p *pupil) box() []string {
	_, lines, more := boxOn(p.Screen())
	if !more {
		return lines
	}
	p.Press("Home")
	_, lines, _ = boxOn(p.Screen())
	p.Press("End")
	_, end, _ := boxOn(p.Screen())
	return append(lines, slices.DeleteFunc(end, func(line string) bool { return slices.Contains(lines, line) })...)
}

func boxOn(screen string) (title string, lines []string, more bool) {
	left, right := -1, 0
	for line := range strings.SplitSeq(screen, "\n") {
		cells := []rune(line)
		switch {
		case left < 0:
			if left, right = slices.Index(cells, '╭'), slices.Index(cells, '╮'); left >= 0 {
				title = string(cells[left:right])
			}
		case cells[left] == '╰':
			return title, lines, more
		default:
			more = more || cells[right-1] != ' '
			lines = append(lines, strings.TrimRightFunc(string(cells[left+2:right-1]), unicode.IsSpace))
		}
	}
	return title, lines, more
}

// item is a line of a menu.
type item struct{ key, label string }

var itemLine = regexp.MustCompile(`^ (\S) (.*)`)

// menu returns what is said above the items, and those that have a key.
func (p *pupil) menu() (words string, items []item) {
	for _, line := range p.box() {
		if m := itemLine.FindStringSubmatch(line); m != nil {
			items = append(items, item{m[1], m[2]})
		} else {
			words += " " + line
		}
	}
	return strings.Join(strings.Fields(words), " "), items
}

// choose takes the item of the open menu that starts with some words, and reports whether there is one.
func (p *pupil) choose(label string) bool {
	words, items := p.menu()
	if strings.Contains(words, "type to find") {
		p.Press(label, "Enter")
		return true
	}
	at := slices.IndexFunc(items, func(it item) bool { return strings.HasPrefix(strings.ToLower(it.label), strings.ToLower(label)) })
	if at >= 0 {
		p.Press(items[at].key)
	}
	return at >= 0
}

// closeMenus needs no look, since an Esc too many does no harm.
func (p *pupil) closeMenus() { p.Press("Esc", "Esc", "Esc", "Esc") }

var statusLine = regexp.MustCompile(`(?m)^ [!·] (.*(?:\n   \S.*)*)`)

// status returns the answer to what he has just done.
func (p *pupil) status() string {
	all := statusLine.FindAllStringSubmatch(p.Screen(), -1)
	if all == nil {
		return ""
	}
	return strings.Join(strings.Fields(all[len(all)-1][1]), " ")
}

// The lamp in a signal's button.
const (
	dark   = "○"
	red    = "■"
	yellow = "◆"
)

// lampOf types a signal's number, which brings its button into view.
func (p *pupil) lampOf(s *layouts.Signal) string {
	p.Press(s.Name)
	defer p.Press("Esc")
	for _, lamp := range []string{dark, red, yellow} {
		if strings.Contains(p.Screen(), lamp+s.Name+"►") || strings.Contains(p.Screen(), "◄"+s.Name+lamp) {
			return lamp
		}
	}
	p.write("cannot see the lamp of %s", s.Name)
	return ""
}
