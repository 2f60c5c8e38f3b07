/** The tables of atomic wave functions by Koga, Kanayama, Watanabe and Thakkar. Their functions make an uncontracted basis. */
import { elementSymbol } from "../model/elements.ts";
import { contractionNorm, type Shell } from "../model/shell.ts";
import { readShellLine } from "./shell-line.ts";
import { lineError } from "./text.ts";

export function isKogaTable(text: string): boolean {
  return text.includes("BASIS/ORB.ENERGY");
}

/** The element follows from the first line: the electrons of the configuration, and the sign that ends an ion's name. */
export function parseKogaTable(text: string, name: string): { symbol: string; shells: Shell[] } {
  const lines = text.split("\n");
  const top = lines.findIndex((line) => line.trim() !== "");
  const [, sign = "", configuration = ""] = /^\s*[a-z]+\s*([+-]?)\s*(\S.*)/i.exec(lines[top]) ?? [];
  const subshells = Array.from(configuration.matchAll(/([A-Z])\((\d+)\)/g), ([, letter, count]) => ({
    letter,
    count: Number(count),
  }));
  const symbol = elementSymbol(subshells.reduce((sum, { count }) => sum + count, Number(`${sign}1`) * sign.length));
  if (!symbol)
    throw lineError(name, top + 1, 'this line does not give the atom. Keep it, as in "CARBON 1S(2)2S(2)2P(2), 3P".');

  const rows = lines.flatMap((line, index) => {
    const [label, zeta, ...coefficients] = line.trim().split(/\s+/);
    if (!/^\d[a-z]$/i.test(label)) return [];
    return [
      { shell: readShellLine(name, index + 1, label, zeta), coefficients: coefficients.map(Number), number: index + 1 },
    ];
  });
  const shells = rows.map(({ shell }) => shell);
  for (const l of new Set(shells.map((shell) => shell.l))) {
    const block = rows.filter(({ shell }) => shell.l === l);
    for (const orbital of block[0].coefficients.keys()) {
      const primitives = block.map(({ shell, coefficients }) => ({
        ...shell.primitives[0],
        coefficient: coefficients[orbital],
      }));
      if (!(Math.abs(contractionNorm({ l, primitives }) - 1) < 1e-5))
        throw lineError(
          name,
          block[block.length - 1].number,
          "the orbitals of the block that ends here are not normalised, so rows are missing or changed. Use the whole file.",
        );
    }
  }
  // K, L and M are the full shells n = 1, 2 and 3.
  const highest = Math.max(
    ...subshells.map(({ letter, count }) => (count > 0 ? Math.max("SPD".indexOf(letter), "KLM".indexOf(letter)) : 0)),
  );
  if (!shells.some(({ l }) => l === highest))
    throw lineError(
      name,
      lines.length,
      `the table has no ${"SPD"[highest]} functions, so it is cut short. Use the whole file.`,
    );
  return { symbol, shells };
}
