package shift

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

//go:embed report.html
var reportPage string

// The graph's plot, in the units of its SVG.
const (
	plotLeft, plotTop     = 120.0, 30.0
	plotWidth, plotHeight = 860.0, 400.0
)

// Heading returns the debriefing's title.
func (d *Debrief) Heading(p *wording.Phrases) string {
	if d.Lesson == nil {
		return d.Layout.Title
	}
	return d.Lesson.Title.In(p.Language) + " (" + p.Say(wording.Key("mode."+d.Mode)) + ")"
}

// Verdict says how the lesson ended, or after free play what the shift was.
func (d *Debrief) Verdict(p *wording.Phrases) string {
	period := p.Say("debrief.period", d.From.HourMinute(), d.To.HourMinute(), strconv.Itoa(len(d.Trains)))
	if d.Lesson == nil {
		return period
	}
	return p.Say(wording.Key("outcome."+d.Outcome)) + " " + period
}

// Origin says when, and by which program, the shift was recorded. It is empty if the journal does not say.
func (d *Debrief) Origin(p *wording.Phrases) string {
	date := d.Date.Format("2006-01-02 15:04")
	switch {
	case d.Date.IsZero():
		return ""
	case d.Program == "":
		return p.Say("debrief.recorded", date)
	}
	return p.Say("debrief.recorded-by", date, d.Program)
}

// Row returns a train's line in the table of delays: number, kind, destination, in, out, delay, remark.
func (r *TrainRecord) Row(p *wording.Phrases) []string {
	clock := func(t journal.Moment) string {
		if t == 0 {
			return "–"
		}
		return layouts.Tick(t).Clock()
	}
	row := []string{string(r.ID), "", source.Printable(r.state.For), clock(r.state.In), clock(r.state.Out), "–", ""}
	if r.Kind != "" {
		row[1] = p.Say(wording.Key("kind." + r.Kind))
	}
	if r.state.Timed {
		row[5] = fmt.Sprintf("+%d:%02d", r.state.Late/60, r.state.Late%60)
	}
	switch {
	case r.state.Wrecked:
		row[6] = p.Say("debrief.wrecked")
	case r.state.Astray != "":
		row[6] = p.Say("debrief.astray", source.Printable(r.state.Astray))
	case !r.state.Gone:
		row[6] = p.Say("debrief.under-way")
	}
	return row
}

// WriteHTML writes the debriefing as one page that needs nothing else.
func (d *Debrief) WriteHTML(w io.Writer, p *wording.Phrases) error {
	x := func(t layouts.Tick) string {
		across, _ := d.Plot(Sample{At: t})
		return strconv.FormatFloat(plotLeft+across*plotWidth, 'f', 1, 64)
	}
	y := func(place layouts.Distance) string {
		_, down := d.Plot(Sample{X: place})
		return strconv.FormatFloat(plotTop+down*plotHeight, 'f', 1, 64)
	}
	layout, err := template.New("report").Funcs(template.FuncMap{
		"say": p.Say, "x": x, "y": y, "phrases": func() *wording.Phrases { return p },
		"lines": func(key wording.Key) []string { return strings.Split(p.Say(key), "\n") },
		"points": func(trace []Sample) string {
			points := make([]string, len(trace))
			for i, s := range trace {
				points[i] = x(s.At) + "," + y(s.X)
			}
			return strings.Join(points, " ")
		},
		"width": func(period Period) float64 {
			return plotWidth * float64(period.To-period.From) / float64(max(d.To-d.From, 1))
		},
		"middle": func(trace []Sample) Sample { return trace[len(trace)/3] },
	}).Parse(reportPage)
	if err != nil {
		return err
	}
	return layout.Execute(w, d.page(p))
}
