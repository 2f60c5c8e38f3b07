/** Energies along a path of geometries. */
import type { Basis } from "../model/basis.ts";
import { atomSource, type Molecule } from "../model/molecule.ts";
import { CalculationError, InputError } from "../numeric/errors.ts";
import { combine } from "../numeric/matrix.ts";
import type { HartreeFockResult } from "./hartree-fock.ts";
import { type CorrelatedResult, carryOut } from "./methods.ts";
import { type CorrelationOptions, type Method, type Plan, planRun } from "./plan.ts";

export interface CurveOptions extends CorrelationOptions {
  /** The default is "rhf" for a singlet, and "uhf" otherwise. */
  readonly method?: Method;
}

/** One geometry's results, or the reason that it has none. */
export type CurvePoint =
  | {
      readonly energy: number;
      readonly reference: HartreeFockResult;
      readonly correlated?: CorrelatedResult;
      readonly failure?: undefined;
    }
  | { readonly failure: string };

/** Throws an InputError for anything that would stop a later point. */
export function planCurve(geometries: readonly Molecule[], basis: Basis, options: CurveOptions): Plan[] {
  const plans = geometries.map((molecule) => planRun(molecule, basis, options));
  const kinds = ({ atoms }: Molecule): string =>
    atoms.map(({ atomicNumber, ghost }) => (ghost ? -atomicNumber : atomicNumber)).join();
  const stranger = geometries.find((molecule) => kinds(molecule) !== kinds(geometries[0]));
  if (stranger)
    throw new InputError(
      `${atomSource(stranger, 0)}: this geometry has other atoms than the first. A curve needs the same atoms, in the same order.`,
    );
  return plans;
}

export async function* followCurve(plans: readonly Plan[]): AsyncGenerator<CurvePoint> {
  let guess: Plan["guess"];
  for (const plan of plans)
    try {
      const { reference, correlated } = await carryOut({ ...plan, guess });
      guess = [0.5, -0.5].map((sign) => combine([0.5, reference.density], [sign, reference.spinDensity]));
      yield { energy: (correlated ?? reference).energy, reference, correlated };
    } catch (error) {
      if (!(error instanceof CalculationError)) throw error;
      yield { failure: error.message };
    }
}

/** Yields a point for each geometry, each the lower of two starts: the last density, and the atoms. A point that fails does not stop the rest. */
export function energyCurve(
  geometries: readonly Molecule[],
  basis: Basis,
  options: CurveOptions = {},
): AsyncGenerator<CurvePoint> {
  return followCurve(planCurve(geometries, basis, options));
}
