package source

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	// headerScope is how far down the row of headings is looked for, under any titles.
	headerScope = 20
	// leastHeadings is how many of them must be known.
	leastHeadings = 3
	// unknown stands for a heading that is no column's.
	unknown = -1
)

var (
	looksLikeClock = regexp.MustCompile(`^\d\d?[:.]\d\d$`)
	// Any other word in brackets, as in "Lengte (bakken)", may change what a column means.
	usualUnit = regexp.MustCompile(`[(\[](m|meter|km/[hu]|min\.?|minuten|minutes|uur|(uu|hh):mm|gepland|planned)[)\]]$`)
)

// headingKey leaves of a heading what tells it from others, so that "Trein nr." is "treinnr".
func headingKey(heading string) string {
	if len(heading) > MaxLine {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return r
		}
		return -1
	}, usualUnit.ReplaceAllString(strings.ToLower(heading), ""))
}

// meanings gives for each headingKey the columns that it can stand for, the likeliest first.
type meanings map[string][]int

func meaningsOf(columns []Column) meanings {
	m := meanings{}
	for i, c := range columns {
		for _, name := range c.names() {
			if key := headingKey(name); !slices.Contains(m[key], i) {
				m[key] = append(m[key], i)
			}
		}
	}
	return m
}

func (m meanings) count(cells []string) (known int) {
	for _, cell := range cells {
		if m[headingKey(cell)] != nil {
			known++
		}
	}
	return known
}

// headingRow is a row that may hold the headings, of one sort of sheet and with one separator.
type headingRow struct {
	record
	sort, known int
	// below reads on from there.
	below cutter
}

// findHeadings returns the first row that has enough headings of any sort, or else the one that has most.
func findHeadings(text string, sorts [][]Column) (best headingRow) {
	var all []meanings
	for _, columns := range sorts {
		all = append(all, meaningsOf(columns))
	}
	for _, comma := range []byte(",;\t|") {
		c, seen := cutter{rest: text, comma: comma}, 0
		for r := range c.records() {
			for sort, m := range all {
				if known := m.count(r.cells); known > best.known {
					best = headingRow{record{r.line, slices.Clone(r.cells)}, sort, known, c}
				}
			}
			if seen++; seen == headerScope || best.known >= leastHeadings && r.line >= best.line {
				break
			}
		}
	}
	return best
}

func (s *Sheet) noteRowsAbove(text string) {
	c := cutter{rest: text, comma: s.below.comma}
	for r := range c.records() {
		if r.line >= s.Pos.Line {
			return
		}
		if len(r.cells) >= leastHeadings && slices.ContainsFunc(r.cells, looksLikeClock.MatchString) {
			s.notes.Addf(Pos{s.Pos.File, r.line}, "this row stands above the headings, and is ignored")
		}
	}
}

// readHeadings gives each heading its column. One that can mean several takes what the others leave.
func (s *Sheet) readHeadings() {
	m := meaningsOf(s.columns)
	s.columnAt = slices.Repeat([]int{unknown}, len(s.headings))
	for _, several := range []bool{false, true} {
		for at, heading := range s.headings {
			options := m[headingKey(heading)]
			if len(options) == 0 || len(options) > 1 != several {
				continue
			}
			if free := slices.IndexFunc(options, func(column int) bool { return s.titles[column] == "" }); free >= 0 {
				s.columnAt[at], s.titles[options[free]] = options[free], heading
			} else {
				s.problems.Addf(s.Pos, "there are two columns %q: %q and %q", s.columns[options[0]].Key, s.titles[options[0]], heading)
			}
		}
	}
	var names []string
	for _, c := range s.columns {
		names = append(names, c.names()...)
	}
	for _, heading := range s.headings {
		if heading != "" && m[headingKey(heading)] == nil {
			s.Unknown++
			s.notes.Addf(s.Pos, "the column %q is ignored%s", excerpt(heading), Hint(heading, names))
		}
	}
}

// excerpt shortens a cell for a message.
func excerpt(cell string) string {
	const most = 60
	if len(cell) <= most {
		return cell
	}
	return strings.ToValidUTF8(cell[:most], "") + "…"
}
