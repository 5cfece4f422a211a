package interlocking

// NeverSleep has every circuit evaluated in every pass.
func (il *Interlocking) NeverSleep() { il.sleepless = true }
