package interlocking

import "slices"

// Capped says that a reminder sits on a control.
const Capped Cause = "capped"

// Remind puts a reminder on a button, key or switch, or takes it off. A capped control cannot be worked.
func (il *Interlocking) Remind(control Ref, on bool) {
	il.reminders = slices.DeleteFunc(slices.Clone(il.reminders), func(r Ref) bool { return r == control })
	if on {
		il.reminders = append(il.reminders, control)
	}
}

// Reminders lists the capped controls. The list never changes afterwards.
func (il *Interlocking) Reminders() []Ref { return il.reminders }

func (il *Interlocking) capped(control Ref) Reason {
	if slices.Contains(il.reminders, control) {
		return Reason{Cause: Capped, Subject: control}
	}
	return Reason{}
}
