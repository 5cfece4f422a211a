package panel

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/layouts"
	"tco/layouts/sweep"
	"tco/panel/internal/tableau"
)

func forEachPostAndSize(t *testing.T, test func(*testing.T, *desk)) {
	t.Helper()
	for _, post := range sweep.OneIn(2, layouts.BuiltIn()) {
		for _, size := range []image.Point{{80, 24}, {120, 30}, {160, 45}, {240, 65}} {
			t.Run(fmt.Sprint(post, size), func(t *testing.T) {
				t.Parallel()
				test(t, atPost(t, post, size.X, size.Y))
			})
		}
	}
}

func TestEveryPostOpensOnItsStationAndFillsTheWindow(t *testing.T) {
	forEachPostAndSize(t, func(t *testing.T, d *desk) {
		d.beats(3, 1)
		b := &d.tableau.board
		main := b.layout.Stations.All[0]
		platformShows := slices.ContainsFunc(b.layout.Platforms, func(p *layouts.Platform) bool {
			return p.Tracks[0].Sections[0].Station == main && !b.onScreen(tableau.Target{Track: p.Tracks[0]}).Empty()
		})
		pointsHidden := slices.ContainsFunc(b.layout.Points.All, func(p *layouts.Points) bool {
			return p.Station == main && b.onScreen(tableau.Target{Points: p}).Empty()
		})
		if !platformShows && pointsHidden {
			t.Errorf("neither a platform track nor the whole station is in view:\n%s", d.text())
		}
		for _, p := range b.ports {
			if p.plan != nil && p.screen.Dx() != d.size.X {
				t.Errorf("the track takes %d columns of %d", p.screen.Dx(), d.size.X)
			}
		}
	})
}

func workable(d *desk) (targets []tableau.Target) {
	b := &d.tableau.board
	if b.outside {
		return slices.DeleteFunc(slices.Clone(b.deskOutside().Fixtures()), func(t tableau.Target) bool { return t.Control == nil })
	}
	return slices.DeleteFunc(slices.Concat(b.unfolded().Fixtures(), b.deskFor(0).Fixtures()), func(t tableau.Target) bool { return !t.Workable() })
}

func TestEveryControlCanBeReachedWithTheArrows(t *testing.T) {
	forEachPostAndSize(t, func(t *testing.T, d *desk) {
		for _, view := range []string{"o", "v"} {
			d.press(view, "Right")
			reached := []tableau.Target{d.tableau.board.cursor}
			for i := 0; i < len(reached); i++ {
				for _, direction := range []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
					d.tableau.board.cursor = reached[i]
					if d.tableau.moveCursor(direction); !slices.ContainsFunc(reached, d.tableau.board.cursor.Is) {
						reached = append(reached, d.tableau.board.cursor)
					}
				}
			}
			for _, target := range workable(d) {
				if !slices.ContainsFunc(reached, target.Is) {
					t.Errorf("after %s the arrows do not reach %s", view, target.Subject())
				}
			}
		}
	})
}

func TestEveryControlComesIntoViewByMouse(t *testing.T) {
	forEachPostAndSize(t, func(t *testing.T, d *desk) {
		b := &d.tableau.board
		missing := workable(d)
		click := func(at image.Point) {
			d.clickAt(at, tea.MouseButtonLeft)
			missing = slices.DeleteFunc(missing, func(target tableau.Target) bool { return !b.onScreen(target).Empty() })
		}
		click(image.Pt(20, 0))
		for _, side := range []int{1, d.size.X - 2} {
			for step := 0; step < 14 && len(missing) > 0; step++ {
				for _, arrow := range []int{d.size.X - 5, d.size.X - 8} { // down, and up again
					for i := 0; i < 7 && b.scrollsDown(); i++ {
						click(image.Pt(arrow, 1))
					}
				}
				if strings.HasPrefix(strings.Split(d.text(), "\n")[1], " ◄") {
					click(image.Pt(side, 1))
				}
				if desk := b.ports[len(b.ports)-1].screen; desk.Dy() < b.deskFor(desk.Dy()).Height() {
					click(image.Pt(d.size.X-2, desk.Min.Y+1))
				}
			}
		}
		for _, target := range missing {
			t.Errorf("%s never comes into view", target.Subject())
		}
	})
}

func TestTheFinderGoesToAnything(t *testing.T) {
	d := freePlay(t, 80, 24)
	for _, c := range [][2]string{
		{"324", "◄324"}, {"train 1533", "1533►"}, {"121", "121"}, {"seinverlichting", "↓DAG"},
		{"P616", "P616"}, {"ahob 13.5", "ahob 13.5"}, {"kastje 4", " kastje 4 "},
	} {
		if d.press("/", c[0], "Enter"); d.tableau.board.onScreen(d.tableau.board.cursor).Empty() {
			t.Errorf("%s is not in view", c[0])
		}
		d.sees(c[1])
	}
}

func TestWhatIsOutOfViewIsNamedAtItsEdge(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press("Home", ":fault points 311 detection", "Enter", "End", "PgUp", "PgUp", "PgUp", "PgUp")
	edges := strings.Split(d.text(), "\n")[1]
	train, alarm, bar := strings.Index(edges, "1533►"), strings.Index(edges, "!311"), strings.Index(edges, "━")
	if train < 0 || train > bar || alarm < bar {
		t.Fatalf("the train is to the left and the alarm to the right, but the edges say %q", edges)
	}
	d.click("!311")
	d.lacks("!311")
	d.sees("◄318")
}

func TestTheMapShowsAllAndLeadsThere(t *testing.T) {
	d := atPost(t, "roosendaal", 80, 24)
	d.press(":fault points 227 detection", "Enter", "e")
	d.sees("Breda", "Essen", "Oudenbosch", "ROOSENDAAL", "2133►", "!227")
	d.click("!227")
	d.sees("◄232")
	d.press("e", "Tab", "Tab", "Enter")
	if d.tableau.board.onScreen(tableau.Target{Train: "2133"}).Empty() {
		t.Errorf("Tab has not gone on to the train:\n%s", d.text())
	}
}

func TestTheListAndTheLogLeadToTheirSubjects(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.beats(1, 10)
	d.sees("1533 to P628 122 · 2:")
	d.click("1533 to P628")
	d.sees("Ddr-LS")
	d.press(":route NORM 324 track 4", "Enter")
	d.click("Route 324→4")
	d.sees("◄324")
}

func TestTheBuzzerSaysWhatRings(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press(":fault power battery", "Enter")
	d.beats(1, 10)
	d.sees("BUZZER STROOMVOORZIENING")
}

func TestAMenuLeavesItsSubjectInView(t *testing.T) {
	for _, size := range []image.Point{{80, 24}, {120, 30}} {
		d := freePlay(t, size.X, size.Y)
		for _, p := range d.viewer.Frame().Layout.Points.All {
			if p.Working != layouts.Central {
				continue
			}
			d.press("w", p.Name, "Enter")
			at := d.tableau.board.onScreen(tableau.Target{Points: p}).Min
			if d.sees("follow routes"); !strings.HasPrefix(string([]rune(strings.Split(d.text(), "\n")[at.Y])[at.X:]), p.Name) {
				t.Errorf("the menu covers points %s:\n%s", p.Name, d.text())
			}
			d.press("Esc")
		}
	}
}

func TestARouteIsPreviewedAndARefusalLightsItsObstacle(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.renderer = monoRenderer()
	d.press("n262", "Enter", "t4")
	d.sees("░ 4 ░")
	d.lacks("░ 3 ░")
	d.press("Enter", "n260", "Enter", "t4", "Enter")
	d.sees("Refused", "╳ 4 ╳")
	d.press("Esc", "Esc")
	d.lacks("╳ 4 ╳")
}

func TestTheEndButtonsComeIntoViewWithTheirSignal(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press("Home", "n264", "Enter")
	for _, r := range d.viewer.Frame().Paths {
		if d.tableau.board.onScreen(tableau.Target{Track: r.To}).Empty() {
			t.Errorf("the end button of %s is not in view", r.Name)
		}
	}
	d.sees("264►", "now an end button")
}

func TestANameThatTheWindowCutsIsNoOtherName(t *testing.T) {
	d := atPost(t, "zevenbergen", 80, 24)
	d.sees("…9►")
	d.lacks("09►")
}

func TestATrainIsListedAtTheSignalThatDoesNotClear(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press(":route NORM 122 signal 126", "Enter")
	d.beats(1, 60)
	d.sees("to P628  232 ·")
	d.press(":fault points 121 detection", "Enter")
	d.beats(1, 10)
	d.sees("to P628  122 ·")
}
