package htmlreport

import (
	"testing"
	"time"

	"densek/cmd/densek/internal/report"
)

func TestSizesShareOneAxis(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2026, 5, 1+n, 12, 0, 0, 0, time.Local) }
	old := &report.History{LastSeen: day(4), Steps: []report.Step{{Time: day(0), Size: 5}, {Time: day(1)}, {Time: day(2), Size: 10}}}
	young := &report.History{LastSeen: day(4), Steps: []report.Step{{Time: day(4), Size: 7}}}
	p := Page{period: periodOf([]report.Community{{History: young}, {History: old}})}
	if s := p.sizes(old); s.Path != "M0 44V22H72V44H144V0H320V44" || s.From != "2026-05-01" || s.To != "2026-05-05" {
		t.Errorf("got %+v", s)
	}
	if s := p.sizes(young); s.Path != "M288 44V0H320V44" {
		t.Errorf("got %+v", s)
	}
}
