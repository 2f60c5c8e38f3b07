/** What a TREXIO file holds, whichever back end stores it. */
import { spinCounts } from "../../model/electrons.ts";
import { zeroFirstOrder } from "../../model/harmonics.ts";
import { nuclearCharge, nuclearRepulsion, symbolOf } from "../../model/molecule.ts";
import { primitiveNorm } from "../../model/shell.ts";
import { coefficientOf, orbitalSetsOf, shellsIn, type Wavefunction } from "../../model/wavefunction.ts";

/** The version of the specification that the files follow. `r_power` needs 2.3 or later. */
const VERSION = "2.6.1";

/** A scalar has no shape. */
export interface Field {
  readonly type: "integer" | "real" | "string";
  readonly shape?: readonly number[];
  readonly values: readonly (number | string)[];
}

export const GROUP_NAMES = ["metadata", "nucleus", "electron", "basis", "ao", "mo"] as const;

/** Fields by group and name. */
export type Groups = Readonly<Record<(typeof GROUP_NAMES)[number], Readonly<Record<string, Field>>>>;

const scalar = (type: Field["type"], value: number | string): Field => ({ type, values: [value] });
const array = (type: Field["type"], values: Field["values"], shape = [values.length]): Field => ({
  type,
  shape,
  values,
});
const count = (list: { readonly length: number }): Field => scalar("integer", list.length);

/** An orbital is √(4π/(2l + 1)) r^l Y_lm r^r_power Σ prim_factor coefficient e^(−exponent r). */
export function trexioGroups(wavefunction: Wavefunction): Groups {
  const { atoms } = wavefunction.molecule;
  const { alpha, beta } = spinCounts(wavefunction);
  // A shell has one power of r, so a contraction over several n becomes several shells.
  const shells = shellsIn(wavefunction.functions).flatMap((shell) =>
    Array.from(new Set(shell.radial.map(({ k }) => k)), (power) => ({
      ...shell,
      radial: shell.radial.filter(({ k }) => k === power),
    })),
  );
  const primitives = shells.flatMap(({ l, radial }, shell) =>
    radial.map((term) => ({ ...term, l, shell, norm: primitiveNorm(term.k + 1, term.zeta) })),
  );
  const functions = shells.flatMap((shell, index) => zeroFirstOrder(shell.l).map((m) => ({ shell, index, m })));
  const orbitals = orbitalSetsOf(wavefunction).flatMap((set, spin) =>
    Array.from(set.orbitalEnergies.keys(), (k) => ({ set, spin, k })),
  );
  const coefficients = orbitals.flatMap(({ set, k }) =>
    functions.map(({ shell, m }) => coefficientOf(set, shell, m, k)),
  );
  return {
    metadata: {
      package_version: scalar("string", VERSION),
      code_num: scalar("integer", 1),
      code: array("string", ["slaterkit"]),
    },
    nucleus: {
      num: count(atoms),
      repulsion: scalar("real", nuclearRepulsion(wavefunction.molecule)),
      charge: array("real", atoms.map(nuclearCharge)),
      coord: array(
        "real",
        atoms.flatMap(({ position }) => position),
        [atoms.length, 3],
      ),
      label: array("string", atoms.map(symbolOf)),
    },
    electron: {
      num: scalar("integer", alpha + beta),
      up_num: scalar("integer", alpha),
      dn_num: scalar("integer", beta),
    },
    basis: {
      type: scalar("string", "Slater"),
      shell_num: count(shells),
      prim_num: count(primitives),
      nucleus_index: array(
        "integer",
        shells.map(({ atom }) => atom),
      ),
      shell_ang_mom: array(
        "integer",
        shells.map(({ l }) => l),
      ),
      shell_factor: array(
        "real",
        shells.map(() => 1),
      ),
      r_power: array(
        "integer",
        shells.map(({ l, radial }) => radial[0].k - l),
      ),
      shell_index: array(
        "integer",
        primitives.map(({ shell }) => shell),
      ),
      exponent: array(
        "real",
        primitives.map(({ zeta }) => zeta),
      ),
      coefficient: array(
        "real",
        primitives.map(({ c, norm }) => c / norm),
      ),
      prim_factor: array(
        "real",
        primitives.map(({ l, norm }) => norm * Math.sqrt((2 * l + 1) / (4 * Math.PI))),
      ),
    },
    ao: {
      cartesian: scalar("integer", 0),
      num: count(functions),
      shell: array(
        "integer",
        functions.map(({ index }) => index),
      ),
      normalization: array(
        "real",
        functions.map(() => 1),
      ),
    },
    mo: {
      type: scalar("string", wavefunction.beta ? "UHF" : alpha === beta ? "RHF" : "ROHF"),
      num: count(orbitals),
      coefficient: array("real", coefficients, [orbitals.length, functions.length]),
      energy: array(
        "real",
        orbitals.map(({ set, k }) => set.orbitalEnergies[k]),
      ),
      occupation: array(
        "real",
        orbitals.map(({ set, k }) => set.occupations[k]),
      ),
      spin: array(
        "integer",
        orbitals.map(({ spin }) => spin),
      ),
    },
  };
}
