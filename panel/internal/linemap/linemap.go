// Package linemap draws a whole railway: a stretch of double track for each post, with its trains, delays and storingen.
package linemap

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const (
	// endWidth is the room for the neighbours' names at each end, in a window that is at least roomy.
	endWidth, narrowEnd, roomy = 16, 9, 100
	// A train is marked late from this delay.
	lateFrom = 3 * layouts.Minute
)

// Draw returns the diagram, for a frame that carries the line.
func Draw(f *run.Frame, phrases *wording.Phrases, inks *ui.Inks, width int) (content []ui.Paragraph) {
	for i, post := range f.Line {
		d := drawing{PostView: post, stretch: post.Layout.Stretch(), phrases: phrases, inks: inks, width: width}
		content = append(content, d.heading(i, post.Layout == f.Layout), d.track(false), d.track(true)) // trains keep right
		if faults := d.faults(); faults != "" {
			content = append(content, ui.Led("", faults, inks.Bad, d.end()))
		}
		if width >= roomy {
			content = append(content, ui.Paragraph{})
		}
	}
	return append(content, ui.Paragraph{Text: phrases.Say("line.legend"), Pen: inks.Quiet})
}

type drawing struct {
	run.PostView
	stretch layouts.Stretch
	phrases *wording.Phrases
	inks    *ui.Inks
	width   int
}

func (d drawing) end() int { return ui.If(d.width >= roomy, endWidth, narrowEnd) }

func (d drawing) column(along layouts.Distance) int {
	return d.end() + int(int64(along)*int64(d.width-2*d.end()-1)/int64(max(d.stretch.Length(), 1)))
}

// heading names the post and who has it, and each station over its place if there is room.
func (d drawing) heading(index int, own bool) ui.Paragraph {
	person := cmp.Or(d.Worker, d.phrases.Say(ui.If[wording.Key](own, "line.you", "team.unnamed")))
	who := ui.If(d.ExpertDispatcher, d.phrases.Say("team.computer"), person)
	text := d.Layout.Place() + " · " + who
	if n := len(d.Ringing); n > 0 && !d.ExpertDispatcher {
		text += " · " + d.phrases.Say("class.ringing", strconv.Itoa(n))
	}
	if d.Totals.Accidents > 0 {
		text += " · " + d.phrases.Say("page.accident")
	}
	stations := slices.SortedFunc(slices.Values(d.stretch.Stations), func(a, b layouts.Landmark) int { return cmp.Compare(a.Along, b.Along) })
	for _, s := range stations {
		if gap := d.column(s.Along) - canvas.Width(s.Name)/2 - canvas.Width(text) - 2; gap > 1 && canvas.Width(text+s.Name)+gap+2 < d.width {
			text += strings.Repeat(" ", gap) + s.Name
		}
	}
	return ui.Led(strconv.Itoa(index+1), text, ui.If(own, d.inks.Heading, d.inks.Strong), 2)
}

// track has the trains that run one way. A station is a double line.
func (d drawing) track(onward bool) ui.Paragraph {
	c, late := canvas.New(d.width, 1), false
	text := func(x int, s string) { c.Text(image.Pt(x, 0), s, canvas.Pen{}) }
	text(d.end(), strings.Repeat("─", max(d.width-2*d.end(), 0)))
	for _, station := range d.stretch.Stations {
		text(d.column(station.Along)-2, "═════")
	}
	before, after := canvas.Truncate(nameAt(d.stretch.Before, !onward), d.end()-1), canvas.Truncate(nameAt(d.stretch.After, !onward), d.end()-1)
	text(d.end()-1-canvas.Width(before), before)
	text(d.width-d.end()+1, after)
	labels := d.labels(onward)
	for i, free := len(labels)-1, d.width-d.end(); i >= 0; i-- { // those that would overlap give way, first to the left and then to the right
		labels[i].x = min(labels[i].x, free-canvas.Width(labels[i].text))
		free = labels[i].x - 1
	}
	free := d.end()
	for _, l := range labels {
		text(max(l.x, free), l.text)
		free, late = max(l.x, free)+canvas.Width(l.text)+1, late || l.late
	}
	return ui.Paragraph{Text: canvas.Plain(c, false), Pen: ui.If(late, d.inks.Warning, d.inks.Text)}
}

// nameAt spreads the names of some neighbours over two rows.
func nameAt(names []string, first bool) string {
	if first {
		return strings.Join(names[:min(len(names), 1)], "")
	}
	return strings.Join(names[min(len(names), 1):], ", ")
}

type label struct {
	x    int
	text string
	late bool
}

func (d drawing) labels(onward bool) (labels []label) {
	for _, t := range d.Trains {
		along, within := d.stretch.Along(t.Head)
		if !within || t.ID == "" || (t.Direction == d.stretch.Ahead()) != onward || isBeyondCut(t) {
			continue
		}
		l := label{text: string(t.ID)}
		if at := slices.IndexFunc(d.Expected, func(e sim.Expected) bool { return e.ID == t.ID }); at >= 0 && d.Expected[at].Late >= lateFrom {
			l.text, l.late = l.text+"+"+strconv.Itoa(int(d.Expected[at].Late/layouts.Minute)), true
		}
		head := ui.If(t.Wrecked, "×", ui.If(t.Speed == 0, "■", ui.If(onward, "►", "◄")))
		if l.x, l.text = d.column(along), ui.If(onward, l.text+head, head+l.text); onward {
			l.x -= canvas.Width(l.text) - 1
		}
		labels = append(labels, l)
	}
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Compare(a.x, b.x) })
	return labels
}

func isBeyondCut(t sim.TrainView) bool {
	if len(t.Path) == 0 {
		return true
	}
	track := t.Path[len(t.Path)-1].Track
	return track != nil && track.Cut != nil && track.Cut.Depth(t.Head) < 0
}

func (d drawing) faults() string {
	var texts []string
	for _, f := range d.Faults {
		texts = append(texts, d.phrases.Reason(f.Describe()))
	}
	return strings.Join(texts, "; ")
}
