/** What the comment lines of an XYZ file say about the rest of it. */
import { lineError, printable } from "../text.ts";
import { type Columns, fieldsOf, type Line, PLAIN_COLUMNS } from "./atom-lines.ts";

export type Units = "angstrom" | "bohr";

const SPELLINGS: Readonly<Record<Units, string>> = {
  bohr: String.raw`(?:bohrs?|a\.?u\.?|atomic[ _]units?)(?![\w/])`,
  angstrom: String.raw`(?:[aå]ngstr(?:o|ö|oe)ms?|å)(?![\w/])`,
};
const POSITIONS = String.raw`\b(?:coordinates|coords?|positions?|geometry|xyz)`;
/** With these, a unit may belong to something other than this file's coordinates. */
const HEDGES = /\b(?:from|not|no|was|were|convert\w*|original\w*)\b/i;
const OTHER_QUANTITIES = /energ|force|gradient|dipole|length|distance|time|[=:]|\d\.\d/i;

/**
 * A unit counts when it stands alone, follows "units" or "coordinates in", or is the only quantity's "in bohr" or
 * "(bohr)". It does not count as part of another quantity, as in "R = 1.4 bohr" or "E = −76 a.u.".
 */
function declares(text: string, unit: string): boolean {
  const forms = [
    String.raw`^[\s#!,;"]*${unit}[\s,;"]*$`,
    String.raw`(?:(?<!(?:energy|energies|force|forces|dipole|gradient|time)[\s-]*)\b|\b(?:length|pos\w*|coord\w*)_)units?\s*[=:]?\s*["']?${unit}`,
    String.raw`\bpositions\{${unit}`,
  ];
  if (!HEDGES.test(text)) forms.push(String.raw`${POSITIONS}\s*(?:(?:are|is|given)\s+)*(?:in\s+|[=:({[]\s*)${unit}`);
  if (!HEDGES.test(text) && !OTHER_QUANTITIES.test(text))
    forms.push(String.raw`(?:\bin\s+|[([])(?!a\.?u|atomic)${unit}`);
  return forms.some((form) => new RegExp(form, "i").test(text));
}

/** Whether bohr are named other than as the unit of a number, a gradient or an energy. */
export function mentionsBohr(comments: readonly Line[]): boolean {
  return comments.some(
    ({ text }) =>
      /(?<!(?:\b\d+(?:\.\d*)?|\/)\s*)\bbohr/i.test(text) ||
      (/\ba\.u\b|\bin au\b|atomic units/i.test(text) && !OTHER_QUANTITIES.test(text)),
  );
}

/** The unit that the comments declare, if any. */
export function declaredUnits(name: string, comments: readonly Line[]): Units | undefined {
  for (const { number, text } of comments) {
    if (
      declares(text, String.raw`(?:[np]m|nanomet\w+|picomet\w+)\b`) ||
      /positions\{(?!atomic_unit|angstrom|bohr)/i.test(text)
    )
      throw lineError(
        name,
        number,
        `"${printable(text)}" gives a unit that is neither ångström nor bohr. Convert the positions to one of those.`,
      );
  }
  const found = (["bohr", "angstrom"] as const).filter((units) =>
    comments.some(({ text }) => declares(text, SPELLINGS[units])),
  );
  if (found.length > 1)
    throw lineError(
      name,
      comments[0].number,
      "the comment gives both bohr and ångström as the unit. Leave one of them.",
    );
  return found[0];
}

/** The columns that an extended XYZ file lists in `Properties=name:type:width:…`. */
export function declaredColumns(name: string, comments: readonly Line[]): Columns {
  for (const { number, text } of comments) {
    const parts = /\bProperties\s*=\s*"?(\w+:[SRIL]:[\w:]+)/i.exec(text)?.[1].split(":");
    if (!parts) continue;
    const starts = new Map<string, number>();
    for (let i = 0, column = 0; i + 2 < parts.length; column += Number(parts[i + 2]), i += 3)
      starts.set(parts[i].toLowerCase(), column);
    const [species, x] = [starts.get("species") ?? starts.get("z"), starts.get("pos") ?? starts.get("positions")];
    if (species === undefined || x === undefined)
      throw lineError(
        name,
        number,
        "Properties= does not list both species and pos. Write Properties=species:S:1:pos:R:3.",
      );
    return { species, x };
  }
  return PLAIN_COLUMNS;
}

/** A charge in the form "charge=1", or a line that holds just a charge and a multiplicity. */
export function mentionedCharge(comments: readonly Line[]): number | undefined {
  for (const { text } of comments) {
    const pair = /^([+-]?\d) [1-9]$/.exec(fieldsOf(text).join(" "));
    const charge = (pair ?? /\b(?:total_)?(?:charge|chrg)\s*[=:]?\s*"?([+-]?\d+)(?:\.0*)?(?![\d.])/i.exec(text))?.[1];
    if (charge !== undefined) return Number(charge);
  }
  return undefined;
}

export function isPeriodic(comments: readonly Line[]): boolean {
  return comments.some(({ text }) =>
    /\bpbc\s*=/i.test(text) ? /\bpbc\s*=\s*"[^"]*T/i.test(text) : /\bLattice\s*=/i.test(text),
  );
}
