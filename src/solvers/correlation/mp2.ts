/** Second-order Møller–Plesset theory on restricted or unrestricted orbitals. */
import { CalculationError } from "../../numeric/errors.ts";
import { columnsOf, type Matrix } from "../../numeric/matrix.ts";
import type { Execution } from "../../numeric/tasks.ts";
import { type OrbitalPairs, transformRepulsion } from "./transform.ts";

/** The correlated orbitals of one spin, over the basis functions, the occupied ones first. */
export interface SpinOrbitals {
  readonly C: Matrix;
  readonly energies: Float64Array;
  readonly occupied: number;
}

const SMALLEST_GAP = 1e-6;

/** The excitations i → a of one spin. */
interface Excitations {
  readonly pairs: OrbitalPairs;
  readonly gaps: Float64Array;
}

function excitationsOf({ C, energies, occupied }: SpinOrbitals): Excitations {
  const virtual = C.columns - occupied;
  const gaps = Float64Array.from(
    { length: occupied * virtual },
    (_, k) => energies[occupied + (k % virtual)] - energies[Math.floor(k / virtual)],
  );
  if (gaps.some((gap) => !(gap > SMALLEST_GAP)))
    throw new CalculationError(
      "MP2 diverges, because an empty orbital lies as low as an occupied one. Use --method fci.",
    );
  return { pairs: [columnsOf(C, 0, occupied), columnsOf(C, occupied, virtual)], gaps };
}

/** Σ (ia|jb)²/Δ and, within one spin, Σ (ia|jb)(ib|ja)/Δ, where Δ = ε_i + ε_j − ε_a − ε_b. */
async function pairSums(
  tensor: Float64Array,
  bra: Excitations,
  ket: Excitations,
  execution: Execution,
): Promise<{ direct: number; exchange: number }> {
  const { data, rows, columns } = await transformRepulsion(tensor, bra.pairs, ket.pairs, execution);
  const virtual = ket.pairs[1].columns;
  let [direct, exchange] = [0, 0];
  for (let ia = 0; ia < rows; ia++) {
    const a = ia % virtual;
    for (let j = 0, jb = 0; jb < columns; j += virtual)
      for (let b = 0; b < virtual; b++, jb++) {
        const amplitude = -data[ia * columns + jb] / (bra.gaps[ia] + ket.gaps[jb]);
        direct += amplitude * data[ia * columns + jb];
        if (bra === ket) exchange += amplitude * data[(ia - a + b) * columns + j + a];
      }
  }
  return { direct, exchange };
}

/** The correlation energy: one set of orbitals for a closed shell, or α and β. */
export async function mp2Correlation(
  tensor: Float64Array,
  spins: readonly SpinOrbitals[],
  execution: Execution,
): Promise<number> {
  const excitations = spins.map(excitationsOf);
  let energy = 0;
  for (const own of excitations) {
    const { direct, exchange } = await pairSums(tensor, own, own, execution);
    energy += spins.length === 1 ? 2 * direct - exchange : (direct - exchange) / 2;
  }
  if (spins.length === 2) energy += (await pairSums(tensor, excitations[0], excitations[1], execution)).direct;
  return energy;
}
