package class

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/BurntSushi/toml"

	"tco/interlocking/material"
	"tco/interlocking/shift"
)

const rosterFormat = 1

// roster is the file from which a class carries on after its desk was killed. A class that ends removes it.
type roster struct {
	path string

	// mutex is held while writing. It may be held while taking the room's, and never the other way round.
	mutex   sync.Mutex
	written []rosterEntry
}

type rosterFile struct {
	Format   int           `toml:"format"`
	Trainees []rosterEntry `toml:"trainee"`
}

type rosterEntry struct {
	Name    string `toml:"name"`
	Key     string `toml:"key,omitempty"`
	Code    string `toml:"code,omitempty"`
	Journal string `toml:"journal"`
	// A roster may lack all that follows. With names the trainee whose railway this one shares.
	With  string `toml:"with,omitempty"`
	Place string `toml:"place,omitempty"`
	Hints string `toml:"hints,omitempty"`
	// Course is followed at the trainee's own railway. Its first Part is 1.
	Course string `toml:"course,omitempty"`
	Part   int    `toml:"part,omitzero"`
	Seed   int    `toml:"seed,omitzero"`
}

func (r *Room) entryOf(s *seat, journal string) rosterEntry {
	e := rosterEntry{Name: s.name, Key: s.key, Code: s.code, Journal: journal, Place: s.place, Hints: s.hints}
	if s.at != s.own {
		e.With = r.ownerOf(s.at).name
	}
	if c := s.own.course; c != nil {
		e.Course, e.Part, e.Seed = c.Course.Name, c.At+1, c.Seed
	}
	return e
}

// enrolment reads the course again, which may have been shortened meanwhile. It is nil without one.
func (e rosterEntry) enrolment() (*Enrolment, error) {
	if e.Course == "" {
		return nil, nil //nolint:nilnil // to follow no course is no failure
	}
	course, err := material.LoadCourse(e.Course)
	if err != nil {
		return nil, err
	}
	return &Enrolment{Course: course, At: min(max(e.Part, 1), len(course.Parts)) - 1, Seed: max(e.Seed, 0)}, nil
}

// Dir returns where a state folder has the host key and the rosters.
func Dir(folder shift.Folder) string { return filepath.Join(string(folder), "class") }

func rosterOf(folder shift.Folder, port int) *roster {
	return &roster{path: filepath.Join(Dir(folder), fmt.Sprintf("roster-%d.toml", port))}
}

func (r *roster) read() ([]rosterEntry, error) {
	var file rosterFile
	_, err := toml.DecodeFile(r.path, &file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, os.MkdirAll(filepath.Dir(r.path), 0o700)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", r.path, err)
	case file.Format != rosterFormat || slices.ContainsFunc(file.Trainees, func(e rosterEntry) bool { return !validName(e.Name) }):
		return nil, fmt.Errorf("%s: this is not a roster in format %d", r.path, rosterFormat)
	}
	return file.Trainees, nil
}

func (r *roster) write(entries []rosterEntry) error {
	if slices.Equal(entries, r.written) {
		return nil
	}
	text, err := toml.Marshal(rosterFile{rosterFormat, entries})
	if err == nil {
		err = writeSynced(r.path+".draft", text)
	}
	if err == nil {
		err = os.Rename(r.path+".draft", r.path)
	}
	if err == nil {
		r.written = entries
	}
	return err
}

// writeSynced keeps a power cut from leaving an empty file under the name that this one is about to get.
func writeSynced(path string, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	return errors.Join(err, file.Sync(), file.Close())
}

func (r *roster) remove() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if err := os.Remove(r.path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Save notes each trainee's journal, seat, hints and course. It waits for no railway.
func (r *Room) Save() error { return r.save(false) }

// save with last closes the room, so that the roster stays as it is written now.
func (r *Room) save(last bool) error {
	r.roster.mutex.Lock()
	defer r.roster.mutex.Unlock()
	var entries []rosterEntry
	var problems []error
	closed := false
	r.locked(func() {
		closed, r.closed = r.closed, r.closed || last
		for _, s := range r.seats {
			path, err := s.own.JournalSoFar()
			if path == "" && err == nil {
				s.own.nudge()
			}
			entries, problems = append(entries, r.entryOf(s, path)), append(problems, err)
		}
	})
	if closed {
		return nil
	}
	return errors.Join(append(problems, r.roster.write(entries))...)
}
