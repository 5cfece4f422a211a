package canvas

import (
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
	"golang.org/x/text/unicode/norm"
)

// Renderer turns canvases into text for one terminal.
type Renderer struct {
	styles *lipgloss.Renderer
	mono   bool
	ascii  bool
	// Lip Gloss is asked once for each pen's escape sequence.
	sequences map[Pen]string
	// length is that of the last screen, which the next will be near.
	length int
}

// NewRenderer returns a renderer for a colour profile. With termenv.Ascii it still uses bold and reverse video.
func NewRenderer(profile termenv.Profile, ascii bool) *Renderer {
	r := &Renderer{styles: lipgloss.NewRenderer(io.Discard), mono: profile == termenv.Ascii, ascii: ascii, sequences: map[Pen]string{}}
	r.styles.SetColorProfile(min(profile, termenv.ANSI))
	return r
}

// Glyphs says what a terminal has to draw with.
type Glyphs int

// With colours a cell can be two pixels. Without, its character must say all.
const (
	Coloured Glyphs = iota
	Mono
	ASCII
)

// Glyphs returns what this terminal has.
func (r *Renderer) Glyphs() Glyphs {
	switch {
	case r.ascii:
		return ASCII
	case r.mono:
		return Mono
	}
	return Coloured
}

func (r *Renderer) sequence(pen Pen) string {
	sequence, known := r.sequences[pen]
	if !known {
		start, _, _ := strings.Cut(r.style(pen).Render("x"), "x")
		sequence = reset + start
		r.sequences[pen] = sequence
	}
	return sequence
}

const reset = "\x1b[0m"

func (r *Renderer) style(pen Pen) lipgloss.Style {
	style := r.styles.NewStyle().Bold(pen.Bold)
	if r.mono {
		return style.Bold(pen.Bold || pen.Fg.attribute == bold).Faint(pen.Fg.attribute == faint && pen.Bg.attribute != reverse).
			Reverse(pen.Bg.attribute == reverse).Underline(pen.Bg.attribute == underline)
	}
	if pen.Fg != (Ink{}) {
		style = style.Foreground(pen.Fg.colour())
	}
	if pen.Bg != (Ink{}) {
		style = style.Background(pen.Bg.colour())
	}
	return style
}

func (i Ink) colour() lipgloss.CompleteColor {
	return lipgloss.CompleteColor{TrueColor: i.hex(), ANSI256: strconv.Itoa(i.nearest256()), ANSI: strconv.Itoa(int(i.ansi))}
}

// nearest256 keeps greys on the grey ramp, where the colour cube would tint them.
func (i Ink) nearest256() int {
	r, g, b := int(i.rgb[0]), int(i.rgb[1]), int(i.rgb[2])
	if max(r, g, b)-min(r, g, b) < 20 {
		return 232 + min(max((r+g+b)/3-3, 0)/10, 23)
	}
	level := func(v int) int { return max(v-35, 0) / 40 }
	return 16 + 36*level(r) + 6*level(g) + level(b)
}

// Render returns the canvas as lines with escape sequences.
func (r *Renderer) Render(c *Canvas) string {
	var out strings.Builder
	out.Grow(r.length + r.length/16)
	for y := range c.size.Y {
		if y > 0 {
			out.WriteByte('\n')
		}
		row, last := c.row(y), ""
		var pen Pen
		for x, cell := range row {
			if cell.Rune == ' ' && cell.Pen.Bg == pen.Bg && x > 0 && pen.Bg.attribute != underline {
				cell.Pen = pen // a space shows only its background
			}
			if x == 0 || cell.Pen != pen {
				pen = cell.Pen
				if sequence := r.sequence(pen); sequence != last {
					last = sequence
					out.WriteString(last)
				}
			}
			writeCell(&out, row, x, r.ascii)
		}
		out.WriteString(reset)
	}
	r.length = out.Len()
	return out.String()
}

// Plain returns the canvas as bare text, without trailing space.
func Plain(c *Canvas, ascii bool) string {
	lines := make([]string, c.size.Y)
	for y := range lines {
		var out strings.Builder
		for x := range c.row(y) {
			writeCell(&out, c.row(y), x, ascii)
		}
		lines[y] = strings.TrimRight(out.String(), " ")
	}
	return strings.Join(lines, "\n")
}

// writeCell writes a space for half a wide character whose other half has been drawn over or cut off.
func writeCell(out *strings.Builder, row []Cell, x int, ascii bool) {
	const firstWide = 0x1100
	wide := func(x int) bool { return x >= 0 && row[x].Rune >= firstWide && narrow.RuneWidth(row[x].Rune) == 2 }
	switch r := row[x].Rune; {
	case r > 0 && r <= unicode.MaxASCII:
		out.WriteByte(byte(r))
	case ascii:
		out.WriteByte(asciiFor(r))
	case r == 0 && wide(x-1):
	case r == 0, (r < '─' || r > '◿') && wide(x) && (x+1 == len(row) || row[x+1].Rune != 0):
		out.WriteByte(' ')
	default:
		out.WriteRune(r)
	}
}

var asciiGlyphs = func() map[rune]byte {
	glyphs := map[rune]byte{0: ' '}
	for plain, fancy := range map[byte]string{
		'=': "━", '-': "─–−═", '|': "┃│║┊╹▕▏", '>': "►→▸›", '<': "◄←◂‹", '^': "▲↑▝", 'v': "▼↓▗", '#': "■█▐▌",
		'*': "●•▪", 'o': "○□◇", 'Y': "◆", 'x': "×╳", '.': "·…", 'S': "§", '"': "“”", '\'': "‘’", ':': "▒░", '_': "▁▄", '/': "✓╭╯", '\\': "╮╰",
	} {
		for _, r := range fancy {
			glyphs[r] = plain
		}
	}
	return glyphs
}()

func asciiFor(r rune) byte {
	if plain, ok := asciiGlyphs[r]; ok {
		return plain
	}
	switch base := norm.NFD.String(string(r))[0]; {
	case r >= '─' && r <= '╿':
		return '+'
	case r >= '⠀' && r <= '⣿':
		return '.'
	case base <= unicode.MaxASCII:
		return base
	}
	return '?'
}
