package terminal

import (
	"bytes"
	"strings"
	"time"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

const (
	// escapeGap is the silence after which ESC is the Esc key.
	escapeGap = 50 * time.Millisecond
	// tailGap is the silence after which a character that follows Esc is a key, and not the rest of a sequence.
	tailGap = 300 * time.Millisecond
	// replyGap is the silence after which a reply is given up; Alt+] looks like the start of one.
	replyGap = 2 * time.Second
	// maxSequence is more than any key or mouse report needs. A longer sequence is dropped.
	maxSequence = 64
)

// state is what the decoder is in the middle of.
type state int

const (
	idle           state = iota
	inEscape             // ESC
	afterEscKey          // ESC, then silence: passed on as Esc, but its tail may yet come
	inLateTail           // after that, one character that can introduce a sequence
	afterTailKey         // after that, silence: [ was passed on too, but a mouse report may yet come
	inSequence           // CSI or SS3
	inX10Mouse           // CSI M, which takes three raw bytes
	inReply              // OSC, DCS, APC, PM or SOS
	inReplyEscape        // ESC within one of those
	inPaste              // between the brackets
	inStalledPaste       // after that, silence: the closing bracket may be lost, so Ctrl+C is a key
	inUnmarkedText       // a paste without brackets
)

// lateTails gives, for each introducer, the bytes that mark what follows an Esc key as the tail of a sequence.
var lateTails = map[byte]string{
	'[': "0123456789<=>?MABCDHFZIO", 'O': "ABCDHFPQRSw", ']': "0123456789", 'P': "0123456789>!+$", '_': "G",
}

// decoder turns a terminal's bytes into messages, however they are cut. It has no clock: its caller reports silence.
type decoder struct {
	state state
	// held is the unfinished character, the sequence without its ESC, or the paste.
	held     []byte
	alt      bool
	typist   typist
	messages []tea.Msg
}

// feed takes the bytes of one read.
func (d *decoder) feed(input []byte) []tea.Msg {
	betweenKeys := d.state == idle || d.state == afterTailKey || d.state == afterEscKey && !startsLateTail(input)
	if betweenKeys && d.typist.pasted(input) {
		d.state = inUnmarkedText
	}
	for _, b := range input {
		d.step(b)
	}
	return d.take()
}

func startsLateTail(input []byte) bool {
	return len(input) > 1 && strings.IndexByte(lateTails[input[0]], input[1]) >= 0
}

// patience is how long a silence must last before expire is due. Zero is for ever.
func (d *decoder) patience() time.Duration {
	switch d.state {
	case inEscape:
		return escapeGap
	case inLateTail:
		return tailGap
	case inReply, inReplyEscape, inPaste:
		return replyGap
	case inUnmarkedText:
		return burstGap
	}
	return 0
}

// expire settles what the silence decides.
func (d *decoder) expire() []tea.Msg {
	switch d.state {
	case inEscape:
		d.press(tea.Key{Type: tea.KeyEsc})
		d.enter(afterEscKey)
	case inLateTail:
		introducer := d.held[0]
		d.press(characterKey(rune(introducer)))
		d.enter(idle)
		if introducer == '[' {
			d.enter(afterTailKey)
		}
	case inReply, inReplyEscape:
		d.enter(idle)
	case inPaste:
		d.state = inStalledPaste
	case inUnmarkedText:
		d.endPaste(d.held)
	}
	return d.take()
}

func (d *decoder) step(b byte) {
	switch d.state {
	case idle:
		d.stepIdle(b)
	case inEscape:
		d.stepEscape(b)
	case afterEscKey, inLateTail, afterTailKey:
		d.stepLate(b)
	case inSequence:
		d.stepSequence(b)
	case inX10Mouse:
		d.stepX10Mouse(b)
	case inReply, inReplyEscape:
		d.stepReply(b)
	case inPaste, inStalledPaste, inUnmarkedText:
		d.stepPaste(b)
	}
}

func (d *decoder) stepIdle(b byte) {
	if len(d.held) > 0 && utf8.RuneStart(b) { // the character before it will never be whole
		d.enter(idle)
	}
	if b == ansi.ESC {
		d.enter(inEscape)
		return
	}
	d.held = append(d.held, b)
	if !utf8.FullRune(d.held) {
		return
	}
	if r, _ := utf8.DecodeRune(d.held); r != utf8.RuneError {
		key := characterKey(r)
		key.Alt = d.alt
		d.press(key)
	}
	d.enter(idle)
}

func (d *decoder) stepEscape(b byte) {
	switch b {
	case ansi.ESC:
		d.press(tea.Key{Type: tea.KeyEsc})
	case '[', 'O':
		d.enter(inSequence, b)
	case ']', 'P', '_', '^', 'X':
		d.enter(inReply)
	default:
		d.enter(idle)
		d.alt = true
		d.step(b)
	}
}

func (d *decoder) stepLate(b byte) {
	switch {
	case d.state == afterEscKey && lateTails[b] != "":
		d.enter(inLateTail, b)
	case d.state == afterTailKey && b == '<':
		d.enter(inSequence, '[', b)
	case d.state != inLateTail:
		d.restart(b)
	case startsLateTail([]byte{d.held[0], b}):
		d.stepEscape(d.held[0])
		d.step(b)
	default:
		d.press(characterKey(rune(d.held[0])))
		d.restart(b)
	}
}

func (d *decoder) stepSequence(b byte) {
	if b < ' ' || b >= ansi.DEL {
		d.restart(b)
		return
	}
	if len(d.held) < maxSequence {
		d.held = append(d.held, b)
	}
	if b < '@' && !isRxvtShifted(d.held) {
		return
	}
	switch sequence := string(d.held); sequence {
	case "[[": // the Linux console's F1 to F5 take one more letter
	case "[M":
		d.enter(inX10Mouse)
	case ansi.BracketedPasteStart[1:]:
		d.enter(inPaste)
	default:
		d.endSequence(sequence)
	}
}

// isRxvtShifted spots the keys that end in $, which elsewhere is never the last byte.
func isRxvtShifted(sequence []byte) bool { return len(sequence) == 3 && sequence[2] == '$' }

func (d *decoder) endSequence(sequence string) {
	d.enter(idle)
	if key, known := sequenceKey(sequence); known {
		d.press(key)
	}
	if event, known := sgrMouse(sequence); known {
		d.messages = append(d.messages, event)
	}
}

func (d *decoder) stepX10Mouse(b byte) {
	if b == ansi.ESC {
		d.restart(b)
		return
	}
	d.held = append(d.held, b)
	if len(d.held) < 3 {
		return
	}
	if event, known := x10Mouse([3]byte(d.held)); known {
		d.messages = append(d.messages, event)
	}
	d.enter(idle)
}

func (d *decoder) stepReply(b byte) {
	switch {
	case d.state == inReplyEscape && b == '\\', b == ansi.BEL:
		d.enter(idle)
	case d.state == inReplyEscape:
		d.enter(inEscape)
		d.step(b)
	case b == ansi.ESC:
		d.enter(inReplyEscape)
	case b == ansi.ETX:
		d.restart(b)
	}
}

func (d *decoder) stepPaste(b byte) {
	if d.state == inStalledPaste && b == ansi.ETX {
		d.restart(b)
		return
	}
	const end = ansi.BracketedPasteEnd
	if len(d.held) > maxPaste+len(end) { // past the limit, keep just enough to see the end
		d.held = append(d.held[:maxPaste+1], d.held[maxPaste+2:]...)
	}
	d.held = append(d.held, b)
	if text, ended := bytes.CutSuffix(d.held, []byte(end)); ended {
		d.endPaste(text)
	}
}

func (d *decoder) endPaste(text []byte) {
	if paste := d.typist.paste(text); len(paste.Runes) > 0 {
		d.messages = append(d.messages, paste)
	}
	d.enter(idle)
}

func (d *decoder) enter(next state, held ...byte) { d.state, d.held, d.alt = next, held, false }

// restart drops what is held, and reads b afresh.
func (d *decoder) restart(b byte) {
	d.enter(idle)
	d.step(b)
}

func (d *decoder) press(key tea.Key) {
	d.typist.note(tea.KeyMsg(key))
	d.messages = append(d.messages, tea.KeyMsg(key))
}

func (d *decoder) take() []tea.Msg {
	messages := d.messages
	d.messages = nil
	return messages
}
