package tableau

import (
	"image"
	"slices"
	"strings"
	"testing"
	"unicode"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// The least contrast of track and of lettering with their ground, and of set track with an unset leg.
const trackContrast, letterContrast, lieContrast = 3, 4.5, 1.5

func TestEveryThemeHasItsContrast(t *testing.T) {
	looks := map[string]*look{"outside": lookFor(layouts.Integra, true)}
	for _, style := range layouts.Styles {
		looks[string(style)] = lookFor(style, false)
	}
	for name, l := range looks {
		want := func(what string, pen canvas.Pen, least float64) {
			if got := pen.Fg.Contrast(pen.Bg); got < least {
				t.Errorf("%s: %s has a contrast of %.2f, and needs %.1f", name, what, got, least)
			}
		}
		for ground, bg := range map[string]canvas.Ink{"tile": l.tile, "other tile": l.otherTile, "platform": l.platform, "road": l.road} {
			for what, ink := range map[string]canvas.Ink{
				"track": l.tones[rail], "unset": l.tones[unset], "siding": l.tones[siding], "slot": l.tones[slot], "stop": l.stop,
			} {
				want(what+" on "+ground, canvas.Pen{Fg: ink, Bg: bg}, trackContrast)
			}
			want("lettering on "+ground, canvas.Pen{Fg: l.lettering, Bg: bg}, letterContrast)
			want("small print on "+ground, canvas.Pen{Fg: l.smallPrint, Bg: bg}, letterContrast)
		}
		want("an unset leg beside track", canvas.Pen{Fg: l.tones[unset], Bg: l.tones[rail]}, lieContrast)
		want("a train's number", l.trainPen(), letterContrast)
		want("a suggested button", l.buttonPen(false, true), letterContrast)
		for _, colour := range layouts.Colours {
			want("a cap lit "+string(colour), l.litPen(colour), letterContrast)
		}
	}
	frame := canvas.LoadTheme("frame")
	for _, bg := range []string{"ground", "bar", "box"} {
		for _, fg := range []string{"text", "strong", "quiet", "key", "good", "warning", "bad"} {
			if got := frame.Ink(fg).Contrast(frame.Ink(bg)); got < letterContrast {
				t.Errorf("frame: %s on %s has a contrast of %.2f", fg, bg, got)
			}
		}
	}
}

// busy returns a snapshot with all lamps lit, all crossings closed, and a number on each signal.
func busy(l *layouts.Layout, colour layouts.Colour, beam interlocking.Beam) *sim.Snapshot {
	s := lying(l, layouts.Minus)
	for i := range s.Lights {
		s.Lights[i].Colour = colour
	}
	for i := range s.Crossings {
		s.Crossings[i] = field.Closed
	}
	for i := range s.Aspects {
		s.Aspects[i].Beam, s.Aspects[i].Speed, s.Dimmed[i] = beam, 80, true
	}
	return s
}

func TestEveryPaintedLetterCanBeRead(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		snapshots := []*sim.Snapshot{
			lying(l, layouts.Plus), busy(l, layouts.Red, interlocking.GreenFlashing), busy(l, layouts.Yellow, interlocking.YellowFlashing),
		}
		read := func(paint func(*sim.Snapshot, Options) *Picture, where string) {
			seen := map[canvas.Pen]bool{}
			for _, snapshot := range snapshots {
				cells := paint(snapshot, Options{Overlay: true}).Cells
				for at := range cellsOf(cells.Bounds()) {
					if c := cells.At(at); (unicode.IsLetter(c.Rune) || unicode.IsDigit(c.Rune)) && !seen[c.Pen] {
						if seen[c.Pen] = true; c.Pen.Fg.Contrast(c.Pen.Bg) < letterContrast {
							t.Errorf("%s: %q has a contrast of %.2f", where, textIn(cells, line(at, 8)), c.Pen.Fg.Contrast(c.Pen.Bg))
						}
					}
				}
			}
		}
		forEachPlan(l, canvas.Coloured, func(plan *Plan) {
			read(plan.Paint, plan.String())
			read(plan.post.Desk(plan.outside, 160, 1, 1).Paint, "the desk of "+plan.String())
		})
	})
}

func textIn(cells *canvas.Canvas, area image.Rectangle) string {
	part := canvas.New(area.Dx(), area.Dy())
	part.Copy(image.Point{}, cells, area)
	return canvas.Plain(part, false)
}

// wantedName touches the column of one of its places, or misses it by no more than some slack.
type wantedName struct {
	text   string
	slack  int
	places []layouts.Cell
}

func wantedNames(l *layouts.Layout) (names []wantedName) {
	for _, s := range l.Signals.All {
		names = append(names, wantedName{s.Name, 3, []layouts.Cell{s.Node.Cell, s.Cell}})
	}
	for _, c := range l.Crossings.All {
		var places []layouts.Cell
		for _, n := range c.Nodes {
			places = append(places, n.Cell)
		}
		if c.Kind.Public() && places != nil {
			names = append(names, wantedName{crossingName(c), 0, places})
		}
	}
	for _, p := range l.Points.All {
		if p.Working == layouts.ByLever {
			names = append(names, wantedName{p.Name, 4, []layouts.Cell{p.Turnouts[0].Node.Cell}})
		}
	}
	for _, e := range l.Edges {
		names = append(names, wantedName{edgeName(e), 2, []layouts.Cell{e.Node.Cell}})
	}
	return names
}

func TestAllThatAnOrderCanNameIsLetteredAtItsPlace(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		snapshot := lying(l, layouts.Plus)
		forEachPlan(l, canvas.Coloured, func(plan *Plan) {
			for _, overlay := range []bool{true, false} {
				cells := plan.Paint(snapshot, Options{Overlay: overlay}).Cells
				for _, name := range wantedNames(l) {
					if !slices.ContainsFunc(name.places, func(c layouts.Cell) bool {
						at, reach := plan.At(c), canvas.Width(name.text)+name.slack
						return strings.Contains(textIn(cells, image.Rect(at.X-reach, at.Y-2, at.X+reach+1, at.Y+3)), name.text)
					}) {
						t.Errorf("%v, overlay %t: %s has no name", plan, overlay, name.text)
					}
				}
			}
		})
	})
}

func TestEachLeverAndKrukjeSaysWhatItWorks(t *testing.T) {
	l, err := layouts.Load("roosendaal")
	if err != nil {
		t.Fatal(err)
	}
	for _, width := range []int{76, 156} {
		picture := NewPost(l, l.Styles[0]).Desk(true, width, 1, 1).Paint(lying(l, layouts.Plus), Options{})
		for _, target := range picture.Targets {
			c := target.Control
			if c == nil || c.Kind != layouts.Lever && c.Kind != layouts.Krukje {
				continue
			}
			var names []string
			for _, p := range c.Points {
				names = append(names, "w"+p.Name)
			}
			for _, s := range c.Signals {
				names = append(names, s.Name)
			}
			if c.Kind == layouts.Krukje {
				names = c.Plates[1:]
			}
			plate := textIn(picture.Cells, image.Rect(0, 0, 12, 4).Add(image.Pt(target.Area.Max.X, target.Area.Min.Y)))
			for _, name := range names {
				if name == "" || !strings.Contains(plate, name) {
					t.Errorf("at %d columns, the plate of %s lacks %q:\n%s", width, c.Name, name, plate)
				}
			}
		}
	}
}
