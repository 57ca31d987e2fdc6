import * as vscode from "vscode";

import snippets from "../snippets.json";

type Place = "file" | "machine" | "arena";

const PLACES: Record<keyof typeof snippets, Place> = {
  model: "file",
  closed: "file",
  switch: "file",
  wait: "machine",
  exclusion: "arena",
  response: "arena",
};

/** How far up the header of the declaration around the cursor is looked for. */
const MAX_LINES_BACK = 1000;

/**
 * Offers the snippets where a statement starts. With a `prefix`, VS Code would offer them for any
 * word, such as `switch` for the name in `state s`.
 */
export function offerSnippets(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider("arena", {
    provideCompletionItems(document, position) {
      if (!/^\s*\w*\s*$/.test(document.lineAt(position).text)) return [];
      const place = placeOf(document, position.line);
      const names = Object.keys(PLACES) as (keyof typeof PLACES)[];
      return names
        .filter((name) => PLACES[name] === place)
        .map((label) => {
          const { description, body } = snippets[label];
          const item = new vscode.CompletionItem(
            { label, description },
            vscode.CompletionItemKind.Snippet,
          );
          item.insertText = new vscode.SnippetString(body.join("\n"));
          return item;
        });
    },
  });
}

function placeOf(document: vscode.TextDocument, line: number): Place | undefined {
  // A line that goes on from the one above starts no statement.
  const above = line > 0 ? document.lineAt(line - 1).text.replace(/\/\/.*/, "") : "";
  if (/([,:(]|->|\b(when|assert|and|or|not|implies|until))\s*$/.test(above)) return undefined;
  for (let at = line - 1; at >= 0; at--) {
    if (line - at > MAX_LINES_BACK) return undefined;
    const { text } = document.lineAt(at);
    if (/^(\}|(machine|arena)\s.*\}\s*$)/.test(text)) break;
    if (/^machine\s/.test(text)) return "machine";
    if (/^arena\s/.test(text)) return "arena";
  }
  return "file";
}
