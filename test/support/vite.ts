import { build, createServer, preview } from "vite";
import { afterAll } from "vitest";

const LOOPBACK = { host: "127.0.0.1", port: 0 };
const QUIET = { logLevel: "warn", server: LOOPBACK, preview: LOOPBACK };

function urlUntilDone(server) {
  afterAll(() => server.close());
  return server.resolvedUrls.local[0];
}

/** Starts Vite's development server for the file's tests, and returns its URL. */
export async function serveSource(config) {
  return urlUntilDone(await (await createServer({ ...QUIET, ...config })).listen());
}

/** The same for a production build. */
export async function serveBuild(config) {
  await build({ ...QUIET, ...config });
  return urlUntilDone(await preview({ ...QUIET, ...config }));
}
