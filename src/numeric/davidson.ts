import { symmetricEigensystem } from "./eigen.ts";
import { combine, innerProduct, type Matrix, tabulate } from "./matrix.ts";

/** A symmetric operator that is known only by its action. Its vectors may have the shape of any matrix. */
export interface DavidsonProblem {
  apply(x: Matrix): Promise<Matrix>;
  /** About (H − shift)⁻¹ times the residual. */
  precondition(residual: Matrix, shift: number): Matrix;
  readonly start: Matrix;
  isSettled(value: number, residualNorm: number): boolean;
  readonly mostSteps: number;
}

/** The lowest eigenvalue, from above, and its unit vector, by Davidson's method. */
export async function lowestEigenpair(problem: DavidsonProblem): Promise<{ value: number; vector: Matrix }> {
  const norm = (x: Matrix): number => Math.sqrt(innerProduct(x, x));
  const [basis, images]: Matrix[][] = [[], []];
  for (let next = problem.start; ; ) {
    basis.push(combine([1 / norm(next), next]));
    images.push(await problem.apply(basis[basis.length - 1]));
    const n = basis.length;
    const { values, vectors } = symmetricEigensystem(
      tabulate(n, n, (i, j) => innerProduct(basis[Math.min(i, j)], images[Math.max(i, j)])),
    );
    const [vector, image] = [basis, images].map((list) =>
      combine(...list.map((x, i) => [vectors.data[i * n], x] as const)),
    );
    const residual = combine([1, image], [-values[0], vector]);
    if (problem.isSettled(values[0], norm(residual)) || n === Math.min(problem.mostSteps, vector.data.length))
      return { value: values[0], vector };
    next = problem.precondition(residual, values[0]);
    for (const x of [...basis, ...basis]) next = combine([1, next], [-innerProduct(x, next), x]);
  }
}
