package shift

import (
	"slices"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// binding joins the journals of a railway's posts into one text,
// to which lines are only added for as long as their heads stay the same.
type binding struct {
	head  string
	lines strings.Builder
	// heads holds each post's as it was, and taken how much of its lines are in.
	heads []string
	taken []int
}

func (b *binding) bind(posts []*Shift) (head, lines string) {
	stale := len(b.heads) != len(posts)
	for i := 0; !stale && i < len(posts); i++ {
		stale = posts[i].recorder.head() != b.heads[i] || posts[i].recorder.text.Len() < b.taken[i]
	}
	if stale {
		*b = binding{head: journal.RailwayHead(posts[0].Sim().Layout.Railway, posts[0].recorder.started), taken: make([]int, len(posts))}
		for i, post := range posts {
			b.heads = append(b.heads, post.recorder.head())
			b.head += journal.PostMark(i) + b.heads[i]
		}
	}
	for i, post := range posts {
		if text := post.recorder.text.String(); len(text) > b.taken[i] {
			b.lines.WriteString(journal.PostMark(i) + text[b.taken[i]:])
			b.taken[i] = len(text)
		}
	}
	return b.head, b.lines.String()
}

// restoreRailway plays the journal of a railway to its end. It returns the shift of the first post that a person was working.
func restoreRailway(file source.File, phrases *wording.Phrases) (*Shift, []string, error) {
	restorers, starts, err := openParts(file, phrases)
	if err != nil {
		return nil, nil, err
	}
	posts, err := openAll(starts, phrases)
	if err != nil {
		return nil, nil, err
	}
	end, hasLesson := posts[0].Sim().Now(), slices.ContainsFunc(posts, func(post *Shift) bool { return post.Tutor != nil })
	for i, r := range restorers {
		r.Shift, posts[i].Session.Monitor.Idle = posts[i], true
		var written layouts.Tick
		r.ahead, written = r.entries(hasLesson)
		end = max(end, written)
	}
	posts[0].playUntil(end)
	var notes []string
	for _, r := range restorers {
		if len(r.dropped) > 0 {
			r.differs = r.dropped[0].at
		}
		r.endPast()
		r.finish()
		for _, note := range r.notes {
			notes = append(notes, r.Sim().Layout.Place()+": "+note)
		}
	}
	return posts[max(slices.IndexFunc(posts, func(post *Shift) bool { return !post.Sim().ExpertDispatcher }), 0)], notes, nil
}

// openParts reads the head of each post's journal, and links their layouts as the railway that the journal carries.
func openParts(file source.File, phrases *wording.Phrases) (restorers []*restorer, starts []start, err error) {
	railway, parts, err := journal.Split(file)
	if err != nil {
		return nil, nil, err
	}
	for _, part := range parts {
		r, err := newRestorer(part, phrases)
		if err != nil {
			return nil, nil, err
		}
		from, err := r.start()
		if err != nil {
			return nil, nil, err
		}
		restorers, starts = append(restorers, r), append(starts, from)
	}
	torn := source.Problem{Pos: source.Pos{File: file.Name}, What: "this journal of a railway lacks one of its posts"}
	r, err := layouts.ParseRailway(railway, func(index int, _ string) (*layouts.Layout, error) {
		if index >= len(starts) {
			return nil, torn
		}
		return starts[index].layout, nil
	})
	if err == nil && len(r.Posts.All) != len(starts) {
		err = torn
	}
	return restorers, starts, err
}

// entries lists the actions in one post's part of a railway's journal, and returns the time that it comes to.
func (r *restorer) entries(skipLessons bool) (all []entry, end layouts.Tick) {
	var (
		clock  journal.Clock
		turn   int
		turnAt layouts.Tick
	)
	for line := range journal.Lines(r.file) {
		clock.Pass(line)
		switch text := line.Text; {
		case line.Kind == journal.Turn:
			turnAt, turn, _ = journal.Decode[int](line) // a damaged one shows as a difference
		case line.Kind != journal.Command, line.Pos.Line <= r.headLines, text == "", text[0] == '#', strings.HasPrefix(text, "wait "):
		case skipLessons && strings.HasSuffix(text, journal.ByLesson):
		default:
			e := entry{at: clock.Now(), text: text, timetables: r.contents.TimetablesBefore(line.Pos.Line)}
			if turnAt == e.at {
				e.turn = turn
			}
			all = append(all, e)
		}
	}
	return all, clock.Now()
}

// seatsIn reads the debriefing of each post from the journal of a railway, and plays nothing.
func seatsIn(file source.File, phrases *wording.Phrases) (posts []*Debrief, err error) {
	restorers, starts, err := openParts(file, phrases)
	if err != nil {
		return nil, err
	}
	pasts, end := make([]*past, len(starts)), layouts.Tick(0)
	for i, r := range restorers {
		if pasts[i], err = readPast(r.onRecord(), layouts.Never); err != nil {
			return nil, err
		}
		end = max(end, pasts[i].end)
	}
	for i, p := range pasts {
		d, err := debriefOf(p.Chronicle, starts[i].opening, end)
		if err != nil {
			return nil, err
		}
		d.Difference, posts = p.difference, append(posts, d)
		d.endHere()
	}
	joinTeam(posts)
	return posts, nil
}
