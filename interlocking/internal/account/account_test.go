package account_test

import (
	"cmp"
	"html"
	"maps"
	"slices"
	"strings"
	"testing"

	"tco/assets"
	"tco/interlocking/internal/account"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

var english, dutch = wording.Both()

func (m making) begin() (s *shift.Shift, lines string, err error) {
	if m.lesson == "" {
		opening, lines, _ := strings.Cut(m.lines, ";")
		if strings.Contains(opening, "@") {
			s, err = shift.Start(shift.Plan{Layout: opening, Start: "04:30"}, english)
			return s, lines, err
		}
		s, _, err = shift.Restore(source.File{Name: "made.tco", Text: opening + "\n"}, english)
		return s, lines, err
	}
	text := "format = 2\nlayout = 'lage-zwaluwe'\nlimit = '20m'\ntitle = 't'\ntask = 'Do as you are told.'\n" + m.lesson
	l, err := lesson.Parse(source.File{Name: "made", Text: text}, "made")
	if err == nil {
		s, err = shift.StartLesson(l, cmp.Or(m.mode, lesson.Guided), english)
	}
	return s, m.lines, err
}

func play(t *testing.T, s *shift.Shift, lines string) {
	t.Helper()
	for line := range strings.SplitSeq(lines, ";") {
		if err := s.Session.Exec(line); err != nil && !script.IsFailure(err) {
			t.Fatalf("%s: %v", line, err)
		}
	}
}

func isOf(kind string) func(lesson.Mistake) bool {
	return func(m lesson.Mistake) bool { return string(m.Rule) == kind || string(m.Kind) == kind }
}

// make returns the debriefing, and the first mistake of a kind in it.
func (m making) make(t *testing.T, kind string) (*shift.Debrief, shift.Scene) {
	t.Helper()
	s, lines, err := m.begin()
	if err != nil {
		t.Fatal(err)
	}
	play(t, s, lines)
	made := func() int { return slices.IndexFunc(s.Referee.Mistakes(), isOf(kind)) }
	for end := s.Sim().Now() + layouts.Hour; m.skips != "" && made() < 0 && s.Sim().Now() < end; play(t, s, "wait 4s") {
		all := s.Session.Advice()
		if at := slices.IndexFunc(all, func(a script.Advice) bool { return !slices.Contains(strings.Fields(m.skips), a.Duty) }); at >= 0 {
			play(t, s, all[at].Statement.Text)
		}
	}
	play(t, s, m.then)
	d, err := s.Debrief()
	if err != nil || made() < 0 {
		t.Fatalf("the mistake is not among %v; error %v", d.Weaknesses(english), err)
	}
	return d, d.AllScenes()[made()]
}

func TestEachKindOfMistakeIsToldInFourParts(t *testing.T) {
	for kind, m := range makings {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			d, scene := m.make(t, kind)
			inEnglish := scene.Parts(english)
			for i, want := range []string{m.seen, m.done, m.came, m.right} {
				if len(inEnglish) != 4 || !strings.Contains(inEnglish[i].Text, want) {
					t.Errorf("%s lacks %q", account.Parts[i], want)
				}
			}
			for _, p := range []*wording.Phrases{english, dutch} {
				mustBeFourParts(t, d, scene, p)
			}
			for i, part := range scene.Parts(dutch) {
				if part.Text == inEnglish[i].Text && m.lesson == "" {
					t.Errorf("%s is not in Dutch", part.Name)
				}
			}
		})
	}
}

func pageOf(t *testing.T, d *shift.Debrief, p *wording.Phrases) string {
	t.Helper()
	var page strings.Builder
	if err := d.WriteHTML(&page, p); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

// mustBeFourParts wants no sentence twice, and each part on the page.
func mustBeFourParts(t *testing.T, d *shift.Debrief, scene shift.Scene, p *wording.Phrases) {
	t.Helper()
	text, said := html.UnescapeString(pageOf(t, d, p)), map[string]string{}
	for _, part := range scene.Parts(p) {
		t.Logf("%s: %s", part.Label, part.Text)
		if part.Text == "" || strings.ContainsAny(part.Text, "{}|") || strings.Contains(part.Text, "..") || !strings.Contains(text, part.Text) {
			t.Errorf("%s is empty, garbled or not on the page", part.Name)
		}
		for sentence := range strings.SplitSeq(strings.TrimSuffix(part.Text, "."), ". ") {
			if other, twice := said[sentence]; twice && other != part.Name {
				t.Errorf("%s repeats %s: %s", part.Name, other, sentence)
			}
			said[sentence] = part.Name
		}
	}
}

func TestEveryRuleAndTimedDutyHasItsKindAndEveryKindIsMade(t *testing.T) {
	want := assets.Table("text", "en").Get("mistake").Table().Keys() // which has every rule but the accident
	want = slices.DeleteFunc(slices.Clone(want), func(rule string) bool { return strings.HasPrefix(rule, "duty-") })
	for _, table := range assets.Table("procedures", "storingen").Tables("duty") {
		if table.Get("within") != nil {
			want = append(want, table.Get("name").Text())
		}
	}
	for _, kind := range want {
		if !slices.Contains(account.Kinds(), kind) {
			t.Errorf("assets/procedures/mistakes.toml has nothing on %s", kind)
		}
	}
	if made := slices.Sorted(maps.Keys(makings)); !slices.Equal(made, account.Kinds()) {
		t.Errorf("the book has %v, and the tests make %v", account.Kinds(), made)
	}
}

func TestBothLanguagesNameTheSameFactsAndAllAreKnown(t *testing.T) {
	for name, text := range account.Texts() {
		set := func(language string) []string { return slices.Compact(slices.Sorted(slices.Values(text[language]))) }
		if !slices.Equal(set("en"), set("nl")) {
			t.Errorf("%s: English has %v, Dutch has %v", name, set("en"), set("nl"))
		}
		for _, fact := range slices.Concat(set("en"), set("nl")) {
			if count := account.Meanings(fact); count != 1 {
				t.Errorf("%s: {%s} has %d meanings", name, fact, count)
			}
		}
	}
}
