package terms

import "tco/interlocking"

// What a train is doing, or waits for.
const (
	Runs          interlocking.Cause = "train-runs"
	RunsOnSight   interlocking.Cause = "train-on-sight"
	BeforeSignal  interlocking.Cause = "train-before-signal"
	BehindVehicle interlocking.Cause = "train-behind-vehicle"
	AtBuffer      interlocking.Cause = "train-at-buffer"
	Calling       interlocking.Cause = "train-calling"
	Halted        interlocking.Cause = "train-halted"
	Overran       interlocking.Cause = "train-overran"
	Wrecked       interlocking.Cause = "train-wrecked"
	Stranded      interlocking.Cause = "train-stranded"
	Gone          interlocking.Cause = "train-gone"
)

// What is said on the telephone.
const (
	Says           interlocking.Cause = "says"
	SignalIsDark   interlocking.Cause = "signal-is-dark"
	FoundClear     interlocking.Cause = "found-clear"
	CrossingFaulty interlocking.Cause = "crossing-faulty"
	OnTheWay       interlocking.Cause = "on-the-way"
	FoundNothing   interlocking.Cause = "found-nothing"
	Repaired       interlocking.Cause = "repaired"
	JobDone        interlocking.Cause = "job-done"
	NeighbourHolds interlocking.Cause = "neighbour-holds"
	NeighbourSends interlocking.Cause = "neighbour-sends"
	SawPeople      interlocking.Cause = "saw-people"
	SawObstacle    interlocking.Cause = "saw-obstacle"
	SawNothing     interlocking.Cause = "saw-nothing"
	SeesVehicle    interlocking.Cause = "sees-vehicle"
	PassedDark     interlocking.Cause = "passed-dark"
	WillCouple     interlocking.Cause = "will-couple"
	HasCoupled     interlocking.Cause = "has-coupled"
	HadIncident    interlocking.Cause = "had-incident"
	// The technician has found something other than a fault, at the Obstacle. He has cleared the ice, and left the rest.
	FoundIce     interlocking.Cause = "found-ice"
	FoundCrank   interlocking.Cause = "found-crank"
	FoundVehicle interlocking.Cause = "found-vehicle"
	// SignalUnlit is staff ringing about a signal that they need, and whose repeater stays dark. It is the Obstacle.
	SignalUnlit interlocking.Cause = "signal-unlit"
	// NeighbourWarns and NeighbourStopsWarning have the crossing or the signal as their Obstacle.
	NeighbourWarns        interlocking.Cause = "neighbour-warns"
	NeighbourStopsWarning interlocking.Cause = "neighbour-stops-warning"
	// Promised is why no train is to be sent onto the Obstacle. The Subject is the neighbour.
	Promised interlocking.Cause = "promised"
	// CrossingSound ends a CrossingFaulty for which no technician was called.
	CrossingSound interlocking.Cause = "crossing-sound"
	// ApparatusFailed is staff ringing about their own points, lock or bridge. Its Subject is the points, or the fault's name.
	ApparatusFailed interlocking.Cause = "apparatus-failed"
)

// Who is on the telephone, besides drivers and named posts.
var (
	Shunter    = interlocking.Ref{Kind: interlocking.AStaff, Name: "shunter"}
	Foreman    = interlocking.Ref{Kind: interlocking.AStaff, Name: "foreman"}
	Technician = interlocking.Ref{Kind: interlocking.AStaff, Name: "technician"}
)
