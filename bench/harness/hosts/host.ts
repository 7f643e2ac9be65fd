import { pathToFileURL } from "node:url";
import { build, type Plugin } from "esbuild";
import type { Baseline } from "../baseline.js";
import type { Job } from "../case.js";
import { isBaseline } from "../contenders.js";
import type { Stopwatch } from "../measure.js";

export interface Collections {
  readonly minor: number;
  readonly full: number;
}

/** The process or page of one case, which idles between calls. */
export interface Player extends Stopwatch {
  close(): Promise<void>;
}

/** Runs each job in a fresh process or page. A host lacks what its engine does not report. */
export interface Host {
  readonly engine: string;
  /** How many milliseconds it is worth waiting for a quiet machine, once the cases are open. */
  readonly patience: number;
  open(job: Job): Promise<Player>;
  bytesPerEntity?(job: Job): Promise<number>;
  collections?(job: Job): Promise<Collections>;
  close(): Promise<void>;
}

type Platform = "node" | "browser";

function redirectTo({ entries }: Baseline, platform: Platform): Plugin {
  return {
    name: "baseline",
    setup(bundler) {
      bundler.onResolve({ filter: /^slot-arena(\/|$)/ }, ({ path }) => {
        const entry = entries.get(path);
        if (!entry) throw new Error(`The package has no entry point "${path}"`);
        return platform === "node" ? { path: pathToFileURL(entry).href, external: true } : { path: entry };
      });
    },
  };
}

/** Which of the two bundles runs the job. */
export function bundleOf({ contender }: Job): string {
  return isBaseline(contender) ? "baseline" : "tree";
}

/** Bundles what runs inside a process or page, with each contender in a chunk of its own. */
export async function bundle(entry: string, folder: string, platform: Platform, baseline?: Baseline): Promise<void> {
  const into = (name: string, plugins: Plugin[]): Promise<unknown> =>
    build({
      entryPoints: { entry },
      outdir: `${folder}/${name}`,
      platform,
      plugins,
      bundle: true,
      splitting: true,
      format: "esm",
      // Shared constants become literals, as they would be in a rival's own file.
      minifySyntax: true,
      // The built package has bare imports of chunks without side effects, and it is right to leave those out.
      logOverride: { "ignored-bare-import": "silent" },
      external: platform === "node" ? ["slot-arena"] : [],
    });
  await into("tree", []);
  if (baseline) await into("baseline", [redirectTo(baseline, platform)]);
}
