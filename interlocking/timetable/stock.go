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
		Intercity:     {"ic", "icd", "intercity direct", "sneltrein", "snel", "express"},
		Stopping:      {"stoptrein", "stop", "sprinter", "spr", "st", "local", "stopping train", "boemel"},
		International: {"internationaal", "int", "ec", "eurocity", "ice", "tee", "thalys", "eurostar", "benelux", "d-trein", "nachttrein"},
		Freight:       {"goederen", "goederentrein", "goods", "goods train", "freight train", "cargo", "g", "go"},
		Other:         slices.Concat([]string{"overig", "leeg", "leeg materieel", "lm", "empty", "werktrein", "rangeerdeel"}, engineNames),
	}
)

func kindOf(v *source.Value) Kind {
	if v == nil {
		return Other
	}
	for kind, names := range kindNames {
		if slices.Contains(names, strings.ToLower(v.Text())) {
			return kind
		}
	}
	return source.Choice(v, Intercity, Stopping, International, Freight, Other)
}

func (k Kind) carriesPassengers() bool { return k != Freight && k != Other }

func readStock(t *source.Table, name *source.Value) (Kind, field.Stock) {
	kind := kindOf(name)
	usual := stockOf[kind]
	if slices.Contains(engineNames, strings.ToLower(name.Text())) {
		usual.Length = engineLength
	}
	return kind, field.Stock{
		Length:   cmp.Or(layouts.Distance(t.Get("length").Int(10, 1000))*layouts.Metre, usual.Length),
		MaxSpeed: cmp.Or(layouts.Speed(t.Get("speed").Int(5, 300)), usual.MaxSpeed),
		Accel:    cmp.Or(field.Rate(t.Get("acceleration").Number(0.05, 2)*1000), usual.Accel),
		Brake:    cmp.Or(field.Rate(t.Get("braking").Number(0.3, 1.2)*1000), usual.Brake),
	}
}
