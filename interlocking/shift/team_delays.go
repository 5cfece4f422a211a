package shift

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/wording"
	"tco/layouts"
)

const (
	// A delay is told from notableDelay, for the mostDelays worst.
	notableDelay = 3 * layouts.Minute
	mostDelays   = 25
)

// delay is one train's: the leg on which it has grown most, and those after that.
type delay struct {
	legs []leg
	lost layouts.Tick
	// brought is true if the train was that late when it came onto the railway.
	brought bool
}

func (l leg) late() layouts.Tick { return layouts.Tick(l.state.Late) * layouts.Second }

func (l leg) period() Period {
	return Period{max(layouts.Tick(l.state.In), l.post.From), cmp.Or(layouts.Tick(l.state.Out), l.post.To)}
}

func (p Period) overlaps(other Period) bool { return p.From < other.To && other.From < p.To }

func delayOf(legs []leg) delay {
	first := legs[0]
	before := layouts.Tick(0)
	if first.state.Due > 0 {
		before = max(layouts.Tick(first.state.In-first.state.Due), 0)
	}
	worst := delay{legs, min(before, first.late()), true}
	for i, l := range legs {
		if l.late()-before > worst.lost {
			worst = delay{legs[i:], l.late() - before, false}
		}
		before = l.late()
	}
	return worst
}

// Delays says where each began, with what it is likely to have come of, and how it has gone on down the line.
func (t *Team) Delays() (moments []Moment) {
	var delays []delay
	for _, legs := range t.journeys() {
		if d := delayOf(legs); d.lost >= notableDelay {
			delays = append(delays, d)
		}
	}
	slices.SortStableFunc(delays, func(a, b delay) int { return cmp.Compare(b.lost, a.lost) })
	delays = delays[:min(len(delays), mostDelays)]
	slices.SortStableFunc(delays, func(a, b delay) int { return cmp.Compare(a.legs[0].state.In, b.legs[0].state.In) })
	for i, d := range delays {
		moments = append(moments, Moment{At: d.legs[0].period().From, Kind: aDelay, text: func(p *wording.Phrases) string {
			return strings.TrimSpace(t.origin(d, delays[:i], p) + " " + d.spread(p))
		}})
	}
	return moments
}

// origin goes by what was at the post at the same time, since no record says why a train has waited.
func (t *Team) origin(d delay, earlier []delay, p *wording.Phrases) string {
	at := d.legs[0]
	train, lost, place := p.Ref(at.ID.Ref()), strconv.Itoa(int(d.lost/layouts.Minute)), at.post.Layout.Place()
	if d.brought {
		return wording.Capital(p.Say("team.delay-brought", train, lost, place))
	}
	if fault, post := t.faultAround(at); post != nil {
		return wording.Capital(p.Say("team.delay-fault", train, lost, place, fault.In(p.Language), post.Place()))
	}
	for _, other := range slices.Backward(earlier) {
		if slices.ContainsFunc(other.legs, func(l leg) bool { return l.post == at.post && l.period().overlaps(at.period()) }) {
			return wording.Capital(p.Say("team.delay-train", train, lost, place, p.Ref(other.legs[0].ID.Ref())))
		}
	}
	return wording.Capital(p.Say("team.delay", train, lost, place))
}

// faultAround returns a storing during a leg: at its own post, or else at the one that the train was bound for.
func (t *Team) faultAround(at leg) (layouts.Text, *layouts.Layout) {
	next := slices.IndexFunc(t.Posts, func(d *Debrief) bool { return d.Layout.Place() == at.state.For })
	for _, d := range append([]*Debrief{at.post}, t.Posts[max(next, 0):next+1]...) {
		for _, f := range d.faults {
			if !t.concealed && at.period().overlaps(Period{layouts.Tick(f.Struck), cmp.Or(layouts.Tick(f.Mended), d.To)}) {
				return layouts.Text(f.What), d.Layout
			}
		}
	}
	return layouts.Text{}, nil
}

func (d delay) spread(p *wording.Phrases) string {
	var parts []string
	for _, l := range d.legs {
		parts = append(parts, l.post.Layout.Place()+" +"+strconv.Itoa(int(l.late()/layouts.Minute)))
	}
	return p.Say("team.spread", strings.Join(parts, ", "))
}
