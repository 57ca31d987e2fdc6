// Reads a JSON list of models, and writes the TextMate tokens of each.
import process from "node:process";
import { json } from "node:stream/consumers";
import { arena, tokens } from "./textmate.js";

const models = await json(process.stdin);
process.stdout.write(JSON.stringify(models.map((text) => tokens(arena, text))));
