/** A converged state may be a saddle point, which is an excited state that looks like an answer. */
import { lowestEigenpair } from "../../numeric/davidson.ts";
import { combine, largestMagnitude, type Matrix } from "../../numeric/matrix.ts";
import type { MeanField, State } from "./field.ts";
import { type Neighbourhood, neighbourhoodOf } from "./rotations.ts";

/** A curvature above −FLAT is that of a rotation between equivalent solutions, within the error of the integrals. */
const FLAT = 1e-5;

/** A direction of negative curvature, if there is one: near the Hessian's lowest eigenvector, unless `opposite`. */
async function wayDown({ gradient, hessian, withGaps }: Neighbourhood, opposite: boolean): Promise<Matrix | undefined> {
  // Irregular weights give the start a share of every symmetry, and the small gaps most of it.
  let k = 0;
  const start = withGaps(gradient, (_, gap) => Math.cos(++k * k) / (Math.max(gap, 0) + 0.1) ** 4);
  if (largestMagnitude(start.data) === 0) return undefined;
  const { value, vector } = await lowestEigenpair({
    apply: (kappa) => hessian(kappa, opposite),
    precondition: (residual, shift) => withGaps(residual, (x, gap) => x / Math.max(gap - Math.min(shift, 0), 0.05)),
    start,
    isSettled: (estimate, residual) =>
      residual < Math.max(0.05 * Math.abs(estimate), 10 * FLAT) || (opposite && estimate < -FLAT),
    mostSteps: 40,
  });
  return value < -FLAT ? vector : undefined;
}

/** A state of lower energy next to this one, within the same method. Undefined at a minimum. */
export async function stateBelow(field: MeanField, state: State): Promise<State | undefined> {
  const neighbourhood = neighbourhoodOf(field, state);
  const direction = await wayDown(neighbourhood, false);
  let lowest = state;
  for (let angle = 1; direction && angle > 0.001; angle /= 2) {
    const trial = await neighbourhood.rotate(combine([angle, direction]));
    if (trial.energy < lowest.energy - 1e-10) lowest = trial;
    else if (lowest !== state) break;
  }
  return lowest === state ? undefined : lowest;
}

/** Whether a closed shell could lower its energy by giving α and β different orbitals. */
export async function prefersUnrestricted(field: MeanField, state: State): Promise<boolean> {
  return (await wayDown(neighbourhoodOf(field, state), true)) !== undefined;
}
