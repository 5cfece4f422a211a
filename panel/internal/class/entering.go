package class

import (
	"cmp"
	"crypto/rand"
	"crypto/subtle"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tco/interlocking/script"
)

// validName wants a letter, and then up to 23 letters, digits, dots, dashes and underscores.
func validName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	foreign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !strings.ContainsRune("._-", r)
	}
	return unicode.IsLetter(first) && utf8.RuneCountInString(name) <= 24 && !strings.ContainsFunc(name, foreign)
}

func isTraineesName(name string) bool {
	return validName(name) && !strings.EqualFold(name, script.TheInstructor)
}

// newCode gives 40 bits, without the letters and digits that look alike.
func newCode() string {
	const length = 8
	return strings.NewReplacer("O", "8", "I", "9").Replace(rand.Text()[:length])
}

func sameCode(typed, code string) bool {
	typed = strings.ToUpper(strings.TrimSpace(typed))
	return code != "" && subtle.ConstantTimeCompare([]byte(typed), []byte(code)) == 1
}

type reservation struct{ name, key string }

// Reserve keeps a name for a key, if the key's comment is a valid one.
func (r *Room) Reserve(comment, key string) {
	if isTraineesName(comment) {
		r.locked(func() { r.reservations = append(r.reservations, reservation{comment, key}) })
	}
}

// reservedForOthers reports whether a name is kept for any key but this one.
func (r *Room) reservedForOthers(name, key string) bool {
	return slices.ContainsFunc(r.reservations, func(kept reservation) bool {
		return strings.EqualFold(kept.name, name) && kept.key != key
	})
}

func (r *Room) reservedFor(name, key string) bool {
	return slices.ContainsFunc(r.reservations, func(kept reservation) bool {
		return strings.EqualFold(kept.name, name) && kept.key == key
	})
}

// nameOf returns the name that a key holds, or "". A comment that several keys share is none's name: PuTTY gives
// the same one to all keys of a day.
func (r *Room) nameOf(key string) string {
	if s := r.first(func(s *seat) bool { return key != "" && s.key == key && !s.reopened }); s != nil {
		return s.name
	}
	for _, kept := range r.reservations {
		if kept.key == key && !r.reservedForOthers(kept.name, key) {
			return kept.name
		}
	}
	return ""
}

// Admits reports whether a password is the join code, or that trainee's own.
func (r *Room) Admits(name, code string) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	s := r.find(name)
	return sameCode(code, r.JoinCode) || s != nil && sameCode(code, s.code)
}

// whyNot returns the reason for which somebody cannot have a name, or nil.
func (r *Room) whyNot(name, key, code string) error {
	s, held := r.find(name), r.nameOf(key)
	switch {
	case !isTraineesName(name):
		return r.refusal("class.bad-name")
	case r.closed:
		return r.refusal("class.over")
	case s != nil && (sameCode(code, s.code) || key != "" && key == s.key):
		return nil
	case s != nil && !s.reopened:
		return r.refusal("class.name-taken", name)
	case held != "" && !strings.EqualFold(held, name):
		return r.refusal("class.key-taken", held)
	case s == nil && r.reservedForOthers(name, key) && !r.reservedFor(name, key):
		return r.refusal("class.name-reserved", name)
	case s == nil && len(r.seats) >= MostTrainees:
		return r.refusal("class.full", strconv.Itoa(MostTrainees))
	}
	return nil
}

// Enter seats somebody who has shown a key, or a code that Admits took. An older connection of theirs is hung up.
func (r *Room) Enter(name, key, code string, hangUp func()) (visit *Visit, err error) {
	// A newcomer's railway is made outside the lock, so the name may be gone by the second round.
	var spare *railway
	for visit == nil && err == nil {
		r.locked(func() {
			if err = r.whyNot(name, key, code); err != nil {
				return
			}
			if r.find(name) == nil && spare != nil {
				if at := cmp.Or(r.vacancy(), spare); r.Railway == "" || at.Seats() > 1 { // or another has taken the last post meanwhile
					r.seats, spare = append(r.seats, &seat{name: name, reopened: true, own: spare, at: at}), nil
				}
			}
			if s := r.find(name); s != nil {
				visit = r.admit(s, key, hangUp)
			}
		})
		if visit == nil && err == nil {
			if spare != nil {
				spare.close()
			}
			spare, err = r.newRailway(name, r.welcome)
		}
	}
	if spare != nil {
		spare.close()
	}
	_ = r.Save() // the desk saves again within a second, and tells the instructor
	return visit, err
}

func (r *Room) admit(s *seat, key string, hangUp func()) *Visit {
	if s.reopened {
		if former := r.first(func(other *seat) bool { return other.key == key && other.reopened }); former != nil {
			former.key = "" // a key that has moved on does not open its old seat too
		}
		if s.reopened, s.key, s.code = false, key, ""; key == "" {
			s.code = newCode()
		}
	}
	s.evict()
	s.visit = &Visit{
		Name: s.name, Code: s.code, room: r, seat: s, hangUp: hangUp,
		moved: make(chan struct{}, 1), ended: make(chan struct{}),
	}
	r.arrange()
	return s.visit
}
