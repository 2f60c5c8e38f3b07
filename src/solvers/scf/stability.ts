/** A converged state may be a saddle point, which is an excited state that looks like an answer. */
import { lowestEigenpair } from "../../numeric/davidson.ts";
import { combine } from "../../numeric/matrix.ts";
import type { MeanField, State } from "./field.ts";
import { neighbourhoodOf } from "./rotations.ts";

/** A curvature above −FLAT is that of a rotation between equivalent solutions, within the error of the integrals. */
const FLAT = 1e-5;

/** A closed-shell state of lower energy next to this one, along the Hessian's lowest eigenvector. Undefined at a minimum. */
export async function stateBelow(field: MeanField, state: State, occupied: number): Promise<State | undefined> {
  const { gradient, hessian, rotate, withGaps } = neighbourhoodOf(field, state, occupied);
  if (gradient.data.length === 0) return undefined;
  // Irregular weights give the start a share of every symmetry, and the small gaps most of it.
  let k = 0;
  const start = withGaps(gradient, (_, gap) => Math.cos(++k * k) / (Math.max(gap, 0) + 0.1) ** 4);
  const { value, vector } = await lowestEigenpair({
    apply: hessian,
    precondition: (residual, shift) => withGaps(residual, (x, gap) => x / Math.max(gap - Math.min(shift, 0), 0.05)),
    start,
    isSettled: (estimate, residual) => residual < Math.max(0.2 * Math.abs(estimate), 10 * FLAT),
    mostSteps: 40,
  });
  if (value > -FLAT) return undefined;

  let lowest = state;
  for (let angle = 1; angle > 0.001; angle /= 2) {
    const trial = await rotate(combine([angle, vector]));
    if (trial.energy < lowest.energy - 1e-10) lowest = trial;
    else if (lowest !== state) break;
  }
  return lowest === state ? undefined : lowest;
}
