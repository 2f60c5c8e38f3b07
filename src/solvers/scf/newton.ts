/**
 * Newton's method with a trust region: slower than DIIS, but the energy only falls. Mixing virtual orbitals a into
 * occupied orbitals i by κ_ai changes the energy by 4 (g·κ + κ·Hκ/2), where
 *
 *     g_ai = F_ai,    (Hκ)_ai = (ε_a − ε_i) κ_ai + δF_ai,    δD = 2 Σ κ_ai (a iᵀ + i aᵀ)
 */
import { symmetricEigensystem } from "../../numeric/eigen.ts";
import { combine, innerProduct, type Matrix, matrix, multiply, tabulate, transpose } from "../../numeric/matrix.ts";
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

const MOST_PRODUCTS = 20;

/** The least of g·x + x·Hx/2 for |x| ≤ radius, by Steihaug's truncated conjugate gradients; and that value. */
async function trustedStep(
  g: Matrix,
  H: (x: Matrix) => Promise<Matrix>,
  radius: number,
): Promise<{ x: Matrix; gain: number }> {
  let [x, residual, direction] = [matrix(g.rows, g.columns), g, combine([-1, g])];
  const gg = innerProduct(g, g);
  for (let k = 0, rr = gg; k < MOST_PRODUCTS && rr > gg * Math.min(0.01, Math.sqrt(gg)); k++) {
    const Hd = await H(direction);
    const [curvature, xd, dd] = [
      innerProduct(direction, Hd),
      innerProduct(x, direction),
      innerProduct(direction, direction),
    ];
    const toEdge = (Math.sqrt(xd * xd + dd * (radius * radius - innerProduct(x, x))) - xd) / dd;
    const alpha = curvature > 0 ? Math.min(rr / curvature, toEdge) : toEdge;
    x = combine([1, x], [alpha, direction]);
    residual = combine([1, residual], [alpha, Hd]);
    if (alpha === toEdge) break;
    const next = innerProduct(residual, residual);
    direction = combine([-1, residual], [next / rr, direction]);
    rr = next;
  }
  return { x, gain: (innerProduct(x, g) + innerProduct(x, residual)) / 2 };
}

/** Yields a state for each step, without end. A step that would raise the energy yields the same state again. */
export async function* newtonStates(
  field: MeanField,
  start: State,
  occupiedCount: number,
): AsyncGenerator<State, never> {
  for (let state = start, radius = 0.3; ; yield state) {
    const { occupied, virtual } = canonicalOrbitals(state, occupiedCount);
    const [Co, Cv, Cvt, Cot] = [occupied.C, virtual.C, transpose(virtual.C), transpose(occupied.C)];
    const gaps = tabulate(Cv.columns, Co.columns, (a, i) => virtual.energies[a] - occupied.energies[i]).data;
    const map = (A: Matrix, f: (x: number, gap: number) => number): Matrix => ({
      ...A,
      data: A.data.map((x, k) => f(x, gaps[k])),
    });
    // In the variables x = κ √gap, the Hessian is near 1.
    const scaled = (A: Matrix): Matrix => map(A, (x, gap) => x / Math.sqrt(Math.max(gap, 0.1)));
    const hessian = async (x: Matrix): Promise<Matrix> => {
      const kappa = scaled(x);
      const half = multiply(Cv, kappa, Cot);
      const change = await field.response(combine([2, half], [2, transpose(half)]));
      return scaled(combine([1, map(kappa, (k, gap) => k * gap)], [1, multiply(Cvt, change, Co)]));
    };
    const { x, gain } = await trustedStep(scaled(multiply(Cvt, state.F, Co)), hessian, radius);

    const mixed = combine([1, Co], [1, multiply(Cv, scaled(x))]);
    const { values, vectors } = symmetricEigensystem(multiply(transpose(mixed), mixed));
    const trial = await field.state(weightedProjector(multiply(mixed, vectors), (k) => 2 / values[k]));
    // Close to the end the gain is lost in the rounding of the energy, and the step is taken on trust.
    const ratio = -gain < 1e-13 * Math.abs(state.energy) ? 1 : (trial.energy - state.energy) / (4 * gain);
    if (ratio > 0) state = trial;
    if (ratio < 0.25) radius = Math.sqrt(innerProduct(x, x)) / 3;
    else if (ratio > 0.75) radius = Math.min(1, 2 * radius);
  }
}
