package panel

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const (
	// The graph has a title and a time scale, and then at most mostTracks rows.
	graphHead, mostTracks = 2, 12
	// A minute has at least these columns, so that a passing train's number fits.
	minuteWidth = 4
	scaleStep   = 5 * layouts.Minute
)

// trackGraph shows, in the place of the panes, which train is expected on which track. The clock runs on.
type trackGraph struct {
	viewer *run.Viewer
	status *statusLine
	replan func(sim.Stay)
}

func (m *trackGraph) keys() keymap { return keymap{"=": m.toggle} }

func (m *trackGraph) toggle() {
	err := m.viewer.Check(run.UseAids)
	if m.status.explain(err); err == nil {
		m.viewer.Foresee(!m.viewer.Foreseeing())
	}
}

// timeScale maps times to columns.
type timeScale struct {
	now         layouts.Tick
	left, right int
	// perMinute is in columns.
	perMinute int
}

func (m *trackGraph) scale(width int) timeScale {
	scale := timeScale{now: m.viewer.Frame().Now, right: width - 1}
	for _, stay := range m.viewer.Frame().Forecast {
		scale.left = max(scale.left, canvas.Width(stay.Track.Name)+2)
	}
	minutes := int(run.ForecastSpan / layouts.Minute)
	scale.perMinute = max((scale.right-scale.left+minutes-1)/minutes, minuteWidth)
	return scale
}

func (t timeScale) column(at layouts.Tick) int {
	// Both are rounded, so that all bars move on together.
	cells := func(at layouts.Tick) int { return int(at * layouts.Tick(t.perMinute) / layouts.Minute) }
	return min(t.left+max(cells(at)-cells(t.now), 0), t.right)
}

func (m *trackGraph) shown(scale timeScale) []sim.Stay {
	stays := slices.DeleteFunc(slices.Clone(m.viewer.Frame().Forecast), func(stay sim.Stay) bool { return scale.column(stay.From) >= scale.right })
	slices.SortStableFunc(stays, func(a, b sim.Stay) int { return cmp.Compare(a.From, b.From) })
	return stays
}

// tracksFor picks at most so many: those with a conflict, then those where a train stops. They come in the panel's order.
func tracksFor(stays []sim.Stay, most int) (tracks []*layouts.Track) {
	for _, wanted := range []func(sim.Stay) bool{
		func(stay sim.Stay) bool { return stay.Clashes },
		func(stay sim.Stay) bool { return stay.Stops || stay.Train == "" },
		func(sim.Stay) bool { return true },
	} {
		for _, stay := range stays {
			if len(tracks) < most && wanted(stay) && !slices.Contains(tracks, stay.Track) {
				tracks = append(tracks, stay.Track)
			}
		}
	}
	slices.SortFunc(tracks, func(a, b *layouts.Track) int { return byName(a.Name, b.Name) })
	return tracks
}

// byName puts 2a before 10, and those before the letters.
func byName(a, b string) int {
	number := func(name string) int {
		n, err := strconv.Atoi(strings.TrimRight(name, "abcdefghijklmnopqrstuvwxyz"))
		return ui.If(err == nil, n, 1<<30)
	}
	return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b))
}

// lane is a row of the graph. A track has a second one for the trains that come while it is taken.
type lane struct {
	track *layouts.Track
	stays []sim.Stay
}

func lanesFor(stays []sim.Stay, most int) (lanes []lane) {
	for count := most; count > 0 && (lanes == nil || len(lanes) > most); count-- {
		lanes = []lane{}
		for _, track := range tracksFor(stays, count) {
			first, second := lane{track: track}, lane{}
			for _, stay := range stays {
				if stay.Track == track && slices.ContainsFunc(first.stays, stay.Meets) {
					second.stays = append(second.stays, stay)
				} else if stay.Track == track {
					first.stays = append(first.stays, stay)
				}
			}
			if lanes = append(lanes, first); second.stays != nil {
				lanes = append(lanes, second)
			}
		}
	}
	return lanes[:min(len(lanes), most)]
}

// rows returns how many it would like.
func (m *trackGraph) rows(width int) int {
	return graphHead + max(len(lanesFor(m.shown(m.scale(width)), mostTracks)), 1)
}

func (m *trackGraph) draw(s *ui.Screen, area image.Rectangle) {
	scale := m.scale(area.Dx())
	stays, title := m.shown(scale), ui.CutTop(&area, 1)
	s.DrawTitle(title, m.viewer.Say("pane.tracks"))
	m.drawFirstConflict(s, title, stays)
	times := ui.CutTop(&area, 1)
	lanes := lanesFor(stays, max(area.Dy(), 0))
	for at := scale.now - scale.now%scaleStep + scaleStep; scale.column(at) < scale.right; at += scaleStep {
		s.Text(image.Pt(scale.column(at), times.Min.Y), at.HourMinute(), s.Inks.Quiet)
		for y := range lanes {
			s.Text(image.Pt(scale.column(at), area.Min.Y+y), "│", s.Inks.Quiet)
		}
	}
	for y, lane := range lanes {
		if lane.track != nil {
			s.Text(image.Pt(1, area.Min.Y+y), lane.track.Name, s.Inks.Heading)
		}
		m.drawRow(s, scale, area.Min.Y+y, lane.stays)
	}
}

// drawRow moves a bar along if it would hide the number before it.
func (m *trackGraph) drawRow(s *ui.Screen, scale timeScale, y int, stays []sim.Stay) {
	free, until := 0, layouts.Tick(0)
	for _, stay := range stays {
		if stay.To <= until && !stay.Clashes {
			continue // a portion of the train before it
		}
		stay.From, until = max(stay.From, until), max(until, stay.To)
		label, pen := cmp.Or(string(stay.Train), m.viewer.Say("pane.works")), ui.If(stay.Stops, s.Inks.Chosen, s.Inks.Window)
		if stay.Clashes {
			label, pen = "!"+label, s.Inks.Alarm
		}
		from := max(scale.column(stay.From), free)
		free = from + canvas.Width(label) + 1
		bar := image.Rect(from, y, min(max(scale.column(stay.To), free-1), scale.right), y+1)
		if from >= scale.right {
			return
		}
		s.Text(image.Pt(from-1, y), ui.If(from > scale.left, " ", ""), s.Inks.Ground)
		s.Text(bar.Min, canvas.Truncate(label, bar.Dx())+strings.Repeat(ui.If(stay.Stops, "─", " "), max(bar.Dx()-canvas.Width(label), 0)), pen)
		if stay.Train != "" {
			s.OnClick(bar, func() { m.replan(stay) })
		}
	}
}

func (m *trackGraph) drawFirstConflict(s *ui.Screen, title image.Rectangle, stays []sim.Stay) {
	var first, second sim.Stay
	for _, later := range stays {
		for _, earlier := range stays {
			if earlier.From <= later.From && earlier.Meets(later) && (second.Track == nil || later.From < second.From) {
				first, second = earlier, later
			}
		}
	}
	text, pen := m.viewer.Say("pane.no-conflict"), s.Inks.Quiet
	if second.Track != nil {
		works := m.viewer.Say("pane.works")
		text = m.viewer.Say("pane.conflict", second.From.HourMinute(), second.Track.Name,
			cmp.Or(string(first.Train), works), cmp.Or(string(second.Train), works))
		pen = s.Inks.Bad
	}
	if m.viewer.Frame().Offers(run.Work) {
		text += "; " + m.viewer.Say("pane.replan")
	}
	x := canvas.Width(m.viewer.Say("pane.tracks")) + 4
	s.Text(image.Pt(x, title.Min.Y), " "+canvas.Truncate(text, title.Dx()-x-2)+" ", pen)
}
