// Package sheet puts the dispatcher's worksheet on the screen: which train is where and where it goes, what is in force,
// and which lamps burn.
package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const (
	// A train that needs a route within soon goes before those that need nothing, and one within atOnce stands out.
	soon, atOnce = 5 * layouts.Minute, layouts.Minute
	// From these widths a line also has the kind of train and its neighbours in columns,
	// and then its working and what it is doing.
	widthForColumns, widthForAll = 64, 96
)

// Sheet is one frame's.
type Sheet struct {
	*run.Frame
	Phrases *wording.Phrases
	Inks    *ui.Inks
}

// Line is about one thing.
type Line struct {
	Text  string
	Pen   canvas.Pen
	About interlocking.Ref
}

// Trains has a line for each, those that need the dispatcher first.
func (s Sheet) Trains(width, most int) []Line {
	trains := make([]*sim.Expected, len(s.Expected))
	for i := range trains {
		trains[i] = &s.Expected[i]
	}
	slices.SortStableFunc(trains, func(a, b *sim.Expected) int { return cmp.Compare(urgency(a), urgency(b)) })
	trains = trains[:min(len(trains), most)]
	rows := make([][]string, len(trains))
	for i, e := range trains {
		rows[i] = s.cells(*e, width)
	}
	lines := make([]Line, len(trains))
	for i, text := range inColumns(rows, width) {
		lines[i] = Line{text, s.pen(trains[i]), trains[i].ID.Ref()}
	}
	return lines
}

// Present counts the trains that are on the railway.
func (s Sheet) Present() (count int) {
	for i := range s.Expected {
		if s.Expected[i].Sheet.Where.Given() {
			count++
		}
	}
	return count
}

func urgency(e *sim.Expected) layouts.Tick {
	switch here := e.Sheet.Where.Given(); {
	case waits(e):
		return 0
	case e.Needs == nil && e.Sheet.Leaves > 0:
		return soon - 1 // before those that are on their way out
	case e.Needs == nil && (here || e.Doing.Given()):
		return soon
	case here:
		return min(e.In, soon) + 1
	}
	return e.In + 1
}

func waits(e *sim.Expected) bool { return e.Sheet.Halted || e.Sheet.Where.Cause == sim.NotedAtSignal }

func (s Sheet) pen(e *sim.Expected) canvas.Pen {
	if waits(e) || e.Needs != nil && e.In <= atOnce && s.May(run.UseAids) {
		return s.Inks.Warning
	}
	return ui.If(e.Doing.Given(), s.Inks.Strong, s.Inks.Quiet)
}

// cells says where a train is, where it must go and by which tracks, and what holds for it.
// The rest follows as far as there is room.
func (s Sheet) cells(e sim.Expected, width int) []string {
	aids, kind, way, tracks := s.May(run.UseAids), "", "", ""
	if e.Service != nil {
		kind, way, tracks = s.Phrases.Say(shortKind(e)), "→ "+e.To.Neighbour, TracksOf(e)
	}
	cells := []string{string(e.ID), ui.If(width >= widthForColumns, kind, ""), s.where(e, width), ui.If(aids, s.need(e), "")}
	if width < widthForColumns {
		const longestWay = 14 // the tracks matter more
		return append(cells, strings.TrimSpace(canvas.Truncate(way, longestWay)+ui.If(tracks == "", "", ": "+tracks)+" "+s.state(e)))
	}
	cells = append(cells, way, tracks, s.state(e))
	if width >= widthForAll && e.Service != nil && e.Working != nil {
		cells = append(cells, s.working(e))
	}
	if e.Doing.Given() && aids && (width >= widthForAll || e.Service == nil) {
		e.Doing.Subject = interlocking.Ref{}
		cells = append(cells, strings.TrimSpace(s.Phrases.Reason(e.Doing)))
	}
	return cells
}

// inColumns parts them by two spaces if there is room, since one does not tell a signal from the next number.
func inColumns(rows [][]string, room int) []string {
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, max(len(row)-len(widths), 0))...)
		for i, cell := range row {
			widths[i] = max(widths[i], canvas.Width(cell))
		}
	}
	for _, width := range widths {
		room -= width + 2*min(width, 1)
	}
	lines, gap := make([]string, len(rows)), ui.If(room >= -2, 2, 1)
	for r, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if widths[i] > 0 {
				line.WriteString(cell + strings.Repeat(" ", widths[i]-canvas.Width(cell)+gap))
			}
		}
		lines[r] = strings.TrimRight(line.String(), " ")
	}
	return lines
}

// Place words where a train is, with a question mark if the sheet is unsure.
func Place(p *wording.Phrases, line sim.SheetLine) string {
	return inSentence(p.Reason(line.Where)) + ui.If(line.Unsure, "?", "")
}

func inSentence(phrase string) string {
	first, size := utf8.DecodeRuneInString(phrase) // a journal may name a place that has no words
	return ui.If(size == 0, "", string(unicode.ToLower(first))) + phrase[size:]
}

func (s Sheet) where(e sim.Expected, width int) string {
	switch {
	case e.Sheet.Where.Given():
		return Place(s.Phrases, e.Sheet)
	case e.Service != nil && e.From != nil && width >= widthForAll:
		return e.Enter.HourMinute() + " " + e.From.Neighbour
	}
	return e.Enter.HourMinute()
}

func (s Sheet) state(e sim.Expected) string {
	late := ui.If(e.Late >= layouts.Minute, "+"+strconv.Itoa(int(e.Late/layouts.Minute)), "")
	halted := ui.If(e.Sheet.Halted, s.Phrases.Say("sheet.halted"), "")
	countsDown := e.Needs != nil && s.May(run.UseAids)
	saysWhen := e.Sheet.Leaves > 0 && (e.Service == nil || e.Working == nil) && !countsDown
	leaves := ui.If(saysWhen, s.Phrases.Say("sheet.leaves", e.Sheet.Leaves.HourMinute()), "")
	return strings.Join(strings.Fields(late+" "+halted+" "+e.Sheet.Orders+" "+leaves), " ")
}

// need counts down in steps of ten seconds, so that the list is quiet.
func (s Sheet) need(e sim.Expected) string {
	when, seconds := "", e.In.Seconds()
	switch {
	case e.Needs == nil:
		return ""
	case seconds < 10:
		when = s.Phrases.Say("bar.now")
	case e.In < soon:
		when = fmt.Sprintf("%d:%02d", seconds/60, seconds%60/10*10)
	case e.In < 100*layouts.Minute:
		when = strconv.Itoa(seconds/60) + " min"
	default:
		when = s.Phrases.Say("bar.hours", strconv.Itoa((seconds+1800)/3600))
	}
	return fmt.Sprintf("%3s · %s", e.Needs.Name, when)
}

func shortKind(e sim.Expected) wording.Key {
	const longestEngine = 30 * layouts.Metre
	if e.Kind == timetable.Other && e.Working != nil && e.Stock.Length <= longestEngine {
		return "short.engine"
	}
	return wording.Key("short." + e.Kind)
}

// working gives the times of a departure list, and the trains that this one has to do with.
func (s Sheet) working(e sim.Expected) string {
	w := e.Working
	arrives, departs := (e.Enter + w.Arrives).HourMinute(), (e.Enter + w.Departs).HourMinute()
	if e.Starts() && !w.ArrivalGiven {
		arrives = ""
	} else if e.Ends() {
		departs = ""
	}
	text := ui.If(w.CallsLeft == 0, "   ("+departs+") ", fmt.Sprintf("%5s–%-5s", arrives, departs))
	switch {
	case w.Joins != "":
		text += " " + s.Phrases.Say("short.joins", string(w.Joins))
	case w.Forms != nil:
		text += " " + s.Phrases.Say("short.forms", string(w.Forms.ID))
	case w.OutOf != "":
		text += " " + s.Phrases.Say("short.out-of", string(w.OutOf))
	}
	return text
}

// TracksOf lists the station tracks of a train's plan, and the halts on its lines. A star marks where it calls.
func TracksOf(e sim.Expected) string {
	var names []string
	for _, t := range e.Path {
		calls := slices.DeleteFunc(slices.Clone(e.Calls), func(c field.Call) bool { return !c.Serves(t) })
		if t.Normal == 0 {
			names = append(names, t.Name+ui.If(len(calls) > 0, "*", ""))
			continue
		}
		for _, c := range calls {
			if len(c.Platforms) > 0 {
				words := strings.Fields(c.Platforms[0].Name)
				names = append(names, words[len(words)-1]+"*")
			}
		}
	}
	return strings.Join(slices.Compact(names), " ")
}

// InForce has a line for each thing that has been reported, agreed or put in place.
func (s Sheet) InForce() (lines []Line) {
	for _, e := range s.Frame.InForce {
		failure := e.Kind == sim.NotedReport || e.Kind == sim.NotedCall || e.Kind == sim.NotedDoubt
		text := s.Phrases.Event(e)
		if e.Kind != sim.NotedCall && e.Detail.Given() {
			text += " (" + inSentence(s.Phrases.Reason(e.Detail)) + ")"
		}
		lines = append(lines, Line{text, ui.If(failure, s.Inks.Bad, s.Inks.Strong), cmp.Or(e.Subject, e.Detail.Obstacle)})
	}
	return lines
}
