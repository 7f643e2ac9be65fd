import { spawnSync } from "node:child_process";
import type { Job } from "../measure.js";
import { bundle, type Host } from "./host.js";

async function inChild<T>(task: string, job: Job, milliseconds = 0): Promise<T> {
  const args = ["--expose-gc", "build/bench/node/node-child.js", task, JSON.stringify(job), String(milliseconds)];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(/^\w*Error.*/m.exec(stderr)?.[0] ?? `the process ended with ${status}`);
  return JSON.parse(stdout);
}

export async function nodeHost(): Promise<Host> {
  await bundle(["bench/hosts/node-child.ts"], "build/bench/node", "node");
  return {
    engine: `Node ${process.versions.node}`,
    time: (job, milliseconds) => inChild("time", job, milliseconds),
    bytesPerEntity: (job) => inChild("bytesPerEntity", job),
    collections: (job) => inChild("collections", job),
    close: async () => {},
  };
}
