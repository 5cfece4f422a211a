// Package crash turns a panic into a value, so that what several people share can outlive one person's part of it.
package crash

import (
	"fmt"
	"runtime/debug"
)

// Crash is a panic that has been caught.
type Crash struct {
	What  string
	Stack []byte
}

func (c *Crash) Error() string { return "panic: " + c.What }

// Catch does some work, and returns its panic, or nil.
func Catch(work func()) (caught *Crash) {
	defer func() {
		if value := recover(); value != nil {
			caught = &Crash{What: fmt.Sprint(value), Stack: debug.Stack()}
		}
	}()
	work()
	return nil
}

// Try is Catch for work that can fail. The error of a panic is a *Crash.
func Try(work func() error) (err error) {
	if caught := Catch(func() { err = work() }); caught != nil {
		return caught
	}
	return err
}
