package host

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/esorun/esorun/host/internal/process"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// connection is a running plugin, and the one of its languages that is wanted.
type connection struct {
	*process.Plugin
	pluginName  string        // what [Host.start] takes to start another process of it
	maxCPU      time.Duration // for each run; zero is no limit
	isSandboxed bool
	served      *pb.Language
	lineage     lineage
	language    sdk.Descriptor         // under the name that the user knows it by
	warn        func([]sdk.Diagnostic) // shows the warnings about a program's files
}

func (c *connection) choose(served *pb.Language, name string) {
	c.served, c.language = served, wire.DecodeDescriptor(served)
	c.language.Name, c.lineage = name, lineage{language: name}
}

func (c *connection) offers(capability pb.Capability) bool {
	return slices.Contains(c.served.GetCapabilities(), capability)
}

// require fails if the language lacks the capability that a feature needs.
func (c *connection) require(capability pb.Capability, what string) error {
	if !c.offers(capability) {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "%s is not supported for %s", what, c.language.Name)
	}
	return nil
}

// failure explains why a call to the plugin failed.
func (c *connection) failure(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		c.Kill()
		return stopped(ctx)
	}
	return c.Failure(err)
}

// start starts the plugin of the language with that name.
func (h *Host) start(ctx context.Context, name string) (*connection, error) {
	spec, err := h.spec(name)
	if err != nil {
		return nil, err
	}
	if h.run.Sandbox {
		spec.Ceiling, spec.Confine = h.ceiling(), &pb.Confine{Folder: []byte(h.folder())}
	}
	plugin, err := process.Start(ctx, spec)
	if err != nil && ctx.Err() != nil {
		return nil, stopped(ctx)
	} else if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(plugin.Languages, func(l *pb.Language) bool { return l.GetName() == name })
	if i < 0 && len(plugin.Languages) != 1 {
		return nil, plugin.Failure(errors.New("it serves no language of that name"))
	}
	c := &connection{Plugin: plugin, pluginName: name, maxCPU: h.run.MaxCPU, isSandboxed: h.run.Sandbox, warn: h.notify}
	c.choose(plugin.Languages[max(i, 0)], name)
	return c, nil
}

// startLineage starts the plugin of a language, to run it as the dialect that leads to it, if one does.
func (h *Host) startLineage(ctx context.Context, l lineage) (*connection, error) {
	c, err := h.start(ctx, l.language)
	if err == nil {
		c.lineage, c.language = l, l.present(c.language)
	}
	return c, err
}

// connect starts the plugin for the request's language.
func (h *Host) connect(ctx context.Context, source sdk.Source) (c *connection, err error) {
	chosen, builtin := h.choice()
	switch {
	case chosen.language != "":
		c, err = h.startLineage(ctx, chosen)
	case h.request.File == "":
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "a program that is not in a file needs --lang").WithHint(h.languageHint(""))
	case builtin != "":
		c, err = h.start(ctx, builtin)
	default:
		c, err = h.askOutsidePlugins(ctx, extensionsOf(h.request.File))
	}
	if err == nil {
		err = h.admit(c)
	}
	if err == nil && chosen.language == "" && len(c.lineage.dialects) == 0 {
		if err = h.chooseByText(ctx, c, source); err != nil {
			c.Close()
		}
	}
	return c, err
}

// askOutsidePlugins finds the plugin that claims one of the extensions. Only a running plugin can tell,
// so they are started one at a time, first any that is named like the extension. If none claims it, a
// dialect that is named like it may.
func (h *Host) askOutsidePlugins(ctx context.Context, extensions []string) (*connection, error) {
	isWanted := func(extension string) bool { return slices.Contains(extensions, strings.ToLower(extension)) }
	unknown := sdk.Errorf(sdk.UsageError, sdk.Position{}, "no language is known for the extension of %s", h.request.File).
		WithHint(`name one with --lang, or under [extensions] in esorun.toml; "esorun langs" lists them`)
	if len(extensions) == 0 {
		return nil, unknown
	}
	names := h.outsideNames()
	if i := slices.IndexFunc(names, isWanted); i >= 0 {
		return h.start(ctx, names[i])
	}
	var firstFailure *sdk.Error // of a plugin that the user has configured
	for _, name := range names {
		c, err := h.start(ctx, name)
		switch {
		case ctx.Err() != nil && err != nil:
			return nil, err
		case err != nil:
			failure, _ := errors.AsType[*sdk.Error](err)
			if _, isConfigured := h.config.Plugins[name]; isConfigured {
				firstFailure = cmp.Or(firstFailure, failure)
			} else {
				unknown.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Message: failure.Diagnostics[0].Message, Hint: "it may be the one; --lang " + name + " tells more"})
			}
		case slices.ContainsFunc(c.language.Extensions, isWanted):
			return c, nil
		default:
			c.Close()
		}
	}
	if dialect, ok := h.dialectNamedLike(extensions); ok {
		return h.startLineage(ctx, dialect)
	}
	if firstFailure != nil { // The extension may well be that plugin's.
		return nil, firstFailure.WithNotes(sdk.Diagnostic{
			Severity: sdk.SeverityNote, Message: "no other language is known for the extension of " + h.request.File, Hint: unknown.Diagnostics[0].Hint,
		})
	}
	return nil, unknown
}

// withProgram does work with the request's plugin and a program for it, under the timeout.
func (h *Host) withProgram(ctx context.Context, source sdk.Source, work func(context.Context, *connection, *pb.Program) error) error {
	return h.withRemainingTimeout(ctx, func(ctx context.Context) error {
		c, err := h.connect(ctx, source)
		if err != nil {
			return err
		}
		defer c.Close()
		program, err := h.program(c.lineage, c.language, source)
		if err != nil {
			return err
		}
		return h.noteOptionPlaces(c, work(ctx, c, wire.EncodeProgram(c.served.GetName(), program)))
	})
}
