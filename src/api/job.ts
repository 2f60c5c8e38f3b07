/** The checks that come before any work, so that bad input fails at once. */
import { totalmem } from "node:os";
import { checkTolerance, DEFAULT_TOLERANCE } from "../integrals/molecule/accuracy.ts";
import { countRepulsions } from "../integrals/molecule/assemble.ts";
import { type Basis, type Centre, countFunctions, placeBasis } from "../model/basis.ts";
import { checkMolecule, formulaOf, type Molecule } from "../model/molecule.ts";
import { rangeOf } from "../model/shell.ts";
import { InputError } from "../numeric/errors.ts";
import type { Execution, Progress } from "../numeric/tasks.ts";
import { resolveThreads, withThreads } from "../runners/threads.ts";
import { formatBytes } from "./messages.ts";

export interface IntegralOptions {
  /** No integral is off by more than this. The default is 1e-8. */
  readonly tolerance?: number;
  /** The most threads to use. The default is every core. The result does not depend on it. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Job {
  readonly centres: readonly Centre[];
  readonly functions: number;
  readonly tolerance: number;
  readonly threads: number;
}

/** The longest typed array of Node 20 holds the integrals of this many functions. */
const MOST_FUNCTIONS = 430;
/** A thread holds a block twice, in a memory of 4 GiB. */
const MOST_ON_ONE_ATOM = 116;

/** Throws an InputError unless the integrals, and `extra` bytes beside them, fit in memory. */
export function checkMemory(
  molecule: Molecule,
  basis: Basis,
  { centres, functions: N, threads }: Job,
  extra: number,
): void {
  const largest = Math.max(...centres.map(({ size }) => size));
  const refuse = (cause: string): InputError =>
    new InputError(
      `${formulaOf(molecule)} in the basis "${basis.name}" is too large for memory: ${cause}. Use a smaller basis or molecule.`,
    );
  // The tensor; about 2000 unreduced and fitted terms for each product; and each thread's blocks and pairs.
  const perThread = 16 * (centres.length > 1 ? largest ** 4 : 0) + 5e7 + 4000 * N * N;
  const bytes =
    extra + 8 * countRepulsions(N) + 8000 * N * N + Math.min(threads, centres.length ** 2) * Math.min(perThread, 4e9);
  const memory = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  if (bytes > 0.9 * memory)
    throw refuse(`its ${N} functions need about ${formatBytes(bytes)}, and this machine has ${formatBytes(memory)}`);
  if (N > MOST_FUNCTIONS)
    throw refuse(`it has ${N} functions, and the integrals of at most ${MOST_FUNCTIONS} can be stored`);
  if (centres.length > 1 && largest > MOST_ON_ONE_ATOM)
    throw refuse(`one atom has ${largest} functions, and the limit is ${MOST_ON_ONE_ATOM}`);
}

/** Throws an InputError for anything that would stop the job later. */
export function prepareJob(molecule: Molecule, basis: Basis, options: IntegralOptions): Job {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  checkTolerance(tolerance);
  const threads = resolveThreads(options.threads);
  checkMolecule(molecule);
  const centres = placeBasis(molecule, basis);
  const job = { centres, functions: countFunctions(centres), tolerance, threads };
  checkMemory(molecule, basis, job, 0);
  return job;
}

/** A job this small is over before new threads have warmed up. */
function isSmall({ centres, functions }: Job): boolean {
  return (
    centres.length === 1 ||
    (centres.length * functions <= 100 && rangeOf(centres.flatMap(({ shells }) => shells)).maxL <= 2)
  );
}

/** No more threads are started than the job has blocks, unless `heavy` work follows the integrals. */
export function execute<T>(
  job: Job,
  { signal, onProgress, heavy }: IntegralOptions & { readonly heavy?: boolean },
  work: (execution: Execution) => Promise<T>,
): Promise<T> {
  const threads = heavy ? job.threads : isSmall(job) ? 1 : Math.min(job.threads, countRepulsions(job.centres.length));
  return withThreads(threads, signal, (runner) => work({ runner, signal, onProgress }));
}
