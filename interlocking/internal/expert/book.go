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

// Book holds all procedures, and all duties in the order in which they come.
type Book struct {
	Procedures []*Procedure
	Duties     []*Duty
}

// Procedures returns the book, which is in assets/procedures.
var Procedures = sync.OnceValue(func() *Book {
	root, book := assets.Table("procedures", "storingen"), &Book{}
	sources := root.Need("source").Table()
	for _, t := range root.Tables("duty") {
		d := &Duty{
			Name: t.Need("name").Text(), Part: source.Choice(t.Need("part"), byUrgency...),
			Goal: layouts.TextOf(t.Need("goal")), Why: layouts.TextOf(t.Need("why")),
			Within: layouts.DurationOf(t.Get("within")), Critical: t.Get("critical").Bool(), Routine: t.Get("routine").Bool(),
			Source: layouts.TextOf(sources.Need(t.Need("source").Text())), Clause: layouts.Clause(t.Get("bvs").Text()),
		}
		d.variants = variantsOf(t, *d, func(v *Duty) map[string]*layouts.Text {
			return map[string]*layouts.Text{"goal": &v.Goal, "why": &v.Why}
		})
		book.Duties = append(book.Duties, d)
	}
	for _, t := range root.Tables("procedure") {
		p := &Procedure{Name: t.Need("name").Text(), Title: layouts.TextOf(t.Need("title")), Symptom: layouts.TextOf(t.Need("symptom")), Causes: layouts.TextOf(t.Need("causes"))}
		p.Protect, p.WorkRound = layouts.TextOf(t.Need("protect")), layouts.TextOf(t.Need("work_round"))
		for _, name := range t.Need("duties").List() {
			p.Duties = append(p.Duties, book.duty(name.Text()))
		}
		p.variants = variantsOf(t, *p, func(v *Procedure) map[string]*layouts.Text {
			return map[string]*layouts.Text{
				"title": &v.Title, "symptom": &v.Symptom, "causes": &v.Causes, "protect": &v.Protect, "work_round": &v.WorkRound,
			}
		})
		book.Procedures = append(book.Procedures, p)
	}
	return book
})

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

func (b *Book) duty(name string) *Duty {
	return b.Duties[slices.IndexFunc(b.Duties, func(d *Duty) bool { return d.Name == name })]
}

func (b *Book) procedure(name string) *Procedure {
	return b.Procedures[slices.IndexFunc(b.Procedures, func(p *Procedure) bool { return p.Name == name })]
}

func duty(name string) *Duty { return Procedures().duty(name) }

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
