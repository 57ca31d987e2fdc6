import * as vscode from "vscode";

const FIRST = "crossing.arena";

/** Opens a copy of a bundled example as an unsaved document. */
export async function newExample(extension: vscode.Uri): Promise<void> {
  const folder = vscode.Uri.joinPath(extension, "dist", "examples");
  const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
  names.sort((a, b) => Number(b === FIRST) - Number(a === FIRST) || a.localeCompare(b));
  const examples = names.map(async (name) => {
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name));
    const content = new TextDecoder().decode(bytes);
    const firstComment = /^\/\/ *(.*)/.exec(content)?.[1] ?? "";
    return { label: name.replace(/\.arena$/, ""), detail: firstComment, content };
  });
  const picked = await vscode.window.showQuickPick(Promise.all(examples), {
    title: "New Example Model",
    placeHolder: "Pick a model to start from",
    matchOnDetail: true,
  });
  if (picked) {
    const { content } = picked;
    const document = await vscode.workspace.openTextDocument({ language: "arena", content });
    await vscode.window.showTextDocument(document);
  }
}
