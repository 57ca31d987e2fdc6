import * as vscode from "vscode";

import type { Position, Range } from "../protocol";
import { MODELS } from "../server/server";
import { type Edit, shift } from "./shift";

export function isModel(document: vscode.TextDocument): boolean {
  return vscode.languages.match(MODELS, document) > 0;
}

/** The document that a picture is of, and what has happened to it since it was drawn. */
export class Source {
  readonly document: vscode.TextDocument;
  cursor: Position;
  private column: vscode.ViewColumn | undefined;
  private edits: Edit[] = [];

  constructor(editor: vscode.TextEditor) {
    this.document = editor.document;
    this.cursor = cursorOf(editor);
    this.column = editor.viewColumn;
  }

  follow(editor: vscode.TextEditor): void {
    this.cursor = cursorOf(editor);
    this.column = editor.viewColumn;
  }

  record(edits: readonly Edit[]): void {
    this.edits = this.edits.concat(edits);
  }

  /** Call before asking for a picture, and call the result if the answer is shown. */
  checkpoint(): () => void {
    const seen = this.edits.length;
    return () => this.edits.splice(0, seen);
  }

  /** Where a position of the picture is in today's text. */
  now(position: Position): Position {
    return shift(position, this.edits);
  }

  async imports({ uri }: vscode.TextDocument): Promise<boolean> {
    const links = await vscode.commands.executeCommand<vscode.DocumentLink[]>(
      "vscode.executeLinkProvider",
      this.document.uri,
    );
    return links.some(({ target }) => target?.toString() === uri.toString());
  }

  /** Selects a range of today's text. */
  async select({ start, end }: Range): Promise<void> {
    const editor = await vscode.window.showTextDocument(this.document, this.column);
    editor.selection = new vscode.Selection(end.line, end.character, start.line, start.character);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

export function cursorOf(editor: vscode.TextEditor): Position {
  const { line, character } = editor.selection.active;
  return { line, character };
}
