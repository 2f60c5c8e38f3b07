/** What the comment lines of an XYZ file say about the rest of it. */
import { lineError } from "../text.ts";
import { type Columns, fieldsOf, type Line, PLAIN_COLUMNS } from "./atom-lines.ts";

export type Units = "angstrom" | "bohr";

const SPELLINGS: Readonly<Record<Units, string>> = {
  bohr: String.raw`(?:bohrs?|a\.?u\.?|atomic[ _]units?)(?![\w/])`,
  angstrom: String.raw`(?:[aå]ngstr(?:o|ö|oe)ms?|å)(?![\w/])`,
};
const LENGTHS = String.raw`\b(?:coordinates|coords?|positions?|geometry|lengths?|distances?|xyz)`;

/**
 * A unit counts when it stands alone, follows "units" or "coordinates in", or is in brackets. It does not count as
 * part of a quantity, as in "R = 1.4 bohr" or "E = −76 a.u."; and "a.u." only counts where it must be a length.
 */
function declares(text: string, units: Units): boolean {
  const unit = SPELLINGS[units];
  const forms = [
    String.raw`^[\s#!,;"]*${unit}[\s,;"]*$`,
    String.raw`(?<!(?:energy|energies|force|forces|dipole|gradient)[\s_-]*)(?:\b|_)units?\s*[=:]?\s*["']?${unit}`,
    String.raw`${LENGTHS}\s*(?:(?:are|is|given)\s+)*(?:in\s+|[=:({[]\s*)${unit}`,
  ];
  if (!/energy|force|gradient|dipole|\bfrom\b|=|\d\s*[([]/i.test(text))
    forms.push(String.raw`(?:\bin\s+|[([])(?!a\.?u)${unit}`);
  return forms.some((form) => new RegExp(form, "i").test(text));
}

/** The unit that the comments declare, if any. */
export function declaredUnits(name: string, comments: readonly Line[]): Units | undefined {
  for (const { number, text } of comments) {
    const other =
      /positions\{(?!atomic_unit|angstrom|bohr)(\w+)\}|\b(?:units?\s*[=:]?|coordinates\s+in)\s*"?(nm|pm|nanomet\w+|picomet\w+)\b/i.exec(
        text,
      );
    if (other)
      throw lineError(name, number, `the positions are in ${other[1] ?? other[2]}. Convert them to ångström or bohr.`);
  }
  const found = (["bohr", "angstrom"] as const).filter((units) => comments.some(({ text }) => declares(text, units)));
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
