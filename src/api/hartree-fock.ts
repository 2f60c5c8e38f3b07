import { assembleIntegrals } from "../integrals/molecule/assemble.ts";
import { EXACT_ACCURACY } from "../integrals/molecule/one-centre.ts";
import { type Basis, type BasisFunction, listFunctions } from "../model/basis.ts";
import { type ElectronicState, electronicState } from "../model/electrons.ts";
import { formulaOf, type Molecule, nuclearRepulsion } from "../model/molecule.ts";
import { CalculationError, InputError } from "../numeric/errors.ts";
import { combine, innerProduct, type Matrix } from "../numeric/matrix.ts";
import type { Vector } from "../numeric/vector.ts";
import { dipoleMoment } from "../properties/dipole.ts";
import { storedCoulombExchange } from "../solvers/scf/coulomb-exchange.ts";
import { MeanField, orthonormalise } from "../solvers/scf/field.ts";
import { atomicDensities } from "../solvers/scf/guess.ts";
import { type Iteration, solveRhf } from "../solvers/scf/rhf.ts";
import { execute, type IntegralOptions, type Job, prepareJob } from "./job.ts";

export interface HartreeFockOptions extends IntegralOptions {
  /** The default is 0. */
  readonly charge?: number;
  /** The default is the lowest possible. */
  readonly multiplicity?: number;
  /** The default is 150. */
  readonly maxIterations?: number;
  readonly onIteration?: (iteration: Iteration) => void;
}

/** In hartree. They add up to the energy. */
export interface EnergyParts {
  readonly kinetic: number;
  readonly nuclearAttraction: number;
  readonly coulomb: number;
  readonly exchange: number;
  readonly nuclearRepulsion: number;
}

/** Combinations of functions whose overlap eigenvalue is below the threshold are dropped. */
export interface LinearDependence {
  readonly dropped: number;
  readonly threshold: number;
  readonly smallestEigenvalue: number;
}

export interface HartreeFockResult extends ElectronicState {
  readonly method: "rhf";
  readonly converged: boolean;
  readonly energy: number;
  readonly energyParts: EnergyParts;
  /** Of the electrons and the nuclei, about the origin, in atomic units. */
  readonly dipole: Vector;
  readonly functions: readonly BasisFunction[];
  /** A row for each function and a column for each orbital, the occupied ones first. */
  readonly orbitals: Matrix;
  readonly orbitalEnergies: Float64Array;
  readonly occupations: Float64Array;
  /** Of both spins, over the functions. */
  readonly density: Matrix;
  readonly iterations: readonly Iteration[];
  /** How many saddle points the iteration reached, and left for a lower closed-shell state. */
  readonly instabilities: number;
  readonly linearDependence: LinearDependence;
  readonly tolerance: number;
  readonly seconds: { readonly integrals: number; readonly scf: number };
}

/** The iteration did not converge. `result` is where it stopped. */
export class ConvergenceError extends CalculationError {
  readonly result: HartreeFockResult;

  constructor(result: HartreeFockResult) {
    const { number, gradient } = result.iterations[result.iterations.length - 1];
    super(
      `Hartree–Fock did not converge in ${number} iteration${number === 1 ? "" : "s"}: the last gradient was ${gradient.toExponential(1)}. ` +
        "Check the geometry, its unit and the charge, or allow more iterations.",
    );
    this.result = result;
  }
}

function checkRoom(molecule: Molecule, { charge, electrons }: ElectronicState, orbitals: number): void {
  if (electrons <= 2 * orbitals) return;
  throw new InputError(
    `${formulaOf(molecule)} with charge ${charge} has ${electrons} electrons, but the basis has independent ` +
      `functions for only ${2 * orbitals}. Use a larger basis, or check the charge.`,
  );
}

/** Throws an InputError for anything that would stop `hartreeFock` later. */
export function prepareHartreeFock(
  molecule: Molecule,
  basis: Basis,
  options: HartreeFockOptions,
): { job: Job; state: ElectronicState; maxIterations: number } {
  const { maxIterations = 150 } = options;
  if (!Number.isInteger(maxIterations) || maxIterations < 1)
    throw new InputError(`${maxIterations} is not a number of iterations. Use a whole number from 1.`);
  const job = prepareJob(molecule, basis, options);
  const state = electronicState(molecule, options.charge, options.multiplicity);
  if (state.multiplicity > 1)
    throw new InputError(
      `${formulaOf(molecule)} with charge ${state.charge} has ${state.electrons} electron${state.electrons === 1 ? "" : "s"} and multiplicity ` +
        `${state.multiplicity}, but RHF needs a closed shell. If this is an ion, give its charge. Open shells are not supported.`,
    );
  checkRoom(molecule, state, job.functions);
  return { job, state, maxIterations };
}

/**
 * Normalising a combination with overlap eigenvalue λ magnifies an error ε of the integrals to ε/λ in the Fock
 * matrix. That must stay well below the gaps between orbitals. A lone atom has only exact integrals.
 */
function dependenceThreshold({ centres, tolerance }: Job): number {
  return centres.length === 1 ? 1e4 * EXACT_ACCURACY : Math.max(10 * tolerance, 1e4 * EXACT_ACCURACY);
}

/** Restricted Hartree–Fock. Rejects with an InputError, a ConvergenceError or another CalculationError. */
export async function hartreeFock(
  molecule: Molecule,
  basis: Basis,
  options: HartreeFockOptions = {},
): Promise<HartreeFockResult> {
  const { job, state: electronic, maxIterations } = prepareHartreeFock(molecule, basis, options);
  const start = performance.now();
  const result = await execute(job, options, async (execution): Promise<HartreeFockResult> => {
    const [integrals, guess] = await Promise.all([
      assembleIntegrals(job.centres, job.tolerance, execution),
      atomicDensities(job.centres),
    ]);
    const middle = performance.now();
    const threshold = dependenceThreshold(job);
    const orthonormal = orthonormalise(integrals.overlap, threshold);
    checkRoom(molecule, electronic, orthonormal.X.columns);
    const core = combine([1, integrals.kinetic], [1, integrals.nuclear]);
    const field = new MeanField(orthonormal, core, storedCoulombExchange(integrals.repulsion, execution));
    const [occupied, repulsion] = [electronic.electrons / 2, nuclearRepulsion(molecule)];
    const onIteration = (iteration: Iteration): void => {
      options.onIteration?.(iteration);
      options.signal?.throwIfAborted();
    };
    const { state, ...solution } = await solveRhf({
      field,
      guess,
      occupied,
      nuclearRepulsion: repulsion,
      maxIterations,
      onIteration,
    });
    const density = field.expand(state.D);
    return {
      method: "rhf",
      ...electronic,
      ...solution,
      energy: state.energy + repulsion,
      energyParts: {
        kinetic: innerProduct(density, integrals.kinetic),
        nuclearAttraction: innerProduct(density, integrals.nuclear),
        coulomb: state.coulomb,
        exchange: state.exchange,
        nuclearRepulsion: repulsion,
      },
      dipole: dipoleMoment(molecule, density, integrals.dipole),
      functions: listFunctions(molecule, basis),
      occupations: solution.orbitalEnergies.map((_, k) => (k < occupied ? 2 : 0)),
      density,
      linearDependence: { dropped: orthonormal.dropped, threshold, smallestEigenvalue: orthonormal.smallest },
      tolerance: job.tolerance,
      seconds: { integrals: (middle - start) / 1000, scf: (performance.now() - middle) / 1000 },
    };
  });
  if (!result.converged) throw new ConvergenceError(result);
  return result;
}
