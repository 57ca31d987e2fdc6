import { randomBytes } from "node:crypto";

import * as vscode from "vscode";

/** The webview's page. It holds none of the user's text, and its policy allows no connection. */
export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString("base64");
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  // Graphviz is WebAssembly, and runs in a worker made from text in the script.
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    `style-src ${webview.cspSource}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${asset("main.css")}">
    <title>Arena diagram</title>
  </head>
  <body>
    <div id="app"></div>
    <script nonce="${nonce}" src="${asset("main.js")}"></script>
  </body>
</html>`;
}
