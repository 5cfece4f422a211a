package shift

import (
	"html/template"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
)

// The measures of report.html on paper, in millimetres and letters. They allow for both A4 and Letter, and for a wide typeface.
const (
	sheetHeight = 243.0
	lineHeight  = 4.2
	// A line across the sheet has so many letters, and one beside a part's label partLetters.
	lineLetters, partLetters = 98, 76
	// rowPadding is what a table's row takes besides its lines, and headingHeight a section's title.
	rowPadding, headingHeight = 1.4, 12.0
	graphHeight               = 96.0
	// pictureScale is the size of a unit of a tableau's drawing.
	pictureScale, tallestPicture = 0.2, 44.0

	// examSheets follow the first page of an exam.
	examSheets = 3
	// tableRoom is what the first page has for the mistakes. If they need more they are summed up by kind, in at most so many rows.
	tableRoom, mostKinds = 92.0, 14
	mostStoringen        = 8
)

// page is a debriefing as report.html lays it out.
type page struct {
	*Debrief
	// Kinds stands in for the table of mistakes where that is too long.
	Kinds   []Weakness
	Faults  []string
	Stories []toldMistake
	// Printed says which of the last sections an exam has room for on paper.
	Printed map[string]bool
}

// toldMistake is a mistake in full.
type toldMistake struct {
	Scene
	Tableau template.HTML
	// Printed is true if it gets onto paper, and Illustrated if its tableau does.
	Printed, Illustrated bool
}

// block is something that is printed whole or not at all. It may be cut between its rows, whose heights it has.
type block struct {
	rows    []float64
	printed bool
	// joined is true if it stays on one sheet with the block before it.
	joined bool
}

func textHeight(text string, letters int) float64 {
	lines, used := 1, 0
	for word := range strings.FieldsSeq(text) {
		size := utf8.RuneCountInString(word)
		if used > 0 && used+size > letters {
			lines, used = lines+1, 0
		}
		lines, used = lines+size/(letters+1), used+size%(letters+1)+1
	}
	return float64(lines) * lineHeight
}

var viewBox = regexp.MustCompile(`viewBox="0 0 \d+ (\d+)"`)

func (s toldMistake) height(p *wording.Phrases) float64 {
	const title, gap = 10.0, 0.6
	height := title
	for _, part := range s.Parts(p) {
		height += textHeight(part.Text, partLetters) + gap
	}
	return height
}

func (s toldMistake) tableauHeight() float64 {
	const margin = 3.0
	size := viewBox.FindStringSubmatch(string(s.Tableau))
	if size == nil {
		return 0
	}
	units, _ := strconv.Atoi(size[1]) // it is all digits
	return min(float64(units)*pictureScale, tallestPicture) + margin
}

func (d *Debrief) page(p *wording.Phrases) *page {
	pg := &page{Debrief: d, Faults: d.Storingen(p), Stories: d.stories(), Printed: map[string]bool{}}
	if more := len(pg.Faults) - mostStoringen; more > 1 {
		pg.Faults = append(pg.Faults[:mostStoringen], p.Say("debrief.and-more", strconv.Itoa(more)))
	}
	table := 0.0
	for _, m := range d.Mistakes {
		const column = lineLetters * 38 / 100
		table += max(textHeight(m.What(p), column), textHeight(m.Why(p), column)) + rowPadding
	}
	if table > tableRoom {
		pg.Kinds = d.kinds(p)
	}
	pg.fitOnPaper(p)
	return pg
}

// kinds is Weaknesses, with the cheapest in one row if they are many.
func (d *Debrief) kinds(p *wording.Phrases) []Weakness {
	all := d.Weaknesses(p)
	if len(all) <= mostKinds {
		return all
	}
	rest, cost := Weakness{Title: p.Say("debrief.other-kinds")}, 0
	for _, g := range d.accounts.Groups()[mostKinds-1:] {
		rest.Count, rest.Serious, cost = rest.Count+len(g), rest.Serious || g.Serious(), cost+g.Cost()
	}
	rest.Cost = costText(cost)
	return append(all[:mostKinds-1], rest)
}

// stories gives a mistake its tableau unless one of its kind at that place, or the one that it follows from, has just shown that.
func (d *Debrief) stories() (all []toldMistake) {
	const mostTableaux = 12
	var drawn []Scene
	for _, scene := range d.AllScenes() {
		s := toldMistake{Scene: scene}
		place, helps := scene.account.Place()
		shown := slices.ContainsFunc(drawn, func(earlier Scene) bool {
			there, _ := earlier.account.Place()
			return there == place && (earlier.account.Topic() == scene.account.Topic() || earlier.account == scene.account.Cause())
		})
		if helps && !shown && d.Picture != nil && len(drawn) < mostTableaux {
			s.Tableau = d.Picture(scene.account.Panel, place)
		}
		if all = append(all, s); s.Tableau != "" {
			drawn = append(drawn, scene)
		}
	}
	return all
}

// sections are the last ones, in the page's order.
var sections = []string{"graph", "duties", "trains", "timeline"}

func (pg *page) sectionRows(name string, p *wording.Phrases) (rows []float64) {
	switch name {
	case "graph":
		return []float64{headingHeight + graphHeight}
	case "duties":
		for _, row := range pg.DutyRows(p) {
			const column = lineLetters * 55 / 100
			rows = append(rows, textHeight(row.Goal, column)+textHeight(row.Why, column)+rowPadding)
		}
	case "trains":
		rows = slices.Repeat([]float64{lineHeight + rowPadding}, len(pg.Trains))
	default:
		for _, m := range pg.Timeline {
			rows = append(rows, textHeight(m.Text(p), partLetters)+rowPadding)
		}
	}
	if len(rows) > 0 {
		rows[0] += headingHeight + 2*(lineHeight+rowPadding) // the table's head comes again on the next sheet
	}
	return rows
}

// fitOnPaper keeps an exam to its sheets. Room goes to the first mistake of each kind, then to their tableaux, the graph,
// the serious mistakes, the other ones, and the rest.
func (pg *page) fitOnPaper(p *wording.Phrases) {
	var blocks []*block
	add := func(b block) *block {
		blocks = append(blocks, &b)
		return &b
	}
	words, tableaux, last := make([]*block, len(pg.Stories)), make([]*block, len(pg.Stories)), map[string]*block{}
	for i, s := range pg.Stories {
		words[i], tableaux[i] = add(block{rows: []float64{s.height(p)}}), add(block{rows: []float64{s.tableauHeight()}, joined: true})
	}
	for _, name := range sections {
		last[name] = add(block{rows: pg.sectionRows(name, p)})
	}
	fit := func(b *block) bool {
		if !b.printed {
			b.printed = true
			b.printed = pg.Mode != lesson.Exam || sheetsFor(blocks) <= examSheets
		}
		return b.printed
	}
	tell := func(i int) {
		s := &pg.Stories[i]
		s.Printed = fit(words[i])
		s.Illustrated = s.Printed && fit(tableaux[i])
	}
	groups := pg.accounts.Groups()
	for _, g := range groups {
		fit(words[g[0].Number-1])
	}
	for _, g := range groups {
		tell(g[0].Number - 1)
	}
	fit(last["graph"])
	for _, serious := range []bool{true, false} {
		for i, s := range pg.Stories {
			if s.Serious() == serious {
				tell(i)
			}
		}
	}
	for _, name := range sections {
		pg.Printed[name] = fit(last[name])
	}
}

func sheetsFor(blocks []*block) int {
	var rows []float64
	for _, b := range blocks {
		if b.printed && b.joined {
			rows[len(rows)-1] += b.rows[0]
		} else if b.printed {
			rows = append(rows, b.rows...)
		}
	}
	sheets, used := 1, headingHeight
	for _, row := range rows {
		if used+row > sheetHeight {
			sheets, used = sheets+1+int(row/sheetHeight), 0
		}
		used += row
	}
	return sheets
}

// LeftOff says what is not printed, or is empty.
func (pg *page) LeftOff(p *wording.Phrases) string {
	var leftOff []string
	untold, undrawn := 0, false
	for _, s := range pg.Stories {
		if undrawn = undrawn || s.Printed && !s.Illustrated && s.Tableau != ""; !s.Printed {
			untold++
		}
	}
	if untold > 0 {
		leftOff = append(leftOff, p.Say("debrief.untold", strconv.Itoa(untold), strconv.Itoa(len(pg.Stories))))
	}
	if undrawn {
		leftOff = append(leftOff, p.Say("debrief.undrawn"))
	}
	for _, name := range sections {
		if !pg.Printed[name] {
			leftOff = append(leftOff, strings.ToLower(p.Say(wording.Key("debrief."+name))))
		}
	}
	if leftOff == nil {
		return ""
	}
	return p.Say("debrief.left-off", strings.Join(leftOff, "; "))
}
