import { fork } from "node:child_process";
import type { Baseline } from "../baseline.js";
import type { Job } from "../case.js";
import { bundle, bundleOf, type Host, type Player } from "./host.js";

const FOLDER = "build/bench/node";

/**
 * V8 starts to record types only once a function has run for a while. A long `for…of` can be optimised during its very
 * first call, with no record of how the loop starts. That code is thrown away at the next call, and Node 20 then runs
 * the loop three to five times as slowly for good. This flag records from the start, for every contender.
 */
const EAGER_FEEDBACK = "--no-lazy-feedback-allocation";

interface Child {
  /** One request at a time. */
  ask<T>(task: string, argument: Job | number): Promise<T>;
  close(): Promise<void>;
}

function start(job: Job): Child {
  const child = fork(`${FOLDER}/${bundleOf(job)}/entry.js`, {
    execArgv: ["--expose-gc", EAGER_FEEDBACK],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let stderr = "";
  child.stderr?.on("data", (text) => {
    stderr += text;
  });
  const ended = new Promise<Error>((resolve) => {
    child.on("error", resolve);
    child.on("close", (status, signal) =>
      resolve(new Error(/^\w*Error.*/m.exec(stderr)?.[0] ?? `the process ended with ${status ?? signal}`)),
    );
  });
  return {
    ask: <T>(task: string, argument: Job | number) =>
      new Promise<T>((resolve, reject) => {
        child.once("message", ({ answer }: { answer: T }) => resolve(answer));
        ended.then(reject);
        child.send({ task, argument });
      }),
    async close() {
      child.kill();
      await ended;
    },
  };
}

async function askOnce<T>(task: string, job: Job): Promise<T> {
  const child = start(job);
  try {
    return await child.ask(task, job);
  } finally {
    await child.close();
  }
}

async function open(job: Job): Promise<Player> {
  const { ask, close } = start(job);
  return {
    checksum: await ask("open", job),
    warm: (milliseconds) => ask("warm", milliseconds),
    slice: (milliseconds) => ask("slice", milliseconds),
    bySystem: (milliseconds) => ask("bySystem", milliseconds),
    close,
  };
}

/** `entry` is the file that each process runs. */
export async function nodeHost(entry: string, baseline?: Baseline): Promise<Host> {
  await bundle(entry, FOLDER, "node", baseline);
  return {
    engine: `Node ${process.versions.node}`,
    patience: 500,
    open,
    bytesPerEntity: (job) => askOnce("bytesPerEntity", job),
    collections: (job) => askOnce("collections", job),
    close: async () => {},
  };
}
