package gradebook

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// WriteTables writes each trainee by lesson and by duty, and then the whole class.
func (b *Book) WriteTables(w io.Writer) error {
	all, out := b.sorted(), tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if len(all) == 0 {
		fmt.Fprintln(out, b.phrases.Say("results.none"))
	}
	for rest := all; len(rest) > 0; {
		name := rest[0].Trainee
		count := slices.IndexFunc(rest, func(r attempt) bool { return !strings.EqualFold(r.Trainee, name) })
		if count < 0 {
			count = len(rest)
		}
		if name == "" {
			b.writeTable(out, b.phrases.Say("results.no-name"), rest[:count])
		} else {
			b.writeTable(out, source.Printable(name), rest[:count])
		}
		if rest = rest[count:]; len(rest) == 0 && count < len(all) {
			byDate := func(x, y attempt) int { return x.Date.Compare(y.Date) }
			b.writeTable(out, b.phrases.Say("results.everybody"), slices.SortedStableFunc(slices.Values(all), byDate))
		}
	}
	b.writeDoubts(out, all)
	return out.Flush()
}

// mark follows a line that has an attempt which is in doubt.
const mark = " (!)"

func doubted(a attempt) bool { return a.doubt != "" }

func (b *Book) doubt(a attempt) string {
	if !doubted(a) {
		return ""
	}
	return b.phrases.Say(wording.Key("doubt." + a.doubt))
}

func (b *Book) writeDoubts(out io.Writer, attempts []attempt) {
	for _, a := range attempts {
		if doubted(a) {
			name := cmp.Or(source.Printable(a.Trainee), b.phrases.Say("results.no-name"))
			fmt.Fprintf(out, "%s %s, %s: %s\n", mark[1:], name, source.Printable(a.Journal), b.doubt(a))
		}
	}
}

// dated is empty for a journal of format 1 that has been renamed, since only its name had the date.
func dated(a attempt, layout string) string {
	if a.Date.IsZero() {
		return ""
	}
	return a.Date.Format(layout)
}

// exercise takes all seeds of a post's exam together.
func exercise(r attempt) string {
	if post, _, seeded := strings.Cut(r.Lesson, ": "); seeded && strings.HasPrefix(post, "exam ") {
		return post
	}
	return r.Lesson
}

func (b *Book) writeTable(out io.Writer, title string, attempts []attempt) {
	fmt.Fprintf(out, "%s\n  %s\n", title, strings.ReplaceAll(b.phrases.Say("results.lesson-columns"), "\n", "\t"))
	groups := map[string][]attempt{}
	for _, r := range attempts {
		key := source.Printable(exercise(r)) + "\t" + b.word("mode.", string(r.Mode))
		groups[key] = append(groups[key], r)
	}
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		passed, best, last := 0, 0, groups[key][len(groups[key])-1]
		for _, r := range groups[key] {
			if best = max(best, r.Score); r.Outcome == lesson.Passed {
				passed++
			}
		}
		latest := strings.TrimSpace(dated(last, time.DateOnly) + " " + b.word("outcome.", string(last.Outcome)))
		if slices.ContainsFunc(groups[key], doubted) {
			latest += mark
		}
		fmt.Fprintf(out, "  %s\t%d\t%d\t%d\t%s\n", key, len(groups[key]), passed, best, latest)
	}
	duties := dutiesOf(attempts)
	if len(duties) > 0 {
		fmt.Fprintf(out, "\n  %s\t%s\t%s\n", b.phrases.Say("results.duty"), b.phrases.Say("results.met"), b.phrases.Say("results.missed"))
	}
	for _, duty := range slices.Sorted(maps.Keys(duties)) {
		fmt.Fprintf(out, "  %s\t%d\t%d\n", b.phrases.Duty(duty), duties[duty].Met, duties[duty].Missed)
	}
	fmt.Fprintln(out)
}

// WriteCSV writes a row for each attempt, as a Dutch Excel reads it: with a byte order mark, semicolons and CRLF.
func (b *Book) WriteCSV(w io.Writer) error {
	duties, header := slices.Sorted(maps.Keys(dutiesOf(b.attempts))), strings.Split(b.phrases.Say("results.csv-columns"), "\n")
	for _, duty := range duties {
		name := asText(b.phrases.Duty(duty))
		header = append(header, name+": "+b.phrases.Say("results.met"), name+": "+b.phrases.Say("results.missed"))
	}
	marks := slices.ContainsFunc(b.attempts, doubted)
	if marks {
		header = append(header, b.phrases.Say("results.doubt"))
	}
	rows := [][]string{header}
	for _, r := range b.sorted() {
		row := []string{
			asText(r.Trainee), asText(r.Lesson), asText(b.word("mode.", string(r.Mode))), dated(r, time.DateTime),
			asText(b.word("outcome.", string(r.Outcome))), strconv.Itoa(r.Score), asText(r.Hints), strconv.Itoa(r.Asked), asText(r.Journal),
		}
		for _, duty := range duties {
			row = append(row, strconv.Itoa(r.Duties[duty].Met), strconv.Itoa(r.Duties[duty].Missed))
		}
		if marks {
			row = append(row, b.doubt(r))
		}
		rows = append(rows, row)
	}
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.Comma, out.UseCRLF = ';', true
	return out.WriteAll(rows)
}

// asText keeps a spreadsheet from taking a cell for a formula.
func asText(cell string) string {
	if cell = source.Printable(cell); strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
		return "'" + cell
	}
	return cell
}
