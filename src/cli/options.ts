/** What the commands on a molecule share. */
import { type Command, InvalidArgumentError } from "commander";
import { loadBasis, readXyz } from "../api/read.ts";
import { parseDecimal } from "../formats/text.ts";
import type { Units } from "../formats/xyz/comment.ts";
import type { XyzMolecule } from "../formats/xyz/parse.ts";
import type { Basis } from "../model/basis.ts";

export interface MoleculeFlags {
  readonly basis?: string;
  readonly units?: Units;
  readonly frame?: number;
  readonly tolerance?: number;
  readonly threads?: number;
  readonly json?: boolean;
}

export function wholeNumber(text: string): number {
  if (/^[+-]?\d{1,9}$/.test(text)) return Number(text) || 0; // not −0
  throw new InvalidArgumentError("Give a whole number.");
}

function realNumber(text: string): number {
  const value = parseDecimal(text);
  if (value === undefined) throw new InvalidArgumentError("Give a number such as 1e-8.");
  return value;
}

function unitName(text: string): Units {
  if (/^(bohrs?|a\.?u\.?)$/i.test(text)) return "bohr";
  if (/^([aå]ngstr[oö]ms?|ang|å)$/i.test(text)) return "angstrom";
  throw new InvalidArgumentError("Use angstrom or bohr.");
}

export function moleculeCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument("<molecule>", "an XYZ file")
    .option("--basis <name-or-file>", "a built-in basis or a JSON file (default: slater)")
    .option("--units <unit>", "angstrom or bohr (default: what the file says, else angstrom)", unitName)
    .option("--frame <number>", "which frame of the file, from 1 (default: 1)", wholeNumber)
    .option("--tolerance <error>", "no integral is off by more than this (default: 1e-8)", realNumber)
    .option("--threads <number>", "the most threads to use (default: every core)", wholeNumber)
    .option("--json", "print one JSON object");
}

export async function readInputs(
  path: string,
  { basis = "slater", units, frame }: MoleculeFlags,
): Promise<{ molecule: XyzMolecule; basis: Basis }> {
  return { molecule: await readXyz(path, { units, frame }), basis: await loadBasis(basis) };
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}
