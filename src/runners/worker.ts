/** What a worker thread runs. */
import { answerTask } from "../formats/requests/answer.ts";
import { pairTask } from "../integrals/molecule/pair.ts";
import { tileTask } from "../integrals/molecule/repulsion.ts";
import { CalculationError } from "../numeric/errors.ts";
import type { Task } from "../numeric/tasks.ts";
import { sigmaTask } from "../solvers/correlation/ci/sigma.ts";
import { transformTask } from "../solvers/correlation/transform.ts";
import { sliceTask } from "../solvers/scf/coulomb-exchange.ts";

const TASKS: readonly Task<never, unknown>[] = [pairTask, tileTask, sliceTask, transformTask, sigmaTask, answerTask];

export interface Request {
  readonly name: string;
  readonly input: unknown;
}

/** An error loses its class on the way between threads, so the expected kind travels as data. */
export type Reply = { readonly output: unknown } | { readonly failure: string };

export default function perform({ name, input }: Request): Reply {
  const task = TASKS.find((candidate) => candidate.name === name);
  if (!task) throw new Error(`no task is named ${name}`);
  try {
    return { output: task.perform(input as never) };
  } catch (error) {
    if (error instanceof CalculationError) return { failure: error.message };
    throw error;
  }
}
