package class

import "tco/panel/internal/run"

// Place is a railway, and what a trainee may do there. Run is nil while the seat is stopped.
type Place struct {
	Run     *run.Run
	Granted run.Permissions
}

// Visit is one connection of a trainee.
type Visit struct {
	// Code is the password to come back with. It is empty for one who has a key.
	Name, Code string

	room   *Room
	seat   *seat
	hangUp func()
	place  Place
	moved  chan struct{}
	ended  chan struct{}
}

// Ended is closed when the trainee is sent away, or has come in by another connection.
func (v *Visit) Ended() <-chan struct{} { return v.ended }

func (v *Visit) move(to Place) {
	if v.place == to {
		return
	}
	v.place = to
	select {
	case v.moved <- struct{}{}:
	default:
	}
}

// Place returns where the trainee is now. Moved has a value once that is no longer so.
func (v *Visit) Place() (place Place, moved <-chan struct{}) {
	var at *railway
	v.room.locked(func() {
		select {
		case <-v.moved:
		default:
		}
		place, at = v.place, v.seat.at
	})
	if place.Run == at.Run {
		at.settle() // or the first screen would say that the clock stands still
	}
	return place, v.moved
}

// Leave ends the visit. The railway waits for the next.
func (v *Visit) Leave() {
	v.room.mutex.Lock()
	defer v.room.mutex.Unlock()
	if v.seat.visit == v {
		v.seat.visit = nil
		v.room.arrange()
	}
}
