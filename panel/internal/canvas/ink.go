package canvas

import (
	"fmt"
	"math"
	"strings"

	"tco/assets"
)

// Ink is a colour, with what stands in for it on poorer terminals. The zero Ink is no colour.
type Ink struct {
	rgb [3]uint8
	// ansi is one of the 16 basic colours.
	ansi uint8
	// Without colours an ink is plain, or one of the attributes.
	attribute attribute
}

type attribute uint8

const (
	_ attribute = iota
	plain
	bold
	faint
	reverse
	underline
)

var attributes = map[string]attribute{"plain": plain, "bold": bold, "faint": faint, "reverse": reverse, "underline": underline}

// Contrast returns the ratio of two inks' luminances, from 1 to 21, as WCAG defines it.
func (i Ink) Contrast(other Ink) float64 {
	const flare = 0.05
	a, b := i.luminance()+flare, other.luminance()+flare
	return max(a, b) / min(a, b)
}

func (i Ink) luminance() (sum float64) {
	for channel, weight := range [...]float64{0.2126, 0.7152, 0.0722} {
		if v := float64(i.rgb[channel]) / 255; v <= 0.04045 {
			sum += weight * v / 12.92
		} else {
			sum += weight * math.Pow((v+0.055)/1.055, 2.4)
		}
	}
	return sum
}

// Theme is a file of named inks, each written as "#rrggbb ANSI ATTRIBUTE".
type Theme struct {
	name string
	inks map[string]Ink
}

// LoadTheme reads a built-in theme.
func LoadTheme(name string) Theme {
	table, theme := assets.Table("themes", name), Theme{name, map[string]Ink{}}
	for _, key := range table.Keys() {
		var (
			ink  Ink
			mono string
		)
		text := strings.TrimSpace(table.Get(key).Text())
		if _, err := fmt.Sscanf(text, "#%02x%02x%02x %d %s", &ink.rgb[0], &ink.rgb[1], &ink.rgb[2], &ink.ansi, &mono); err == nil {
			ink.attribute = attributes[mono]
			theme.inks[key] = ink
		}
	}
	return theme
}

// Ink returns an ink that the theme must have, which the tests see to.
func (t Theme) Ink(name string) Ink {
	ink := t.inks[name]
	if ink.attribute == 0 {
		panic(fmt.Sprintf("theme %s has no valid ink %q", t.name, name))
	}
	return ink
}
