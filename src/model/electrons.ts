import { InputError } from "../numeric/errors.ts";
import { formulaOf, type Molecule, nuclearCharge } from "./molecule.ts";

export interface ElectronicState {
  readonly charge: number;
  /** 2S + 1 */
  readonly multiplicity: number;
  readonly electrons: number;
}

/** The multiplicity defaults to the lowest possible. Throws an InputError if the two do not fit the molecule. */
export function electronicState(molecule: Molecule, charge = 0, multiplicity?: number): ElectronicState {
  const protons = molecule.atoms.reduce((sum, atom) => sum + nuclearCharge(atom), 0);
  const electrons = protons - charge;
  if (!Number.isInteger(charge) || electrons < 0)
    throw new InputError(
      `the charge ${charge} does not fit ${formulaOf(molecule)}. Use a whole number up to ${protons}.`,
    );
  const lowest = 1 + (electrons % 2);
  multiplicity ??= lowest;
  if (multiplicity >= lowest && multiplicity <= electrons + 1 && (multiplicity - lowest) % 2 === 0)
    return { charge, multiplicity, electrons };
  throw new InputError(
    `multiplicity ${multiplicity} does not fit ${formulaOf(molecule)} with charge ${charge}, which has ${electrons} ` +
      `electrons. Use an ${lowest === 1 ? "odd" : "even"} multiplicity from ${lowest} to ${electrons + 1}, or change the charge.`,
  );
}

export function spinCounts({ electrons, multiplicity }: ElectronicState): { alpha: number; beta: number } {
  return { alpha: (electrons + multiplicity - 1) / 2, beta: (electrons - multiplicity + 1) / 2 };
}

const NOBLE_GASES = [2, 10, 18, 36, 54, 86];

/** The orbitals of each atom's noble-gas core, in all. */
export function coreOrbitals({ atoms }: Molecule): number {
  return atoms.reduce((sum, atom) => sum + (NOBLE_GASES.findLast((Z) => Z < nuclearCharge(atom)) ?? 0) / 2, 0);
}
