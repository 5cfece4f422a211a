package panel_test

import (
	"fmt"
	"time"

	"tco/layouts"
)

// terminal is all that the pupil has of the running program. His files import nothing of it but the layouts.
type terminal interface {
	Screen() string
	Press(keys ...string)
	Wait(time.Duration)
}

// rule is one thing that he has learnt.
type rule struct {
	name  string
	apply func(*pupil)
}

// rules is his round, in the order of urgency. He has not learnt power failures, left-hand running or local working,
// and he tells the bridge keepers that their ships must wait.
var rules = []rule{
	{"answer the telephone", (*pupil).answerCalls},
	{"silence the announcements", (*pupil).silence},
	{"report what the lamps show", (*pupil).reportLamps},
	{"warn drivers of dangers ahead", (*pupil).warnDrivers},
	{"have the neighbours warn those that come too soon", (*pupil).warnNeighbours},
	{"put back what is no longer needed", (*pupil).tidyUp},
	{"set routes", (*pupil).setRoutes},
	{"ask other staff for their part", (*pupil).askStaff},
	{"get trains past signals that a storing holds", (*pupil).orderOn},
	{"restart trains that have overrun", (*pupil).restart},
}

// glance is how long he sits still between two rounds.
const glance = 15 * time.Second

// pupil is a dispatcher who knows the post and the procedures, and is told nothing else.
type pupil struct {
	terminal
	post *layouts.Layout
	// sheet is what he has last read, and notes what he remembers of each train.
	sheet
	notes map[string]*train
	// oddSince is from when he has seen each lamp burn or flash without a reason.
	oddSince map[string]time.Duration
	// refusedFor lists the places that a refusal has called occupied since he last looked at the lamps.
	refusedFor []string
	// wasDark lists the signals that a caller has found dark.
	wasDark []string
	// shunterSent is when he last gave the shunter each job.
	shunterSent map[string]time.Duration
	// diary says what he has done, for whoever must find out why he has failed.
	diary []string
}

func newPupil(at terminal, post *layouts.Layout) *pupil {
	return &pupil{terminal: at, post: post, notes: map[string]*train{}, oddSince: map[string]time.Duration{}, shunterSent: map[string]time.Duration{}}
}

// work goes on until the verdict is on the screen, or for longer than any exam lasts.
func (p *pupil) work(rules []rule) {
	p.Press("Enter")
	for range time.Hour / glance {
		if !p.readSheet() {
			return
		}
		for _, r := range rules {
			if r.apply(p); p.over {
				return
			}
		}
		p.Wait(glance)
	}
}

func (p *pupil) write(format string, args ...any) {
	p.diary = append(p.diary, time.Time{}.Add(p.now).Format("15:04:05 ")+fmt.Sprintf(format, args...))
}
