package panel

import (
	"strings"
	"testing"
)

func TestWithoutTheOverlayWhatIsOccupiedOutOfViewIsNamed(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.commands("hints off", "fault points 121 occupied")
	d.lacks("■w121")
	d.press("o")
	d.sees("■w121")
	d.click("■w121")
	d.lacks("■w121")
}

func TestTheWorksheetsPageHasTheLampsInWords(t *testing.T) {
	d := atPost(t, "breda", 120, 30)
	d.commands("timetable off", "fault track 9 occupied", "fault points 67 detection", `fault crossing "ahob 13.5"`, "key 67 -", "wait 20s")
	d.press("l")
	d.sees("Shows occupied: ", "track 9", "Flashes: points 67", "Storingsmelder Lzw-Bd shows", "(ahob 13.5)")
	d.lacks("reported")
}

func TestTheDeskTurnsToAStoringsmelderOnce(t *testing.T) {
	d := atPost(t, "breda", 120, 30)
	d.commands("hints off")
	d.lacks("[UIT]")
	d.commands("fault storingsmelder Lzw-Bd", "wait 5s")
	d.sees("[UIT]")
	d.press("/", "STROOMVOORZIENING", "Enter")
	d.lacks("[UIT]")
	d.sees("!▼")
}

func TestAReportSaysWhereItsSubjectIs(t *testing.T) {
	d := atPost(t, "breda", 120, 30)
	const call = `call technician transmission "Nieuwe Veerbrug"`
	d.commands(`fault transmission "Nieuwe Veerbrug"`, `fault crossing "ahob 13.5"`, "wait 20s",
		call, "wait 1m", call, `call technician crossing "ahob 13.5"`)
	d.press("l")
	d.sees("reported 08:00 (at Nieuwe Veerbrug)", "Ahob 13.5: reported 08:01 (towards Lage Zwaluwe)")
	d.lacks("08:01 (at Nieuwe Veerbrug)")
}

func TestARepairedCrossingStaysOnTheWorksheetWhileItsStoringsmelderIsOut(t *testing.T) {
	d := atPost(t, "breda", 160, 45)
	d.commands("timetable off", `fault crossing "ahob 3.8"`, "wait 20s", `call technician crossing "ahob 3.8"`,
		"fault storingsmelder Lzw-Bd", "wait 11m")
	for len(d.viewer.Frame().Ringing) > 0 {
		d.press("c", "0")
	}
	d.press("l")
	d.sees("Ahob 3.8: not yet shown sound")
	d.press("Esc")
	d.commands("repair storingsmelder Lzw-Bd", "wait 2m")
	d.press("l")
	d.lacks("Ahob 3.8: not yet")
}

func TestNoCaptionIsCutByTheWindow(t *testing.T) {
	d := atPost(t, "zevenbergen", 120, 30)
	for range 8 {
		for line := range strings.SplitSeq(d.text(), "\n") {
			if strings.Contains(line, "naar O") && !strings.Contains(line, "naar Oudenbosch →") {
				t.Fatalf("a caption is cut:\n%s", d.text())
			}
		}
		d.tableau.wheel(1, true)
		d.Update(nil)
	}
	d.sees("naar Oudenbosch →")
}

func TestEachLeverHasAPlate(t *testing.T) {
	for _, lever := range atPost(t, "roosendaal", 80, 24).viewer.Frame().Layout.Levers.All {
		if lever.Points == nil && lever.Signals == nil && lever.Plates[1] == "" {
			t.Errorf("%s has none", lever.Name)
		}
	}
}
