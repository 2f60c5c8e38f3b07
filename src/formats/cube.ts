/** Gaussian's cube format, in bohr, with x running slowest. */
import { type Molecule, nuclearCharge } from "../model/molecule.ts";
import type { Vector } from "../numeric/vector.ts";
import { inLines, scientific } from "./numbers.ts";
import { printable } from "./text.ts";

const MARGIN = 5;

export interface Grid {
  readonly origin: readonly number[];
  readonly step: number;
  readonly counts: readonly number[];
}

/** A box that reaches 5 bohr beyond the nuclei. Its numbers are exact in the six decimals of the file. */
export function gridAround({ atoms }: Molecule, spacing: number): Grid {
  const step = Number(spacing.toFixed(6));
  const along = [0, 1, 2].map((axis) => atoms.map(({ position }) => position[axis]));
  const counts = along.map((x) => Math.ceil((Math.max(...x) - Math.min(...x) + 2 * MARGIN) / step) + 1);
  const origin = along.map((x, axis) =>
    Number(((Math.max(...x) + Math.min(...x) - (counts[axis] - 1) * step) / 2).toFixed(6)),
  );
  return { origin, step, counts };
}

/** The file in pieces, one for each plane. */
export function* encodeCube(
  molecule: Molecule,
  { origin, step, counts }: Grid,
  what: string,
  valuesAt: (points: Vector[]) => ArrayLike<number>,
): Generator<string> {
  const row = (count: number, values: readonly number[]): string =>
    `${String(count).padStart(5)}${values.map((x) => ` ${x.toFixed(6).padStart(11)}`).join("")}\n`;
  // Some readers look for a loop order in the second line, so the title stays in the first.
  yield `${printable(molecule.title ?? "", 78)}\nslaterkit: ${what}, in atomic units\n${row(molecule.atoms.length, origin)}`;
  for (const [axis, count] of counts.entries()) yield row(count, [0, 0, 0].with(axis, step));
  for (const atom of molecule.atoms) yield row(atom.atomicNumber, [nuclearCharge(atom), ...atom.position]);
  const [nx, ny, nz] = counts;
  for (let i = 0; i < nx; i++) {
    const points = Array.from(
      { length: ny * nz },
      (_, at): Vector => [origin[0] + i * step, origin[1] + Math.floor(at / nz) * step, origin[2] + (at % nz) * step],
    );
    const fields = Array.from(valuesAt(points), (value) => scientific(value, 5, 13));
    yield Array.from({ length: ny }, (_, j) => inLines(fields.slice(j * nz, (j + 1) * nz), 6)).join("");
  }
}
