package terminal

import (
	"regexp"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"
)

// The bits of a mouse report's first number.
const (
	buttonBits = 0b11
	shiftBit   = 1 << 2
	altBit     = 1 << 3
	ctrlBit    = 1 << 4
	motionBit  = 1 << 5
	wheelBit   = 1 << 6
	extraBit   = 1 << 7
)

var sgrReport = regexp.MustCompile(`^\[<(\d{1,3});(\d{1,5});(\d{1,5})([Mm])$`)

func sgrMouse(sequence string) (event tea.MouseMsg, known bool) {
	parts := sgrReport.FindStringSubmatch(sequence)
	if parts == nil {
		return event, false
	}
	var numbers [3]int
	for i := range numbers {
		numbers[i], _ = strconv.Atoi(parts[i+1]) // they are a few digits
	}
	event = mouseEvent(numbers[0], numbers[1], numbers[2])
	if parts[4] == "m" {
		event.Action = tea.MouseActionRelease
	}
	return event, true
}

// x10Mouse knows no place beyond column or row 223.
func x10Mouse(report [3]byte) (event tea.MouseMsg, known bool) {
	const offset = ' '
	code, column, row := int(report[0])-offset, int(report[1])-offset, int(report[2])-offset
	return mouseEvent(code, column, row), code >= 0 && column > 0 && row > 0
}

func mouseEvent(code, column, row int) tea.MouseMsg {
	event := tea.MouseMsg{X: column - 1, Y: row - 1, Shift: code&shiftBit != 0, Alt: code&altBit != 0, Ctrl: code&ctrlBit != 0}
	switch button := tea.MouseButton(code & buttonBits); {
	case code&extraBit != 0:
		event.Button = tea.MouseButtonBackward + button
	case code&wheelBit != 0:
		event.Button = tea.MouseButtonWheelUp + button
		return event // some terminals set the motion bit on a wheel step
	case button == buttonBits:
		event.Action = tea.MouseActionRelease
	default:
		event.Button = tea.MouseButtonLeft + button
	}
	if code&motionBit != 0 {
		event.Action = tea.MouseActionMotion
	}
	return event
}
