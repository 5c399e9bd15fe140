package host

import (
	"path/filepath"

	"github.com/esorun/esorun/internal/system/confine"
	"github.com/esorun/esorun/sdk"
)

// folder returns that of the request's program, or nothing if it is in no file.
func (h *Host) folder() string {
	if h.request.File == "" {
		return ""
	}
	return filepath.Dir(h.request.File)
}

// checkConfinable fails if the request requires a confinement that no plugin could have.
func (h *Host) checkConfinable() error {
	if !h.request.RequireConfinement {
		return nil
	}
	if !h.run.Sandbox {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "--require-confinement needs the sandbox")
	}
	if available := confine.Available(); len(confine.Missing(available)) > 0 {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "this system cannot confine a program (--require-confinement)").
			WithHint("it offers: " + confine.Describe(available))
	}
	return nil
}

// admit decides whether a plugin may be given the program, and closes it if not.
func (h *Host) admit(c *connection) error {
	if h.request.Confined != nil {
		h.request.Confined(c.Confinement)
	}
	if h.request.RequireConfinement && len(confine.Missing(c.Confinement)) > 0 {
		c.Close()
		return sdk.Errorf(sdk.PluginFailed, sdk.Position{}, "the plugin for %s is not confined (--require-confinement)", c.pluginName).
			WithHint("its confinement: " + confine.Describe(c.Confinement))
	}
	return nil
}
