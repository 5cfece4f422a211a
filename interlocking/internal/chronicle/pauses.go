package chronicle

import "tco/interlocking/internal/journal"

func (c *Chronicle) takePause(line journal.Line) error {
	at, p, err := journal.Decode[Pause](line)
	switch last := len(c.Pauses) - 1; {
	case c.end != nil: // the result is fixed
	case p.Seconds > 0 && last >= 0:
		c.Pauses[last].Seconds = p.Seconds
	default:
		c.Pauses = append(c.Pauses, Pause{At: at})
	}
	return err
}

// Paused returns the real seconds of all pauses together.
func (c *Chronicle) Paused() (seconds int) {
	for _, p := range c.Pauses {
		seconds += p.Seconds
	}
	return seconds
}
