package host

import (
	"context"
	"slices"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// chooseByText chooses among the languages of a plugin that share the file's extension: one that
// recognises the source, or else one that does not try to.
func (h *Host) chooseByText(ctx context.Context, c *connection, source sdk.Source) error {
	claimants := h.languagesClaimingFile(c)
	if len(claimants) < 2 {
		return nil
	}
	for _, language := range claimants {
		if !slices.Contains(language.GetCapabilities(), pb.Capability_CAPABILITY_RECOGNISE) {
			c.choose(language, language.GetName())
			continue
		}
		response, err := c.Recognise(ctx, &pb.RecogniseRequest{Program: wire.EncodeProgram(language.GetName(), sdk.Program{Source: source})})
		if err != nil {
			return c.failure(ctx, err)
		}
		if response.GetRecognised() {
			c.choose(language, language.GetName())
			message := "taken for " + language.GetName() + " by its text"
			if reason := response.GetReason(); reason != "" {
				message += ": " + reason
			}
			message += "; --lang or [extensions] settles it without a guess"
			h.notify([]sdk.Diagnostic{{Severity: sdk.SeverityNote, Position: sdk.Position{File: source.Name}, Message: message}})
			break
		}
	}
	return nil
}

// languagesClaimingFile lists the plugin's languages for the longest extension of the file that it knows.
func (h *Host) languagesClaimingFile(c *connection) []*pb.Language {
	for _, extension := range extensionsOf(h.request.File) {
		claimants := slices.DeleteFunc(slices.Clone(c.Languages), func(language *pb.Language) bool {
			_, isReplaced := h.config.Plugins[language.GetName()]
			return isReplaced && language != c.served || !slices.Contains(language.GetExtensions(), extension)
		})
		if len(claimants) > 0 {
			return claimants
		}
	}
	return nil
}
