import { symmetricEigensystem } from "../../numeric/eigen.ts";
import { type Matrix, tabulate } from "../../numeric/matrix.ts";

/** The canonical orthonormal combinations of the functions, less those of too small a norm. */
export interface OrthonormalBasis {
  /** XᵀSX = 1, with a column for each combination. */
  readonly X: Matrix;
  readonly dropped: number;
  /** The least eigenvalue of the overlap matrix, and the least that was kept. */
  readonly smallest: number;
  readonly smallestKept: number;
}

export function orthonormalise(overlap: Matrix, threshold: number): OrthonormalBasis {
  const { values, vectors } = symmetricEigensystem(overlap);
  const [n, dropped] = [overlap.rows, values.findIndex((value) => value >= threshold)];
  const X = tabulate(n, n - dropped, (i, k) => vectors.data[i * n + dropped + k] / Math.sqrt(values[dropped + k]));
  return { X, dropped, smallest: values[0], smallestKept: values[dropped] };
}
