package progress

import (
	"context"
	"strings"
	"testing"
	"time"
	"unicode/utf8"
)

func TestABarIsDrawnAndErased(t *testing.T) {
	var out strings.Builder
	ctx, stop := Show(context.Background(), &out, time.Hour)
	defer stop()
	task := Start(ctx, "reading", 200)
	task.Add(100)
	if out.Len() > 0 {
		t.Errorf("short work printed %q", out.String())
	}
	task.display.draw()
	drawn := out.String()
	task.Done()
	bar := drawn[strings.LastIndex(drawn, "\r")+1:]
	blank := strings.Repeat(" ", utf8.RuneCountInString(bar))
	if erased := strings.TrimPrefix(out.String(), drawn); !strings.Contains(bar, "reading  50%") || !strings.HasSuffix(erased, blank+"\r") {
		t.Errorf("drew %q, then %q", drawn, erased)
	}
}
