import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The browser that CORDWOOD_CHROMIUM names, or the first on PATH. */
export const chromiumPath =
  process.env.CORDWOOD_CHROMIUM ??
  NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    (path) => existsSync(path),
  );
