import { assembleIntegrals, type IntegralArrays } from "../integrals/molecule/assemble.ts";
import { type Basis, type BasisFunction, listFunctions } from "../model/basis.ts";
import type { Molecule } from "../model/molecule.ts";
import { triangle } from "../numeric/matrix.ts";
import { execute, type IntegralOptions, prepareJob } from "./job.ts";

export interface Integrals extends IntegralArrays {
  readonly functions: readonly BasisFunction[];
  readonly tolerance: number;
}

/** Every integral of a molecule in a basis. Rejects with an InputError or a CalculationError. */
export async function computeIntegrals(
  molecule: Molecule,
  basis: Basis,
  options: IntegralOptions = {},
): Promise<Integrals> {
  const job = prepareJob(molecule, basis, options);
  const arrays = await execute(job, options, (execution) => assembleIntegrals(job.centres, job.tolerance, execution));
  return { functions: listFunctions(molecule, basis), tolerance: job.tolerance, ...arrays };
}

/** Where (ij|kl) is in `Integrals.repulsion`, for indices from 0 in any order. */
export function repulsionIndex(i: number, j: number, k: number, l: number): number {
  return triangle(triangle(i, j), triangle(k, l));
}
