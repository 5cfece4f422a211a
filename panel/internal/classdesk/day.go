package classdesk

import (
	"slices"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/panel/internal/choice"
	"tco/panel/internal/ui"
)

// ownDay is the form for any post, day and storingen.
type ownDay struct {
	choice.Day
	desk *Model
	// storingen holds those that have been chosen, by the post's name.
	storingen map[string][]storing
}

// storing is a fault and its moment, as the `fault` command takes them.
type storing struct{ label, what, when string }

func (m *Model) openDay(own *material.Folder) {
	form := &ownDay{desk: m, storingen: map[string][]storing{}}
	form.Day = choice.Day{Pages: m.pages, Phrases: m.phrases, Explain: m.explain, Own: own, Rest: form.rest}
	form.Text = []string{ui.If(m.seed == "", m.phrases.Say("class.seed-first"), m.seedNote())}
	form.Open(m.postOf(m.trainees[m.at]))
}

func (f *ownDay) rest() []ui.Item {
	say, chosen := f.Phrases.Say, f.storingen[f.Post.Name]
	items := []ui.Item{
		{Label: say("class.add-storing"), Do: f.addStoring},
		{Label: say("class.give-this-day"), Do: f.giveDay},
		{Label: say("class.give-this-drill"), Do: f.giveDrill},
	}
	f.Text = f.Text[:1]
	for _, s := range chosen {
		f.Text = append(f.Text, "· "+strings.TrimPrefix(s.when, " at ")+" "+s.label)
	}
	if chosen != nil {
		items = append(items, ui.Item{Label: say("class.drop-storing"), Do: func() {
			f.storingen[f.Post.Name] = chosen[:len(chosen)-1]
			f.Show()
		}})
	}
	return items
}

func (f *ownDay) addStoring() {
	l, menus := f.Post.Layout, f.desk.faultMenus()
	menus.OpenKinds(sim.New(l, l.Styles[0], f.Start).PossibleFaults(), func(label, what string) {
		menus.OpenTimes(f.Start, func(when string) {
			f.storingen[f.Post.Name] = append(f.storingen[f.Post.Name], storing{label, what, when})
			f.Show()
		})
	})
}

func (f *ownDay) giveDay() {
	plan, storingen, phrases := f.Plan(0), slices.Clone(f.storingen[f.Post.Name]), f.Phrases
	f.desk.Give(Gift{Start: func(seed int) (*shift.Shift, error) {
		plan.Seed = seed
		s, err := shift.Start(plan, phrases)
		for i := 0; err == nil && i < len(storingen); i++ {
			err = s.Session.Exec("fault " + storingen[i].what + storingen[i].when)
		}
		return s, err
	}})
}

// giveDrill leaves the day and the moments to the drill, which finds those at which a train meets the storingen.
func (f *ownDay) giveDrill() {
	part := material.Part{Kind: material.ADrill, Mode: lesson.Guided, Post: f.Post}
	for _, s := range f.storingen[f.Post.Name] {
		part.Faults = append(part.Faults, s.what)
	}
	f.desk.Give(f.desk.partGift(part))
}
