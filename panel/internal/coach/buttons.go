package coach

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
)

// TargetOf returns the button that a statement works.
func TargetOf(about script.About, selection interlocking.Selection) tableau.Target {
	if about.Call != interlocking.NoCall {
		return tableau.Target{Pair: selection.Pair(), Call: about.Call}
	}
	return tableau.Target{Signal: about.Signal, Track: about.Track, Points: about.Points, Control: about.Control, Announcement: about.Announcement}
}

// Gestures stand in the keuzeknoppen's place on a panel with beginknoppen: they say what the hand does next.
var Gestures = map[interlocking.Choice]string{
	interlocking.Choice(layouts.NORM): "DRUK",
	interlocking.Choice(layouts.BS):   "STIP↓",
	interlocking.Choice(layouts.AUT):  "STIP↑",
	interlocking.Herr:                 "TERUG",
}

// ShortcutControls lists those that the layout puts under a key.
func ShortcutControls(f *run.Frame, key string) []*layouts.Control {
	return slices.DeleteFunc(slices.Clone(f.Layout.Controls), func(c *layouts.Control) bool { return c.Shortcut != key || !c.On(f.Style) })
}
