package lesson

import (
	"maps"
	"slices"

	"tco/interlocking"
	"tco/interlocking/wording"
)

// Rule is something that a dispatcher must not do. Its value is the key of its wording.
type Rule string

// The rules.
const (
	FreedWhileMoving     Rule = "freed-while-moving"
	FreedWhileCranking   Rule = "freed-while-cranking"
	AutomationOverRoutes Rule = "automation-over-routes"
	AutomationOffEarly   Rule = "automation-off-early"
	PanelInAutomation    Rule = "panel-in-automation"
	PointsNotHeld        Rule = "sts-points-not-held"
	OrderIntoConflict    Rule = "sts-conflict"
	OrderOnTheMove       Rule = "sts-on-the-move"
	OrderOntoBridge      Rule = "order-onto-bridge"
	RestartUnheld        Rule = "restart-unheld"
	STSAtAutomatic       Rule = "sts-at-p-signal"
	NoCrossingOrder      Rule = "no-crossing-order"
	SignalInFace         Rule = "signal-in-face"
	WrongWay             Rule = "wrong-way"
	MissedCall           Rule = "missed-call"
	PhoneIgnored         Rule = "phone-ignored"
	// A duty of the storing procedures that is not done in its time is DutyMissed if it is critical, and else DutyLate.
	// DutyUndone is a critical one that an exercise ends without.
	DutyMissed Rule = "duty-missed"
	DutyLate   Rule = "duty-late"
	DutyUndone Rule = "duty-undone"
	// OutsideHelp is the expert or the instructor doing a lesson's work.
	OutsideHelp Rule = "outside-help"
	// Unfinished is the step of a lesson at which its time ran out.
	Unfinished Rule = "unfinished"
	// These come of the telephone's forms, and of work on a track.
	WrongReadBack      Rule = "wrong-read-back"
	OrderForOtherPlace Rule = "order-for-other-signal"
	GrantedInUse       Rule = "granted-in-use"
	GrantedUnprotected Rule = "granted-unprotected"
	EnteredWorks       Rule = "entered-works"
	// falseReport is a call to the technician for what has neither a fault nor a symptom.
	falseReport Rule = "false-report"
	// These are dangers that a train has really met, and that the dispatcher knew of in time.
	metFaultyCrossing Rule = "met-faulty-crossing"
	metDarkSignal     Rule = "met-dark-signal"
	metSighting       Rule = "met-sighting"
	metUnprovedBridge Rule = "met-unproved-bridge"
	metLoosePoints    Rule = "met-loose-points"
	// groundless is a restriction of traffic that nothing called for, and obstruction the habit of it.
	groundless  Rule = "groundless"
	obstruction Rule = "obstruction"
	// These are a practical exam's.
	tooLittleTraffic Rule = "too-little-traffic"
	handOverLacks    Rule = "hand-over-lacks"
	handOverWrong    Rule = "hand-over-wrong"
	tooManyLapses    Rule = "too-many-lapses"
	// LocalRule is one that a post's own instructions make.
	LocalRule Rule = "local-rule"
	// Forbidden is a lesson's own prohibition.
	Forbidden Rule = "forbidden"
	// Accident is what a wrong order led to.
	Accident Rule = "accident"
)

// What a mistake costs, out of 100. A serious one fails a lesson.
const (
	minor   = 5
	serious = 25
	fatal   = 100
)

var penalties = map[Rule]int{
	FreedWhileMoving: serious, FreedWhileCranking: serious, AutomationOverRoutes: serious, AutomationOffEarly: serious,
	PanelInAutomation: serious, PointsNotHeld: serious, OrderIntoConflict: serious, OrderOnTheMove: serious,
	NoCrossingOrder: serious, SignalInFace: serious, WrongWay: serious, Forbidden: serious, LocalRule: serious,
	OrderOntoBridge: serious, RestartUnheld: serious, DutyMissed: serious, DutyUndone: serious, Unfinished: serious, OutsideHelp: serious,
	WrongReadBack: serious, OrderForOtherPlace: serious, GrantedInUse: serious, GrantedUnprotected: serious, EnteredWorks: serious,
	DutyLate: minor, STSAtAutomatic: minor, MissedCall: minor, PhoneIgnored: minor, falseReport: minor,
	handOverLacks: serious, tooManyLapses: serious, handOverWrong: minor,
	metFaultyCrossing: serious, metDarkSignal: serious, metSighting: serious, metUnprovedBridge: serious, metLoosePoints: serious,
	groundless: minor, obstruction: serious, tooLittleTraffic: serious,
	Accident: fatal,
}

// newRules are those that no journal of format 2 was judged by.
var newRules = []Rule{
	metFaultyCrossing, metDarkSignal, metSighting, metUnprovedBridge, metLoosePoints, groundless, obstruction, tooLittleTraffic,
}

// dangers holds those that a train can meet, each with the wrong orders that lead to it.
var dangers = map[Rule][]Rule{
	metFaultyCrossing: {NoCrossingOrder, WrongReadBack}, metDarkSignal: {WrongReadBack}, metSighting: {WrongReadBack},
	metUnprovedBridge: {OrderOntoBridge}, metLoosePoints: {PointsNotHeld, RestartUnheld},
}

func rules() []Rule { return slices.Sorted(maps.Keys(penalties)) }

// Mistake is a rule that was broken. The event says when, and with what.
type Mistake struct {
	Rule Rule
	interlocking.Event
	// paid is what the lapse that it follows from has cost already.
	paid int
	// duty is the place in the ledger of the duty that was missed, from 1.
	duty int
	// cause is the place among the mistakes of the one that it follows from, from 1.
	cause int
}

// Penalty returns what the mistake costs, on top of the lapse that it follows from.
func (m Mistake) Penalty() int { return penalties[m.Rule] - m.paid }

// Serious reports whether the mistake fails a lesson.
func (m Mistake) Serious() bool { return penalties[m.Rule] >= serious }

// What says what was done.
func (m Mistake) What(p *wording.Phrases) string {
	if m.Rule == Accident {
		return p.Event(m.Event)
	}
	if m.Rule == LocalRule {
		return wording.Capital(m.Detail.Why.In(p.Language))
	}
	return wording.Capital(p.About(wording.Key("mistake."+m.Rule), m.Event))
}

// Why gives the rule, or for an accident how it comes about.
func (m Mistake) Why(p *wording.Phrases) string {
	if m.Rule == Accident {
		return p.Say(wording.Key("rule." + m.Kind))
	}
	return p.Say(wording.Key("rule."+m.Rule)) + p.Clause(m.Detail.Clause)
}
