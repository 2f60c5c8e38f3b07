/** ADF's basis files: a title, then blocks closed by END. Only BASIS defines orbitals, and FIT looks just like it. */
import { atomicNumberOf, elementSymbol } from "../model/elements.ts";
import type { Shell } from "../model/shell.ts";
import { InputError } from "../numeric/errors.ts";
import { readShellLine } from "./shell-line.ts";
import { lineError } from "./text.ts";

export function isAdfBasis(text: string): boolean {
  return /^\s*BASIS\s*$/im.test(text);
}

/** The file says nothing certain of its element, so that comes from its name, as in "C" or "Fe.3p". */
export function elementOfFile(fileName: string): string | undefined {
  return elementSymbol(atomicNumberOf(/^([a-z]{1,2})(?:\.|$)/i.exec(fileName)?.[1] ?? "") ?? 0);
}

export function parseAdfShells(text: string, name: string): Shell[] {
  const shells: Shell[] = [];
  let block: string | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    const [first = "", ...rest] = line.trim().split(/[\s,]+/);
    const keyword = first.toUpperCase();
    if (keyword === "END") block = undefined;
    else if (block === "BASIS" && first !== "") {
      if (rest.length > 1)
        throw lineError(name, index + 1, 'this is not one shell. Write it like "3D 2.5", and close BASIS with END.');
      shells.push(readShellLine(name, index + 1, first, rest[0]));
    } else if (block === undefined && keyword === "CORE" && index > 0) {
      if (rest.some((count) => Number(count) !== 0))
        throw lineError(
          name,
          index + 1,
          "this basis has a frozen core, so its functions cannot describe the core electrons. Use the all-electron file.",
        );
      block = keyword;
    } else if (block === undefined && rest.length === 0 && ["BASIS", "DESCRIPTION", "FIT"].includes(keyword))
      block = keyword;
  }
  if (block === "BASIS" || shells.length === 0)
    throw new InputError(
      `${name}: there is no whole BASIS block, so the file may be cut short. List the shells between BASIS and END.`,
    );
  return shells;
}
