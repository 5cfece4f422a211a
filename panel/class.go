package panel

import (
	"context"
	"errors"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/door"
	"tco/panel/internal/run"
	"tco/panel/internal/terminal"
)

// ClassConfig says how the instructor's desk opens.
type ClassConfig struct {
	// Listen is the address for SSH.
	Listen string
	// Keys is the path of an authorized_keys file. Without it, trainees give a join code.
	Keys string
	// Lessons, unless empty, is a folder with the instructor's own lessons, courses, layouts and timetables.
	Lessons string
	// Railway, unless empty, is the one at whose posts the trainees are seated.
	Railway       string
	Folder        shift.Folder
	Phrases       *wording.Phrases
	ASCII         bool
	Input, Output *os.File
}

// classroom is a class with its door open.
type classroom struct {
	*class.Room
	door    *door.Door
	address *net.TCPAddr
	config  ClassConfig
	notes   []string
	// own is the instructor's own railway, once that has been asked for.
	own *run.Run
	// newPanel is newModel, unless a test wants a panel that fails.
	newPanel func(*run.Run, *wording.Phrases, run.Permissions, *canvas.Renderer) *model
}

// openClassroom takes the patience with silent clients, as in door.Config.
func openClassroom(config ClassConfig, patience time.Duration) (c *classroom, err error) {
	entrance := door.Config{
		HostKey: filepath.Join(class.Dir(config.Folder), "host_key"), Phrases: config.Phrases, Patience: patience,
	}
	if config.Keys != "" {
		file, err := source.OpenPath(config.Keys)
		if err == nil {
			entrance.Keys, err = door.ReadKeys(config.Keys, file.Text)
		}
		if err != nil {
			return nil, err
		}
	}
	if config.Lessons != "" {
		if _, err := os.ReadDir(config.Lessons); err != nil {
			return nil, source.Unreadable(config.Lessons, err)
		}
	}
	if config.Railway != "" {
		if _, err := layouts.LoadRailway(config.Railway); err != nil {
			return nil, err
		}
	}
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", config.Listen)
	if err != nil {
		return nil, err
	}
	c = &classroom{config: config, newPanel: newModel}
	c.address, _ = listener.Addr().(*net.TCPAddr) // it listens on TCP
	entrance.Admits, entrance.Serve = func(name, code string) bool { return c.Admits(name, code) }, c.serve
	if err = os.MkdirAll(class.Dir(config.Folder), 0o700); err == nil {
		c.door, err = door.New(entrance)
	}
	if err == nil {
		c.Room, c.notes, err = class.Open(config.Folder, c.address.Port, config.Phrases)
	}
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	c.Railway = config.Railway
	for _, key := range entrance.Keys {
		c.Reserve(key.Comment, key.Fingerprint())
	}
	c.door.Open(listener)
	return c, nil
}

func (c *classroom) close() error {
	defer c.door.Close()
	if c.own != nil {
		c.own.Close()
	}
	return c.Close()
}

// invitation says how a trainee gets in.
func (c *classroom) invitation() string {
	host := c.address.IP.String()
	if name, err := os.Hostname(); err == nil && c.address.IP.IsUnspecified() {
		host = name
	}
	if c.config.Keys != "" {
		return c.config.Phrases.Say("class.join-by-key", strconv.Itoa(c.address.Port), host)
	}
	return c.config.Phrases.Say("class.join-by-code", strconv.Itoa(c.address.Port), host, c.JoinCode)
}

func (c *classroom) newDesk(renderer *canvas.Renderer) *classdesk.Model {
	return classdesk.New(classdesk.Config{
		Room: c.Room, Phrases: c.config.Phrases, Renderer: renderer, Invitation: c.invitation(), Notes: c.notes, MinSize: minSize,
		Folders: c.folders,
	})
}

// folders lists those with the instructor's own material: the one that was named, and that of the runs saved as lessons.
func (c *classroom) folders() (dirs []string) {
	var named os.FileInfo
	if c.config.Lessons != "" {
		dirs = append(dirs, c.config.Lessons)
		named, _ = os.Stat(c.config.Lessons) // the desk tells if it has gone
	}
	if saved, err := os.Stat(c.config.Folder.Lessons()); err == nil && !os.SameFile(saved, named) {
		dirs = append(dirs, c.config.Folder.Lessons())
	}
	return dirs
}

// RunClass serves the panel over SSH, and shows the instructor's desk until the instructor quits.
func RunClass(config ClassConfig) error {
	ctx, stop := untilSignalled()
	defer stop()
	c, err := openClassroom(config, door.UsualPatience)
	if err != nil {
		return err
	}
	go c.keepRoster(ctx)
	renderer := canvas.NewRenderer(terminal.Colours(config.Output), config.ASCII)
	desk := c.newDesk(renderer)
	for err == nil && ctx.Err() == nil {
		err = c.show(ctx, desk)
		errand := desk.TakeErrand()
		if err != nil || errand == nil {
			break
		}
		err = c.runErrand(ctx, *errand, renderer)
	}
	if ctx.Err() != nil || err != nil {
		defer c.door.Close()
		return errors.Join(err, c.Dismiss()) // the class has not been ended, so the next desk carries on with it
	}
	return c.close()
}

// keepRoster goes on while the instructor is away from the desk.
func (c *classroom) keepRoster(ctx context.Context) {
	for ticks := time.Tick(time.Second); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
			_ = c.Save() // the desk shows what cannot be written
		}
	}
}

func (c *classroom) show(ctx context.Context, m tea.Model) error {
	program := terminal.NewProgram(m, c.config.Input, fullScreen(tea.WithOutput(c.config.Output))...)
	defer context.AfterFunc(ctx, program.Quit)()
	_, err := program.Run()
	return err
}
