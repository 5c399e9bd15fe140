//go:build node

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
)

// TestDeadfishInJavaScript needs Node.js, and "npm ci" in the plugin's folder.
func TestDeadfishInJavaScript(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		t.Fatal(err)
	}
	script, err := filepath.Abs(filepath.Join(pluginExamples, "deadfish-js", "deadfish.js"))
	if err != nil {
		t.Fatal(err)
	}
	testDeadfish(t, filepath.Dir(node), script, fmt.Sprintf(`command = ["node", %q]`, script))
}
