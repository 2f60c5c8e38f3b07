import { spawnSync } from "node:child_process";
import { inProject } from "./files.ts";

export const CLI = inProject("dist/cli.js");

export function slaterkit(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", ...options });
  return { status, stdout, stderr };
}

/** The first of these commands that runs with `probe`. With none the test skips; under .ci/run it fails. */
export function needProgram(context, candidates, probe) {
  const found = candidates.find((command) => spawnSync(command, probe).status === 0);
  const absence = `${candidates[0]} ${probe.join(" ")} does not run here`;
  if (!found && process.env.SLATERKIT_REQUIRE_PROGRAMS) throw new Error(absence);
  context.skip(!found, absence);
  return found;
}
