package expert

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"tco/assets"
	"tco/interlocking"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Part is one of the five parts that every procedure has.
type Part string

// The parts.
const (
	Notice    Part = "notice"
	Protect   Part = "protect"
	Report    Part = "report"
	WorkRound Part = "work-round"
	Restore   Part = "restore"
)

// byUrgency puts danger first.
var byUrgency = []Part{Protect, Notice, Report, WorkRound, Restore}

// Duty is one thing that a procedure asks.
type Duty struct {
	Name      string
	Part      Part
	Goal, Why layouts.Text
	// Within is the time allowed. It is 0 for what is only one way among others, which nobody is held to.
	Within   layouts.Tick
	Critical bool
	// Routine is true for what belongs to normal working too.
	Routine bool
	Source  layouts.Text
	// Clause is where a BVS has it, if the book or the layout says so.
	Clause layouts.Clause

	variants map[string]*Duty
}

// Procedure is the way to deal with one kind of storing.
type Procedure struct {
	Name                   string
	Title, Symptom, Causes layouts.Text
	// Protect and WorkRound give the rule of those two parts.
	Protect, WorkRound layouts.Text
	Duties             []*Duty

	variants map[string]*Procedure
}

// book holds the duties and procedures by name. Normal working needs one or two, so each is decoded when it is first used.
type book struct {
	duties     map[string]func() *Duty
	procedures map[string]func() *Procedure
}

// theBook is in assets/procedures. Each of its entries starts with its name.
var theBook = sync.OnceValue(func() *book {
	b := &book{map[string]func() *Duty{}, map[string]func() *Procedure{}}
	const dutyHead, procedureHead = "\n[[duty]]\n", "\n[[procedure]]\n"
	text := assets.Text("procedures", "storingen")
	for _, head := range []string{dutyHead, procedureHead} {
		text = strings.ReplaceAll(text, head, "\x00"+head)
	}
	entries := strings.Split(text, "\x00")
	for _, entry := range entries[1:] {
		name := strings.SplitN(entry, `"`, 3)[1]
		read := func() *source.Table { return assets.Parse(source.File{Name: name, Text: entries[0] + entry}) }
		if strings.HasPrefix(entry, dutyHead) {
			b.duties[name] = sync.OnceValue(func() *Duty { return readDuty(read()) })
		} else {
			b.procedures[name] = sync.OnceValue(func() *Procedure { return b.readProcedure(read()) })
		}
	}
	return b
})

func readDuty(root *source.Table) *Duty {
	t, sources := root.Tables("duty")[0], root.Need("source").Table()
	d := &Duty{
		Name: t.Need("name").Text(), Part: source.Choice(t.Need("part"), byUrgency...),
		Goal: layouts.TextOf(t.Need("goal")), Why: layouts.TextOf(t.Need("why")),
		Within: layouts.DurationOf(t.Get("within")), Critical: t.Get("critical").Bool(), Routine: t.Get("routine").Bool(),
		Source: layouts.TextOf(sources.Need(t.Need("source").Text())), Clause: layouts.Clause(t.Get("bvs").Text()),
	}
	d.variants = variantsOf(t, *d, func(v *Duty) map[string]*layouts.Text {
		return map[string]*layouts.Text{"goal": &v.Goal, "why": &v.Why}
	})
	return d
}

func (b *book) readProcedure(root *source.Table) *Procedure {
	t := root.Tables("procedure")[0]
	texts := func(v *Procedure) map[string]*layouts.Text {
		return map[string]*layouts.Text{
			"title": &v.Title, "symptom": &v.Symptom, "causes": &v.Causes, "protect": &v.Protect, "work_round": &v.WorkRound,
		}
	}
	p := &Procedure{Name: t.Need("name").Text()}
	for key, text := range texts(p) {
		*text = layouts.TextOf(t.Need(key))
	}
	for _, name := range t.Need("duties").List() {
		p.Duties = append(p.Duties, b.duties[name.Text()]())
	}
	p.variants = variantsOf(t, *p, texts)
	return p
}

// variantsOf reads the other wordings of a duty or a procedure. Each keeps the texts that it does not give.
func variantsOf[T any](t *source.Table, plain T, texts func(*T) map[string]*layouts.Text) map[string]*T {
	variants := map[string]*T{}
	for _, table := range t.Tables("variant") {
		variant := new(plain)
		for key, text := range texts(variant) {
			*text = cmp.Or(layouts.TextOf(table.Get(key)), *text)
		}
		variants[table.Need("for").Text()] = variant
	}
	return variants
}

// as returns the same duty in the words for a case, if the book has any.
func (d *Duty) as(variant string) *Duty { return cmp.Or(d.variants[variant], d) }

// These panic at a name that the book does not have, which the tests see to.

func duty(name string) *Duty { return theBook().duties[name]() }

func procedure(name string) *Procedure { return theBook().procedures[name]() }

func (d *Duty) urgency() int { return slices.Index(byUrgency, d.Part) }

// Word fills in a text of the book.
func Word(text layouts.Text, p *wording.Phrases, subject, object interlocking.Ref) string {
	parts := strings.Split(text.In(p.Language), "{subject}") // a Replacer takes far longer to make than to use
	for i, part := range parts {
		parts[i] = strings.ReplaceAll(part, "{object}", p.Ref(object))
	}
	filled := strings.Join(parts, p.Ref(subject))
	return wording.Capital(strings.Join(strings.Fields(filled), " "))
}
