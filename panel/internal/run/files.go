package run

import (
	"errors"

	"tco/interlocking/material"
	"tco/interlocking/shift"
)

// folder needs no lock, since it never changes.
func (v *Viewer) folder() shift.Folder { return v.run.stage.railway.folder }

// Results reads the stored results of lessons.
func (v *Viewer) Results() ([]shift.Result, error) {
	if v.granted&Confined != 0 {
		return nil, v.notPermitted()
	}
	return v.folder().Results()
}

// SaveReport stores a debriefing as a web page, in the viewer's language.
func (v *Viewer) SaveReport(d *shift.Debrief) (path string, err error) {
	if v.granted&Confined != 0 {
		return "", v.notPermitted()
	}
	file, err := v.folder().NewReport()
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(d.WriteHTML(file, v.phrases), file.Close())
}

// SaveScript stores the run so far as a script with expectations.
func (v *Viewer) SaveScript() (path string, err error) {
	if v.granted&Confined != 0 {
		return "", v.notPermitted()
	}
	var text string
	v.do(func(r *railway) { text, err = r.shift.Regression() })
	if err != nil {
		return "", err
	}
	file, err := v.folder().NewScript()
	if err != nil {
		return "", err
	}
	_, err = file.WriteString(text)
	return file.Name(), errors.Join(err, file.Close())
}

// SavedLesson is what has come of saving a run as a lesson. The notes say what its author should know.
type SavedLesson struct {
	Path    string
	Notes   []string
	Failure error
}

// RecordLesson takes the run so far. What it returns makes the lesson and stores it, which takes seconds;
// any goroutine may call that.
func (v *Viewer) RecordLesson() (save func() SavedLesson) {
	var recording *material.Recording
	err := v.notPermitted()
	if v.granted&Confined == 0 {
		err = v.try(UseAids, func(r *railway) (err error) {
			recording, err = material.Record(r.shift, v.phrases)
			return err
		})
	}
	return func() SavedLesson {
		if err != nil {
			return SavedLesson{Failure: err}
		}
		return saveLesson(recording, v.folder())
	}
}

func saveLesson(recording *material.Recording, folder shift.Folder) SavedLesson {
	text, notes, err := recording.Lesson()
	if err != nil {
		return SavedLesson{Failure: err}
	}
	file, err := folder.NewLesson()
	if err != nil {
		return SavedLesson{Failure: err}
	}
	_, err = file.WriteString(text)
	return SavedLesson{file.Name(), notes, errors.Join(err, file.Close())}
}
