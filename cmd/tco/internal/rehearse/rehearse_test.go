package rehearse_test

import (
	"testing"

	"tco/cmd/tco/internal/rehearse"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
)

func TestTheComputerWorksEachBusyDayAndNightAsWritten(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "dordrecht", "zevenbergen") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			l, err := layouts.Load(post)
			if err != nil {
				t.Fatal(err)
			}
			for _, name := range []string{"busy", "night"} {
				table, err := timetable.Load(name, l)
				if err != nil {
					t.Fatal(err)
				}
				day, err := rehearse.Run(l, table, wording.For(layouts.English))
				if err != nil || day.Failed() || day.Trains != len(table.Runs) || day.Late > 0 || len(day.Findings)+len(table.Notes) > 0 {
					t.Errorf("%s, of %d trains: %+v, %v, %v", name, len(table.Runs), day, table.Notes, err)
				}
			}
		})
	}
}
