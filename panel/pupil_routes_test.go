package panel_test

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"tco/layouts"
)

// patience is how long a train waits for its own track before it gets another.
const patience = 3 * time.Minute

func (p *pupil) silence() {
	if p.buzzes {
		p.Press("z")
	}
}

// setRoutes gives each train the signals up to its third, unless it has to stop first or another train is in front.
func (p *pupil) setRoutes() {
	const foresight = 3
	for _, t := range p.trains {
		for range foresight {
			ahead := p.signalsAhead(t)
			if len(ahead) == 0 || len(ahead) > foresight || t.overran != nil {
				break
			}
			s := ahead[len(ahead)-1]
			if s.Kind != layouts.Controlled || t.routes[s] != nil || !p.isFirstAt(t, s) || p.stopsBefore(t, ahead) || !p.route(t, s) {
				break
			}
		}
	}
}

func (p *pupil) isFirstAt(t *train, s *layouts.Signal) bool {
	own := slices.Index(p.signalsAhead(t), s)
	return !slices.ContainsFunc(p.trains, func(other *train) bool {
		his := slices.Index(p.signalsAhead(other), s)
		return other != t && (other.routes[s] != nil || his >= 0 && (his < own || his == own && other.waits()))
	})
}

// stopsBefore reports whether a train has a call to make, or a signal to be ordered past, before the last of some signals.
func (p *pupil) stopsBefore(t *train, ahead []*layouts.Signal) bool {
	for i, s := range ahead {
		ready := i == 0 && (t.waits() || t.due > 0 && t.due <= p.now)
		if r := t.routes[s]; p.callsOn(t, s.Approach().Track) && !ready || r != nil && p.storingIn(r) {
			return true
		}
	}
	return false
}

// route reports whether the train has one from a signal now.
func (p *pupil) route(t *train, s *layouts.Signal) bool {
	ways := p.waysFrom(s, t)
	if len(ways) == 0 {
		return false
	}
	switch lamp := p.lampOf(s); {
	case lamp == yellow, lamp == red && !ways[0].route.Allows(layouts.NORM) && ways[0].route.Allows(layouts.AUT):
		t.routes[s] = ways[0].route // it stands from the shift before, or on AUT
		return true
	case lamp == red && t.signal == s && p.hasWaited(t, time.Minute):
		p.cancel(s)
		return false
	case lamp != dark:
		return false
	}
	if !p.hasWaited(t, patience) && !p.storingIn(ways[0].route) {
		ways = ways[:1]
	}
	for _, w := range ways {
		if w.cost < ways[0].cost+noPlatform && p.isFree(w.route, t) && p.set(w.route, t) {
			t.routes[s], t.heldUp = w.route, p.now
			return true
		}
	}
	return false
}

func (p *pupil) hasWaited(t *train, long time.Duration) bool {
	return t.waits() && p.now-t.since >= long
}

func (p *pupil) cancel(s *layouts.Signal) {
	p.write("cancels %s", s.Name)
	if p.Press("h", s.Name, "Enter"); strings.HasPrefix(p.status(), "Refused") {
		p.Press("Esc")
	}
}

// isFree keeps a train off a track that another is on or bound for, and from where two would stand face to face.
func (p *pupil) isFree(r *layouts.Route, t *train) bool {
	if name := trackName(r.To); r.To.Block == "" && slices.Contains(p.occupied, name) && !p.isReported(name) {
		return false
	}
	for _, other := range p.trains {
		if other == t || !other.here() {
			continue
		}
		held := []*layouts.Track{other.track}
		for _, his := range other.routes {
			held = append(held, his.To)
		}
		opposes := other.heading != r.From.Faces && slices.Contains(restOf(other.plan, other.track), r.To) &&
			slices.ContainsFunc(restOf(t.plan, r.To), func(track *layouts.Track) bool { return slices.Contains(held, track) })
		crosses := other.escorted != nil && slices.ContainsFunc(r.Sections, func(s *layouts.Section) bool {
			return slices.Contains(other.escorted.Sections, s)
		})
		if opposes || crosses || r.To.Block == "" && slices.Contains(held, r.To) {
			return false
		}
	}
	return true
}

func restOf(plan []*layouts.Track, from *layouts.Track) []*layouts.Track {
	return plan[slices.Index(plan, from)+1:]
}

var (
	saysOccupied = regexp.MustCompile(`^Refused\. (.*?) (?:is|are) occupied`)
	saysStuck    = regexp.MustCompile(`The direction of (.*) does not turn`)
)

// set works the buttons, and learns from a refusal.
func (p *pupil) set(r *layouts.Route, t *train) bool {
	for _, d := range p.post.Duties {
		if d.ByDispatcher && d.Move != nil && d.Move.From == nil && d.Move.To == r.To {
			p.askOnce(t, d)
		}
	}
	choice := "n"
	if !r.Allows(layouts.NORM) {
		choice = map[bool]string{true: "a", false: "b"}[r.Allows(layouts.AUT)]
	}
	if p.post.Styles[0] == layouts.AR {
		if !p.lay(r) {
			return false
		}
		p.Wait(time.Second)
		p.Press(choice, r.From.Name, "Enter")
	} else if p.Press(choice, r.From.Name, "Enter"); p.status() == "" {
		if r.StopDoor != nil {
			p.Press("d")
		}
		p.Press("t", r.To.Name, "Enter")
	}
	answer := p.status()
	if p.write("%s for %s. %s", r.Name, t.id, answer); !strings.HasPrefix(answer, "Refused") {
		p.closeBarriers(r)
		return true
	}
	p.Press("Esc")
	if m := saysOccupied.FindStringSubmatch(answer); m != nil {
		p.refusedFor = append(p.refusedFor, strings.ToLower(m[1]))
	}
	if m := saysStuck.FindStringSubmatch(answer); m != nil {
		p.report(strings.ToLower(m[1]), "Block direction")
	}
	return false
}

// lay turns the keys of a route, and reports whether all its points can follow.
func (p *pupil) lay(r *layouts.Route) bool {
	for _, need := range r.Points {
		if need.Points.Working != layouts.Central || slices.Contains(p.reminders, pointsName(need.Points)) {
			continue
		}
		if p.Press("w", need.Points.Name, need.Lie.String()); p.status() != "" && p.cranks[pointsName(need.Points)] == "" {
			p.write("key %s: %s", need.Points.Name, p.status())
			delete(p.oddSince, "flashing "+pointsName(need.Points)) // they flash because the key asks for the other lie
			return false
		}
	}
	return true
}

// closeBarriers asks for those that somebody works by hand. Their button is under the key p.
func (p *pupil) closeBarriers(r *layouts.Route) {
	if slices.ContainsFunc(r.Crossings, func(c *layouts.Crossing) bool { return c.Kind == layouts.Manned }) {
		p.Press("p")
	}
}

// askStaff rings the post that works a move of the plan, and gives a neighbour on a single line his consent.
func (p *pupil) askStaff() {
	for _, t := range p.trains {
		if consent, ok := p.post.Buttons.Find("Toest. enkelsp. v. Sdt"); ok && t.from == "Sliedrecht" && !t.here() && t.due <= p.now {
			p.consent(consent, t)
		}
		for _, d := range p.post.Duties {
			if d.ByDispatcher && d.Move != nil && d.Move.From != nil && p.isAboutToMake(t, d.Move) {
				p.askOnce(t, d)
			}
		}
	}
}

func (p *pupil) consent(button *layouts.Control, t *train) {
	inTheWay := func(other *train) bool {
		return other.here() && other.destination == t.from
	}
	if p.now-t.since >= time.Minute && !slices.ContainsFunc(p.trains, inTheWay) {
		t.since = p.now
		p.Press("/", button.Name, "Enter", "Enter")
		p.write("presses %s. %s", button.Name, p.status())
		p.Press("Esc")
	}
}

func (p *pupil) isAboutToMake(t *train, move *layouts.Move) bool {
	if rest := restOf(t.plan, move.From); !slices.Contains(t.plan, move.From) || len(rest) == 0 || rest[0] != move.To {
		return false
	}
	if !move.RouteFirst {
		return t.track == move.From
	}
	if t.track != move.From || !t.waits() {
		return false
	}
	s := move.To.End(t.heading).Signal(t.heading)
	return t.routes[s] != nil || p.route(t, s)
}

func (p *pupil) askOnce(t *train, d *layouts.Duty) {
	if request := d.Jobs[0].Control.Name; !t.told[request] {
		p.Press("c", "5")
		p.choose(request)
		answer := p.status()
		t.told[request] = !strings.HasPrefix(answer, "Refused")
		p.write("asks %s. %s", request, answer)
	}
}
