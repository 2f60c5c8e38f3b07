/** Restricted Hartree–Fock for a closed shell. */
import { symmetricEigensystem } from "../../numeric/eigen.ts";
import { CalculationError } from "../../numeric/errors.ts";
import { type Matrix, multiply, tabulate } from "../../numeric/matrix.ts";
import { diisStates } from "./diis.ts";
import { type MeanField, type State, weightedProjector } from "./field.ts";
import { newtonStates } from "./newton.ts";
import { canonicalOrbitals } from "./rotations.ts";
import { stateBelow } from "./stability.ts";

/** The energy is then right to about the square of this, and the density to about this. */
const CONVERGED_GRADIENT = 1e-7;
/** DIIS gives way to Newton's method after this many steps that fail to halve the least gradient so far. */
const PATIENCE = 8;

export interface Iteration {
  /** From 1. */
  readonly number: number;
  readonly method: "diis" | "newton";
  /** The total energy. */
  readonly energy: number;
  /** The largest element of FD − DF in an orthonormal basis. */
  readonly gradient: number;
}

export interface RhfProblem {
  readonly field: MeanField;
  /** A density over the basis functions. */
  readonly guess: Matrix;
  readonly occupied: number;
  readonly nuclearRepulsion: number;
  readonly maxIterations: number;
  readonly onIteration?: (iteration: Iteration) => void;
}

export interface RhfSolution {
  readonly converged: boolean;
  readonly state: State;
  /** How many saddle points it reached, and left for a lower state. */
  readonly instabilities: number;
  readonly iterations: readonly Iteration[];
  /** The occupied orbitals, then the virtual ones, each by rising energy. */
  readonly orbitalEnergies: Float64Array;
  readonly orbitals: Matrix;
}

export async function solveRhf({
  field,
  guess,
  occupied,
  nuclearRepulsion,
  maxIterations,
  onIteration,
}: RhfProblem): Promise<RhfSolution> {
  const aufbau = (F: Matrix): Matrix =>
    weightedProjector(symmetricEigensystem(F).vectors, (k) => (k < occupied ? 2 : 0));
  const isConverged = ({ gradient }: State): boolean => gradient <= Math.max(CONVERGED_GRADIENT, field.noise);
  let states = diisStates(field, (await field.fock(guess)).F, aufbau);
  let method: Iteration["method"] = "diis";
  const iterations: Iteration[] = [];
  let instabilities = 0;
  let state = (await states.next()).value;
  for (let lowest = state, least = Infinity, stalled = 0; ; state = (await states.next()).value) {
    if (!Number.isFinite(state.energy + state.gradient))
      throw new CalculationError("the Hartree–Fock iteration overflowed");
    const iteration = {
      number: iterations.length + 1,
      method,
      energy: state.energy + nuclearRepulsion,
      gradient: state.gradient,
    };
    iterations.push(iteration);
    onIteration?.(iteration);
    if (state.energy < lowest.energy) lowest = state;
    // DIIS can settle above a state that it has already passed, and either method on a saddle point.
    const settled = isConverged(state) && (method === "newton" || state.energy < lowest.energy + 1e-6);
    const below = settled ? await stateBelow(field, state, occupied) : undefined;
    const converged = settled && !below;
    if (below) instabilities++;
    if (converged || iterations.length >= maxIterations)
      return { converged, state, instabilities, iterations, ...orbitalsOf(field, state, occupied) };
    [least, stalled] = state.gradient < least / 2 ? [state.gradient, 0] : [least, stalled + 1];
    if (below || (method === "diis" && (stalled === PATIENCE || isConverged(state)))) {
      method = "newton";
      states = newtonStates(field, below ?? lowest, occupied);
    }
  }
}

function orbitalsOf(field: MeanField, state: State, count: number): Pick<RhfSolution, "orbitalEnergies" | "orbitals"> {
  const { occupied, virtual } = canonicalOrbitals(state, count);
  const n = state.D.rows;
  const C = tabulate(n, n, (i, k) =>
    k < count ? occupied.C.data[i * count + k] : virtual.C.data[i * (n - count) + k - count],
  );
  return {
    orbitalEnergies: Float64Array.of(...occupied.energies, ...virtual.energies),
    orbitals: multiply(field.X, C),
  };
}
