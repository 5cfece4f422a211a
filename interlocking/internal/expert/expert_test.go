package expert

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tco/assets"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

func ownSource(t *testing.T) string {
	t.Helper()
	var all strings.Builder
	names, _ := filepath.Glob("*.go")
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.HasSuffix(name, "_test.go") {
			all.Write(text)
		}
	}
	return all.String()
}

func TestTheBookAndTheCodeAgree(t *testing.T) {
	code := ownSource(t)
	var procedures []*Procedure
	for name := range theBook().procedures {
		procedures = append(procedures, procedure(name))
	}
	for _, use := range regexp.MustCompile(`duty\("([\w-]+)"\)`).FindAllStringSubmatch(code, -1) {
		duty(use[1])
	}
	for _, name := range procedureOf {
		procedure(name)
	}
	for _, table := range assets.Table("procedures", "storingen").Tables("duty") {
		d := duty(table.Get("name").Text())
		listed := slices.ContainsFunc(procedures, func(p *Procedure) bool { return slices.Contains(p.Duties, d) })
		if !strings.Contains(code, `"`+d.Name+`"`) || !listed && !d.Routine {
			t.Errorf("no step or no procedure has the duty %s", d.Name)
		}
		incomplete := func(text layouts.Text) bool { return text.English == "" || text.Dutch == "" }
		if slices.ContainsFunc([]layouts.Text{d.Goal, d.Why, d.Source}, incomplete) || d.Part == "" {
			t.Errorf("the duty %s lacks its part, goal, reason or source", d.Name)
		}
		if d.Critical && d.Within == 0 {
			t.Errorf("the critical duty %s has no time", d.Name)
		}
	}
}

func TestAskingForTheAdvisedTrackIsTheAdvisedRestriction(t *testing.T) {
	left, right := &layouts.Track{}, &layouts.Track{}
	advised := seat.AskTrack{Track: left, Train: "5203"}
	if !sameRestriction(advised, seat.AskTrack{Track: left}) {
		t.Error("following the advice needs another ground")
	}
	if sameRestriction(advised, seat.AskTrack{Track: right}) || sameRestriction(advised, seat.TellBlocked{Track: left}) {
		t.Error("the advice covers another call")
	}
}
