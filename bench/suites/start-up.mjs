import { spawnSync } from "node:child_process";
import { CLI } from "../measure.mjs";

const ROUNDS = 21;

// Extra certificates make every start of Node slower, which would flatter the ratio.
const environment = () => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined });

function millisecondsOf(args) {
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { input: "hello\n", env: environment() });
  if (status !== 0) throw new Error(String(stderr));
  return performance.now() - started;
}

export default async function* rows() {
  const times = { bare: [], ours: [] };
  for (let round = 0; round < ROUNDS; round++) {
    times.bare.push(millisecondsOf(["-e", "0"]));
    times.ours.push(millisecondsOf([CLI, "--to", "de", "--provider", "pseudo"]));
  }
  const [bare, ours] = [times.bare, times.ours].map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]);
  yield {
    figure: `Start-up: one word with \`pseudo\`, median of ${ROUNDS}`,
    ours: `${ours.toFixed(0)} ms`,
    baseline: `\`node -e 0\`: ${bare.toFixed(0)} ms`,
    result: `${(ours / bare).toFixed(1)}×`,
    target: "at most 8×",
    met: ours <= 8 * bare,
  };
}
