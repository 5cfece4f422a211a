package field

// NeverDoze has every driver make a new plan at every look.
func (f *Field) NeverDoze() { f.alert = true }
