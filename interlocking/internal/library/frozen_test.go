package library_test

import (
	"archive/zip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

func TestTheFrozenFilesAreNeverChanged(t *testing.T) {
	archive, err := os.ReadFile("format-1.zip")
	if sum := fmt.Sprintf("%x", sha256.Sum256(archive)); err != nil || sum != "7f8fe69f3cc77ea161be6c71c153d8ffa68521b2bad198cf715de01ba29ac620" {
		t.Errorf("the sum is %s: %v", sum, err)
	}
}

func TestEveryFrozenLessonOpensOnItsFrozenPost(t *testing.T) {
	archive, err := zip.OpenReader("format-1.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	names, _ := fs.Glob(archive, "assets/lessons/*.toml") // the pattern is well formed
	if len(names) != 34 {
		t.Errorf("there are %d lessons", len(names))
	}
	english := wording.For(layouts.English)
	for _, name := range names {
		name = strings.TrimSuffix(path.Base(name), ".toml")
		t.Run(name, func(t *testing.T) {
			must := func(err error) {
				if err != nil {
					t.Fatal(err)
				}
			}
			file, err := library.Frozen{}.Lesson(name)
			must(err)
			l, err := lesson.Parse(file, name)
			must(err)
			session := &script.Session{Phrases: english, Library: library.Frozen{}}
			must(session.Exec(l.Opening))
			_, err = lesson.NewTutor(l, lesson.Exam, session, lesson.NewReferee(session))
			must(err)
			must(session.Exec("timetable"))
		})
	}
}
