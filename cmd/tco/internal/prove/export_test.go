package prove

// KeepNothingWhole has every state played again, until the function that it returns is called.
func KeepNothingWhole() (undo func()) {
	usual := mostKeptWhole
	mostKeptWhole = 0
	return func() { mostKeptWhole = usual }
}
