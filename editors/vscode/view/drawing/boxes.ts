import type { DiagramNode, NodeState } from "../../src/protocol";
import type { Size } from "../layout/types";
import { count, list, printable, set } from "../words";
import {
  fitted,
  type Font,
  LINE_HEIGHT,
  MAX_TEXT_WIDTH,
  NORMAL,
  SMALL,
  TITLE,
  widthOf,
} from "./text";

export const PADDING = 9;
/** How far the second outline of a box for several nodes sticks out. */
const STACK = 3.5;
/** While stepping, a box keeps its size whichever state it shows, so that nothing moves. */
const STATE_WIDTH = 112;
const COMPACT_STATE_WIDTH = 64;
const COMPACT_TEXT_WIDTH = 120;

export interface Member {
  node: DiagramNode;
  now: NodeState | undefined;
  before: NodeState | undefined;
}

export interface Box extends Size {
  /** The first of those that it stands for. */
  node: DiagramNode;
  title: string;
  stack: number;
  changed: boolean;
  /** Whether it is in a state that emits nothing. */
  silent: boolean;
  badge: string;
  badgeWidth: number;
  lines: Line[];
  tooltip: string;
}

interface Line {
  text: string;
  font: Font;
}

/** The box of a node, or of a folded class. */
export function boxOf(members: [Member, ...Member[]], compact: boolean): Box {
  const [{ node, now }] = members;
  const nodes = members.map((member) => member.node);
  const total = nodes.reduce((sum, { mergedCount }) => sum + mergedCount + 1, 0);
  const omitted = nodes.reduce((sum, { omittedEdges }) => sum + omittedEdges, 0);
  const details = [...new Set(nodes.map(({ detail }) => detail))];
  const names = list(
    nodes.flatMap(({ name, merged }) => [name, ...merged]),
    total,
  );

  const maxWidth = compact ? COMPACT_TEXT_WIDTH : MAX_TEXT_WIDTH;
  const isWhole = total === 1 || (!compact && widthOf(names, TITLE) <= maxWidth);
  const title = isWhole
    ? fitted(names, TITLE, maxWidth)
    : `${fitted(node.name, TITLE, maxWidth - 40)} +${(total - 1).toLocaleString("en")}`;
  const lines = [{ text: title, font: TITLE }];
  if (!now && !compact && node.detail !== "") lines.push(line(details.join(", "), SMALL, maxWidth));
  const leader = node.inStep ?? node.name;
  const follows = nodes.every(({ name }) => name !== leader);
  if (follows && !now) lines.push(line(`in step with ${leader}`, SMALL, maxWidth));
  if (omitted > 0) lines.push({ text: `+${count(omitted, "edge")}`, font: SMALL });
  const least = !now ? 24 : compact ? COMPACT_STATE_WIDTH : STATE_WIDTH;
  const room = Math.ceil(Math.max(least, ...lines.map(({ text, font }) => widthOf(text, font))));
  if (now) lines.splice(1, 0, ...stateLines(members, room).slice(0, compact ? 1 : 2));

  const isOneClass = nodes.every((other) => other.class === node.class);
  const badge = isOneClass ? String(node.class) : "=";
  const badgeWidth = Math.ceil(widthOf(badge, NORMAL)) + 14;
  const facts = [
    names,
    list(details),
    isOneClass ? `Class ${node.class}` : "Always in step",
    follows && `Always in step with ${printable(leader)}`,
    node.initial && "Initial state",
    node.unreachable && "Unreachable",
    ...new Set(members.map(describeState)),
    omitted > 0 && `${count(omitted, "edge")} not shown`,
  ];
  const stack = total > 1 ? STACK : 0;
  return {
    node,
    title,
    stack,
    silent: members.every(({ now }) => now?.outputs.length === 0),
    changed: members.some(hasChanged),
    badge,
    badgeWidth,
    lines,
    width: badgeWidth + room + 2 * PADDING + stack,
    height: Math.max(lines.length * LINE_HEIGHT + 10, 32) + stack,
    tooltip: facts.filter(Boolean).join("\n"),
  };
}

function stateLines(members: Member[], room: number): Line[] {
  const states = [...new Set(members.map(({ now }) => now?.state ?? ""))];
  const [origin, ...otherOrigins] = new Set(members.map(({ before }) => before?.state));
  const outputs = [...new Set(members.flatMap(({ now }) => now?.outputs ?? []))];
  const state = states.length > 1 ? count(states.length, "state") : states.join();
  const move = `${origin ?? ""} → ${state}`;
  const showsMove =
    members.every(hasChanged) && otherOrigins.length === 0 && widthOf(move, NORMAL) <= room;
  return [line(showsMove ? move : state, NORMAL, room), line(set(outputs), SMALL, room)];
}

function hasChanged({ now, before }: Member): boolean {
  return before !== undefined && before.state !== now?.state;
}

function describeState(member: Member): string {
  const { now, before } = member;
  if (!now) return "";
  const origin = hasChanged(member) ? `, was ${printable(before?.state ?? "")}` : "";
  return `In state ${printable(now.state)}, emits ${set(now.outputs)}${origin}`;
}

function line(text: string, font: Font, room: number): Line {
  return { text: fitted(text, font, room), font };
}
