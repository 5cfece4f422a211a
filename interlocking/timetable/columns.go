package timetable

import (
	"slices"

	"tco/layouts/source"
)

var sharedColumns = []source.Column{
	{Key: "number", Aliases: []string{
		"train", "trein", "nummer", "treinnummer", "treinnr", "trnr", "nr", "no", "train number",
		"train no", "train nr", "rit", "ritnummer", "ritnr", "Service:Train number",
	}},
	{Key: "number_step", Aliases: []string{"stap"}},
	{Key: "kind", Aliases: []string{
		"soort", "treinsoort", "soort trein", "treintype", "type", "train type", "categorie", "category", "trein", "train", "Service:Type",
	}},
	{Key: "every", Aliases: []string{"elke"}},
	{Key: "last", Aliases: []string{"laatste"}},
	{Key: "length", Aliases: []string{"lengte", "treinlengte"}},
	{Key: "speed", Aliases: []string{"snelheid"}},
	{Key: "acceleration"},
	{Key: "braking"},
	{Key: "remark", Aliases: []string{"remarks", "note", "notes", "opmerking", "opmerkingen", "opm", "bijzonderheden", "toelichting"}},
	{Key: "status"},
	{Key: "cancelled", Aliases: []string{
		"canceled", "vervallen", "vervalt", "opgeheven", "geannuleerd", "rijdt niet", "Service:Completely cancelled",
	}},
}

// serviceColumns are the keys of a service, with the calls spread over four.
var serviceColumns = slices.Concat(sharedColumns, []source.Column{
	{Key: "first", Aliases: []string{"time", "tijd"}},
	{Key: "path", Aliases: []string{"sporen"}, Separators: " >→"},
	{Key: "takes", Aliases: []string{"rijtijd"}},
	{Key: "calls", Aliases: []string{"stops"}, Separators: "/"},
	{Key: "depart", Aliases: []string{"vertrek"}, Separators: "/"},
	{Key: "dwell", Aliases: []string{"halteertijd"}, Separators: "/"},
	{Key: "reverse", Aliases: []string{"kopmaken"}},
})

// listColumns are those of a departure list. With a station, it has a row for each stop.
var listColumns = slices.Concat(sharedColumns, []source.Column{
	{Key: "from", Aliases: []string{"van", "vanaf", "vanuit", "uit", "komt van", "herkomst", "beginstation", "vertrekstation", "origin"}},
	{Key: "to", Aliases: []string{"naar", "gaat naar", "bestemming", "eindbestemming", "eindstation", "richting", "destination"}},
	{Key: "via", Aliases: []string{"route", "tussenstations"}},
	{Key: "platform", Aliases: []string{
		"spoor", "sp", "spoornr", "spoornummer", "vertrekspoor", "aankomstspoor", "gepland spoor", "perron", "track", "Stop:Planned platform",
	}},
	{Key: "arrival", Aliases: []string{
		"aankomst", "aankomsttijd", "geplande aankomst", "aank", "aan", "a", "arrive", "arrives", "arrival time", "arr", "Stop:Arrival time",
	}},
	{Key: "departure", Aliases: []string{
		"vertrek", "vertrektijd", "gepland vertrek", "vertr", "v", "depart",
		"departs", "departure time", "dep", "tijd", "time", "Stop:Departure time",
	}},
	{Key: "passes", Aliases: []string{"doorkomst", "doorkomsttijd", "door"}},
	{Key: "stops", Aliases: []string{"haltes"}, Separators: "/"},
	{Key: "by", Aliases: []string{"langs"}, Separators: "/"},
	{Key: "siding", Aliases: []string{"opstelspoor"}},
	{Key: "forms", Aliases: []string{"wordt", "keert op"}},
	{Key: "joins", Aliases: []string{"koppelt aan", "combineert met"}},
	{Key: "part_of", Aliases: []string{"deel van", "splitst van"}},
	{Key: "front", Aliases: []string{"voorop"}},
	{Key: "awaits", Aliases: []string{"wacht op", "aansluiting"}, Separators: " /"},

	{Key: "station", Aliases: []string{"station code", "stationscode", "dienstregelpunt", "Stop:Station code"}},
	{Key: "station_name", Aliases: []string{"stationsnaam", "Stop:Station name"}},
	{Key: "date", Aliases: []string{"datum", "Service:Date"}},
	{Key: "service", Aliases: []string{"Service:RDT-ID"}},
	{Key: "arrival_cancelled", Aliases: []string{"Stop:Arrival cancelled"}},
	{Key: "departure_cancelled", Aliases: []string{"Stop:Departure cancelled"}},
}, unplanned(
	"Service:Company", "Service:Partly cancelled", "Service:Maximum delay",
	"Stop:RDT-ID", "Stop:Arrival delay", "Stop:Departure delay", "Stop:Platform change", "Stop:Actual platform",
))

// unplanned makes columns for what the open data has beside the plan. Nothing reads them, and they need no note.
func unplanned(headings ...string) (columns []source.Column) {
	for _, heading := range headings {
		columns = append(columns, source.Column{Key: heading})
	}
	return columns
}
