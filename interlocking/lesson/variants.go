package lesson

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tco/layouts/source"
)

// ownTrain finds the numbers of the trains that a lesson makes. A short number could be a signal's or a track's too.
var ownTrain = regexp.MustCompile(`\btrain (\d{4,5}) (?:before|toward) `)

// variedBy starts the last line of a lesson that has been varied, so that a journal has the seed.
const variedBy = "\n# varied by seed "

// VariedBy returns the seed that Vary was given, or 0.
func (l *Lesson) VariedBy() int {
	at := strings.LastIndex(l.Source.Text, variedBy)
	if at < 0 {
		return 0
	}
	seed, _ := strconv.Atoi(strings.TrimSpace(l.Source.Text[at+len(variedBy):])) // anything else is a comment of the author's
	return seed
}

// Vary returns the lesson with other train numbers, at one of its own variants' places, and with its faults later.
// It keeps only those changes with which the lesson's own way still passes. Seed 0 changes nothing.
func (l *Lesson) Vary(seed int) *Lesson {
	if seed == 0 {
		return l
	}
	dice, words := rand.New(rand.NewPCG(uint64(seed), 3)), map[string]string{}
	offset := 2 * (1 + dice.IntN(20)) // odd and even say which way a train runs
	for _, found := range ownTrain.FindAllStringSubmatch(l.Source.Text, -1) {
		number, _ := strconv.Atoi(found[1]) // it is all digits
		words[found[1]] = strconv.Itoa(number + offset)
	}
	if at := dice.IntN(len(l.variants) + 1); at < len(l.variants) {
		maps.Copy(words, l.variants[at])
	}
	late := "late = \"" + strconv.Itoa(5+dice.IntN(40)) + "s\"\n"
	reworded := replaceWords(l.Source.Text, words) + variedBy + strconv.Itoa(seed) + "\n"
	for _, text := range []string{late + reworded, reworded} {
		varied, err := Parse(source.File{Name: l.Source.Name, Text: text}, l.Name)
		if err != nil {
			continue
		}
		varied = cmp.Or(varied.Seat(l.Post), varied)
		if tutor, err := tryOut(varied, Exam, nil); err == nil {
			if tutor.solve(func() bool { return true }); tutor.outcome == Passed {
				return varied
			}
		}
	}
	return l
}

// replaceWords replaces whole words, all at once.
func replaceWords(text string, words map[string]string) string {
	if len(words) == 0 {
		return text
	}
	var patterns []string
	for _, word := range slices.Backward(slices.Sorted(maps.Keys(words))) { // so the longer of two that start alike is first
		patterns = append(patterns, regexp.QuoteMeta(word))
	}
	return regexp.MustCompile(`\b(?:`+strings.Join(patterns, "|")+`)\b`).ReplaceAllStringFunc(text, func(word string) string { return words[word] })
}

func readVariants(v *source.Value) (variants []map[string]string) {
	for _, variant := range v.List() {
		words, list := map[string]string{}, variant.List()
		if len(list)%2 == 1 {
			variant.Failf("a variant is pairs of a word and what takes its place; found %d words", len(list))
		}
		for i := 1; i < len(list); i += 2 {
			words[list[i-1].Text()] = list[i].Text()
		}
		variants = append(variants, words)
	}
	return variants
}

// cues returns a step's commands, with the faults as late as the lesson asks.
func (l *Lesson) cues(s Step) []string {
	cues := slices.Clone(s.Cue)
	for i, cue := range cues {
		if l.late > 0 && strings.HasPrefix(cue, "fault ") && !strings.Contains(cue, " in ") && !strings.Contains(cue, " at ") {
			cues[i] += " in " + l.late.String()
		}
	}
	return cues
}
