package terminal

import (
	"regexp"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

func characterKey(r rune) tea.Key {
	switch {
	case r == ' ':
		return tea.Key{Type: tea.KeySpace, Runes: []rune{r}}
	case r < ' ' || r == ansi.DEL:
		return tea.Key{Type: tea.KeyType(r)} // Bubble Tea numbers control keys by their code
	}
	return tea.Key{Type: tea.KeyRunes, Runes: []rune{r}}
}

// keysBySequence has the keys of xterm, rxvt, PuTTY and the Linux console, without the ESC and without xterm's modifiers.
var keysBySequence = map[string]tea.KeyType{
	"[A": tea.KeyUp, "[B": tea.KeyDown, "[C": tea.KeyRight, "[D": tea.KeyLeft,
	"OA": tea.KeyUp, "OB": tea.KeyDown, "OC": tea.KeyRight, "OD": tea.KeyLeft,
	"[a": tea.KeyShiftUp, "[b": tea.KeyShiftDown, "[c": tea.KeyShiftRight, "[d": tea.KeyShiftLeft,
	"Oa": tea.KeyCtrlUp, "Ob": tea.KeyCtrlDown, "Oc": tea.KeyCtrlRight, "Od": tea.KeyCtrlLeft,
	"[H": tea.KeyHome, "OH": tea.KeyHome, "[1~": tea.KeyHome, "[7~": tea.KeyHome,
	"[F": tea.KeyEnd, "OF": tea.KeyEnd, "[4~": tea.KeyEnd, "[8~": tea.KeyEnd, "Ow": tea.KeyEnd,
	"[2~": tea.KeyInsert, "[3~": tea.KeyDelete, "[5~": tea.KeyPgUp, "[6~": tea.KeyPgDown, "[Z": tea.KeyShiftTab,
	"OP": tea.KeyF1, "OQ": tea.KeyF2, "OR": tea.KeyF3, "OS": tea.KeyF4,
	"[[A": tea.KeyF1, "[[B": tea.KeyF2, "[[C": tea.KeyF3, "[[D": tea.KeyF4, "[[E": tea.KeyF5,
	"[11~": tea.KeyF1, "[12~": tea.KeyF2, "[13~": tea.KeyF3, "[14~": tea.KeyF4, "[15~": tea.KeyF5, "[17~": tea.KeyF6,
	"[18~": tea.KeyF7, "[19~": tea.KeyF8, "[20~": tea.KeyF9, "[21~": tea.KeyF10, "[23~": tea.KeyF11, "[24~": tea.KeyF12,
}

// modifiers are the bits of xterm's second parameter, less one.
type modifiers int

const (
	shift modifiers = 1 << iota
	alt
	ctrl
)

var modifiedKeys = map[tea.KeyType]map[modifiers]tea.KeyType{
	tea.KeyUp:     {shift: tea.KeyShiftUp, ctrl: tea.KeyCtrlUp, ctrl | shift: tea.KeyCtrlShiftUp},
	tea.KeyDown:   {shift: tea.KeyShiftDown, ctrl: tea.KeyCtrlDown, ctrl | shift: tea.KeyCtrlShiftDown},
	tea.KeyRight:  {shift: tea.KeyShiftRight, ctrl: tea.KeyCtrlRight, ctrl | shift: tea.KeyCtrlShiftRight},
	tea.KeyLeft:   {shift: tea.KeyShiftLeft, ctrl: tea.KeyCtrlLeft, ctrl | shift: tea.KeyCtrlShiftLeft},
	tea.KeyHome:   {shift: tea.KeyShiftHome, ctrl: tea.KeyCtrlHome, ctrl | shift: tea.KeyCtrlShiftHome},
	tea.KeyEnd:    {shift: tea.KeyShiftEnd, ctrl: tea.KeyCtrlEnd, ctrl | shift: tea.KeyCtrlShiftEnd},
	tea.KeyPgUp:   {ctrl: tea.KeyCtrlPgUp},
	tea.KeyPgDown: {ctrl: tea.KeyCtrlPgDown},
}

var modifiedSequence = regexp.MustCompile(`^\[(\d+);([1-8])([A-Z~])$`)

func sequenceKey(sequence string) (key tea.Key, known bool) {
	var held modifiers
	if parts := modifiedSequence.FindStringSubmatch(sequence); parts != nil {
		parameter, _ := strconv.Atoi(parts[2]) // it is one digit
		held, sequence = modifiers(parameter-1), "["+parts[1]+parts[3]
		if parts[1] == "1" && parts[3] != "~" {
			sequence = "[" + parts[3]
		}
	}
	key.Type, known = keysBySequence[sequence]
	key.Alt = held&alt != 0
	if known && held&^alt != 0 {
		key.Type, known = modifiedKeys[key.Type][held&^alt]
	}
	return key, known
}
