package shift

import (
	"errors"
	"os"
	"path/filepath"
)

// journalFile is a journal on disk. After a failure it is brought up to date from where that left it.
type journalFile struct {
	folder Folder
	// path is empty until the file has been made, and file nil whenever it is not open.
	path string
	file *os.File
	// head is what the text starts with, and stored how many bytes of the text are in the file.
	head   string
	stored int
}

// store makes the file hold a head and the lines after it. Under the same head, lines are only ever added.
func (j *journalFile) store(head, lines string) error {
	if j.path != "" && head != j.head {
		j.letGo()
		if err := replaceFile(j.path, head+lines); err != nil {
			return err
		}
		j.stored = len(head) + len(lines)
	}
	if _, err := os.Stat(j.path); err != nil {
		j.letGo() // it has been deleted, and what is written to it is lost
	}
	if j.head = head; j.file == nil {
		if err := j.open(); err != nil {
			return err
		}
	}
	missing := head[min(j.stored, len(head)):] + lines[max(j.stored-len(head), 0):]
	if missing == "" {
		return nil
	}
	count, err := j.file.WriteAt([]byte(missing), int64(j.stored))
	if j.stored += count; err != nil {
		j.letGo()
	}
	return err
}

// open makes the file, or opens it again and finds out how much of it is there.
func (j *journalFile) open() (err error) {
	if j.path == "" {
		if j.file, err = j.folder.newJournal(); err == nil {
			j.path = j.file.Name()
		}
		return err
	}
	if err := os.MkdirAll(filepath.Dir(j.path), 0o700); err != nil {
		return err
	}
	if j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_CREATE, 0o600); err != nil {
		return err
	}
	info, err := j.file.Stat()
	if err != nil {
		j.letGo()
		return err
	}
	j.stored = min(j.stored, int(info.Size()))
	return nil
}

// finish is store for the last time.
func (j *journalFile) finish(head, lines string) error {
	if err := j.store(head, lines); err != nil {
		return err
	}
	err := errors.Join(j.file.Sync(), j.file.Close())
	if j.file = nil; err != nil {
		j.stored = 0 // nobody knows what has reached the disk
	}
	return err
}

func (j *journalFile) letGo() {
	if j.file != nil {
		_ = j.file.Close() // open finds out what is in it
		j.file = nil
	}
}

// replaceFile gives a file another text, which is whole and on the disk before it takes the old one's place.
func replaceFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".*.draft")
	if err != nil {
		return err
	}
	return putInPlace(draft, text, path)
}

func putInPlace(draft *os.File, text, path string) error {
	_, err := draft.WriteString(text)
	if err = errors.Join(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // it may be what fills the disk
	}
	return err
}
