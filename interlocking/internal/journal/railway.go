package journal

import (
	"fmt"
	"strconv"
	"strings"

	"tco/layouts"
	"tco/layouts/source"
)

// The journal of a railway holds one journal for each post, in pieces as they were written.
// A post record says whose the lines after it are.

const (
	postMark    = "journal post "
	railwayLine = Greeting + "\nrailway "
)

// RailwayHead returns the lines that come before the first post's.
func RailwayHead(r *layouts.Railway, at layouts.Tick) string {
	head := fmt.Sprintf("%s%s\njournal format %d posts\n", railwayLine, source.Quote(r.Name), Newest)
	return head + Write(File, at, new(Packer).pack(aRailway, r.Source))
}

// PostMark returns the line that starts a piece of the journal of a railway's so-manyth post, from 0.
func PostMark(index int) string { return postMark + strconv.Itoa(index+1) + "\n" }

// IsOfRailway reports whether a text is the journal of a railway.
func IsOfRailway(text string) bool {
	return strings.HasPrefix(text, railwayLine) && FormatOf(text) == Newest
}

// Split takes the journal of a railway apart into the railway's file and the journal of each post.
func Split(file source.File) (railway source.File, posts []source.File, err error) {
	var (
		texts []*strings.Builder
		now   *strings.Builder
	)
	for line := range Lines(file) {
		number, marked := strings.CutPrefix(line.Text, postMark)
		switch index, _ := strconv.Atoi(number); {
		case marked && line.Kind == Command && (index < 1 || index > len(texts)+1):
			return railway, nil, source.Problem{Pos: line.Pos, What: "this post record is damaged"}
		case marked && line.Kind == Command:
			if index > len(texts) {
				texts = append(texts, &strings.Builder{})
			}
			now = texts[index-1]
		case now != nil:
			now.WriteString(file.Text[line.Start:line.End])
		case line.Kind == File:
			_, content, err := Decode[packed](line)
			if err == nil {
				railway, err = content.unpack(maxSize)
				err = line.Damaged(err)
			}
			if err != nil {
				return railway, nil, err
			}
		}
	}
	for _, text := range texts {
		posts = append(posts, source.File{Name: file.Name, Text: text.String()})
	}
	if railway.Text == "" || posts == nil {
		return railway, nil, source.Problem{Pos: source.Pos{File: file.Name}, What: "this journal of a railway is cut off before its posts begin"}
	}
	return railway, posts, nil
}
