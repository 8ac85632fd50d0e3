package note

import (
	"slices"
	"testing"

	"github.com/seatbound/seatbound/ingest/district"
)

func TestANoteHoldsItsPlacePlanAndSetting(t *testing.T) {
	var notes List
	notes.Add(district.AboutPlan, "has %d pieces.", 2).Of("100%")
	notes.Add(district.AboutSample, "it is small.").Try("sample", "Give %s.").Altering("")
	notes = notes.In("AL")
	want := []string{`AL: the plan "100%" has 2 pieces.`, "AL: it is small. Give --sample."}
	if !slices.Equal(notes.Warnings(), want) || notes[0].Plan != "100%" || notes[1].Setting != "sample" || !notes[1].Alters {
		t.Errorf("the notes are %#v", notes)
	}
	if got := Calling(notes[0], "the court's map").Fact; got != "the court's map has 2 pieces." {
		t.Errorf("with a label it is %q", got)
	}
	if got := With(notes, []string{"Bare text.", want[1]}); !slices.Equal(got, append(notes, district.Note{Fact: "Bare text."})) {
		t.Errorf("with a bare warning they are %+v", got)
	}
}
