package host

import (
	"fmt"

	"github.com/esorun/esorun/internal/ui/report"
	pb "github.com/esorun/esorun/proto/esorun/v1"
)

func traceLines(trace *pb.Trace) (lines []byte) {
	for _, step := range trace.GetSteps() {
		lines = fmt.Appendf(lines, "%s:%d:%d: %s\n", report.Escape(step.GetFile()), step.GetLine(), step.GetColumn(), report.Escape(step.GetInstruction()))
	}
	return lines
}
