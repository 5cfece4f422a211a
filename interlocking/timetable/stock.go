package timetable

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

var stockOf = map[Kind]field.Stock{
	Intercity:     {Length: 220 * layouts.Metre, MaxSpeed: 140, Accel: 500, Brake: 750},
	Stopping:      {Length: 105 * layouts.Metre, MaxSpeed: 130, Accel: 700, Brake: 800},
	International: {Length: 260 * layouts.Metre, MaxSpeed: 130, Accel: 400, Brake: 700},
	Freight:       {Length: 480 * layouts.Metre, MaxSpeed: 80, Accel: 200, Brake: 450},
	Other:         field.OrdinaryStock,
}

// A light engine is of the kind Other, but short.
const engineLength = 20 * layouts.Metre

var (
	engineNames = []string{"locomotive", "light engine", "loc", "lok", "locomotief", "losse loc", "losse locomotief"}
	kindNames   = map[Kind][]string{
		Intercity: {"ic", "icd", "intercity direct", "sneltrein", "snel", "express", "ic direct", "nachtnet"},
		Stopping:  {"stoptrein", "stop", "sprinter", "spr", "st", "local", "stopping train", "boemel", "rs", "r-net", "l-trein", "s-trein"},
		International: {"internationaal", "int", "ec", "eurocity", "ice", "tee", "thalys", "eurostar", "benelux", "d-trein", "nachttrein",
			"ecd", "eurocity direct", "ice international", "nightjet", "european sleeper", "tgv", "beneluxtrein", "internationale"},
		Freight: {"goederen", "goederentrein", "goods", "goods train", "freight train", "cargo", "g", "go", "gt"},
		Other:   slices.Concat([]string{"overig", "leeg", "leeg materieel", "lm", "empty", "werktrein", "rangeerdeel"}, engineNames),
	}
)

var kindByName = func() map[string]Kind {
	byName := map[string]Kind{}
	for kind, names := range kindNames {
		byName[string(kind)] = kind
		for _, name := range names {
			byName[name] = kind
		}
	}
	return byName
}()

// kindNamed finds a kind among other words, as in "NS Intercity" or "Stoptrein RS12". With several, the least usual wins.
func kindNamed(text string) (kind Kind, known bool) {
	if kind, known = kindByName[strings.ToLower(text)]; known {
		return kind, true
	}
	words := wordsOf(text)
	for _, kind := range []Kind{Other, Freight, International, Intercity, Stopping} {
		if slices.ContainsFunc(words, func(word string) bool { return kindByName[strings.TrimRight(word, "0123456789")] == kind }) {
			return kind, true
		}
	}
	return "", false
}

func kindOf(v *source.Value) Kind {
	if v == nil {
		return Other
	}
	if kind, known := kindNamed(v.Text()); known {
		return kind
	}
	return source.Choice(v, Intercity, Stopping, International, Freight, Other)
}

func (k Kind) carriesPassengers() bool { return k != Freight && k != Other }

func isEngine(name string) bool { return slices.Contains(engineNames, name) }

func readStock(t *source.Table, name *source.Value) (Kind, field.Stock) {
	kind := kindOf(name)
	usual := stockOf[kind]
	if text := name.Text(); kind == Other && slices.ContainsFunc(append(wordsOf(text), strings.ToLower(text)), isEngine) {
		usual.Length = engineLength
	}
	return kind, field.Stock{
		Length:   cmp.Or(layouts.Distance(t.Get("length").Int(10, 1000))*layouts.Metre, usual.Length),
		MaxSpeed: cmp.Or(layouts.Speed(t.Get("speed").Int(5, 300)), usual.MaxSpeed),
		Accel:    cmp.Or(field.Rate(t.Get("acceleration").Number(0.05, 2)*1000), usual.Accel),
		Brake:    cmp.Or(field.Rate(t.Get("braking").Number(0.3, 1.2)*1000), usual.Brake),
	}
}
