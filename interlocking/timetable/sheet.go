package timetable

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/field"
	"tco/layouts/source"
)

// The sorts of sheet. A list has a row for each train, or for each stop.
const (
	ofServices = iota
	aList
)

const maxRows = 500_000

var (
	timeKeys = []string{"first", "arrival", "departure", "passes"}
	// blanks are what people put in a cell that has nothing to say.
	blanks = []string{"", "n.v.t", "nvt", "n v t", "n/a", "n.a", "#n/a", "#n/b", "geen", "none", "null", "leeg"}
	// numberWithWords is "IC 2601", "2601 (IC)" or "trein 2601".
	numberWithWords = lazily(`^(\pL[\pL. -]*)?(\d+)(?: \(?(\pL[\pL. -]*)\)?)?$`)
	inThousands     = lazily(`^\d{1,3} \d{3}$`)
	total           = lazily(`(?i)^(sub|eind|grand )?(totaal|total|aantal)\b`)
)

func (r *reader) readSheet() {
	sheet := source.OpenSheet(r.Source, [][]source.Column{ofServices: serviceColumns, aList: listColumns}, &r.problems, &r.Notes)
	if sheet == nil {
		r.headings = math.MaxInt
		return
	}
	r.sheet, r.headings = sheet, sheet.Pos.Line
	r.byStops = sheet.Has("station", "station_name")
	// A departure board has no numbers. But a heading that is not understood may be theirs.
	numbersItself := sheet.Sort == aList && !r.byStops && sheet.Unknown == 0 && !sheet.Has("every")
	if sheet.Has("date") && !r.byStops {
		r.notes.Addf(sheet.Pos, "the column %q is ignored", sheet.Title("date"))
	}
	switch none := slices.Values([]*source.Table(nil)); {
	case len(r.problems) > 0:
	case !sheet.Has(timeKeys...):
		r.problems.Addf(sheet.Pos, `no column has the times; call one "arrival", "departure" or "passes"`)
	case !sheet.Has("number") && !numbersItself:
		r.problems.Addf(sheet.Pos, `no column has the trains' numbers; call one "number"`)
	case sheet.Sort == ofServices:
		r.readTrains(r.trainRows(), none)
	case r.byStops:
		r.readTrains(none, r.visitRows())
	default:
		r.readTrains(none, r.trainRows())
	}
	if len(r.Runs) == 0 && len(r.problems) == 0 {
		switch {
		case !r.byStops:
			r.problems.Addf(r.wholeFile(), "there are no trains under the headings")
		case r.layout.Railway != nil: // whose other posts may have them
			r.notes.Addf(r.wholeFile(), "no train of this list comes past %s", r.layout.Place())
		default:
			r.problems.Addf(r.wholeFile(), "no train of this list comes past %s", r.layout.Place())
		}
	}
}

func (r *reader) wholeFile() source.Pos { return source.Pos{File: r.Source.Name} }

// trainRows yields the rows that stand for trains that run.
func (r *reader) trainRows() iter.Seq[*source.Table] {
	return func(yield func(*source.Table) bool) {
		for row := range r.tidyRows() {
			if !r.sheet.Has("number") && row.Cell("number") == "" {
				r.numberByLine(row)
			}
			if why := r.whyLeftOut(row); why != "" {
				r.notes.Addf(row.Pos, "train %s is left out, because of %q", row.Cell("number"), why)
				r.leaveOut(row)
			} else if !yield(row.Table()) {
				return
			}
		}
	}
}

func (r *reader) numberByLine(row *source.Row) {
	r.notes.Addf(r.sheet.Pos, "no column has the trains' numbers, so each train gets that of its line in the file")
	row.Set("number", strconv.Itoa(row.Pos.Line))
}

// leaveOut remembers a train that other rows may name.
func (r *reader) leaveOut(row *source.Row) {
	if number := wholeNumber(row.Cell("number")); number != "" {
		r.leftOut[field.TrainID(number)] = true
	}
}

// wholeNumber returns a number without the zeros before it, or "" for anything else.
func wholeNumber(text string) string {
	if n, err := strconv.Atoi(text); err == nil {
		return strconv.Itoa(n)
	}
	return ""
}

// tidyRows yields the rows that are about a train, and undoes what people make of their cells.
func (r *reader) tidyRows() iter.Seq[*source.Row] {
	return func(yield func(*source.Row) bool) {
		count := 0
		for row := range r.sheet.Rows() {
			if count++; count > maxRows {
				r.problems.Addf(row.Pos, "the list has more than %d rows; keep only those of one date", maxRows)
				return
			}
			row.Clear(saysSomething)
			if r.splitNumber(row); isAside(row) {
				r.notes.Addf(row.Pos, "this row is taken for a subheading or a total, and is ignored")
			} else if !yield(row) {
				return
			}
		}
	}
}

func saysSomething(key, text string) bool {
	if key == "kind" && strings.EqualFold(text, "leeg") { // empty stock
		return true
	}
	return !slices.Contains(blanks, strings.ToLower(strings.Trim(text, "-. ")))
}

// splitNumber parts "IC 2601" into a kind and a number, in whichever of the two columns it stands.
func (r *reader) splitNumber(row *source.Row) {
	if parts := numberWithWords().FindStringSubmatch(row.Cell("kind")); parts != nil && !r.sheet.Has("number") {
		row.Set("number", parts[2])
	}
	number := row.Cell("number")
	if digits := strings.ReplaceAll(number, " ", ""); wholeNumber(digits) != "" && (digits == number || inThousands().MatchString(number)) {
		row.Set("number", digits)
		return
	}
	parts := numberWithWords().FindStringSubmatch(number)
	if parts == nil {
		// A board has the kind under "trein".
		if _, isKind := kindNamed(number); isKind && !r.sheet.Has("kind") && !r.byStops && r.sheet.Unknown == 0 && hasTime(row) {
			row.Set("kind", number)
			r.numberByLine(row)
		}
		return
	}
	words := strings.Trim(parts[1]+" "+parts[3], " .-")
	kind, isKind := kindNamed(words)
	switch own, hasOwn := kindNamed(row.Cell("kind")); {
	case !isKind && !slices.Contains([]string{"trein", "train", "tr", "nr", "no", "ns"}, strings.ToLower(words)):
		return
	case isKind && row.Cell("kind") == "":
		row.Set("kind", words)
	case isKind && hasOwn && own != kind:
		r.notes.Addf(row.Pos, "%q and %q are different kinds of train; the second is taken", words, row.Cell("kind"))
	}
	row.Set("number", parts[2])
}

func hasTime(row *source.Row) bool {
	return slices.ContainsFunc(timeKeys, func(key string) bool { return looksLikeTime(row.Cell(key)) })
}

// isAside reports whether a row has neither a train's number nor a time, or sums the others up.
// With more than a few words in it, it is rather a train with mistakes.
func isAside(row *source.Row) bool {
	number := row.Cell("number")
	return total().MatchString(row.Written[0]) && (wholeNumber(number) == "" || !hasTime(row)) ||
		len(row.Written) <= 2 && !hasTime(row) && (number == "" || strings.Trim(number, "0123456789.,") != "") ||
		!slices.ContainsFunc(row.Written, func(cell string) bool { return saysSomething("", cell) })
}
