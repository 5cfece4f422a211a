package layouts

import (
	"cmp"

	"tco/layouts/source"
)

// readDesk reads the controls, lamps and lettering, and adds the lamps that every panel has.
func (l *loader) readDesk() {
	l.readControls(Button, &l.Buttons)
	l.readControls(Switch, &l.Switches)
	l.readControls(Key, &l.Keys)
	l.readFrames()
	l.readStoringsmelders()
	l.readLamps()
	l.readArrows()
	l.readAnnouncements()
	l.addUsualLamps()
	for _, t := range l.tables("buzzer") {
		b, when := &Buzzer{Name: t.Need("name").Text(), Outside: t.Get("outside").Bool()}, t.Need("when")
		clauseOf(t)
		l.later = append(l.later, func() { b.When = l.condition(when) })
		register(&l.Buzzers, t, "buzzer", b.Name, b)
	}
	for _, t := range l.tables("caption") {
		t.Need("label")
		l.Captions = append(l.Captions, &Caption{
			Kind:  cmp.Or(source.Choice(t.Get("kind"), Heading, Note, Girders, Socket), Note),
			Width: t.Get("width").Int(1, maxCol), Widget: l.widgetOf(t, ""),
		})
	}
}

func (l *loader) widgetOf(t *source.Table, label string) Widget {
	col, row := pairOf(t.Need("at"), "at = [column, row]")
	w := Widget{
		At: Cell{col.Int(0, maxCol), row.Int(0, maxRow)}, Label: label, Group: t.Get("group").Text(), Outside: t.Get("outside").Bool(),
		Styles: stylesOf(t.Get("styles")), Clause: clauseOf(t), Pos: t.Pos,
	}
	if v := t.Get("label"); v != nil {
		w.Label = v.Text()
	}
	if direct := t.Get("direct").Bool(); !direct && !w.Outside {
		w.Station = l.stationNear(w.At)
	}
	return w
}

// stationNear returns the station of the nearest controlled signal: the one whose relays feed that part of the panel.
func (l *loader) stationNear(c Cell) (station *Station) {
	nearest := maxCol + 1
	for _, s := range l.Signals.All {
		if d := max(s.Cell.Col-c.Col, c.Col-s.Cell.Col); s.Kind == Controlled && d < nearest {
			station, nearest = s.Station, d
		}
	}
	return station
}

func (l *loader) readControls(kind ControlKind, names *source.Names[*Control]) {
	for _, t := range l.tables(string(kind)) {
		c := &Control{Kind: kind, Name: t.Need("name").Text(), Shortcut: source.Choice(t.Get("shortcut"), "p"), Overrides: t.Get("overrides").Bool()}
		switch kind {
		case Button:
			c.Hold, c.Ring = DurationOf(t.Get("hold")), source.Choice(t.Get("ring"), Colours...)
			c.Boards = source.LookupAll(t.Get("board"), WantSignal, &l.Signals)
			c.Latches, c.Spoken = t.Get("latches").Bool(), t.Get("telephone").Bool()
		case Key:
			c.Positions = []string{"in slot", "eruit"}
		default:
			c.Positions = positionsOf(t.Get("positions"))
		}
		if c.Spoken {
			c.Clause = clauseOf(t)
		} else {
			c.Widget = l.widgetOf(t, c.Name)
		}
		if register(names, t, string(kind), c.Name, c) {
			l.addControl(c)
		}
		for _, alias := range t.Get("aliases").List() {
			l.later = append(l.later, func() {
				if lamps, ok := l.LampGroups.Find(c.Name); ok {
					l.LampGroups.Alias(alias.Text(), lamps)
				}
			})
		}
	}
}

func (l *loader) addControl(c *Control) *Control {
	c.ID = len(l.Controls)
	l.Controls = append(l.Controls, c)
	return c
}

func positionsOf(v *source.Value) (labels []string) {
	for _, item := range v.List() {
		labels = append(labels, item.Text())
	}
	if len(labels) < 2 {
		v.Failf("a switch needs at least two positions")
		return []string{"UIT", "IN"}
	}
	return labels
}

func (l *loader) addLamp(lamp *Lamp) *Lamp {
	lamp.ID = len(l.Lamps)
	l.Lamps = append(l.Lamps, lamp)
	return lamp
}

// addNamedLamp also files the lamp under a name, which others may share.
func (l *loader) addNamedLamp(name string, lamp *Lamp) *Lamp {
	lamp.Name = source.Quote(name)
	l.fileLamp(name, lamp)
	return l.addLamp(lamp)
}

func (l *loader) fileLamp(name string, lamp *Lamp) {
	l.LampGroups.Add(name, &LampGroup{Name: name})
	group, _ := l.LampGroups.Find(name)
	group.Lamps = append(group.Lamps, lamp)
}

func (l *loader) readLamps() {
	for _, t := range l.tables("lamp") {
		lamp := l.addNamedLamp(t.Need("name").Text(), &Lamp{Widget: l.widgetOf(t, "")})
		for _, alias := range t.Get("aliases").List() {
			l.fileLamp(alias.Text(), lamp)
		}
		if track := source.Lookup(t.Get("track"), WantTrack, &l.Tracks); track != nil {
			lamp.InTrack = true
			track.Lamps = append(track.Lamps, lamp)
		}
		var conditions []*source.Value
		// Flashing goes before steady, and red before the rest.
		for _, colour := range Colours {
			for _, light := range []Light{{colour, true}, {colour, false}} {
				key := string(colour)
				if light.Flashing {
					key += "_flashing"
				}
				if v := t.Get(key); v != nil {
					lamp.Cases, conditions = append(lamp.Cases, LampCase{Light: light}), append(conditions, v)
				}
			}
		}
		if len(conditions) == 0 {
			t.Failf(`this lamp never lights; give it a condition, such as white = "track 1 occupied"`)
		}
		l.later = append(l.later, func() {
			for i, v := range conditions {
				lamp.Cases[i].When = l.lampCondition(v)
			}
		})
	}
}

// readArrows gives a line two direction lamps, side by side.
func (l *loader) readArrows() {
	for _, t := range l.tables("arrows") {
		line, widget := source.Lookup(t.Need("track"), WantTrack, &l.Tracks), l.widgetOf(t, "")
		if line == nil {
			continue
		}
		if line.Block == "" {
			t.Failf("track %s has no block system, so it has no direction to show", line.Name)
		}
		for _, d := range Directions {
			l.addNamedLamp("rijrichting "+line.Name+" "+d.String(), &Lamp{Arrow: Arrow{line, d}, Widget: widget, InTrack: true})
			widget.At.Col++
		}
	}
}

func (l *loader) readAnnouncements() {
	for _, t := range l.tables("announcement") {
		s, km, widget := source.Lookup(t.Need("signal"), WantSignal, &l.Signals), t.Need("km"), l.widgetOf(t, "")
		if s == nil {
			continue
		}
		a := &Announcement{
			ID: len(l.Announcements.All), Name: "aankondiging " + s.Name, Signal: s, Sections: l.approachOf(km, s), Clause: widget.Clause,
		}
		a.Lamp = l.addNamedLamp(a.Name, &Lamp{Announcement: a, Widget: widget})
		register(&l.Announcements, t, "announcement", a.Name, a)
	}
}

// addUsualLamps fits every signal button, every leg of central points and every track circuit with its lamp.
func (l *loader) addUsualLamps() {
	for _, s := range l.Signals.All {
		if s.Kind == Controlled {
			s.Lamp = l.addLamp(&Lamp{Name: "signal " + source.Quote(s.Name), Signal: s, Widget: Widget{Station: s.Station}})
		}
	}
	for _, p := range l.Points.All {
		if p.Working != Central {
			continue
		}
		for _, lie := range []Lie{Plus, Minus} {
			name := "points " + source.Quote(p.Name) + " " + lie.String()
			p.Lamps[lie] = l.addLamp(&Lamp{Name: name, Leg: Setting{p, lie}, Widget: Widget{Station: p.Station}})
		}
	}
	for _, t := range l.Tracks.All {
		if len(t.Lamps) == 0 && !t.Yard {
			t.Lamps = []*Lamp{l.addLamp(&Lamp{Name: "track " + source.Quote(t.Name), Track: t, Widget: Widget{Station: l.stationNear(t.Label.Cell)}})}
		}
	}
	for _, s := range l.Sections {
		if s.hasCentralPoints() {
			s.Lamp = l.addNamedLamp("bezetspoor "+s.Name, &Lamp{Section: s, Widget: Widget{Station: s.Station}})
		}
	}
}
