/** TREXIO's text back end: a folder with one file for each group. */
import { scientific } from "../numbers.ts";
import type { Field, Groups } from "./groups.ts";

const written = ({ type, values }: Field): string =>
  values.map((value) => `${type === "real" ? scientific(Number(value), 16, 24) : value}\n`).join("");

/** The shapes, then the numbers, the strings, and the arrays: the order in which the library reads them. */
function encodeGroup(group: string, fields: Groups[keyof Groups]): string {
  const [shapes, numbers, strings, arrays]: string[][] = [[], [], [], []];
  for (const [field, content] of Object.entries(fields)) {
    const [name, { type, shape, values }] = [`${group}_${field}`, content];
    if (shape) {
      shapes.push(`rank_${name} ${shape.length}\n`, ...shape.map((size, axis) => `dims_${name} ${axis} ${size}\n`));
      arrays.push(`${name}\n${written(content)}`);
    } else if (type === "string")
      strings.push(`len_${name} ${String(values[0]).length + 1}\n${name}\n${written(content)}`);
    else numbers.push(`${name}_isSet 1\n${name} ${written(content)}`);
  }
  return [...shapes, ...numbers, ...strings, ...arrays].join("");
}

/** The files, by name. */
export function encodeTrexioText(groups: Groups): Map<string, string[]> {
  return new Map(Object.entries(groups).map(([group, fields]) => [`${group}.txt`, [encodeGroup(group, fields)]]));
}
