package terminal

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"pgregory.net/rapid"
)

// token is something that a terminal sends, with what it means.
type token struct {
	bytes string
	want  []tea.Msg
}

func key(kind tea.KeyType) []tea.Msg { return []tea.Msg{tea.KeyMsg{Type: kind}} }

func pasteOf(text string) []tea.Msg {
	return []tea.Msg{tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true}}
}

func typed(text string) (keys []tea.Msg) {
	for _, r := range text {
		keys = append(keys, tea.KeyMsg(characterKey(r)))
	}
	return keys
}

var (
	wheelStep = token{"\x1b[<64;10;20M", []tea.Msg{tea.MouseMsg{X: 9, Y: 19, Button: tea.MouseButtonWheelUp}}}
	sequences = []token{
		wheelStep,
		{"\x1b[<69;1;1M", []tea.Msg{tea.MouseMsg{Shift: true, Button: tea.MouseButtonWheelDown}}},
		{"\x1b[<2;300;2m", []tea.Msg{tea.MouseMsg{X: 299, Y: 1, Button: tea.MouseButtonRight, Action: tea.MouseActionRelease}}},
		{"\x1b[<32;1;1M", []tea.Msg{tea.MouseMsg{Button: tea.MouseButtonLeft, Action: tea.MouseActionMotion}}},
		{"\x1b[M r\xc8", []tea.Msg{tea.MouseMsg{X: 81, Y: 167, Button: tea.MouseButtonLeft}}},
		{"\x1b[M#!!", []tea.Msg{tea.MouseMsg{Action: tea.MouseActionRelease}}},
		{"\x1b[A", key(tea.KeyUp)}, {"\x1bOP", key(tea.KeyF1)}, {"\x1b[6~", key(tea.KeyPgDown)},
		{"\x1bOw", key(tea.KeyEnd)},
		{"\x1b[1;2D", key(tea.KeyShiftLeft)}, {"\x1b[5;5~", key(tea.KeyCtrlPgUp)},
		{"\x1b[1;3C", []tea.Msg{tea.KeyMsg{Type: tea.KeyRight, Alt: true}}},
		{"\x1b[200~r [q\r\n\x1b[31mé\x03\r\x1b[201~", pasteOf("r [q\né\n")},
		{bytes: "\x1b[200~\x1b[201~"}, {bytes: "\x1b[M \x00r"}, {bytes: "\x1b[<1;2M"}, {bytes: "\x1b[7$"},
		{bytes: "\x1b[?62;4c"}, {bytes: "\x1b[12;40R"}, {bytes: "\x1b[?2004;1$y"}, {bytes: "\x1b[I"},
		{bytes: "\x1b[" + strings.Repeat("1;", maxSequence) + "r"},
		{bytes: "\x1b]11;rgb:00/00/00\a"}, {bytes: "\x1b]10;rgb:ff/ff/ff\x1b\\"},
		{bytes: "\x1bP>|term (1)\x1b\\"}, {bytes: "\x1b_Gi=1;error\x1b\\"},
	}
	others = []token{
		{"r", typed("r")}, {"[", typed("[")}, {"7", typed("7")}, {"é", typed("é")}, {"◆", typed("◆")}, {"🚂", typed("🚂")},
		{"\r", key(tea.KeyEnter)}, {"\b", key(tea.KeyCtrlH)}, {"\x7f", key(tea.KeyBackspace)}, {"\x1a", key(tea.KeyCtrlZ)},
		{"\x1b[[A", key(tea.KeyF1)},
		{"\x1bé", []tea.Msg{tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("é"), Alt: true}}},
		{"\x1b" + wheelStep.bytes, append(key(tea.KeyEsc), wheelStep.want...)},
		{bytes: "\xff"}, {bytes: "\x1bOq"}, {bytes: "\x1b^private\x1b\\"},
	}
)

// decode feeds the reads with a pause between them, and a long silence after the last.
func decode(pause time.Duration, reads ...string) (messages []tea.Msg) {
	var d decoder
	for i, read := range reads {
		messages = append(messages, d.feed([]byte(read))...)
		if patience := d.patience(); patience > 0 && (pause >= patience || i == len(reads)-1) {
			messages = append(messages, d.expire()...)
		}
	}
	return messages
}

func expect(t rapid.TB, want []tea.Msg, pause time.Duration, reads ...string) {
	t.Helper()
	if got := decode(pause, reads...); !reflect.DeepEqual(got, want) {
		t.Fatalf("%.80q gave %.400q, want %.400q", reads, got, want)
	}
}

func TestInputMeansTheSameWhereverItIsCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var whole token
		for _, part := range rapid.SliceOfN(rapid.SampledFrom(slices.Concat(sequences, others)), 1, 30).Draw(t, "tokens") {
			whole.bytes, whole.want = whole.bytes+part.bytes, append(whole.want, part.want...)
		}
		var singleBytes []string
		for cut := range len(whole.bytes) {
			expect(t, whole.want, 0, whole.bytes[:cut], whole.bytes[cut:])
			singleBytes = append(singleBytes, whole.bytes[cut:cut+1])
		}
		expect(t, whole.want, 0, singleBytes...)
	})
}

func TestAPauseInASequenceGivesNoKeyButEsc(t *testing.T) {
	for _, sequence := range sequences {
		for cut := 1; cut < len(sequence.bytes); cut++ {
			want := slices.Concat(sequence.want, typed("n"))
			if cut == 1 {
				want = append(key(tea.KeyEsc), want...)
			}
			expect(t, want, time.Second, sequence.bytes[:cut], sequence.bytes[cut:], "n")
		}
	}
	expect(t, wheelStep.want, time.Hour, "\x1b[", "<64;10", ";20M")
	expect(t, append(key(tea.KeyEsc), wheelStep.want...), 2*escapeGap, strings.Split(wheelStep.bytes, "")...)
}

func TestKeysAfterEscAreKeys(t *testing.T) {
	for _, keys := range []string{"", "n", "[", "[[", "]]", "]n", "O", "122\r"} {
		expect(t, append(key(tea.KeyEsc), typed(keys)...), time.Second, "\x1b", keys)
	}
}

func TestCtrlCGetsThroughWhatNeverEnds(t *testing.T) {
	for _, start := range []string{"\x1b[", "\x1b[<1;", "\x1b]11;", "\xe2\x97"} {
		expect(t, key(tea.KeyCtrlC), 0, start, "\x03")
	}
	expect(t, key(tea.KeyCtrlC), replyGap, "\x1b[200~text", "\x03")
	expect(t, pasteOf("slow text"), time.Hour, "\x1b[200~slow", " text\x1b", "[201~")
	expect(t, typed("n"), replyGap, "\x1b]", "n")
}

func TestAnOverlongPasteKeepsWholeLines(t *testing.T) {
	const line = "wait 100s\n"
	fits := maxPaste / len(line)
	expect(t, append(pasteOf(strings.Repeat(line, fits)), typed("n")...), 0, "\x1b[200~"+strings.Repeat(line, 2*fits)+"\x1b[20", "1~n")
}

var (
	burstsOfKeys = []string{"n122\r126\r", " :wait 70s\rn122\r126\rb", "]]", "w265+ ov", ":route 122 126\r:wait 5s\r"}
	unmarkedText = []string{"route 122 126\nwait 5s\n", "# r\nq\n", "\n  De trein rijdt"}
)

func TestTextWithoutBracketsIsAPasteButABurstOfKeysIsNot(t *testing.T) {
	for _, keys := range burstsOfKeys {
		expect(t, typed(keys), 0, keys)
	}
	for _, text := range unmarkedText {
		expect(t, pasteOf(text+"r"), 0, text, "r")
		expect(t, slices.Concat(key(tea.KeyEsc), pasteOf(text), typed("r")), time.Second, "\x1b", text, "r")
	}
	expect(t, typed(":wait 70s\rn122\r"), time.Second, ":", "wait 70s\rn122\r")
	expect(t, append(typed(":"), pasteOf("wait 1s\nwait 2s\n")...), time.Second, ":", "wait 1s\rwait 2s\r")
}
