package account_test

import (
	"strings"

	"tco/interlocking/lesson"
)

// making is a way to make one kind of mistake, and what its four parts must then name.
type making struct {
	// lines are commands with semicolons between them. With a lesson they are the candidate's.
	lines, lesson string
	// mode is that of the lesson, and guided unless given.
	mode lesson.Mode
	// skips, if set, has the expert's advice followed afterwards, but for those duties, until the mistake is made.
	skips string
	// then follows the mistake.
	then                    string
	seen, done, came, right string
}

const (
	zwaluwe    = "layout lage-zwaluwe;"
	linked     = "lage-zwaluwe@west-brabant;"
	strandedIn = linked + "train 77 before P731 for Dordrecht; fault train 77"
	toWarn     = linked +
		`post zevenbergen dispatcher manual; post zevenbergen call neighbour "Lage Zwaluwe" warn crossing "aki 5.0"; answer; reply yes`
	moving   = zwaluwe + "train 1 before 266 length 300; route NORM 266 track 1; wait until train 1 head past signal 266 within 1m;"
	outage   = "fault power; wait 1s; repair power;"
	free     = `press "WISSELS VRIJMAKEN"`
	on, off  = `press "PLAATSELIJKE BEDIENING IN";`, `press "PLAATSELIJKE BEDIENING UIT"`
	approach = zwaluwe + "train 1 toward 122; route NORM 122 126; wait until train 1 head past signal P616 within 5m;"
	stopped  = zwaluwe + "train 1 before 262 speed 40; route NORM 262 track 3; wait until train 1 head past signal 262 within 1m; fault power;"
	closed   = zwaluwe + `fault crossing "ahob 13.5" closed; wait until phone ringing within 6m;`
	dead     = zwaluwe + `fault crossing "ahob 13.5"; wait until phone ringing within 6m; answer; wait 1m;`
	toBreda  = "train 1 before 308 for Breda speed 30; dispatcher auto; wait until train 1 gone within 15m"
	dark     = zwaluwe + "route AUT 122 126; fault signal P616 lamp green; fault signal P616 lamp yellow; train 1 before P616; wait 30s;" +
		"answer; remove 1; wait 2m; train 2 toward 122 speed 80; wait 5m"
	overrun = `layout dordrecht; staff auto; dispatcher auto; train 1 toward 18 for "Lage Zwaluwe" speed 40;` +
		"wait until train 1 head past km 31.53 within 9m;"
	bridgeUp = `layout dordrecht; switch Brug vrij; switch sleutelvergrendelkast half; switch sleutelvergrendelkast om; take "B.Br";` +
		`switch "slot DDR" sleutel; press IN; press "V uit"; press "W uit"; switch hefbrug open;`
	atStub   = "layout breda; route NORM 90 track Nvb-RS; wait 1m; train 1 on track h right; wait until train 1 head past signal 90 within 3m;"
	sighting = zwaluwe + "sighting track Bd-RS for 59m; train 1 before 308 for Breda; dispatcher auto; wait 6m; train 2 before 308 for Breda;" +
		"dispatcher manual"
	asked    = zwaluwe + "works track 3 for 5m; answer;"
	grant    = "grant track 3 until 08:30; confirm"
	relieved = zwaluwe + "fault points 265 detection; wait 30s; call technician points 265; remind signal 262; relieve; answer;"
	sixTimes = "order 1 VR; wait 61s; order 1 VR; wait 61s; order 1 VR; wait 61s; order 1 VR; wait 61s; order 1 VR; wait 61s; order 1 OVW"
	oneStep  = "setup = ['train 1 before 266']\n[[step]]\nsay = 'Send 1 to track 1'\ndo = ['route NORM 266 track 1']\n"
	reaches  = oneStep + "done = 'train 1 on track 1'\n"
)

var makings = map[string]making{
	"acknowledge": {
		lines: zwaluwe + "fault power; wait 4m",
		seen:  "buzzer", done: "STROOMVOORZIENING was not turned in 3 min", came: "still open at 08:04:00", right: "Acknowledge",
	},
	"acknowledge-return": {
		lines: zwaluwe + "fault power", skips: "acknowledge-return",
		seen: "return of power", done: "stayed turned for 5 min", came: "another failure", right: "Put the switch",
	},
	"halt": {
		lines: zwaluwe + "train 1 before 260 speed 5; route NORM 260 track 6; wait 35s; fault power; wait 130s",
		seen:  "supply lamp", done: "Train 1 was not told to stop", came: "no route held", right: "“halt 1”",
	},
	"warn-crossing": {
		lines: closed + "answer; wait 2m;" + toBreda,
		seen:  "said: “Ahob 13.5 reports a fault”", done: "No OVW for ahob 13.5", came: "comes of the same lapse", right: "OVW",
	},
	"warn-dark": {
		lines: dark, seen: "train 1 said", done: "No VR up to signal P616", came: "(08:06:05, A train met a dark signal)", right: "dictate 2 VR",
	},
	"warn-sighting": {
		lines: sighting, skips: "warn-sighting", seen: "people beside", done: "No VR", came: "no order afterwards", right: "VR",
	},
	"report": {
		lines: zwaluwe + "fault points 265 detection; wait 7m; call technician points 265; wait 1m",
		seen:  "lamp of points 265 keeps flashing", done: "You did nothing else", came: "report at 08:07:00", right: "call technician points 265",
	},
	"route": {
		lesson: "share = 80\n" + "setup = ['train 1 before 308 for Breda']\n[[step]]\nsay = 's'\ndone = 'time 08:12'\n", lines: "wait 11m",
		seen: "at signal 308", done: "none in 10 min", came: "stood at signal 308", right: "route NORM 308",
	},
	"take-back": {
		lines: asked, skips: "take-back",
		seen: "the foreman said", done: "Track 3 was not taken back", came: "out of service", right: "Take track 3 back",
	},
	"unremind": {
		lines: asked, skips: "unremind",
		seen: "still had a reminder", done: "left on for 5 min", came: "could not be worked", right: "Take the reminder off",
	},
	"crank-out": {
		lines: zwaluwe + "fault power; wait 10s; call shunter crank 265 +", skips: "crank-out",
		seen: "crank was still in points", done: "shunter", came: "motor", right: " out”",
	},
	"go-on": {
		lines: stopped, skips: "go-on halt-in-the-way", seen: "train 1 as halted", done: "no word", came: "still open", right: "“drive 1”",
	},
	"key-free": {
		lines: zwaluwe + "train 1 before 266 for Roosendaal; fault points 261 detection", skips: "key-free",
		seen: "key stood at", done: "10 min", came: "the other way", right: " free”",
	},
	"resume-neighbour": {
		lines: zwaluwe + "fault power", skips: "resume-neighbour hold-in-the-way",
		seen: "holding its trains", done: "was not rung", came: "No train could come", right: " send”",
	},
	"unwarn-neighbour": {
		lines: `layout roosendaal; staff auto; fault crossing "aki 28.1"`, skips: "unwarn-neighbour",
		seen: "warning of aki 28.1", done: "was not rung", came: "slowed down", right: "in order again",
	},
	"tell-post": {
		lines: `roosendaal@west-brabant; post zevenbergen fault crossing "aki 9.2"`, skips: "tell-post",
		seen: "showed aki 9.2, which lies at Zevenbergen", done: "was not rung", came: "could not know", right: "ell Zevenbergen",
	},
	"tell-post-sound": {
		lines: `roosendaal@west-brabant; post zevenbergen fault crossing "aki 9.2"`, skips: "tell-post-sound",
		seen: "no longer showed aki 9.2", done: "was not rung", came: "slowed down", right: "sound again",
	},
	"tell-blocked": {
		lines: strandedIn, skips: "tell-blocked", seen: "stranded train on track", done: "was not rung", came: "next train", right: "is blocked",
	},
	"tell-unblocked": {
		lines: strandedIn, skips: "tell-unblocked", seen: "open again", done: "was not rung", came: "keeping its trains off", right: "open again",
	},
	"pass-on": {
		lines: toWarn + "; train 77 before 312 for Zevenbergen", skips: "pass-on warn-crossing",
		seen: "promised to warn", done: "No order for", came: "counted on an order", right: "the order for",
	},
	"warning-not-passed-on": {
		lines: toWarn + "; wait 3m; train 77 before 312 for Zevenbergen; route NORM 312 track Rsd-RS DOOR; wait 6m",
		seen:  "promised to warn", done: "without that order", came: "knew nothing", right: "before it leaves",
	},
	"promise-broken": {
		lines: linked + `post breda dispatcher manual; post breda call neighbour "Lage Zwaluwe" hold; ` +
			`answer; reply yes; train 77 before 308 for Breda; route NORM 308 track Bd-RS DOOR; wait 1m`,
		seen: "said yes to Breda", done: "Train 77 got its route", came: "empty line", right: "say no",
	},
	"left-track-unasked": {
		lines: linked + "train 77 before 308 for Breda; route NORM 308 track Bd-LS DOOR; wait 1m",
		seen:  "no word that Breda", done: "against the traffic", came: "no track for", right: "wait for the yes",
	},
	"measure": {
		lines: zwaluwe + "staff auto; fault transmission; wait 5s;" + on + "wait 5s; repair transmission; wait 6m",
		seen:  "called for a measure", done: "measure was not taken", came: "not complete", right: "PLAATSELIJKE BEDIENING",
	},
	"hand-over": {
		lines: relieved + "wait 6m; handover faults blocked", then: "wait 5s",
		seen: "reminder on signal 262", done: "not handed over in 5 min", came: "until 08:06", right: "“handover faults blocked”",
	},

	"phone-ignored": {
		lines: zwaluwe + "ring shunter hello; wait 4m; answer; wait 1s",
		seen:  "from 08:00:00, with the shunter", done: "3 min", came: "at 08:04:00 was this heard: “Hello”", right: "Answer the shunter",
	},
	"wrong-read-back": {
		lines: zwaluwe + "train 1 before 266; mishearing on;" + strings.Repeat("dictate 1 VR 40 from 12 to 14; confirm; wait 1s;", 15),
		seen:  "read back: “", done: "confirmed", came: "train 1 had heard", right: "correct train 1",
	},
	"false-report": {
		lines: zwaluwe + "fault points 265 detection; wait 30s; call technician points 121; wait 40m; answer; answer",
		seen:  "elsewhere, at points 265", done: "“call technician points 121”", came: "nothing", right: "Report points 265",
	},
	"hand-over-lacks": {
		lines: relieved + "handover",
		seen:  "points 265: reported", done: "storingen or blocked controls", came: "no storingen or blocked", right: "“handover faults blocked”",
	},
	"hand-over-wrong": {
		lines: relieved + "handover faults works blocked",
		seen:  "Nothing pointed to works", done: "“handover faults works blocked”", came: "looking for works", right: "“handover faults blocked”",
	},

	"sts-points-not-held": {
		lines: zwaluwe + "train 1 before 266; route NORM 266 track 1; order 1 STS; key 261 +",
		seen:  "points 261 lying “+”. Their key was in the middle", done: "STS before points 261", came: "No accident", right: "Lay points 261",
	},
	"sts-conflict": {
		lines: zwaluwe + "train 1 before 266; key 261 +; route NORM 318 track 1; order 1 STS",
		seen:  "route 318→1", done: "STS for signal 266", came: "Another move", right: "Keep train 1 at signal 266",
	},
	"sts-on-the-move": {
		lines: zwaluwe + "key 121 +; key 123 +; train 1 before P616; wait 10s; order 1 STS",
		seen:  "on its way to signal 122", done: "still moving", came: "no longer had to stop", right: "once he stands",
	},
	"sts-at-p-signal": {
		lines: zwaluwe + "occupy before 122; train 1 before P616; order 1 STS",
		seen:  "P616 is an automatic", done: "STS for signal P616", came: "form", right: "permission to pass signal P616",
	},
	"order-for-other-signal": {
		lines: zwaluwe + "train 1 before 266; wait 5s; dictate 1 STS 262; confirm",
		seen:  "to signal 266", done: "signal 262", came: "not hold for signal 266", right: "order for signal 266",
	},
	"order-onto-bridge": {
		lines: "layout dordrecht; train 1 before 801; fault brugvergrendeling; wait 5s; order 1 PASS",
		seen:  "801 guards a bridge", done: "let past signal 801", came: "bridge", right: "Keep train 1 at signal 801",
	},
	"no-crossing-order": {
		lines: zwaluwe + "train 1 before 312; key 311 +; order 1 STS; wait 6s",
		seen:  "lies behind the signal", done: "last order was STS, at 08:00:00", came: "passed the signal", right: "Give train 1 OVW for",
	},
	"restart-unheld": {
		lines: stopped + "halt 1; wait 20s; crank 263 +; drive 1",
		seen:  "did not show how points 265 lay", done: "told to go on", came: "points 265", right: "points 265 cranked",
	},

	"freed-while-moving": {
		lines: moving + outage + free, seen: "Nobody had told it to stop", done: "WISSELS VRIJMAKEN", came: "could run again", right: "Halt train 1",
	},
	"freed-while-cranking": {
		lines: zwaluwe + outage + "crank 265 -;" + free,
		seen:  "out of points 265", done: "WISSELS VRIJMAKEN", came: "motors", right: "crank taken out of points 265",
	},
	"automation-over-routes": {
		lines: zwaluwe + "route NORM 260 track 4; wait 20s;" + on,
		seen:  "Route 260→4 had been set at 08:00:00", done: "went on", came: "took that route back", right: "route 260→4",
	},
	"automation-off-early": {
		lines: zwaluwe + on + "train 1 before 266; wait 20s;" + off,
		seen:  "train 1", done: "went off", came: "withdrawn", right: "Wait until train 1",
	},
	"panel-in-automation": {
		lines: zwaluwe + on + "route NORM 232 track a",
		seen:  "PLAATSELIJKE BEDIENING is on (BVS", done: "route NORM 232 track a", came: "took it", right: "Switch the automation off",
	},
	"signal-in-face": {
		lines: approach + "cancel 122; wait 2m",
		seen:  "122 was clear, and train 1", done: "cancelled", came: "went to stop", right: "Tell train 1 to stop",
	},
	"wrong-way": {
		lines: zwaluwe + "train 1 before 262 for Breda; route NORM 262 track 3; route NORM 308 318 DOOR; wait 10m",
		seen:  "for Breda", done: "towards Roosendaal", came: "Breda waited", right: "leads to Breda",
	},
	"missed-call": {
		lines: zwaluwe + `train 1 before 260 stop "Lage Zwaluwe" 5s; route NORM 260 track 6; wait 2m`,
		seen:  "call at Lage Zwaluwe", done: "no platform", came: "on or off", right: "Send train 1",
	},
	"local-rule": {
		lines: "layout roosendaal; key 73 -; wait 10s; key 73 free; wait 3m",
		seen:  "points 73 “-”", done: "“key 73 free”, at 08:00:10", came: "does not guard",
		right: "points 73 back to + with their key (BVS post T §14)",
	},

	"granted-in-use": {
		lines: asked + "route NORM 262 track 3;" + grant,
		seen:  "Route 262→3", done: "granted", came: "No train has come", right: "until route 262→3 has gone",
	},
	"granted-unprotected": {
		lines: asked + grant,
		seen:  "No reminder barred the way from signal", done: "Track 3 was granted",
		came: "locks nothing", right: "reminders on all that leads to track 3",
	},
	"entered-works": {
		lines: asked + grant + "; train 1 before 262; route NORM 262 track 3; wait 2m",
		seen:  "granted at 08:00:00", done: "Route 262→3 was set", came: "people could be at work", right: "leads to track 3",
	},

	"met-faulty-crossing": {
		lines: closed + "wait 3m; train 1 before 308; route NORM 308 track Bd-RS DOOR; wait 4m",
		seen:  "was not answered in time", done: "without OVW", came: "ahob 13.5", right: "Give train 1 OVW for ahob 13.5",
	},
	"met-dark-signal": {
		lines: dark, seen: "train 1 said", done: "Train 2 was let go on without VR", came: "found it dark", right: "VR up to signal P616",
	},
	"met-sighting": {
		lines: sighting, skips: "warn-sighting", seen: "people beside", done: "without VR", came: "too fast to stop", right: "with inspection",
	},
	"met-unproved-bridge": {
		lines: overrun + `press "Noodknop seinen"; wait 40s; drive 1; wait 2m`,
		seen:  "guards a bridge", done: "“drive 1”", came: "ran onto a bridge", right: "Keep train 1 standing",
	},
	"met-loose-points": {
		lines: zwaluwe + "train 1 before 266; key 261 +; order 1 STS; key 261 free; wait 2m",
		seen:  "key was in the middle", done: "“key 261 free”", came: "nothing kept still", right: "until points 261 are held",
	},

	"passed-at-stop": {
		lines: approach + "wait until train 1 head past km 21.8 within 3m; cancel 122; wait 1m",
		seen:  "Train 1 had signal 122 next", done: "cancelled", came: "passed signal 122 at stop", right: "VR up to signal 122",
	},
	"collided": {
		lines: zwaluwe + "route NORM 122 126; route NORM 232 track c; train 1 toward 122 speed 60; " +
			"train 2 before 238; wait until train 1 head past signal 232 within 15m; order 2 STS; wait 2m",
		seen: "was on the track", done: "by order", came: "ran into", right: "Keep train 1 and train 2 apart",
	},
	"derailed": {
		lines: atStub + "wait 1s; crank 85 +; wait 1m",
		seen:  "did not show how points 85 lay", done: "crank is used on points 85", came: "derailed at points 85", right: "points 85 lie right",
	},
	"trailed": {
		lines: zwaluwe + "train 1 before 250; key 245 -; wait 10s; order 1 STS; wait 6m",
		seen:  "points 245 lying “-”", done: "by order", came: "trailed points 245", right: "lay points 245",
	},
	"open-crossing": {lines: dead + toBreda, seen: "reports a fault", done: "without OVW", came: "while it was open", right: "OVW for ahob 13.5"},
	"open-bridge": {
		lines: bridgeUp + "train 1 before 804; wait 1m; order 1 PASS; wait 3m",
		seen:  "no signal proved it closed", done: "by order", came: "while it was open", right: "until the bridge is closed",
	},
	"hit-buffer": {
		lines: "layout testdata/stub.toml; train 1 toward P1; wait until train 1 head past km 1.8 within 5m; throw 1 -; wait 1m",
		seen:  "end of a track", done: "“throw 1 -”", came: "buffer stop", right: "Halt train 1",
	},

	"groundless": {
		lines: zwaluwe + "call neighbour Breda hold",
		seen:  "No lamp", done: "“call neighbour Breda hold”", came: "protected nothing", right: "Leave it out",
	},
	"obstruction": {
		lines: zwaluwe + "train 1 before 266;" + sixTimes, seen: "Again", done: "“order 1 OVW”", came: "real warning", right: "Protect only",
	},

	"forbidden": {
		lesson: reaches + "[[forbid]]\nwhen = 'train 1 on track 2'\nwhy = '1 had to go to track 1'\n", lines: "route NORM 266 track 2; wait 3m",
		seen: "worksheet had train 1", done: "“route NORM 266 track 2”", came: "had to go to track 1", right: "“route NORM 266 track 1”",
	},
	"outside-help": {
		lesson: reaches, lines: "remove 1", seen: "The task", done: "remove 1", came: "could not be passed", right: "“route NORM 266 track 1”",
	},
	"unfinished": {
		lesson: reaches, lines: "wait 21m", seen: "by 08:20:00", done: "Send 1 to track 1", came: "not passed", right: "“route NORM 266 track 1”",
	},
	"too-little-traffic": {
		lesson: "train_km = 90\nsetup = ['timetable']\n[[step]]\nsay = 's'\ndone = 'time 08:19'\n", lines: "wait 19m",
		seen: "3 minutes late: ", done: "Routes set in the whole shift: 0", came: "90 km", right: "route in time",
	},
	"too-many-lapses": {
		lesson: "share = 80\n[[step]]\nsay = 's'\ncue = ['ring shunter hello']\ndone = 'time 08:05'\n", lines: "wait 5m",
		seen: "not critical: 1", done: "Answering the telephone (1×)", came: "Only 0%", right: "answer the telephone",
	},
}
