import { type Matrix, matrix } from "../../numeric/matrix.ts";
import type { Vector } from "../../numeric/vector.ts";

export interface Nucleus {
  readonly position: Vector;
  readonly charge: number;
}

/** The one-electron matrices of a molecule, or their block for two atoms. */
export interface OneElectron {
  readonly overlap: Matrix;
  /** ⟨i| −½∇² |j⟩ */
  readonly kinetic: Matrix;
  /** −Σ Z ⟨i| 1/r |j⟩ */
  readonly nuclear: Matrix;
  /** ⟨i| x |j⟩, ⟨i| y |j⟩ and ⟨i| z |j⟩, about the origin. */
  readonly dipole: readonly [Matrix, Matrix, Matrix];
}

export function emptyBlock(rows: number, columns: number): OneElectron {
  const zero = (): Matrix => matrix(rows, columns);
  return { overlap: zero(), kinetic: zero(), nuclear: zero(), dipole: [zero(), zero(), zero()] };
}

function matricesOf({ overlap, kinetic, nuclear, dipole }: OneElectron): Matrix[] {
  return [overlap, kinetic, nuclear, ...dipole];
}

/** Writes a block and its mirror image into the molecule's matrices. */
export function insertBlock(whole: OneElectron, block: OneElectron, firstRow: number, firstColumn: number): void {
  const targets = matricesOf(whole);
  for (const [k, { rows, columns, data }] of matricesOf(block).entries()) {
    const { columns: n, data: out } = targets[k];
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) {
        out[(firstRow + i) * n + firstColumn + j] = data[i * columns + j];
        out[(firstColumn + j) * n + firstRow + i] = data[i * columns + j];
      }
  }
}
