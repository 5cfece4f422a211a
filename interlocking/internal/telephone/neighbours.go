package telephone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// A neighbour that is only an edge of the layout agrees to everything at once. At a post of a railway it rings.

// What is said between two posts, besides what wordsFor has.
const (
	ringsThere       interlocking.Cause = "rings-there"
	NeighbourRefuses interlocking.Cause = "neighbour-refuses"
)

// What the dispatcher answers a neighbour, who is the Subject. The Detail is the question.
const (
	Agreed   interlocking.EventKind = "agreed"
	Declined interlocking.EventKind = "declined"
)

// wordsFor holds how each favour is asked, called off, agreed to, and given up.
var wordsFor = map[terms.Favour]struct{ asks, callsOff, agrees, ends interlocking.Cause }{
	terms.HoldTrains: {"asks-hold", "asks-send", terms.NeighbourHolds, terms.NeighbourSends},
	terms.WarnTrains: {"asks-warn", "asks-no-warning", terms.NeighbourWarns, terms.NeighbourStopsWarning},
	terms.GiveTrack:  {"asks-track", "returns-track", "neighbour-gives-track", "neighbour-has-track"},
	terms.AvoidTrack: {"tells-blocked", "tells-unblocked", "neighbour-avoids-track", "neighbour-has-track"},
}

// IsQuestion reports whether a neighbour's words ask for a yes or a no.
func IsQuestion(said interlocking.Cause) (asks, mayRefuse bool) {
	for _, words := range wordsFor {
		asks, mayRefuse = asks || said == words.asks || said == words.callsOff, mayRefuse || said == words.asks
	}
	return asks, mayRefuse
}

// Wording fills in a cause's names from a request.
func Wording(cause interlocking.Cause, r *terms.Request) interlocking.Reason {
	words := interlocking.Reason{Cause: cause, Subject: interlocking.Label(r.Neighbour), Obstacle: r.Danger}
	if r.Track != nil {
		words.Obstacle = interlocking.TrackRef(r.Track)
	}
	if r.Train != "" {
		words.Owner = r.Train.Ref()
	}
	return words
}

func asking(q terms.Question) interlocking.Reason {
	if q.Off {
		return Wording(wordsFor[q.Favour].callsOff, &q.Request)
	}
	return Wording(wordsFor[q.Favour].asks, &q.Request)
}

func agreeing(q terms.Question) interlocking.Reason {
	if q.Off {
		return Wording(wordsFor[q.Favour].ends, &q.Request)
	}
	return Wording(wordsFor[q.Favour].agrees, &q.Request)
}

// Promises lists what has been asked of the neighbours, and promised to them. The list never changes.
func (l *Line) Promises() []terms.Promise { return l.promises }

func (l *Line) promise(r terms.Request, ours bool) (p terms.Promise, found bool) {
	for _, p := range l.promises {
		if p.Ours == ours && *p.Request == r {
			return p, true
		}
	}
	return p, false
}

// Forget drops a promise without a word.
func (l *Line) Forget(r terms.Request, ours bool) {
	l.promises = slices.DeleteFunc(slices.Clone(l.promises), func(p terms.Promise) bool { return p.Ours == ours && *p.Request == r })
}

func (l *Line) note(r terms.Request, ours bool, stage terms.Stage) {
	p, known := l.promise(r, ours)
	if !known || !p.Holds() {
		p = terms.Promise{Request: &r, Ours: ours, Since: l.railway.Now()}
	}
	l.Forget(r, ours)
	p.Stage = stage
	l.promises = append(l.promises, p)
}

func (l *Line) settle(q terms.Question, ours bool) {
	if q.Off {
		l.Forget(q.Request, ours)
	} else {
		l.note(q.Request, ours, terms.Agreed)
	}
}

// Ask puts a question to a neighbour.
func (l *Line) Ask(q terms.Question) {
	who := interlocking.Label(q.Neighbour)
	known, _ := l.promise(q.Request, false)
	if l.layout.CutTo(q.Neighbour) == nil || known.Holds() != q.Off {
		l.settle(q, false)
		l.Say(who, agreeing(q))
	} else {
		stage := terms.Asked
		if q.Off {
			stage = terms.Ending
		}
		l.note(q.Request, false, stage)
		l.Say(who, interlocking.Reason{Cause: ringsThere, Subject: who})
	}
	l.railway.Put(q)
}

// Receive has a neighbour ring with a question. One that undoes his last only stops that ringing.
func (l *Line) Receive(q terms.Question) {
	undone := asking(terms.Question{Request: q.Request, Off: !q.Off})
	l.StopRinging(func(c Call) bool { return c.Says == undone })
	l.questions = slices.DeleteFunc(slices.Clone(l.questions), func(old terms.Question) bool { return asking(old) == undone })
	if _, promised := l.promise(q.Request, true); promised == q.Off && !slices.Contains(l.questions, q) {
		l.questions = append(l.questions, q)
		l.Ring(interlocking.Label(q.Neighbour), asking(q))
	}
}

// Question returns the neighbour's that is on the line.
func (l *Line) Question() (terms.Question, bool) { return l.questionIn(l.said) }

func (l *Line) questionIn(words interlocking.Reason) (q terms.Question, found bool) {
	for _, q := range l.questions {
		if asking(q) == words {
			return q, true
		}
	}
	return q, false
}

// Reply answers the question that is on the line, and reports whether there is one.
func (l *Line) Reply(agrees bool) bool { return l.replyTo(l.said, agrees) }

// replyTo takes the word that a promise is over as read, whatever the answer.
func (l *Line) replyTo(words interlocking.Reason, agrees bool) bool {
	q, asked := l.questionIn(words)
	if !asked {
		return false
	}
	l.questions = slices.DeleteFunc(slices.Clone(l.questions), func(other terms.Question) bool { return other == q })
	kind, thanks := Declined, interlocking.Cause("ack-declined")
	if agrees = agrees || q.Off; agrees {
		l.settle(q, true)
		kind, thanks = Agreed, "ack-agreed"
	}
	if l.said == words {
		l.said = interlocking.Reason{Cause: thanks}
	}
	l.log.Add(interlocking.Event{At: l.railway.Now(), Kind: kind, Subject: words.Subject, Detail: words})
	l.railway.Replied(q, agrees)
	return true
}

// Answered takes a neighbour's reply. It goes into the log, and leaves the line to whoever is on it now.
func (l *Line) Answered(q terms.Question, agrees bool) {
	who, says := interlocking.Label(q.Neighbour), agreeing(q)
	if agrees {
		l.settle(q, false)
	} else {
		l.note(q.Request, false, terms.Refused)
		says = Wording(NeighbourRefuses, &q.Request)
	}
	if l.with == who && l.said.Cause == ringsThere {
		l.said = says
	}
	l.log.Add(interlocking.Event{At: l.railway.Now(), Kind: Spoke, Subject: who, Detail: says})
}

// Holding reports whether a neighbour has agreed to send nothing.
func (l *Line) Holding(neighbour string) bool {
	return slices.ContainsFunc(l.promises, func(p terms.Promise) bool {
		return !p.Ours && p.Favour == terms.HoldTrains && p.Neighbour == neighbour && p.Holds()
	})
}

// Warned lists the dangers that a neighbour warns his trains of.
func (l *Line) Warned(name string) (dangers []interlocking.Ref) {
	for _, p := range l.promises {
		if !p.Ours && p.Favour == terms.WarnTrains && p.Neighbour == name && p.Holds() {
			dangers = append(dangers, p.Danger)
		}
	}
	return dangers
}

// Warn has a neighbour give his orders to a train that he is about to send.
func (l *Line) Warn(t *field.Train, edge *layouts.Edge) {
	for _, p := range l.promises {
		switch {
		case p.Ours || p.Favour != terms.WarnTrains || p.Neighbour != edge.Neighbour || !p.Holds():
		case p.Crossing != nil:
			t.WarnOfCrossing(p.Crossing)
		case edge.Inward.Along(edge.Node.X, p.To) > 0:
			t.WarnOfStretch(p.From, p.To)
		}
	}
}

// TellPost reports to the post that keeps a crossing whether the storingsmelder shows it.
func (l *Line) TellPost(post string, c *layouts.Crossing, faulty bool) {
	l.told = slices.DeleteFunc(slices.Clone(l.told), func(other *layouts.Crossing) bool { return other == c })
	if faulty {
		l.told = append(l.told, c)
	}
	l.Say(interlocking.Label(post), interlocking.Reason{Cause: ringsThere, Subject: interlocking.Label(post)})
}

// Told lists the crossings that their keepers have been told are faulty. The list never changes.
func (l *Line) Told() []*layouts.Crossing { return l.told }
