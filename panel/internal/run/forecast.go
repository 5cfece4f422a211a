package run

import (
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// ForecastSpan is how far ahead a frame's Forecast goes.
const ForecastSpan = 40 * layouts.Minute

// forecastLife is how long one stays good while nothing happens.
const forecastLife = 5 * layouts.Second

type forecast struct {
	of     *sim.Sim
	at     layouts.Tick
	digest uint32
	stays  []sim.Stay
}

// Foresee has the viewer's frames carry a Forecast, or no longer.
func (v *Viewer) Foresee(on bool) { v.do(func(*railway) { v.foreseeing = on }) }

// Foreseeing reports whether they do.
func (v *Viewer) Foreseeing() bool { return v.foreseeing && v.seen.May(UseAids) }

func (v *Viewer) foresee(r *railway) []sim.Stay {
	if !v.foreseeing || v.check(r, UseAids) != nil || r.situation().onlyRecorded {
		return nil
	}
	if s, old := r.shift.Sim(), r.forecast; old.of != s || old.digest != s.Digest() || s.Now() >= old.at+forecastLife {
		r.forecast = forecast{s, s.Now(), s.Digest(), s.Forecast(ForecastSpan)}
	}
	return r.forecast.stays
}

// Options returns the tracks that a train could be planned over, and all that is expected on them.
func (v *Viewer) Options(id field.TrainID) (tracks []*layouts.Track, stays []sim.Stay) {
	v.do(func(r *railway) {
		if s := r.shift.Sim(); s.Coming(id) != nil {
			tracks, stays = s.Alternatives(s.Coming(id)), s.Forecast(max(s.Coming(id).Enter-s.Now(), 0)+ForecastSpan)
		}
	})
	return tracks, stays
}
