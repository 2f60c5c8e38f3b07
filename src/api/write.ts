/** Output files, which appear whole or not at all. */
import { randomUUID } from "node:crypto";
import { access, constants, lstat, mkdir, realpath, rename, rm, stat, statfs, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { encodeFcidump } from "../formats/fcidump.ts";
import { encodeNpy } from "../formats/npy.ts";
import { CalculationError, InputError } from "../numeric/errors.ts";
import type { ActiveHamiltonian } from "../solvers/correlation/active-space.ts";
import type { Integrals } from "./integrals.ts";
import { formatBytes, systemCause } from "./messages.ts";

export const INTEGRAL_FILES = [
  "overlap.npy",
  "kinetic.npy",
  "nuclear.npy",
  "dipole.npy",
  "repulsion.npy",
  "functions.json",
] as const;

/** Throws an InputError unless these files, `bytes` in all, could be written to the folder. It creates nothing. */
export async function checkFolder(folder: string, names: readonly string[], bytes: number): Promise<void> {
  const refuse = (cause: string): InputError =>
    new InputError(`${folder}: cannot write here: ${cause}. Choose another path.`);
  if (folder === "") throw new InputError("the output folder has no name. Give one, or . for this folder.");
  const find = (path: string) => stat(path).catch(() => undefined);
  let nearest = resolve(folder);
  while (!(await lstat(nearest).catch(() => undefined)) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!(await find(nearest))?.isDirectory()) throw refuse(`${nearest} is not a folder`);
  await access(nearest, constants.W_OK).catch((error) => Promise.reject(refuse(systemCause(error))));
  for (const name of names) {
    const existing = await find(join(folder, name));
    if (existing && !existing.isFile())
      throw refuse(`${name} is ${existing.isDirectory() ? "a folder" : "a device or a pipe"}`);
  }
  const disk = await statfs(nearest).catch(() => undefined);
  const free = disk && disk.blocks > 0 ? disk.bavail * disk.bsize : Infinity;
  if (free < bytes) throw refuse(`the files need ${formatBytes(bytes)}, and the disk has ${formatBytes(free)} free`);
}

export async function checkFile(path: string): Promise<void> {
  if (path === "" || /[\\/]$/.test(path)) throw new InputError(`"${path}" is not the name of a file. Give one.`);
  await checkFolder(dirname(path), [basename(path)], 0);
}

/** Writes every file under a temporary name, and renames them only when all are complete. */
export async function writeTogether(
  folder: string,
  files: ReadonlyMap<string, Iterable<Uint8Array | string>>,
  signal?: AbortSignal,
): Promise<void> {
  const suffix = randomUUID().slice(0, 8);
  const temporary = (name: string): string => join(folder, `.${name.slice(0, 40)}.${suffix}.partial`);
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, pieces] of files) await writeFile(temporary(name), pieces, { signal });
    for (const name of files.keys()) await rename(temporary(name), join(folder, name));
  } catch (error) {
    await Promise.allSettled(Array.from(files.keys(), (name) => rm(temporary(name), { force: true })));
    signal?.throwIfAborted();
    if (error instanceof InputError) throw error;
    throw new CalculationError(
      `${folder}: the files could not be written: ${systemCause(error)}. Make room, or choose another folder.`,
    );
  }
}

/** The path with its links followed, as far as it exists. */
export async function truePath(path: string): Promise<string> {
  const whole = resolve(path);
  return realpath(whole).catch(async () =>
    whole === dirname(whole) ? whole : join(await truePath(dirname(whole)), basename(whole)),
  );
}

export async function writeOne(
  path: string,
  pieces: Iterable<Uint8Array | string>,
  signal?: AbortSignal,
): Promise<void> {
  const target = await truePath(path);
  await writeTogether(dirname(target), new Map([[basename(target), pieces]]), signal);
}

/** Writes the .npy files and functions.json that docs/formats.md describes. The folder is made if need be. */
export async function writeIntegrals(
  folder: string,
  integrals: Integrals,
  { signal }: { signal?: AbortSignal } = {},
): Promise<void> {
  const { functions, overlap, kinetic, nuclear, dipole, repulsion } = integrals;
  const N = functions.length;
  const contents: Record<(typeof INTEGRAL_FILES)[number], Iterable<Uint8Array | string>> = {
    "overlap.npy": encodeNpy([N, N], overlap.data),
    "kinetic.npy": encodeNpy([N, N], kinetic.data),
    "nuclear.npy": encodeNpy([N, N], nuclear.data),
    "dipole.npy": encodeNpy([3, N, N], ...dipole.map(({ data }) => data)),
    "repulsion.npy": encodeNpy([repulsion.length], repulsion),
    "functions.json": [`[\n${functions.map((f) => JSON.stringify(f)).join(",\n")}\n]\n`],
  };
  await writeTogether(folder, new Map(Object.entries(contents)), signal);
}

export async function writeFcidump(
  path: string,
  hamiltonian: ActiveHamiltonian,
  { signal }: { signal?: AbortSignal } = {},
): Promise<void> {
  await writeOne(path, encodeFcidump(hamiltonian), signal);
}
