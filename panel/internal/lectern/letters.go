package lectern

import (
	"image"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tco/panel/internal/canvas"
)

// A terminal has one size of letter, so large ones are drawn: five pixels high, with two pixels to a cell.
const largeRows = 3

// largeLetters holds each letter's rows of pixels, from the top.
var largeLetters = map[rune]string{
	'A': ".#. #.# ### #.# #.#", 'B': "##. #.# ##. #.# ##.", 'C': ".## #.. #.. #.. .##", 'D': "##. #.# #.# #.# ##.",
	'E': "### #.. ##. #.. ###", 'F': "### #.. ##. #.. #..", 'G': ".### #... #.## #..# .###", 'H': "#.# #.# ### #.# #.#",
	'I': "# # # # #", 'J': "..# ..# ..# #.# .#.", 'K': "#..# #.#. ##.. #.#. #..#", 'L': "#.. #.. #.. #.. ###",
	'M': "#...# ##.## #.#.# #...# #...#", 'N': "#..# ##.# #.## #..# #..#", 'O': ".##. #..# #..# #..# .##.",
	'P': "##. #.# ##. #.. #..", 'Q': ".##. #..# #..# #.#. .#.#", 'R': "##. #.# ##. #.# #.#", 'S': ".## #.. .#. ..# ##.",
	'T': "### .#. .#. .#. .#.", 'U': "#.# #.# #.# #.# ###", 'V': "#.# #.# #.# #.# .#.", 'W': "#...# #...# #.#.# ##.## #...#",
	'X': "#.# #.# .#. #.# #.#", 'Y': "#.# #.# .#. .#. .#.", 'Z': "### ..# .#. #.. ###",
	'0': "### #.# #.# #.# ###", '1': ".#. ##. .#. .#. ###", '2': "### ..# ### #.. ###", '3': "### ..# .## ..# ###",
	'4': "#.# #.# ### ..# ..#", '5': "### #.. ### ..# ###", '6': "### #.. ### #.# ###", '7': "### ..# ..# ..# ..#",
	'8': "### #.# ### #.# ###", '9': "### #.# ### ..# ###",
	' ': ".. .. .. .. ..", '.': ". . . . #", ',': ".. .. .. .# #.", ':': ". # . # .", '\'': "# # . . .", '-': ".. .. ## .. ..",
	'+': "... .#. ### .#. ...", '/': "..# ..# .#. #.. #..", '?': "##. ..# .#. ... .#.", '(': ".# #. #. #. .#", ')': "#. .# .# .# #.",
	'→': "..#.. ...#. ##### ...#. ..#..",
}

// largeLines breaks a text into at most so many lines. It returns nil if it needs more, or has a letter that cannot be drawn.
func largeLines(text string, width, most int) (lines []string) {
	text = capitals(text)
	if strings.ContainsFunc(text, func(r rune) bool { return largeLetters[r] == "" }) {
		return nil
	}
	for word := range strings.FieldsSeq(text) {
		switch last := len(lines) - 1; {
		case last >= 0 && largeWidth(lines[last]+" "+word) <= width:
			lines[last] += " " + word
		case len(lines) == most || largeWidth(word) > width:
			return nil
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

// capitals do without accents.
func capitals(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, norm.NFD.String(text))
}

func largeWidth(line string) (width int) {
	for _, r := range line {
		width += strings.IndexByte(largeLetters[r], ' ') + 1
	}
	return width - 1
}

// drawLarge draws one of the largeLines. A cell's background is its upper pixel, so that no font leaves gaps between rows.
func drawLarge(c *canvas.Canvas, at image.Point, line string, ink, paper canvas.Ink) {
	for _, r := range line {
		pixels := strings.Fields(largeLetters[r])
		colour := func(x, y int) canvas.Ink {
			if y > 0 && pixels[y-1][x] == '#' { // the row above the letters is empty
				return ink
			}
			return paper
		}
		for x := range len(pixels[0]) {
			for row := range largeRows {
				upper, lower, glyph := colour(x, 2*row), colour(x, 2*row+1), '▄'
				if upper == lower {
					glyph = ' '
				}
				c.Set(at.Add(image.Pt(x, row)), glyph, canvas.Pen{Fg: lower, Bg: upper})
			}
		}
		at.X += len(pixels[0]) + 1
	}
}
