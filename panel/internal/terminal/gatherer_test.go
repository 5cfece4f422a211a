package terminal

import (
	"reflect"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

// recorder is a model that keeps its messages.
type recorder struct {
	tea.Model
	messages []tea.Msg
}

func (r *recorder) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	r.messages = append(r.messages, msg)
	return r, nil
}

// expectGathered sends a burst, and lets every wait run out after it.
func expectGathered(t *testing.T, burst, want []tea.Msg) {
	t.Helper()
	got := &recorder{}
	g := &gatherer{Model: got}
	for queue := burst; len(queue) > 0; queue = queue[1:] {
		if _, wait := g.Update(queue[0]); wait != nil {
			queue = append(queue, wait())
		}
	}
	if !reflect.DeepEqual(got.messages, want) {
		t.Errorf("got %v, want %v", got.messages, want)
	}
}

func TestConsoleKeysThatSpellTextBecomeAPaste(t *testing.T) {
	for _, text := range unmarkedText {
		expectGathered(t, typed(text), pasteOf(text))
	}
}

func TestOtherConsoleEventsKeepTheirOrder(t *testing.T) {
	for _, keys := range append([]string{"n", "12\b3"}, burstsOfKeys...) {
		expectGathered(t, typed(keys), typed(keys))
	}
	events := append(typed("n"), wheelStep.want...)
	expectGathered(t, events, events)
}

func TestABareModifierIsNoKey(t *testing.T) {
	alt, ctrl := tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{0}, Alt: true}, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{0}}
	expectGathered(t, []tea.Msg{alt, ctrl}, nil)
	expectGathered(t, append([]tea.Msg{ctrl}, typed("n")...), typed("n"))
}
