package classdesk

import (
	"tco/interlocking/wording"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func askToReplaceExam(pages *ui.Pages, phrases *wording.Phrases, whose string, replace func()) {
	pages.OpenMenu(phrases.Say("class.replace-exam"),
		ui.Item{Label: phrases.Say("class.keep-exam"), Do: pages.CloseAll},
		ui.Item{Label: phrases.Say("class.end-exam"), Do: replace},
	).Under(phrases.Say("class.in-exam", whose))
}

// SparingExam starts another shift from a panel. An instructor is asked first if that would end a trainee's exam.
func SparingExam(viewer *run.Viewer, pages *ui.Pages, start func()) {
	if f := viewer.Frame(); f.May(run.Oversee) && class.ExamRuns(f) {
		askToReplaceExam(pages, viewer.Phrases(), f.Trainee, start)
		return
	}
	start()
}
