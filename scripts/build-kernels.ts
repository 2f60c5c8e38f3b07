/** Compiles kernels/ with and without fused multiply-add, and embeds both binaries in one TypeScript module. */
import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";

async function compile(name: string, features: string): Promise<string> {
  const binary = `build/${name}.wasm`;
  const options = ["--runtime", "stub", "-O3", "--noAssert", "--use", "abort=", "--enable", features];
  const asc = "node_modules/assemblyscript/bin/asc.js";
  await promisify(execFile)(process.execPath, [asc, "kernels/index.ts", "--outFile", binary, ...options]);
  return `export const ${name.toUpperCase()}: string = "${await readFile(binary, "base64")}";\n`;
}

const binaries = await Promise.all([compile("plain", "simd"), compile("fused", "simd,relaxed-simd")]);
await writeFile(
  "src/numeric/kernels/binaries.generated.ts",
  `// Made from kernels/ by scripts/build-kernels.ts.\n${binaries.join("")}`,
);
