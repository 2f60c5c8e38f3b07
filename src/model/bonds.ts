import { InputError } from "../numeric/errors.ts";
import { distance, scale, subtract, unit } from "../numeric/vector.ts";
import { ANGSTROM_PER_BOHR, type Molecule } from "./molecule.ts";

/** Rough covalent radii in ångström, H to Xe. The noble gases have none, since they seldom bond. */
const RADII = `
  0.37 -
  1.3 0.95 0.85 0.76 0.71 0.66 0.6 -
  1.65 1.4 1.2 1.1 1.05 1.05 1.0 -
  2.0 1.75 1.7 1.6 1.5 1.4 1.4 1.3 1.25 1.25 1.3 1.2 1.2 1.2 1.2 1.2 1.2 -
  2.2 1.95 1.9 1.75 1.65 1.55 1.45 1.45 1.4 1.4 1.45 1.45 1.4 1.4 1.4 1.4 1.4 -`
  .trim()
  .split(/\s+/)
  .map(Number);
const HEAVY_RADIUS = 1.6;

/** The least distance of two atoms over the sum of their radii: near 1 if there is a bond, Infinity with no such pair. */
export function tightestBondRatio({ atoms }: Molecule): number {
  const radii = atoms.map(({ atomicNumber }) => (RADII[atomicNumber - 1] ?? HEAVY_RADIUS) / ANGSTROM_PER_BOHR);
  let least = Infinity;
  for (let i = 0; i < atoms.length; i++)
    for (let j = 0; j < i; j++) {
      const ratio = distance(atoms[i].position, atoms[j].position) / (radii[i] + radii[j]);
      if (ratio < least) least = ratio;
    }
  return least;
}

/** The molecule with atom j moved along its line from atom i, to this distance in bohr. Indices count from 0. */
export function withBondLength(molecule: Molecule, i: number, j: number, length: number): Molecule {
  const { atoms } = molecule;
  if (!atoms[i] || !atoms[j] || i === j || !(length > 0))
    throw new InputError(`a bond needs two different atoms among the ${atoms.length}, and a positive length.`);
  const position = subtract(atoms[i].position, scale(length, unit(subtract(atoms[i].position, atoms[j].position))));
  return { ...molecule, atoms: atoms.with(j, { ...atoms[j], position }) };
}
