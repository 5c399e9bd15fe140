package wire

import (
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// EncodeEntry writes what a REPL is to run.
func EncodeEntry(entry sdk.Source, args []string) *pb.Entry {
	return &pb.Entry{Name: []byte(entry.Name), Text: ValidUTF8(entry.Text), Args: encodeArgs(args)}
}

// DecodeEntry reads what [EncodeEntry] wrote.
func DecodeEntry(entry *pb.Entry) (source sdk.Source, args []string) {
	return sdk.Source{Name: string(entry.GetName()), Text: entry.GetText()}, decodeArgs(entry.GetArgs())
}

// EncodeCompletions writes the names and the help of the symbols that could replace what is typed.
func EncodeCompletions(typed string, symbols []sdk.Symbol) *pb.CompleteEntryResponse {
	return &pb.CompleteEntryResponse{Typed: ValidUTF8(typed), Completions: mapSlice(symbols, func(s sdk.Symbol) *pb.Completion {
		return &pb.Completion{Name: ValidUTF8(s.Name), Signature: ValidUTF8(s.Signature), Help: ValidUTF8(s.Help)}
	})}
}

// DecodeCompletions reads what [EncodeCompletions] wrote.
func DecodeCompletions(response *pb.CompleteEntryResponse) (typed string, symbols []sdk.Symbol) {
	return response.GetTyped(), mapSlice(response.GetCompletions(), func(c *pb.Completion) sdk.Symbol {
		return sdk.Symbol{Name: c.GetName(), Signature: c.GetSignature(), Help: c.GetHelp()}
	})
}
