/** The starting density: each atom's own, neutral and spherical. The core Hamiltonian's orbitals can lead to an excited state. */
import { EXACT_ACCURACY, oneCentreMatrices, oneCentreRepulsion } from "../../integrals/molecule/one-centre.ts";
import { type Centre, countFunctions } from "../../model/basis.ts";
import { groundConfiguration } from "../../model/elements.ts";
import { functionsOf } from "../../model/shell.ts";
import { combine, type Matrix, matrix, multiply } from "../../numeric/matrix.ts";
import { storedCoulombExchange } from "./coulomb-exchange.ts";
import { diisStates } from "./diis.ts";
import { MeanField, weightedProjector } from "./field.ts";
import { orthonormalise } from "./orthonormal.ts";

const [GOOD_ENOUGH, MOST_STEPS] = [1e-4, 30];

/** Hartree–Fock with each subshell's electrons spread evenly over m and spin, in the shells that they can occupy. */
async function sphericalDensity(centre: Centre): Promise<{ density: Matrix; indices: number[] }> {
  const subshells = groundConfiguration(centre.charge);
  const isUsed = ({ l }: { l: number }): boolean => subshells.some((subshell) => subshell.l === l);
  const indices = functionsOf(centre.shells).flatMap((f, i) => (isUsed(f) ? [i] : []));
  const n = indices.length;
  if (n === 0) return { density: matrix(0, 0), indices };
  const atom = { ...centre, shells: centre.shells.filter(isUsed), size: n };
  const functions = functionsOf(atom.shells);
  const { overlap, kinetic, nuclear } = oneCentreMatrices(atom, []);
  const basis = orthonormalise(overlap, Math.sqrt(EXACT_ACCURACY));
  const field = new MeanField(
    basis,
    combine([1, kinetic], [1, nuclear]),
    storedCoulombExchange(oneCentreRepulsion(atom)),
    { counts: [centre.charge / 2], restricted: true },
  );

  const occupy = (vectors: Matrix): Matrix => {
    const C = multiply(field.X, vectors);
    const seen = [0, 0, 0, 0];
    return weightedProjector(vectors, (k) => {
      const size = (i: number): number => Math.abs(C.data[i * C.columns + k]);
      const { l } = functions[functions.reduce((best, _, i) => (size(i) > size(best) ? i : best), 0)];
      const level = l + 1 + Math.floor(seen[l]++ / (2 * l + 1));
      return (subshells.find((subshell) => subshell.l === l && subshell.n === level)?.electrons ?? 0) / (4 * l + 2);
    });
  };
  const states = diisStates(field, [matrix(n, n)], occupy);
  let best = (await states.next()).value;
  for (let step = 0; step < MOST_STEPS && best.gradient > GOOD_ENOUGH; step++) {
    const { value } = await states.next();
    if (value.gradient < best.gradient) best = value;
  }
  return { density: field.expand(best.D[0]), indices };
}

/** The density of one spin. */
export async function atomicDensities(centres: readonly Centre[]): Promise<Matrix> {
  const N = countFunctions(centres);
  const D = matrix(N, N);
  const byElement = new Map<number, { density: Matrix; indices: number[] }>();
  for (const centre of centres) {
    const atom = byElement.get(centre.charge) ?? (await sphericalDensity(centre));
    byElement.set(centre.charge, atom);
    for (const [i, row] of atom.indices.entries())
      for (const [j, column] of atom.indices.entries())
        D.data[(centre.first + row) * N + centre.first + column] = atom.density.data[i * atom.indices.length + j];
  }
  return D;
}
