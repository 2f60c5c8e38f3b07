/** Divides an XYZ file into frames, and holds each to its atom count. */
import { InputError } from "../../numeric/errors.ts";
import { lineError, printable } from "../text.ts";
import { fieldsOf, type Line, looksLikeAtom } from "./atom-lines.ts";

export interface Frame {
  /** The comment line, and any lines above the first frame. */
  readonly comments: readonly Line[];
  readonly atoms: readonly Line[];
}

const isBlank = ({ text }: Line): boolean => fieldsOf(text).length === 0;
const isRemark = (line: Line): boolean => isBlank(line) || /^\s*[#!]/.test(line.text);
const isAtom = ({ text }: Line): boolean => looksLikeAtom(text);

/** The number on a line such as "12" or "12 atoms". */
function countOn({ text }: Line): number | undefined {
  const [first = "", ...rest] = fieldsOf(text);
  return /^[+-]?\d+(\.\d*)?$/.test(first) && !rest.some((field) => /^[+-]?\.?\d/.test(field))
    ? Number(first)
    : undefined;
}

/** A negative number or a fraction after the atoms is an energy, not a count. */
function startsFrame(line: Line): boolean {
  const count = countOn(line) ?? 0;
  return Number.isInteger(count) && count > 0;
}

/** A file with no atom count: one frame, with nothing to tell a gap between fragments from one between frames. */
function bareFrame(name: string, comments: readonly Line[], lines: readonly Line[]): Frame {
  const body = lines.slice(
    0,
    lines.findLastIndex((line) => !isRemark(line) && !/^\s*(\$?end|\*)\s*$/i.test(line.text)) + 1,
  );
  const gap = body.find((line) => isRemark(line) && !looksLikeAtom(line.text.replace(/[#!]+/, "")));
  if (gap)
    throw lineError(
      name,
      gap.number,
      "a blank line or a remark divides the atoms, and the file has no atom count. Remove that line, or put a count and a comment line above each frame.",
    );
  return { comments, atoms: body.filter((line) => !isRemark(line)) };
}

function countedFrame(name: string, lines: readonly Line[]): { frame: Frame; trailing: Line[] } {
  const [head, comment, ...rest] = lines;
  const count = countOn(head) as number;
  if (!Number.isInteger(count) || count < 1)
    throw lineError(
      name,
      head.number,
      `"${printable(head.text)}" is not an atom count. Give the number of atoms, 1 or more.`,
    );
  const body = rest.filter((line) => !isRemark(line));
  const [atoms, trailing] = [body.slice(0, count), body.slice(count)];
  if (atoms.length === count - 1 && comment && isAtom(comment))
    throw lineError(
      name,
      comment.number,
      "this line looks like an atom, but the line after the count is a comment. Insert a blank line above it.",
    );
  const extra = trailing.filter(isAtom);
  if (atoms.length === count && extra.length === 0) return { frame: { comments: [comment], atoms }, trailing };
  const found = atoms.length + extra.length;
  throw lineError(
    name,
    (extra[0] ?? head).number,
    `the atom count on line ${head.number} is ${count}, but ${found} atom line${found === 1 ? " follows" : "s follow"}. ` +
      `Correct the count, or ${extra.length > 0 ? "remove the extra" : "add the missing"} atoms.`,
  );
}

/** The frames, and the lines after a frame's atoms that belong to no whole frame. */
export function splitFrames(name: string, text: string): { frames: Frame[]; ignored: Line[] } {
  const lines = text.split("\n").map((line, i) => ({ number: i + 1, text: line }));
  const first = lines.findIndex((line) => countOn(line) !== undefined || isAtom(line));
  if (first < 0)
    throw new InputError(
      `${name}: no atoms were found. An XYZ file has a count, a comment line, and a line "element x y z" for each atom.`,
    );
  const above = lines.slice(0, first).filter((line) => !isBlank(line));
  if (countOn(lines[first]) === undefined) return { frames: [bareFrame(name, above, lines.slice(first))], ignored: [] };

  const frames: Frame[] = [];
  const ignored: Line[] = [];
  for (let start = first, end = first; start < lines.length; start = end) {
    end = start + 2; // a comment may look like anything
    while (end < lines.length && !startsFrame(lines[end])) end++;
    // A trajectory that is still being written ends in the middle of a frame.
    if (
      frames.length > 0 &&
      end >= lines.length &&
      lines.slice(start + 2).filter(isAtom).length < frames[0].atoms.length &&
      countOn(lines[start]) === frames[0].atoms.length
    )
      return { frames, ignored: [lines[start], ...ignored] };
    const { frame, trailing } = countedFrame(name, lines.slice(start, end));
    frames.push({ ...frame, comments: [...frame.comments, ...above] });
    ignored.push(...trailing);
  }
  return { frames, ignored };
}
