package interlocking_test

import (
	"testing"

	"tco/interlocking"
	"tco/layouts"
)

// linkedEnd is one post's logic on a linked line. The test plays the other post, so it can time what the wires bring.
type linkedEnd struct {
	*interlocking.Interlocking
	cut *layouts.Cut
}

// eastEnd returns East's end of track A, which is double/single and set to the right.
func eastEnd(t *testing.T) linkedEnd {
	t.Helper()
	r, err := layouts.LoadRailway("script/testdata/railway/layouts/pair.toml")
	if err != nil {
		t.Fatal(err)
	}
	l, _ := r.Posts.Find("east")
	return linkedEnd{interlocking.New(l, l.Styles[0], layouts.Day, &interlocking.Log{}), l.Cuts[0]}
}

// hear brings some messages before the logic gets its next turn.
func (e linkedEnd) hear(messages ...interlocking.FarEnd) {
	for _, m := range messages {
		e.Hear(e.cut, m)
	}
	e.Advance(layouts.Day)
}

func (e linkedEnd) occupy() {
	e.In.Occupied[e.cut.Segment.Section.ID] = true
	e.Update(layouts.Day)
}

func (e linkedEnd) wantDirection(t *testing.T, want layouts.Direction) {
	t.Helper()
	if got := e.Direction(e.cut.Track()); got != want {
		t.Errorf("the line is set to the %v, want %v", got, want)
	}
}

func TestLineFollowsATurnThatNobodyHolds(t *testing.T) {
	e := eastEnd(t)
	e.hear(interlocking.FarEnd{Direction: layouts.Left}, interlocking.FarEnd{Direction: layouts.Left, Pass: interlocking.SlowSpeed})
	e.wantDirection(t, layouts.Left)
}

func TestLineFollowsThePostThatHoldsIt(t *testing.T) {
	t.Run("from one direction straight to the other", func(t *testing.T) {
		e := eastEnd(t)
		e.hear(interlocking.FarEnd{Direction: layouts.Right, InUse: true})
		e.hear(interlocking.FarEnd{Direction: layouts.Left, InUse: true})
		e.wantDirection(t, layouts.Left)
	})
	t.Run("though a track circuit has dropped meanwhile", func(t *testing.T) {
		e := eastEnd(t)
		e.occupy()
		e.hear(interlocking.FarEnd{Direction: layouts.Left, InUse: true})
		e.wantDirection(t, layouts.Left)
	})
}

func TestLineDoesNotTurnUnderItsTrain(t *testing.T) {
	e := eastEnd(t)
	e.hear(interlocking.FarEnd{Direction: layouts.Right, InUse: true})
	e.occupy()
	e.hear(interlocking.FarEnd{Direction: layouts.Left, InUse: true})
	e.wantDirection(t, layouts.Right)
}

func TestStuckLineIsToldAsFixed(t *testing.T) {
	e := eastEnd(t)
	for _, stuck := range []bool{true, false} {
		e.In.StuckLines[e.cut.Track().ID] = stuck
		e.Update(layouts.Day)
		if got := e.Tell(e.cut, false).Fixed; got != stuck {
			t.Errorf("stuck is %t, but Fixed is %t", stuck, got)
		}
	}
}

// East has a copy of the neighbour's P3 between its edge and the cut, which is not where the first block ends.
func TestKeepsOutLooksFromTheCut(t *testing.T) {
	e := eastEnd(t)
	points, _ := e.cut.Post.Points.Find("1")
	e.In.Points[points.ID] = layouts.NoLie
	e.Update(layouts.Day)
	if why := e.KeepsOut(e.cut.Track()); why.Cause != interlocking.PointsAstray {
		t.Errorf("the reason is %v, want that points 1 are not detected", why)
	}
}
