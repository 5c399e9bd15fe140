package wire

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

var kinds = map[sdk.Kind]pb.FailureKind{
	sdk.RuntimeError: pb.FailureKind_FAILURE_KIND_RUNTIME,
	sdk.UsageError:   pb.FailureKind_FAILURE_KIND_USAGE,
	sdk.SyntaxError:  pb.FailureKind_FAILURE_KIND_SYNTAX,
	sdk.LimitReached: pb.FailureKind_FAILURE_KIND_LIMIT,
	sdk.PluginFailed: pb.FailureKind_FAILURE_KIND_PLUGIN,
	sdk.Stopped:      pb.FailureKind_FAILURE_KIND_STOPPED,
	sdk.Exited:       pb.FailureKind_FAILURE_KIND_EXITED,
}

var resources = map[sdk.Resource]pb.Resource{
	sdk.ResourceTime:   pb.Resource_RESOURCE_TIME,
	sdk.ResourceSteps:  pb.Resource_RESOURCE_STEPS,
	sdk.ResourceOutput: pb.Resource_RESOURCE_OUTPUT,
	sdk.ResourceMemory: pb.Resource_RESOURCE_MEMORY,
}

var severities = map[sdk.Severity]pb.Severity{
	sdk.SeverityError:   pb.Severity_SEVERITY_ERROR,
	sdk.SeverityWarning: pb.Severity_SEVERITY_WARNING,
	sdk.SeverityNote:    pb.Severity_SEVERITY_NOTE,
}

// EncodeFailure writes any error of a language, and nil for none.
func EncodeFailure(err error) *pb.Failure {
	if err == nil {
		return nil
	}
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		failure = sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
		if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
			failure.Kind = sdk.Stopped
		}
	}
	return &pb.Failure{
		Kind: kinds[failure.Kind], Diagnostics: EncodeDiagnostics(failure.Diagnostics),
		ExitCode: uint32(failure.Code), Unfinished: failure.Unfinished, Exhausted: resources[failure.Exhausted],
	}
}

// DecodeFailure returns nil or an [*sdk.Error] with at least one diagnostic.
func DecodeFailure(failure *pb.Failure, program sdk.Source) error {
	if failure == nil {
		return nil
	}
	kind := keyOf(kinds, failure.GetKind())
	if kind == sdk.Exited {
		code := uint8(min(failure.GetExitCode(), math.MaxUint8))
		exit := sdk.Errorf(kind, sdk.Position{}, "the program exited with code %d", code)
		exit.Code = code
		return exit
	}
	if len(failure.GetDiagnostics()) == 0 {
		return sdk.Errorf(kind, sdk.Position{}, "the program failed, and its plugin does not say why")
	}
	return &sdk.Error{
		Kind: kind, Diagnostics: DecodeDiagnostics(failure.GetDiagnostics(), program),
		Unfinished: failure.GetUnfinished(), Exhausted: keyOf(resources, failure.GetExhausted()),
	}
}

// EncodeVerdict writes why a file is refused, or for nil that it is not.
func EncodeVerdict(refusal error) *pb.FileVerdict {
	if refusal == nil {
		return &pb.FileVerdict{}
	}
	return &pb.FileVerdict{Refusal: cmp.Or(ValidUTF8(refusal.Error()), "it is refused")}
}

// EncodeDiagnostics writes diagnostics.
func EncodeDiagnostics(diagnostics []sdk.Diagnostic) []*pb.Diagnostic {
	return mapSlice(diagnostics, EncodeDiagnostic)
}

// EncodeDiagnostic writes one.
func EncodeDiagnostic(d sdk.Diagnostic) *pb.Diagnostic {
	return &pb.Diagnostic{Severity: severities[d.Severity], Message: ValidUTF8(d.Message), Hint: ValidUTF8(d.Hint), Position: encodePosition(d.Position)}
}

func encodePosition(at sdk.Position) *pb.Position {
	return &pb.Position{File: ValidUTF8(at.File), Line: uint32(at.Line), Column: uint32(at.Column), Excerpt: ValidUTF8(at.Excerpt), Elided: uint32(at.Elided)}
}

// DecodeDiagnostics reads diagnostics, and completes from the program the positions that lie in it.
func DecodeDiagnostics(diagnostics []*pb.Diagnostic, program sdk.Source) []sdk.Diagnostic {
	decodePosition := positionsIn(program)
	return mapSlice(diagnostics, func(d *pb.Diagnostic) sdk.Diagnostic {
		return sdk.Diagnostic{Severity: keyOf(severities, d.GetSeverity()), Position: decodePosition(d.GetPosition()), Message: d.GetMessage(), Hint: d.GetHint()}
	})
}

// positionsIn returns a reader of positions in a program.
func positionsIn(program sdk.Source) func(*pb.Position) sdk.Position {
	lines := lineCursor{text: program.Text}
	return func(p *pb.Position) sdk.Position {
		at := sdk.Position{File: p.GetFile(), Line: int(p.GetLine()), Column: int(p.GetColumn()), Excerpt: p.GetExcerpt(), Elided: int(p.GetElided())}
		if at.Line > 0 && at.File == "" {
			at.File = program.Name
		}
		if at.Line > 0 && at.File == program.Name && at.Excerpt == "" {
			at.Excerpt, at.Elided = lines.line(at.Line), 0
		}
		return at
	}
}

// lineCursor finds lines from the last one that it found. A table would take 1 GiB for the largest source.
type lineCursor struct {
	text          string
	index, offset int // of a line's start; both from 0
}

// line returns the line with that number, or nothing if there is none.
func (c *lineCursor) line(number int) string {
	for ; c.index >= number; c.index-- {
		c.offset = strings.LastIndexByte(c.text[:c.offset-1], '\n') + 1
	}
	for ; c.index < number-1; c.index++ {
		length := strings.IndexByte(c.text[c.offset:], '\n')
		if length < 0 {
			return ""
		}
		c.offset += length + 1
	}
	line, _, _ := strings.Cut(c.text[c.offset:], "\n")
	return line
}
