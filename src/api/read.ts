/** Molecules and bases from files. */
import { readFile, stat } from "node:fs/promises";
import { parseBasis } from "../formats/basis-json.ts";
import { parseXyz, type XyzMolecule, type XyzOptions } from "../formats/xyz/parse.ts";
import type { Basis } from "../model/basis.ts";
import { slaterRulesBasis } from "../model/slater-rules.ts";
import { InputError } from "../numeric/errors.ts";
import { systemCause } from "./messages.ts";

const BUILT_IN = new Map([["slater", slaterRulesBasis]]);
const LARGEST_FILE = 2 ** 28;

async function readBytes(path: string, remedy: string): Promise<Uint8Array> {
  try {
    if ((await stat(path)).size <= LARGEST_FILE) return await readFile(path);
  } catch (error) {
    throw new InputError(`${path}: ${systemCause(error)}. ${remedy}`);
  }
  throw new InputError(`${path}: the file is larger than 256 MB. Cut it down to the part that is needed.`);
}

export async function readXyz(path: string, options: XyzOptions = {}): Promise<XyzMolecule> {
  return parseXyz(await readBytes(path, "Give the path of an XYZ file."), { name: path, ...options });
}

/** A built-in basis by its name, or a file. A file that has a built-in name is reached as "./name". */
export async function loadBasis(nameOrPath: string): Promise<Basis> {
  const builtIn = BUILT_IN.get(nameOrPath.toLowerCase());
  if (builtIn) return builtIn();
  const remedy = `Give the path of a basis file, or a built-in name: ${Array.from(BUILT_IN.keys()).join(", ")}.`;
  return parseBasis(await readBytes(nameOrPath, remedy), { name: nameOrPath });
}
