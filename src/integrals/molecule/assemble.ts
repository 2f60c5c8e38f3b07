/** Every integral of a molecule. */
import { type Centre, countFunctions } from "../../model/basis.ts";
import { triangle } from "../../numeric/matrix.ts";
import { type Execution, runAll, sharedDoubles } from "../../numeric/tasks.ts";
import { checkRounding, pairAccuracy, pieceBound } from "./accuracy.ts";
import { emptyBlock, insertBlock, type OneElectron } from "./one-electron.ts";
import { type PairInput, pairTask } from "./pair.ts";
import { planTiles, tileCost, tileTask } from "./repulsion.ts";

export interface IntegralArrays extends OneElectron {
  /** (ij|kl) at T(T(i, j), T(k, l)), where T(a, b) = a(a + 1)/2 + b for a ≥ b. */
  readonly repulsion: Float64Array;
}

/** The number of distinct repulsion integrals of N functions. */
export function countRepulsions(N: number): number {
  return triangle(triangle(N, 0), 0);
}

function listPairs(centres: readonly Centre[], tolerance: number): PairInput[] {
  const accuracyOf = pairAccuracy(centres, tolerance);
  const nuclei = centres.map(({ position, charge }) => ({ position, charge }));
  return centres.flatMap((A, a) =>
    centres.slice(0, a + 1).map((B, b) => ({
      A,
      B: a === b ? undefined : B,
      others: nuclei.filter((_, c) => c !== a && c !== b),
      accuracy: accuracyOf(A, B),
      name: a === b ? `atom ${a + 1}` : `atoms ${b + 1} and ${a + 1}`,
    })),
  );
}

export async function assembleIntegrals(
  centres: readonly Centre[],
  tolerance: number,
  execution: Execution,
): Promise<IntegralArrays> {
  checkRounding(centres, tolerance);
  const N = countFunctions(centres);
  const tensor = sharedDoubles(countRepulsions(N));
  const inputs = listPairs(centres, tolerance);
  const outputs = await runAll(execution, pairTask, inputs, {
    stage: "expansions",
    cost: ({ A, B }) => (B ? 100 + A.size * B.size : A.size),
  });

  const matrices = emptyBlock(N, N);
  for (const [k, { A, B = A }] of inputs.entries()) insertBlock(matrices, outputs[k].oneElectron, A.first, B.first);

  const distributions = inputs
    .map(({ A, B }, k) => ({ pair: outputs[k].pair, atom: B ? undefined : A }))
    .filter(({ pair, atom }) => atom || pair.ladders.length > 0);
  const tiles = planTiles(distributions, execution.runner.width, pieceBound(tolerance), tensor);
  await runAll(execution, tileTask, tiles, { stage: "repulsion", cost: tileCost });
  return { ...matrices, repulsion: tensor };
}
