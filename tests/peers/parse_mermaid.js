// Reads a JSON list of diagrams on standard input, and prints what Mermaid finds in each.
import { stdin, stdout } from "node:process";
import { json } from "node:stream/consumers";
import { JSDOM } from "jsdom";

// Mermaid needs a window as soon as it is loaded.
const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");
mermaid.initialize({});

/**
 * The lines that a browser would show. Until it draws, Mermaid keeps entities in a private form.
 * @param {string} label
 * @returns {string[]}
 */
function shownLines(label) {
  const html = label.replaceAll("ﬂ°°", "&#").replaceAll("ﬂ°", "&").replaceAll("¶ß", ";");
  return html.split(/<br\s*\/?>/).map((line) => JSDOM.fragment(line).textContent);
}

/**
 * @param {string} text
 * @returns {Promise<object>}
 */
async function parse(text) {
  try {
    const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
    return {
      nodes: Object.fromEntries([...db.getVertices()].map(([id, node]) => [id, shownLines(node.text)])),
      edges: db.getEdges().map((edge) => [edge.start, shownLines(edge.text).join("\n"), edge.end]),
    };
  } catch (error) {
    return { error: error.message };
  }
}

const diagrams = [];
for (const text of await json(stdin)) {
  diagrams.push(await parse(text));
}
const { maxEdges, maxTextSize } = mermaid.mermaidAPI.getConfig();
stdout.write(JSON.stringify({ diagrams, maxEdges, maxTextSize }));
