package script

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	wantCommand source.Want = "a command"
	wantAction  source.Want = "an action"
	wantName    source.Want = "a name"
	wantLayout  source.Want = "a layout"
	wantFile    source.Want = "a timetable"
	wantTrain   source.Want = "a train number"
	wantLamp    source.Want = "a lamp"
	wantMelder  source.Want = "a storingsmelder"
	wantFault   source.Want = "a fault"
	wantCause   source.Want = "a reason"
	wantPlace   source.Want = "a kilometre on that track"
	wantEdge    source.Want = "a neighbouring post"
	wantEntry   source.Want = "a signal that a line leads to"
	wantEnd     source.Want = "a track, or a signal on one"
	wantLength  source.Want = "a length in metres"
	wantSpeed   source.Want = "a speed in km/h"
)

// parser reads one line against a layout.
type parser struct {
	*source.Words
	session *Session
	layout  *layouts.Layout
	// verb is the cursor as it was before the present action.
	verb  source.Words
	role  Role
	about About
	// text, if set, is the line as it must be recorded to mean the same from anywhere.
	text string
	// completing is true while the line is still being typed, so no file is opened.
	completing bool
	// train is the one that the line speaks of, if any.
	train field.TrainID
	plans bool
	// err is a mistake that is not one of grammar, such as a file that does not load.
	err error
}

type verb struct {
	name string
	role Role
	read func(*parser) action
}

func verbs() []verb {
	return []verb{
		{"press", AtPanel, (*parser).press},
		{"hold", AtPanel, (*parser).move},
		{"release", AtPanel, (*parser).move},
		{"pull", AtPanel, (*parser).pull},
		{"turn", AtPanel, (*parser).turn},
		{"lever", Outside, (*parser).move},
		{"krukje", Outside, (*parser).move},
		{"take", Outside, (*parser).move},
		{"return", Outside, (*parser).move},
		{"drop", AtDesk, (*parser).drop},
		{"key", AtPanel, (*parser).key},
		{"switch", AtPanel, (*parser).move},
		{"route", AtPanel, (*parser).route},
		{"cancel", AtPanel, (*parser).cancel},
		{"test", AtPanel, (*parser).testLamp},
		{"replace", AtPanel, (*parser).replaceLamp},
		{"order", AtDesk, (*parser).order},
		{"answer", AtDesk, (*parser).answer},
		{"reply", AtDesk, (*parser).reply},
		{"call", AtDesk, (*parser).phoneCall},
		{"ask", AtDesk, (*parser).ask},
		{"dictate", AtDesk, (*parser).dictate},
		{"confirm", AtDesk, (*parser).confirm},
		{"correct", AtDesk, (*parser).correct},
		{"hangup", AtDesk, (*parser).hangUp},
		{"grant", AtDesk, (*parser).grant},
		{"takeback", AtDesk, (*parser).takeBack},
		{"remind", AtDesk, (*parser).remind},
		{"hints", AtDesk, (*parser).hints},
		{"hint", AtDesk, (*parser).hint},
		{"autoroutes", AtDesk, (*parser).autoRoutes},
		{"note", AtDesk, (*parser).note},
		{"handover", AtDesk, (*parser).handOver},
		{"plan", AtDesk, (*parser).plan},
		{"drive", AtDesk, (*parser).drive},
		{"halt", AtDesk, (*parser).halt},
		{"reverse", Outside, func(p *parser) action { return p.onTrain((*field.Field).Reverse) }},
		{"couple", Outside, func(p *parser) action { return p.onTrain((*field.Field).Couple) }},
		{"uncouple", Outside, (*parser).uncouple},
		{"throw", Outside, (*parser).throw},
		{"crank", Outside, (*parser).crank},
		{"train", Instructor, (*parser).newTrain},
		{"remove", Instructor, (*parser).remove},
		{"occupy", Instructor, (*parser).occupy},
		{"vacate", Instructor, (*parser).vacate},
		{"fault", Instructor, (*parser).fault},
		{"faults", Instructor, (*parser).randomFaults},
		{"ring", Instructor, (*parser).ring},
		{"relieve", Instructor, (*parser).relieve},
		{"actor", Instructor, (*parser).actor},
		{"repair", Instructor, (*parser).repair},
		{"repairs", Instructor, (*parser).repairs},
		{"mishearing", Instructor, (*parser).mishearing},
		{"sighting", Instructor, (*parser).sighting},
		{"works", Instructor, (*parser).works},
		{"weather", Instructor, (*parser).weather},
		{"timetable", Instructor, (*parser).timetable},
		{"delays", Instructor, (*parser).delays},
		{"staff", Instructor, (*parser).staff},
		{"dispatcher", Instructor, (*parser).dispatcher},
		{"seed", Instructor, (*parser).seed},
	}
}

// Parse reads one line. It changes nothing.
func (s *Session) Parse(line string) (Statement, error) {
	p := s.parser(line)
	if !p.More() && p.OK() {
		return Statement{}, nil
	}
	if s.addressed != nil && !slices.Contains([]string{"post", "layout", "railway"}, strings.ToLower(p.Peek())) {
		return parseAt(s.addressed, line)
	}
	st := p.statement()
	st.Text, st.About = cmp.Or(p.text, p.String()), p.about
	if err := p.finish(); err != nil {
		return Statement{}, err
	}
	return st, nil
}

// Outline returns as much of a statement as its first words tell, such as its role. It cannot be carried out.
func (s *Session) Outline(words string) Statement {
	p := s.parser(words)
	p.completing = true
	st := p.statement()
	st.Text, st.About = words, p.about
	return st
}

func (s *Session) parser(line string) *parser {
	p := &parser{Words: source.Split(line), session: s}
	if s.Sim != nil {
		p.layout = s.Sim.Layout
	}
	return p
}

func (p *parser) finish() error {
	if p.err != nil {
		return p.err
	}
	if mismatch := p.End(); mismatch != nil {
		return errors.New(p.session.Phrases.Mismatch(mismatch))
	}
	return nil
}

func (p *parser) statement() Statement {
	if p.layout == nil && p.Accept("railway") {
		return Statement{run: p.openRailway()}
	}
	if p.layout == nil {
		return Statement{run: p.openLayout()}
	}
	switch {
	case strings.EqualFold(p.Peek(), "layout"), strings.EqualFold(p.Peek(), "railway"):
		p.err = errors.New(p.session.Phrases.Say("script.second-layout"))
		return Statement{}
	case strings.EqualFold(p.Peek(), "journal"):
		p.Skip()
		return Statement{run: p.journal()}
	case p.session.posts != nil && strings.EqualFold(p.Peek(), "post"):
		p.Skip()
		return p.post()
	case p.Accept("time"):
		return Statement{railwayWide: true, run: p.startTime()}
	case p.Accept("wait"):
		return Statement{railwayWide: true, run: p.wait()}
	case p.Accept("expect"):
		return Statement{attempt: strings.EqualFold(p.Peek(), "refused"), run: p.expect()}
	case p.Accept("try"):
		return Statement{attempt: true, run: p.try()}
	case p.Accept("why"):
		return Statement{prints: true, run: p.explain(false)}
	case p.Accept("inspect"):
		return Statement{prints: true, run: p.explain(true)}
	case p.Accept("show"):
		return Statement{prints: true, run: p.show()}
	}
	return p.action(wantCommand)
}

// action reads an action of one of some roles, or without any, of whichever.
func (p *parser) action(want source.Want, roles ...Role) Statement {
	start := p.Mark()
	p.verb = *p.Words
	for _, v := range verbs() {
		if (roles == nil || slices.Contains(roles, v.role)) && p.Accept(v.name) {
			p.role = v.role
			act := v.read(p)
			p.about.Verb, p.about.Train = v.name, p.train
			return Statement{Text: p.From(start), Role: p.role, act: act, train: p.train, plans: p.plans}
		}
	}
	p.Fail(want)
	return Statement{}
}

// Complete returns the lines that a half-typed one can become by finishing its last word.
func (s *Session) Complete(line string) []string {
	start := strings.LastIndexByte(line, ' ') + 1
	if strings.Count(line, `"`)%2 == 1 {
		start = strings.LastIndexByte(line, '"')
	}
	p := s.parser(line[:start])
	p.completing = true
	p.statement()
	prefix := strings.ToLower(strings.TrimPrefix(line[start:], `"`))
	var lines []string
	for _, option := range p.Options() {
		if full := line[:start] + source.Quote(option); strings.HasPrefix(strings.ToLower(option), prefix) && !slices.Contains(lines, full) {
			lines = append(lines, full)
		}
	}
	return lines
}

func (p *parser) signal() *layouts.Signal {
	return source.Pick(p.Words, layouts.WantSignal, &p.layout.Signals)
}

func (p *parser) points() *layouts.Points {
	return source.Pick(p.Words, layouts.WantPoints, &p.layout.Points)
}

func (p *parser) track() *layouts.Track {
	return source.Pick(p.Words, layouts.WantTrack, &p.layout.Tracks)
}

func (p *parser) melder() *layouts.Storingsmelder {
	return source.Pick(p.Words, wantMelder, &p.layout.Storingsmelders)
}

func (p *parser) crossing() *layouts.Crossing {
	return source.Pick(p.Words, layouts.WantCrossing, &p.layout.Crossings)
}

// knownTrain reads the number of a train that must exist when the line is carried out.
func (p *parser) knownTrain() field.TrainID {
	for _, j := range p.session.Sim.Journeys() {
		p.Offer(string(j.ID))
	}
	p.train = field.TrainID(p.Word(wantTrain))
	return p.train
}

func (s *Session) noTrain(id field.TrainID) error {
	return errors.New(s.Phrases.Say("script.no-train", string(id)))
}

// done wraps what cannot be refused.
func done(do func(*Session)) action {
	return func(s *Session) interlocking.Reason {
		do(s)
		return interlocking.Reason{}
	}
}
