// Connects VS Code to `esorun lsp` and `esorun dap`. All that it knows of the languages is their file names.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {string} the esorun binary */
function command() {
  return vscode.workspace.getConfiguration("esorun").get("path", "") || "esorun";
}

/** @returns {string[]} the flags of both servers */
function flags() {
  return vscode.workspace.getConfiguration("esorun").get("serverFlags", []);
}

/**
 * Starts the language server, in place of any that is running.
 * @param {string[]} languages the ids of the languages that it serves
 * @returns {Promise<void>}
 */
async function restart(languages) {
  await deactivate();
  client = new LanguageClient(
    "esorun",
    "esorun",
    { command: command(), args: ["lsp", ...flags()] },
    { documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))) },
  );
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(`Cannot start "${command()} lsp". Install esorun, or give its place in the setting esorun.path.`);
  }
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  /** @type {{id: string}[]} */
  const contributed = context.extension.packageJSON.contributes.languages;
  const languages = contributed.map((language) => language.id);
  const configurations = vscode.workspace.createFileSystemWatcher("**/esorun.toml");
  /** @param {vscode.Uri} uri */
  const reread = (uri) => client?.sendNotification("workspace/didChangeWatchedFiles", { changes: [{ uri: uri.toString(), type: 2 }] });

  context.subscriptions.push(
    configurations,
    configurations.onDidCreate(reread),
    configurations.onDidChange(reread),
    configurations.onDidDelete(reread),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("esorun") && restart(languages)),
    vscode.debug.registerDebugAdapterDescriptorFactory("esorun", {
      createDebugAdapterDescriptor: (session) =>
        new vscode.DebugAdapterExecutable(command(), ["dap", ...flags()], { cwd: session.workspaceFolder?.uri.fsPath }),
    }),
    // Without a launch.json, F5 debugs the file in front.
    vscode.debug.registerDebugConfigurationProvider("esorun", {
      resolveDebugConfiguration: (_folder, given) =>
        given.type ? given : { ...given, type: "esorun", request: "launch", name: "Debug this file", program: "${file}" },
    }),
  );
  return restart(languages);
}

/** @returns {Promise<void>} */
async function deactivate() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.dispose();
  }
}

module.exports = { activate, deactivate };
