package telephone

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

const (
	// Drivers ring after this long at a signal, sooner if it is dark; neighbours after holding a train as long.
	driverPatience = 2 * layouts.Minute
	darkPatience   = 20 * layouts.Second
)

// withdraw drops a caller's complaint that no longer holds.
func (l *Line) withdraw(driver Driver) {
	if told, train := driver.Cab().told, driver.Number().Ref(); told != "" {
		l.StopRinging(func(c Call) bool { return c.Says.Cause == told && c.Says.Subject == train })
	}
}

// CallDriver asks a driver how things stand.
func (l *Line) CallDriver(driver Driver) {
	l.withdraw(driver)
	view := l.driversView(driver)
	if own := l.field.NextSignal(driver.Drives()); own != nil && view.Obstacle == interlocking.SignalRef(own) {
		view.Obstacle = interlocking.SignalRef(l.nameSignal(driver, own))
	}
	l.Say(driver.Number().Ref(), view)
}

func (l *Line) driversView(driver Driver) interlocking.Reason {
	if !driver.HasEntered() {
		return l.railway.Doing(driver)
	}
	view := driver.Drives().Why(l.railway.Now())
	signal, _ := driver.Drives().HeldAt()
	if view.Cause == field.BeforeSignal && signal != nil && l.field.Aspect(signal).Beam == interlocking.Dark {
		view.Cause = terms.SignalIsDark
	}
	return view
}

// Listen is called every second for each train, and has its driver or its neighbour ring if there is something to report.
func (l *Line) Listen(driver Driver) {
	t, cab := driver.Drives(), driver.Cab()
	if t.Shadow() { // he rings the other post
		l.withdraw(driver)
		return
	}
	if cab.told != "" || !t.Running() && (len(t.Path()) == 0 || t.Doing() != field.Calling) {
		l.reportComplaint(driver)
	}
	if len(t.Path()) == 0 {
		return
	}
	if cab.inspecting != nil || t.OnSight() {
		l.reportInspection(driver)
	}
	if cab.told == terms.SignalIsDark || t.PassedDark() != cab.passedDark {
		l.reportDark(driver)
	}
	l.lookOut(driver, t, &cab.lookout)
	if cab.couplesFrom > 0 {
		l.reportCoupling(driver)
	}
}

func (l *Line) reportComplaint(driver Driver) {
	from, complaint := l.complaint(driver)
	if cab := driver.Cab(); complaint.Cause != cab.told {
		l.withdraw(driver)
		if cab.told = complaint.Cause; complaint.Given() {
			l.Ring(from, complaint)
		}
		if complaint.Cause == field.Overran && driver.Drives().OverranDark() {
			complaint.Cause = terms.SignalIsDark
			l.Ring(from, complaint)
		}
	}
}

func (l *Line) complaint(driver Driver) (from interlocking.Ref, what interlocking.Reason) {
	t, now := driver.Drives(), l.railway.Now()
	if t.Running() || t.Gone() {
		return from, what
	}
	if !driver.HasEntered() {
		if wait, offered := driver.Waits(); offered && wait.Unforeseen && now-wait.Since >= driverPatience {
			return interlocking.Label(wait.Neighbour), l.railway.Doing(driver)
		}
		return from, what
	}
	view := l.driversView(driver)
	_, since := t.HeldAt()
	switch {
	case view.Cause == field.Stranded, view.Cause == field.Overran,
		view.Cause == terms.SignalIsDark && now-since >= darkPatience,
		view.Cause == field.BeforeSignal && since > 0 && now-since >= driverPatience:
		return driver.Number().Ref(), view
	}
	return from, what
}

// reportDark has a driver ring about a dark signal that has not stopped him.
func (l *Line) reportDark(driver Driver) {
	t, cab := driver.Drives(), driver.Cab()
	if held, _ := t.HeldAt(); cab.told == terms.SignalIsDark {
		cab.toldDark = held
	} else if s := t.PassedDark(); s != nil && s != cab.passedDark {
		if cab.passedDark = s; s != cab.toldDark {
			number := driver.Number().Ref()
			l.Ring(number, interlocking.Reason{Cause: terms.PassedDark, Subject: number, Obstacle: interlocking.SignalRef(s)})
		}
	}
}

// reportInspection has a driver who has gone through a falsely occupied section on sight say that it was clear.
func (l *Line) reportInspection(driver Driver) {
	t, cab := driver.Drives(), driver.Cab()
	here := front(t).Section
	if cab.inspecting != nil && (here != cab.inspecting || !t.Running()) {
		train := driver.Number().Ref()
		l.Ring(train, interlocking.Reason{Cause: terms.FoundClear, Subject: train, Obstacle: interlocking.SectionRef(cab.inspecting)})
		cab.inspecting = nil
	}
	if t.OnSight() && t.Running() && l.field.Has(field.Fault{Kind: field.FalseOccupancy, Section: here}) {
		cab.inspecting = here
	}
}
