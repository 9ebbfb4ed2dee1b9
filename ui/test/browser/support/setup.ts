import type { TestProject } from "vitest/node";
import { chromiumPath } from "./chromium";
import { startServer } from "./server";

declare module "vitest" {
  interface ProvidedContext {
    server: string;
  }
}

/** One server serves most tests, each of which has a tenant of its own. */
export default async function setup(project: TestProject) {
  if (!chromiumPath) {
    if (process.env.CI) throw new Error("CI needs chromium.");
    console.warn(
      "cordwood: skipped the browser tests: chromium is not on PATH, and CORDWOOD_CHROMIUM is not set",
    );
    return undefined;
  }
  const server = await startServer();
  project.provide("server", server.url);
  return server.stop;
}
