package panel_test

import (
	"maps"
	"slices"
	"strings"
	"time"

	"tco/layouts"
)

// reportLamps reports what a storingsmelder shows, points that keep flashing, and an occupancy that no train explains.
func (p *pupil) reportLamps() {
	const flashesTooLong, burnsTooLong = 20 * time.Second, 50 * time.Second
	known, odd := len(p.reported), map[string]time.Duration{}
	lasts := func(thing string, long time.Duration) bool {
		since, seen := p.oddSince[thing]
		if !seen {
			since = p.now
		}
		odd[thing] = since
		return p.now-since >= long
	}
	for _, thing := range p.melders {
		p.report(thing, "Storingsmelder")
	}
	for _, lamp := range p.flashing {
		switch {
		case lamp == "transmissie" &&
			!slices.ContainsFunc(p.reported, func(thing string) bool { return strings.HasPrefix(thing, "the transmission") }):
			p.reportTransmission()
		case p.cranks[lamp] == "" && strings.HasPrefix(lamp, "points ") && lasts("flashing "+lamp, flashesTooLong):
			p.report(lamp, noSymptom)
		}
	}
	explained := p.placesOfTrains()
	for _, place := range slices.Concat(p.occupied, p.refusedFor) {
		if !slices.Contains(explained, place) && lasts(place, burnsTooLong) {
			p.report(place, "Section falsely occupied")
		}
	}
	if p.oddSince, p.refusedFor = odd, nil; len(p.reported) > known {
		p.readSheet()
	}
}

// placesOfTrains lists where each is, and where its tail may still be.
func (p *pupil) placesOfTrains() (places []string) {
	const clears = 2 * time.Minute
	for _, t := range p.trains {
		inThroat := strings.HasPrefix(t.where, "to ") && t.last != nil && t.last.Block.Next == t.signal
		maps.DeleteFunc(t.trail, func(place string, since time.Duration) bool {
			return !inThroat && (!slices.Contains(p.occupied, place) || p.now-since > clears && (t.last.To != t.track || !t.long && !t.waits()))
		})
		places = append(slices.AppendSeq(places, maps.Keys(t.trail)), trackName(t.track))
	}
	return places
}

// reportTransmission finds the station whose buttons do nothing.
func (p *pupil) reportTransmission() {
	for _, station := range p.post.Stations.All {
		at := slices.IndexFunc(p.post.Signals.All, func(s *layouts.Signal) bool { return s.Station == station && s.Kind == layouts.Controlled })
		thing := strings.ToLower("the transmission: " + station.Name)
		if at < 0 || station.OnTheSpot || p.isReported(thing) {
			continue
		}
		p.Press("n", p.post.Signals.All[at].Name, "Enter")
		answer := p.status()
		if p.Press("Esc"); strings.Contains(answer, "transmission") {
			p.report(thing, "Transmission")
		}
	}
}

// orderOn sends a train past a signal at stop or dark, once he knows why that does not clear and that no train is beyond it.
func (p *pupil) orderOn() {
	const puzzle = 90 * time.Second
	if slices.Contains(p.flashing, "transmissie") {
		return // a dark lamp proves nothing
	}
	for _, t := range p.trains {
		s, r := t.signal, t.routes[t.signal]
		if !p.hasWaited(t, glance) || t.mayPass || t.overran != nil || s.Kind != layouts.Automatic && r == nil {
			continue
		}
		if p.trainBeyond(t) {
			t.heldUp = p.now
			continue
		}
		if t.heldUp == p.now {
			continue // the lamps have yet to answer
		}
		known := p.isReported(signalName(s))
		switch {
		case known && guardsBridge(s, r): // no order takes a train over a bridge that may be unlocked
		case r == nil && (known || p.isReported(trackName(t.track))):
			p.orderPast(t)
		case r != nil && (known || p.storingIn(r) || t.escorted == r):
			if t.escorted = r; p.crank(r) && p.lay(r) {
				p.orderPast(t)
			}
		case r != nil && p.lampOf(s) == dark:
			delete(t.routes, s)
		case p.now-max(t.since, t.heldUp) >= puzzle && (r == nil || p.lampOf(s) == red):
			p.report(signalName(s), noSymptom)
		case r != nil:
			p.closeBarriers(r)
		}
	}
}

// trainBeyond reports whether the block behind a train's next signal has another in it, or a lamp that he cannot explain.
func (p *pupil) trainBeyond(t *train) bool {
	block, track := t.signal.Ahead, t.track
	if r := t.routes[t.signal]; r != nil {
		block, track = r.Block, r.To
		if slices.ContainsFunc(placesOf(r), func(place string) bool {
			return slices.Contains(p.occupied, place) && !p.isReported(place) && (place != trackName(r.To) || r.To.Block == "")
		}) {
			return true
		}
	}
	return slices.ContainsFunc(p.trains, func(other *train) bool {
		justOut := block.Next != nil && other.signal != nil && other.signal == block.Next.Ahead.Next && p.now-other.since < time.Minute
		return other != t && other.track == track && (other.signal == block.Next || other.heading != t.heading || justOut)
	})
}

// crank has the points of a route that flash cranked, and reports whether all are proved.
func (p *pupil) crank(r *layouts.Route) bool {
	proved := true
	for _, need := range r.Points {
		name, lie := pointsName(need.Points), need.Lie.String()
		if p.cranks[name] == lie || p.cranks[name] == "" && !slices.Contains(p.flashing, name) {
			continue
		}
		proved = false
		p.sendShunter(name, lie)
	}
	return proved
}

// sendShunter gives him a job at some points, unless he may still be walking there.
func (p *pupil) sendShunter(points, key string) {
	const walk = 90 * time.Second
	if p.now-p.shunterSent[points+key] > walk {
		p.shunterSent[points+key] = p.now
		p.write("sends the shunter to %s: %s", points, key)
		p.Press("c", "w", points, "Enter", key)
		p.closeMenus()
	}
}

// orderPast dictates the order to pass, with OVW for the crossings up to the next signal: they may close too late.
func (p *pupil) orderPast(t *train) {
	rows := p.openForm(t)
	at := slices.IndexFunc(rows, func(r row) bool { return r.order == "STS" || r.order == "Permission" })
	if at < 0 {
		p.closeMenus()
		return
	}
	p.dictate(t, append(crossingsFirstIn(rows[at+1:], t), rows[at]))
}

// crossingsFirstIn returns the rows for the crossings before the first signal, of which a driver has not been told.
func crossingsFirstIn(rows []row, t *train) (crossings []row) {
	for _, r := range rows {
		if strings.HasPrefix(r.place, "signal ") {
			break
		}
		if r.order == "OVW" && !t.told[r.place] {
			crossings = append(crossings, r)
		}
	}
	return crossings
}

// restart lets a train that has run past a dark signal go on slowly, over points that are held.
func (p *pupil) restart() {
	for _, t := range p.trains {
		if t.overran == nil {
			continue
		}
		if t.overran.Kind == layouts.Controlled {
			if t.last == nil || t.last.From != t.overran {
				continue // it had no route, and he has not learnt what to do then
			}
			if t.escorted = t.last; !p.lay(t.last) {
				continue
			}
		}
		rows := p.openForm(t)
		rows = slices.DeleteFunc(rows, func(r row) bool { return r.order == "STS" || r.order == "Permission" })
		orders := crossingsFirstIn(rows, t)
		if at := slices.IndexFunc(rows, func(r row) bool { return r.order == "VR" && r.place != "inspect" }); at >= 0 {
			orders = append(orders, rows[at])
		}
		p.dictate(t, orders)
		p.Press("c", "1", t.id, "Enter")
		p.choose("Drive on")
		p.write("restarts %s", t.id)
		t.overran = nil
	}
}

// tidyUp puts back reminders and holds after work on a track, and routes, cranks and keys behind a train on an order.
func (p *pupil) tidyUp() {
	escorting := false
	for _, t := range p.trains {
		if r := t.escorted; r != nil && p.isThrough(t) {
			if t.escorted = nil; p.lampOf(r.From) == red && p.isFirstAt(t, r.From) {
				p.cancel(r.From)
			}
		}
		escorting = escorting || t.escorted != nil
	}
	if len(p.works) == 0 {
		for _, thing := range p.reminders {
			p.Press("k")
			p.choose("[!] " + thing)
			p.write("takes the reminder off %s", thing)
		}
		for _, neighbour := range p.holding {
			p.Press("c", "4")
			p.choose(neighbour + ": send")
		}
	}
	if escorting {
		return
	}
	for _, points := range slices.Sorted(maps.Keys(p.cranks)) {
		p.sendShunter(points, "x")
	}
	for _, key := range p.keys {
		if name, _, _ := strings.Cut(key, " "); !slices.Contains(p.reminders, "points "+name) {
			p.Press("w", name, "Enter", "0")
		}
	}
}

// isThrough reports whether an escorted train has left the points behind.
func (p *pupil) isThrough(t *train) bool {
	r := t.escorted
	if t.routes[r.From] == r || t.overran != nil || t.signal == r.From {
		return false
	}
	lit := func(place string) bool {
		return place != trackName(r.To) && slices.Contains(p.occupied, place) && !p.isReported(place)
	}
	return !slices.ContainsFunc(placesOf(r), lit) && (t.signal != r.Block.Next || p.now-t.since >= time.Minute)
}
