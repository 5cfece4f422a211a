package material_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tco/assets"
	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
)

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func courseOf(parts string) string { return "format = 1\ntitle = 'Mine'\nparts = [" + parts + "]\n" }

func TestTheStandardCourseHasEveryBuiltInLessonOnce(t *testing.T) {
	course, err := material.LoadCourse(material.Standard)
	if err != nil {
		t.Fatal(err)
	}
	lessons, err := lesson.Course()
	if err != nil || len(lessons) != len(course.Parts) {
		t.Fatal(len(lessons), err)
	}
	var names []string
	for i, part := range course.Parts {
		if names = append(names, part.Name()); lessons[i].Name != part.Name() || lessons[i].Order != i+1 {
			t.Errorf("part %d is %s, and lesson %d is %s", i+1, part.Name(), lessons[i].Order, lessons[i].Name)
		}
	}
	if slices.Sort(names); !slices.Equal(names, slices.Sorted(slices.Values(assets.Names("lessons")))) {
		t.Errorf("it has %q", names)
	}
}

func TestEachResultCountsForOnePartInItsOwnMode(t *testing.T) {
	dir := folderWith(t, map[string]string{"c.toml": courseOf(`"on-sight", {lesson = "on-sight", mode = "exam"},
		{drill = "zevenbergen", faults = ["power", "signal 511 lamp green"]}, {drill = "zevenbergen"}`)})
	course, err := material.LoadCourse(filepath.Join(dir, "c.toml"))
	if err != nil {
		t.Fatal(err)
	}
	drill, err := course.Parts[2].Make(lesson.Guided, 1, english)
	if err != nil {
		t.Fatal(err)
	}
	if staged := fmt.Sprint(drill.Steps); !strings.Contains(staged, "fault power") || !strings.Contains(staged, "fault signal 511 lamp green") {
		t.Errorf("the drill is %s", staged)
	}
	pass := func(name string, mode lesson.Mode) shift.Result {
		return shift.Result{Lesson: name, Mode: mode, Outcome: lesson.Passed, Trainee: "Anna"}
	}
	results := []shift.Result{
		{Lesson: "on-sight", Mode: lesson.Guided, Outcome: lesson.Flawed, Trainee: "anna"},
		{Lesson: "on-sight", Mode: lesson.Guided, Outcome: lesson.Passed, Trainee: "bert"},
	}
	for want, next := range []shift.Result{pass("on-sight", lesson.Guided), pass("on-sight", lesson.Exam), pass(drill.Name, lesson.Guided), {}} {
		if got := course.Reached(results, "anna"); got != want {
			t.Errorf("after %d passes anna is at %d", want, got)
		}
		results = append(results, next)
	}
}

func TestCoursesThatMultiplyEachOtherAreRefused(t *testing.T) {
	files := map[string]string{"0.toml": courseOf(`"on-sight"`)}
	for i := 1; i < 40; i++ {
		files[fmt.Sprint(i, ".toml")] = courseOf(strings.Repeat(fmt.Sprintf(`{course = "%d.toml"},`, i-1), 10))
	}
	_, err := material.LoadCourse(filepath.Join(folderWith(t, files), "39.toml"))
	if err == nil || !strings.Contains(err.Error(), "3.toml:3: a course may have at most 500") {
		t.Error(err)
	}
}

func TestACourseCanDrillAtAPostOfTheRailway(t *testing.T) {
	dir := folderWith(t, map[string]string{"c.toml": courseOf(`{drill = "zevenbergen@west-brabant", faults = ["transmission"]}`)})
	course, err := material.LoadCourse(filepath.Join(dir, "c.toml"))
	if err != nil {
		t.Fatal(err)
	}
	drill, err := course.Parts[0].Make(lesson.Guided, 1, english)
	if err != nil || drill.Railway != "west-brabant" || !course.Parts[0].Made(drill.Name) {
		t.Errorf("%v: %s is not of this part", err, drill.Name)
	}
}
