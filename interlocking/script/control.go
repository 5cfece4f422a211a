package script

import (
	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) wait() func(*Session) error {
	if !p.Accept("until") {
		ticks := layouts.ReadDuration(p.Words)
		p.about.Wait = ticks
		return func(s *Session) error {
			s.letPass(ticks)
			return nil
		}
	}
	c := p.condition()
	p.Expect("within")
	limit := layouts.ReadDuration(p.Words)
	p.about.Wait, p.about.Until = limit, &c
	return func(s *Session) error { return s.waitUntil(c, limit) }
}

func (s *Session) waitUntil(c Condition, limit layouts.Tick) error {
	for waited := layouts.Tick(0); !c.Holds(s); waited++ {
		if waited == limit {
			return s.unmet(c, s.Phrases.Say("script.timeout", limit.String(), c.Text))
		}
		s.Step()
	}
	return nil
}

// unmet explains a condition that does not hold. If its train never was, the script itself is wrong.
func (s *Session) unmet(c Condition, expected string) error {
	if c.train != "" && s.Sim.Journey(c.train) == nil {
		return s.noTrain(c.train)
	}
	return &Unmet{s.Phrases.Say("script.found", expected, c.found(s))}
}

func (p *parser) expect() func(*Session) error {
	if p.Accept("refused") {
		return p.expectRefusal()
	}
	c := p.condition()
	return func(s *Session) error {
		if !c.Holds(s) || c.train != "" && s.Sim.Journey(c.train) == nil {
			return s.unmet(c, s.Phrases.Say("script.expected", c.Text))
		}
		return nil
	}
}

func (p *parser) expectRefusal() func(*Session) error {
	st := p.action(wantAction)
	var cause interlocking.Cause
	if p.Accept("because") {
		cause = p.cause()
	}
	return func(s *Session) error {
		why, err := s.act(st)
		switch {
		case err != nil:
			return err
		case !why.Given():
			return &Unmet{s.Phrases.Say("script.not-refused", st.Text)}
		case cause != "" && why.Cause != cause:
			return &Unmet{s.Phrases.Say("script.found", s.Phrases.Say("script.expected", string(cause)), s.describe(why))}
		}
		return nil
	}
}

func (p *parser) cause() interlocking.Cause {
	cause := source.Maybe(p.Words, p.session.Phrases.Causes()...)
	if cause == "" {
		p.Fail(wantCause)
	}
	return cause
}

func (s *Session) describe(why interlocking.Reason) string {
	return string(why.Cause) + ": " + s.Phrases.Reason(why)
}

func (p *parser) try() func(*Session) error {
	st := p.action(wantAction)
	return func(s *Session) error {
		_, err := s.act(st)
		return err
	}
}
