/**
 * The energy near a state. Mixing virtual orbitals a into occupied orbitals i by κ_ai changes it by 4 (g·κ + κ·Hκ/2):
 *
 *     g_ai = F_ai,    (Hκ)_ai = (ε_a − ε_i) κ_ai + δF_ai,    δD = 2 Σ κ_ai (a iᵀ + i aᵀ)
 */
import { symmetricEigensystem } from "../../numeric/eigen.ts";
import { combine, type Matrix, multiply, tabulate, transpose } from "../../numeric/matrix.ts";
import { type MeanField, type State, weightedProjector } from "./field.ts";

/** Orbitals as columns. */
export interface Orbitals {
  readonly C: Matrix;
  readonly energies: Float64Array;
}

/** The orbitals that diagonalise F within the occupied space of D, and within the rest. */
export function canonicalOrbitals({ D, F }: State, occupied: number): { occupied: Orbitals; virtual: Orbitals } {
  const n = D.rows;
  const natural = symmetricEigensystem(D).vectors;
  const within = (first: number, count: number): Orbitals => {
    const space = tabulate(n, count, (i, k) => natural.data[i * n + first + k]);
    const { values, vectors } = symmetricEigensystem(multiply(transpose(space), F, space));
    return { C: multiply(space, vectors), energies: values };
  };
  return { occupied: within(n - occupied, occupied), virtual: within(0, n - occupied) };
}

export interface Neighbourhood {
  readonly gradient: Matrix;
  hessian(kappa: Matrix): Promise<Matrix>;
  /** The state that κ leads to. */
  rotate(kappa: Matrix): Promise<State>;
  /** f of each element and its gap ε_a − ε_i, which is nearly the diagonal of H. */
  withGaps(A: Matrix, f: (x: number, gap: number) => number): Matrix;
}

export function neighbourhoodOf(field: MeanField, state: State, occupiedCount: number): Neighbourhood {
  const { occupied, virtual } = canonicalOrbitals(state, occupiedCount);
  const [Co, Cv, Cot, Cvt] = [occupied.C, virtual.C, transpose(occupied.C), transpose(virtual.C)];
  const gaps = tabulate(Cv.columns, Co.columns, (a, i) => virtual.energies[a] - occupied.energies[i]).data;
  const withGaps: Neighbourhood["withGaps"] = (A, f) => ({ ...A, data: A.data.map((x, k) => f(x, gaps[k])) });
  return {
    gradient: multiply(Cvt, state.F, Co),
    withGaps,
    async hessian(kappa) {
      const half = multiply(Cv, kappa, Cot);
      const change = await field.response(combine([2, half], [2, transpose(half)]));
      return combine([1, withGaps(kappa, (k, gap) => k * gap)], [1, multiply(Cvt, change, Co)]);
    },
    rotate(kappa) {
      const mixed = combine([1, Co], [1, multiply(Cv, kappa)]);
      const { values, vectors } = symmetricEigensystem(multiply(transpose(mixed), mixed));
      return field.state(weightedProjector(multiply(mixed, vectors), (k) => 2 / values[k]));
    },
  };
}
