/** Newton's method with a trust region: slower than DIIS, but the energy only falls. */
import { combine, innerProduct, type Matrix, matrix } from "../../numeric/matrix.ts";
import type { MeanField, State } from "./field.ts";
import { neighbourhoodOf } from "./rotations.ts";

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
export async function* newtonStates(field: MeanField, start: State): AsyncGenerator<State, never> {
  for (let state = start, radius = 0.3; ; yield state) {
    const { gradient, hessian, rotate, withGaps } = neighbourhoodOf(field, state);
    // In the variables x = κ √gap, the Hessian is near 1.
    const scaled = (A: Matrix): Matrix => withGaps(A, (x, gap) => x / Math.sqrt(Math.max(gap, 0.1)));
    const { x, gain } = await trustedStep(scaled(gradient), async (y) => scaled(await hessian(scaled(y))), radius);
    const trial = await rotate(scaled(x));
    // Close to the end the gain is lost in the rounding of the energy, and the step is taken on trust.
    const ratio = -gain < 1e-13 * Math.abs(state.energy) ? 1 : (trial.energy - state.energy) / (field.weight * gain);
    if (ratio > 0) state = trial;
    if (ratio < 0.25) radius = Math.sqrt(innerProduct(x, x)) / 3;
    else if (ratio > 0.75) radius = Math.min(1, 2 * radius);
  }
}
