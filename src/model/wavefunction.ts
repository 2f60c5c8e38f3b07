import type { Matrix } from "../numeric/matrix.ts";
import type { BasisFunction } from "./basis.ts";
import type { ElectronicState } from "./electrons.ts";
import type { Molecule } from "./molecule.ts";
import { normalise, type RadialShell } from "./shell.ts";

export interface OrbitalSet {
  /** A row for each function and a column for each orbital, the most occupied first. */
  readonly orbitals: Matrix;
  readonly orbitalEnergies: Float64Array;
  readonly occupations: Float64Array;
}

/** One determinant. If it has `beta`, the orbitals at the top level are those of spin α. */
export interface Wavefunction extends ElectronicState, OrbitalSet {
  readonly molecule: Molecule;
  readonly functions: readonly BasisFunction[];
  readonly beta?: OrbitalSet;
}

export function orbitalSetsOf(wavefunction: Wavefunction): OrbitalSet[] {
  return wavefunction.beta ? [wavefunction, wavefunction.beta] : [wavefunction];
}

export function countOccupied({ occupations }: OrbitalSet): number {
  return occupations.filter((occupation) => occupation > 0).length;
}

/** A shell on its atom. Its function m is number `middle` + m. */
export interface PlacedShell extends RadialShell {
  readonly atom: number;
  readonly middle: number;
}

export function shellsIn(functions: readonly BasisFunction[]): PlacedShell[] {
  return functions.flatMap((f, middle) => (f.m === 0 ? [{ ...normalise(f), atom: f.atom, middle }] : []));
}

/** Each primitive as a shell of its own, for formats that have no contractions. */
export function primitivesIn(functions: readonly BasisFunction[]): PlacedShell[] {
  return shellsIn(functions).flatMap((shell) => shell.radial.map((term) => ({ ...shell, radial: [term] })));
}

export function coefficientOf({ orbitals }: OrbitalSet, { middle }: PlacedShell, m: number, orbital: number): number {
  return orbitals.data[(middle + m) * orbitals.columns + orbital];
}
