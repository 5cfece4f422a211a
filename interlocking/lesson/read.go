package lesson

import (
	"cmp"
	"strings"

	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// reader checks a lesson's commands against its layout while it reads them.
type reader struct {
	// session is nil if they are not to be checked.
	session *script.Session
}

func parse(file source.File, name string, check bool) (*Lesson, error) {
	var problems source.Problems
	root := source.ParseTOML(file, &problems)
	if root == nil || !root.Format(formatVersion) {
		return nil, problems.Err()
	}
	l := &Lesson{
		Name: name, Source: file, Duties: root.Get("format").Int(1, formatVersion) > 1, Order: root.Get("order").Int(1, 9999),
		Title: layouts.TextOf(root.Need("title")), Task: layouts.TextOf(root.Need("task")), Closing: layouts.TextOf(root.Get("closing")),
		Limit: layouts.DurationOf(root.Need("limit")), Speed: cmp.Or(root.Get("speed").Int(1, 60), 15),
		share: root.Get("share").Int(1, 100), variants: readVariants(root.Get("variants")), late: layouts.DurationOf(root.Get("late")),
		trainKm: root.Get("train_km").Int(1, 1_000_000), patience: layouts.DurationOf(root.Get("patience")),
		expertHints: source.Choice(root.Get("hints"), "own", "expert") == "expert",
	}
	l.readPaper(root.Get("exam"))
	layout, railway := root.Need("layout"), root.Get("railway")
	if l.Railway = railway.Text(); railway == nil {
		l.Opening = strings.TrimSpace("layout " + source.Quote(layout.Text()) + " " + root.Get("style").Text())
	} else {
		l.Opening, l.Post = "railway "+source.Quote(l.Railway), layout.Text()
	}
	var r reader
	if check && layout != nil {
		r.session = &script.Session{Phrases: wording.For(layouts.English), Dir: l.Dir()}
		if err := r.session.Exec(l.Opening); err != nil {
			cmp.Or(railway, layout).Failf("%v", err)
			r.session = nil
		}
	}
	own := r.at(layout)
	l.Setup = own.commands(root.Get("setup"), setupOnly)
	own.readSteps(l, root)
	for _, v := range root.Get("allow").List() {
		l.Allow = append(l.Allow, source.Choice(v, rules()...))
	}
	if railway != nil {
		r.readSeats(l, root)
	}
	root.ReportUnknown()
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return l, nil
}

func (r reader) readSteps(l *Lesson, root *source.Table) {
	root.Need("step")
	for _, t := range root.Tables("step") {
		l.Steps = append(l.Steps, Step{
			Say:    layouts.TextOf(t.Need("say")),
			Cue:    r.commands(t.Get("cue"), actionsOnly),
			Do:     r.commands(t.Get("do"), actionsAndWaits),
			Done:   r.condition(t.Need("done")),
			Expert: t.Get("expert").Bool(),
		})
	}
	for _, t := range root.Tables("forbid") {
		l.Forbid = append(l.Forbid, Prohibition{r.condition(t.Need("when")), layouts.TextOf(t.Need("why"))})
	}
}

// commandKinds says in words which commands a list may hold.
type commandKinds string

const (
	setupOnly       commandKinds = "actions, waits and the starting time"
	actionsOnly     commandKinds = "actions"
	actionsAndWaits commandKinds = "actions and waits"
)

func (r reader) commands(v *source.Value, kinds commandKinds) (lines []string) {
	for i, item := range v.List() {
		if lines = append(lines, item.Text()); r.session == nil {
			continue
		}
		switch st, err := r.session.Parse(item.Text()); {
		case err != nil:
			item.Failf("%v", err)
		case st.IsAction(), st.Wait > 0 && kinds != actionsOnly, isStartTime(st.Text) && kinds == setupOnly && i == 0:
		default:
			item.Failf("this list takes only %s; found %q", kinds, item.Text())
		}
	}
	return lines
}

func (r reader) condition(v *source.Value) string {
	if v != nil && r.session != nil {
		if _, err := r.session.ParseCondition(v.Text()); err != nil {
			v.Failf("%v", err)
		}
	}
	return v.Text()
}
