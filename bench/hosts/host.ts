import { build } from "esbuild";
import type { Job, Timing } from "../measure.js";

export interface Collections {
  readonly minor: number;
  readonly full: number;
}

/** Runs each job in a fresh process or page. A host lacks what its engine does not report. */
export interface Host {
  readonly engine: string;
  time(job: Job, milliseconds: number): Promise<Timing>;
  bytesPerEntity?(job: Job): Promise<number>;
  collections?(job: Job): Promise<Collections>;
  close(): Promise<void>;
}

/** Bundles what runs inside a process or page, with each contender in a chunk of its own. */
export async function bundle(entries: string[], outdir: string, platform: "node" | "browser"): Promise<void> {
  await build({
    entryPoints: entries,
    outdir,
    platform,
    bundle: true,
    splitting: true,
    format: "esm",
    // Shared constants become literals, as they would be in a rival's own file.
    minifySyntax: true,
    external: platform === "node" ? ["slot-arena"] : [],
  });
}
