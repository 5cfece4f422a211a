package panel

import (
	"context"
	"errors"

	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
	"tco/panel/internal/terminal"
	"tco/panel/internal/ui"
)

// runErrand comes back to the desk after a panic too, whether the panel's or its railway's.
func (c *classroom) runErrand(ctx context.Context, e classdesk.Errand, renderer *canvas.Renderer) error {
	err := crash.Try(func() error { return c.showPanel(ctx, e, renderer) })
	if c.own != nil && c.own.Crash() != nil {
		err, c.own = c.own.Crash(), nil
	}
	if c.StopFor(script.TheInstructor, err) {
		return nil
	}
	return err
}

func (c *classroom) showPanel(ctx context.Context, e classdesk.Errand, renderer *canvas.Renderer) error {
	defer c.leaveOwn() // also if no panel comes of it
	m, leave, err := c.panelFor(ctx, e, renderer)
	if err != nil {
		return err
	}
	defer leave()
	railway, guard := ui.If(e.Railway != nil, e.Railway, c.own), terminal.NewGuard(m)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-railway.Crashed():
			cancel()
		case <-ctx.Done():
		}
	}()
	if err = c.show(ctx, guard); guard.Crash() != nil && railway.Crash() == nil {
		return errors.Join(guard.Crash(), err)
	}
	return err
}

func (c *classroom) panelFor(ctx context.Context, e classdesk.Errand, renderer *canvas.Renderer) (m *model, leave func(), err error) {
	if e.Railway != nil {
		m = c.newPanel(e.Railway, c.config.Phrases, class.Instructor, renderer)
		m.viewer.ActAs(script.TheInstructor)
		m.viewer.Follow(e.Trainee)
		m.pages.CloseAll()
		m.tableau.board.showOutside(e.RoomForOutside)
		m.status.tell(m.viewer.Say("class.watching"))
		switch e.Opens {
		case classdesk.PanelOnly:
		case classdesk.Faults:
			m.scene.openFaults()
		case classdesk.Voices:
			m.scene.openVoices()
		case classdesk.Debriefing:
			m.lesson.openDebrief()
		case classdesk.Line:
			m.line.open()
		}
		return m, m.viewer.Leave, nil
	}
	if c.own == nil {
		s, err := shift.Start(shift.Plan{Layout: layouts.Default}, c.config.Phrases)
		if err == nil {
			c.own, err = run.NewContained(s, c.config.Folder)
		}
		if err != nil {
			return nil, nil, err
		}
		go c.own.KeepTime(ctx)
	}
	c.own.Halt(run.Unattended, false)
	c.Show(ui.If(e.Shown, c.own, nil))
	m = c.newPanel(c.own, c.config.Phrases, run.Everything, renderer)
	m.status.tell(m.viewer.Say(ui.If[wording.Key](e.Shown, "class.showing", "class.own-panel")))
	return m, func() {
		m.viewer.Leave()
		c.leaveOwn()
	}, nil
}

// leaveOwn gives the trainees their panels back, and stops the instructor's railway.
func (c *classroom) leaveOwn() {
	if c.Show(nil); c.own != nil {
		c.own.Halt(run.Unattended, true)
	}
}
