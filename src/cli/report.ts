/** The parts of a report that describe the input. */
import type { Job } from "../api/job.ts";
import { printable } from "../formats/text.ts";
import type { XyzMolecule } from "../formats/xyz/parse.ts";
import type { Basis } from "../model/basis.ts";
import { ANGSTROM_PER_BOHR, atomLabel, formulaOf, symbolOf } from "../model/molecule.ts";
import type { MoleculeFlags } from "./options.ts";

export type Field = readonly [name: string, value: string];

const UNIT_NAMES = { angstrom: "ångström", bohr: "bohr" };
const UNIT_SOURCES = { option: "as asked", file: "as the file says", default: "assumed" };

export function fields(list: readonly Field[]): string {
  return list.map(([name, value]) => `${name.padEnd(14)}${value}`).join("\n");
}

/** A column of a table. What rounds to zero has no sign. */
export function fixed(value: number, decimals: number, width: number): string {
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .padStart(width);
}

export function assumed(value: string | number, given: unknown): string {
  return given === undefined ? `${value} (assumed)` : String(value);
}

export function inputFields(
  path: string,
  molecule: XyzMolecule,
  basis: Basis,
  job: Job,
  flags: MoleculeFlags,
): Field[] {
  const { title, frame, frames, units, unitsFrom } = molecule;
  const which = frames > 1 ? `, frame ${frame} of ${frames}` : "";
  return [
    ["molecule", `${formulaOf(molecule)}, from ${printable(path, 200)}${which}`],
    ...(title ? [["title", title] as const] : []),
    ["unit", `${UNIT_NAMES[units]} (${UNIT_SOURCES[unitsFrom]})`],
    ["basis", `${assumed(basis.name, flags.basis)}, ${job.functions} function${job.functions === 1 ? "" : "s"}`],
    ["tolerance", `${job.tolerance.toExponential()} on every integral`],
    ["threads", job.threads === 1 ? "1" : `up to ${job.threads}`],
  ];
}

export function geometryTable({ atoms, units }: XyzMolecule): string {
  const factor = units === "bohr" ? 1 : ANGSTROM_PER_BOHR;
  const rows = atoms.map(
    (atom, i) => `  ${atomLabel(atom, i).padEnd(6)}${atom.position.map((x) => fixed(factor * x, 6, 14)).join("")}`,
  );
  return [`Geometry (${UNIT_NAMES[units]})`, ...rows].join("\n");
}

export function inputJson(molecule: XyzMolecule, basis: Basis, { functions, tolerance, threads }: Job): object {
  const { title, units, frame, frames } = molecule;
  const atoms = molecule.atoms.map((atom) => ({ element: symbolOf(atom), position: atom.position, ghost: atom.ghost }));
  return {
    functions,
    basis: basis.name,
    tolerance,
    threads,
    molecule: { formula: formulaOf(molecule), title, fileUnits: units, frame, frames, atoms },
  };
}
