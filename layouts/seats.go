package layouts

import (
	"cmp"
	"fmt"
	"strings"

	"tco/layouts/source"
)

// seatMark stands between a post and its railway, as in breda@west-brabant.
const seatMark = "@"

// SeatName names a post of a railway. Without a post it is the railway's own name.
func SeatName(railway, post string) string {
	return strings.TrimPrefix(post+seatMark, seatMark) + railway
}

// SplitSeat takes such a name apart. The railway is "" for any other name.
func SplitSeat(name string) (railway, post string) {
	if IsRailway(name) {
		return name, ""
	}
	if post, railway, marked := strings.Cut(name, seatMark); marked && IsRailway(railway) {
		return railway, post
	}
	return "", ""
}

// Seat returns a post by its name. Without one it is the default layout if the railway has that, and else its first post.
func (r *Railway) Seat(post string) (*Layout, error) {
	l, known := r.Posts.Find(cmp.Or(post, Default))
	switch {
	case known:
		return l, nil
	case post == "":
		return r.Posts.All[0], nil
	}
	names := r.Posts.List()
	return nil, fmt.Errorf("%s has no post %q; choose from %s%s",
		source.Printable(r.Name), post, strings.Join(names, ", "), source.Hint(post, names))
}
