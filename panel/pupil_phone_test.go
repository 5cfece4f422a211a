package panel_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"tco/layouts"
)

// replies says what to do about each kind of call. To any other he says "understood".
var replies = []struct {
	heard *regexp.Regexp
	reply func(p *pupil, m []string)
}{
	{regexp.MustCompile(`come to relieve you`), (*pupil).handOver},
	{regexp.MustCompile(`you can have it back`), func(p *pupil, _ []string) { p.choose("Take") }},
	{regexp.MustCompile(`[Tt]rain (\d+) has passed signal (\S+) at stop`), func(p *pupil, m []string) {
		p.notes[m[1]].overran, _ = p.post.Signals.Find(m[2])
	}},
	{regexp.MustCompile(`(?i)(signal \S+?)(?:, which is dark| showed no light| stays dark)`), func(p *pupil, m []string) {
		p.wasDark = append(p.wasDark, strings.ToLower(m[1]))
		p.passOn("Dead signal lamp")
	}},
	{regexp.MustCompile(`has broken down`), func(p *pupil, _ []string) { p.passOn("Stranded") }},
	{regexp.MustCompile(`reports a fault|I cannot get|has had an incident`), func(p *pupil, _ []string) { p.passOn(noSymptom) }},
}

const noSymptom = "I cannot say"

func (p *pupil) answerCalls() {
	for p.rings && !p.over {
		p.Press("c")
		words, _ := p.menu()
		p.write("hears %s", words)
		for _, r := range replies {
			if m := r.heard.FindStringSubmatch(words); m != nil {
				r.reply(p, m)
				break
			}
		}
		if p.choose("No, not now"); !p.over {
			p.closeMenus()
			p.readSheet()
		}
	}
}

// handOver reads the worksheet out, and sits back.
func (p *pupil) handOver([]string) {
	p.choose("Hand")
	p.choose("That is all")
	p.write("hands over")
	p.Wait(glance)
	p.over = true
}

// passOn reports what a caller has told of.
func (p *pupil) passOn(symptom string) {
	_, items := p.menu()
	for _, it := range items {
		thing, offered := strings.CutSuffix(strings.TrimPrefix(strings.ToLower(it.label), "report "), " to the technician")
		if offered && !p.isReported(thing) {
			p.Press(it.key)
			p.nameSymptom(thing, symptom)
		}
	}
}

func (p *pupil) report(thing, symptom string) {
	if !p.isReported(thing) {
		p.Press("c", "6", thing, "Enter")
		p.nameSymptom(thing, symptom)
	}
}

func (p *pupil) nameSymptom(thing, symptom string) {
	if p.choose(symptom) || p.choose(noSymptom) {
		p.write("reports %s", thing)
		p.reported = append(p.reported, thing)
	}
	p.closeMenus()
}

// row is a line of the order form.
type row struct {
	key, order, place string
}

var rowLine = regexp.MustCompile(`^\[ \] (?:(STS): pass (signal \S+)|(Permission) to pass (\S+)|(OVW) at (.*)|` +
	`(VR) up to (signal \S+)|(VR) .*, and (inspect))`)

// openForm returns the orders that a train can be given, as it comes to their places.
func (p *pupil) openForm(t *train) (rows []row) {
	p.Press("c", "1", t.id, "Enter", "6")
	_, items := p.menu()
	for _, it := range items {
		if m := rowLine.FindStringSubmatch(it.label); m != nil {
			parts := slices.DeleteFunc(m[1:], func(part string) bool { return part == "" })
			if c, ok := p.post.Crossings.Find(parts[1]); ok {
				parts[1] = crossingName(c)
			}
			rows = append(rows, row{it.key, parts[0], strings.ToLower(parts[1])})
		}
	}
	return rows
}

var readBack = regexp.MustCompile(`You said: “(.*)” Read back: “(.*)”`)

// dictate reads some rows of the open form to the driver, and listens to what he makes of them.
func (p *pupil) dictate(t *train, rows []row) {
	defer p.closeMenus()
	if len(rows) == 0 {
		return
	}
	for _, r := range rows {
		p.Press(r.key)
	}
	p.Press("Enter")
	for {
		words, _ := p.menu()
		switch m := readBack.FindStringSubmatch(words); {
		case m == nil:
			p.write("cannot dictate to %s. %s", t.id, p.status())
			return
		case m[1] != m[2]:
			p.write("corrects %s", m[2])
			p.choose("Wrong")
			continue
		default:
			p.write("dictates %s", m[1])
			p.choose("Right")
		}
		for _, r := range rows {
			t.told[r.place] = true
		}
		return
	}
}

// dangers lists the crossings and signals that drivers must be warned of.
func (p *pupil) dangers() (all []string) {
	for _, c := range p.post.Crossings.All {
		if name := crossingName(c); c.Kind.Public() && (p.isReported(name) || slices.Contains(p.doubted, name)) {
			all = append(all, name)
		}
	}
	for _, s := range p.post.Signals.All {
		if name := signalName(s); s.Main() && p.isReported(name) && slices.Contains(p.wasDark, name) {
			all = append(all, name)
		}
	}
	return all
}

// warnDrivers looks at a train's form whenever the train has moved on, run for a minute or got a route, or there is a new danger.
func (p *pupil) warnDrivers() {
	dangers := p.dangers()
	if p.sighting {
		dangers = append(dangers, "inspect")
	}
	for _, t := range p.trains {
		untold := slices.DeleteFunc(slices.Clone(dangers), func(danger string) bool { return t.told[danger] })
		ahead := p.signalsAhead(t)
		state := fmt.Sprint(untold, t.where, len(ahead), len(t.routes), !t.waits() && (p.now-t.since)/time.Minute%2 == 0)
		if len(untold) == 0 || !t.here() || state == t.formSeen {
			continue
		}
		t.formSeen = state
		var due []row
		routed := true
		for _, r := range p.openForm(t) {
			// A driver finds a kilometre on the way that the points lie for, so a VR waits for the route.
			if slices.Contains(untold, r.place) && (r.order == "OVW" || r.order == "VR" && routed) {
				due = append(due, r)
			}
			if last := len(ahead) - 1; last >= 0 && ahead[last].Kind == layouts.Controlled && t.routes[ahead[last]] == nil {
				routed = routed && r.place != signalName(ahead[last])
			}
		}
		p.dictate(t, due)
	}
}

func (p *pupil) warnNeighbours() {
	dangers := p.dangers()
	for _, danger := range dangers {
		for _, neighbour := range p.neighboursNear(danger) {
			if !slices.Contains(p.warnings, warning{neighbour, danger}) {
				p.Press("c", "4")
				p.choose("Warn of")
				p.choose(neighbour + ": warn")
				p.choose(danger)
				p.write("has %s warn of %s", neighbour, danger)
			}
		}
	}
	for _, w := range p.warnings {
		if !slices.Contains(dangers, w.danger) {
			p.Press("c", "4")
			p.choose("Warn of")
			p.choose(w.neighbour + ": stop warning of " + w.danger)
			p.closeMenus()
		}
	}
}
