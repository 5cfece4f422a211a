package film

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"slices"
	"sort"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// mostInflated limits the frames of one journal, which come to some megabytes a day.
	mostInflated = 1 << 30
	// eventsShown is how far back the log goes.
	eventsShown = 200
)

// Projector shows any moment of a journal. Going on costs little; going back starts the reel again.
type Projector struct {
	layout *layouts.Layout
	style  layouts.Style
	events []interlocking.Event
	trains []*chronicle.Train
	reels  []*reel

	// loaded is the reel whose frames scene has taken. Next is the first that it has not, and rest those after that.
	loaded *reel
	scene  *scene
	next   *frame
	rest   string
}

type reel struct {
	first  journal.Line
	zipped []byte
	// from is the time of the first of its frames.
	from   layouts.Tick
	frames string
}

// Load reads a journal's panel records, and its events.
func Load(c *chronicle.Chronicle, l *layouts.Layout, style layouts.Style) (p *Projector, err error) {
	p = &Projector{layout: l, style: style}
	if p.events, err = c.Events(); err != nil {
		return nil, err
	}
	if p.reels, err = readReels(c.File); err == nil && c.FullFrom() > c.Began {
		p.trains, err = c.Trains()
	}
	return p, err
}

// Events lists all that the journal has.
func (p *Projector) Events() []interlocking.Event { return p.events }

func readReels(file source.File) (reels []*reel, err error) {
	for line := range journal.Lines(file) {
		if line.Kind != journal.Panel {
			continue
		}
		_, next, err := journal.Decode[piece](line)
		if err != nil {
			return nil, err
		}
		if next.Starts || reels == nil {
			reels = append(reels, &reel{first: line})
		}
		last := reels[len(reels)-1]
		last.zipped = append(last.zipped, next.Deflate...)
	}
	room := mostInflated
	for _, r := range reels {
		if err := r.develop(room); err != nil {
			return nil, r.first.Damaged(err)
		}
		room -= len(r.frames)
	}
	return reels, nil
}

// develop inflates a reel, which has no end mark, since a journal can stop anywhere.
func (r *reel) develop(room int) error {
	var frames strings.Builder
	size, err := io.Copy(&frames, io.LimitReader(flate.NewReader(bytes.NewReader(r.zipped)), int64(room)))
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("it, or one that goes on from it, cannot be unpacked")
	}
	first, _ := cutFrame(frames.String())
	if int(size) == room || first == nil || first.Cast == nil {
		return errors.New("it does not start a recording of the panel")
	}
	r.from, r.frames, r.zipped = first.After, frames.String(), nil
	return nil
}

// cutFrame returns nil where the frames end, or cease to make sense.
func cutFrame(frames string) (*frame, string) {
	text, rest, whole := strings.Cut(frames, "\n")
	f := &frame{}
	if !whole || journal.Unmarshal(text, f) != nil || f.After < 0 {
		return nil, ""
	}
	return f, rest
}

// At returns the screen at a time. Filmed is false if it is made from the events, for want of a reel.
func (p *Projector) At(now layouts.Tick) (still Still, filmed bool) {
	events := p.events[:sort.Search(len(p.events), func(i int) bool { return p.events[i].At > now })]
	var r *reel
	for _, later := range p.reels {
		if later.from <= now {
			r = later
		}
	}
	if r == nil {
		still = p.sketch(events, now)
	} else {
		still = p.wind(r, now)
	}
	still.Events = slices.Clip(events[max(len(events)-eventsShown, 0):])
	return still, r != nil
}

func (p *Projector) wind(r *reel, now layouts.Tick) Still {
	if r != p.loaded || now < p.scene.Now {
		p.loaded, p.scene = r, newScene(p.layout, p.style)
		p.next, p.rest = cutFrame(r.frames)
	}
	for p.next != nil && p.scene.Now+p.next.After <= now {
		p.scene.take(p.next)
		p.next, p.rest = cutFrame(p.rest)
	}
	return p.scene.still(now)
}

// Sequel returns the first panel record in the rest of a journal, if it goes on with the reel before.
// A journal that is cut keeps it, since it has the last seconds before the cut.
func Sequel(rest string, at layouts.Tick) string {
	_, after, found := strings.Cut(rest, "\njournal "+string(journal.Panel)+" ")
	text, _, _ := strings.Cut(after, "\n")
	if _, next, err := journal.Decode[piece](journal.Line{Text: text}); found && err == nil && !next.Starts {
		return journal.Write(journal.Panel, at, next)
	}
	return ""
}
