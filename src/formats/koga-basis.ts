/** The tables of atomic wave functions by Koga, Kanayama, Watanabe and Thakkar. Their functions make an uncontracted basis. */
import { elementSymbol } from "../model/elements.ts";
import type { Shell } from "../model/shell.ts";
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

  const shells = lines.flatMap((line, index) => {
    const [label, zeta] = line.trim().split(/\s+/);
    return /^\d[a-z]$/i.test(label) ? [readShellLine(name, index + 1, label, zeta)] : [];
  });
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
