import type { Centre } from "../model/basis.ts";
import type { Matrix } from "../numeric/matrix.ts";

/** Mulliken's charges, q_A = Z_A − Σ_(i on A) (DS)_ii. */
export function mullikenCharges(centres: readonly Centre[], density: Matrix, overlap: Matrix): number[] {
  const N = density.rows;
  return centres.map(({ charge, first, size }) => {
    let population = 0;
    for (let k = first * N; k < (first + size) * N; k++) population += density.data[k] * overlap.data[k];
    return charge - population;
  });
}
