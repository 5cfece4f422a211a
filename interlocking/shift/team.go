package shift

import (
	"cmp"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
)

// mostCalls keeps the team's list readable, however long the shift.
const mostCalls = 200

// Team is what the debriefings of a railway's posts have in common.
type Team struct {
	// Posts has each one's own, in the railway's order.
	Posts []*Debrief

	lines     []*TrainRecord
	landmarks []Landmark
	// concealed keeps the storingen out of it.
	concealed bool
}

func joinTeam(posts []*Debrief) {
	t := &Team{Posts: posts}
	length := t.drawLine()
	for _, d := range posts {
		d.Team, d.left, d.right = t, 0, length
	}
}

// Seats returns a row for each post: its name, who worked it, the score, the mistakes, and the computer's share of the time.
func (t *Team) Seats(p *wording.Phrases) (rows [][]string) {
	for _, d := range t.Posts {
		row := []string{d.Layout.Place(), p.Say("team.computer"), "–", strconv.Itoa(len(d.Mistakes)), "100%"}
		if d.manned {
			row[1], row[2], row[4] = cmp.Or(d.Trainee, p.Say("team.unnamed")), strconv.Itoa(d.Earned), strconv.Itoa(d.computerShare)+"%"
		}
		rows = append(rows, row)
	}
	return rows
}

// isFromPost reports whether an event is the answer to another post's question, or the word that it has of a crossing.
func isFromPost(e interlocking.Event, l *layouts.Layout) bool {
	if e.Kind == sim.Spoke && l.Railway != nil && (e.Detail.Cause == sim.CrossingFaulty || e.Detail.Cause == sim.CrossingSound) {
		_, isPost := l.Railway.Posts.Find(e.Subject.Name)
		return isPost
	}
	return e.Kind == sim.Agreed || e.Kind == sim.Declined
}

// Calls lists those between the posts, at the time that each was answered.
func (t *Team) Calls() (calls []Moment) {
	for _, d := range t.Posts {
		for _, e := range d.heard {
			calls = append(calls, Moment{At: e.At, Kind: aCall, text: func(p *wording.Phrases) string {
				return p.Say(wording.Key("team.call-"+e.Kind), p.Ref(e.Subject), d.Layout.Place(), p.Reason(e.Detail))
			}})
		}
	}
	slices.SortStableFunc(calls, func(a, b Moment) int { return cmp.Compare(a.At, b.At) })
	if len(calls) > mostCalls {
		calls = append(calls[:mostCalls], Moment{At: calls[mostCalls].At, Kind: aCall, text: saying("debrief.cut")})
	}
	return calls
}
