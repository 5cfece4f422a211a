package panel

import (
	"slices"

	"tco/interlocking/script"
	"tco/panel/internal/run"
)

// keyNeeds holds what it takes for a key of the panel to be of use. Anybody can use those that are not listed.
var keyNeeds = map[string]run.Permissions{
	"c": run.Work, "k": run.Work, "z": run.Work,
	"+": run.ControlClock, "-": run.ControlClock, ".": run.ControlClock,
	"r": run.Rewind,
	"i": run.UseAids, "o": run.UseAids, "v": run.UseAids, "=": run.UseAids, ":why": run.UseAids,
	"f": run.Instruct, "g": run.Instruct,
	"y": run.Work | run.UseAids,
}

// dispatchersKeys are of no use at a workplace outside.
var dispatchersKeys = []string{"k", "v", "z"}

// needsOf is the one place that ties keys to permissions, so that bars, menus and help offer the same.
func needsOf(f *run.Frame, key string) run.Permissions {
	// An exam needs the lever frame if the computer does not work it.
	if key == "v" && len(f.Layout.Levers.All) > 0 && !f.AutoStaff {
		return 0
	}
	return keyNeeds[key]
}

// offers reports whether a screen may name a key to this viewer.
func offers(f *run.Frame, key string) bool {
	if f.WorksOutside() && slices.Contains(dispatchersKeys, key) {
		return false
	}
	return f.Offers(needsOf(f, key)) && (key != "y" || f.Help.Level != script.HintsOff)
}
