package progress

import (
	"context"
	"strings"
	"testing"
	"time"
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
	if erased := strings.TrimPrefix(out.String(), drawn); !strings.Contains(drawn, "reading  50%") || !strings.HasSuffix(erased, "\r") {
		t.Errorf("drew %q, then %q", drawn, erased)
	}
}
