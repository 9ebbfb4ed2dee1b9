import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Server {
  /** Its root, which ends in a slash. */
  url: string;
  stop: () => Promise<void>;
}

export const JAR = join(import.meta.dirname, "../../../../server/target/cordwood.jar");

/** Starts the packaged jar on a free port and an empty folder. `users` is the text of -auth.config. */
export async function startServer(flags: string[] = [], users?: string): Promise<Server> {
  const folder = await mkdtemp(join(tmpdir(), "cordwood-ui-"));
  if (users) await writeFile(join(folder, "users.yml"), users);
  const child = spawn(
    process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/java") : "java",
    [
      ...["-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", JAR],
      ...[
        "-httpListenAddr=127.0.0.1:0",
        "-retentionPeriod=100y",
        "-search.warmUp=false",
        "-search.maxQueryDuration=5m",
      ],
      ...(users ? ["-auth.config=users.yml"] : []),
      ...flags,
    ],
    { cwd: folder, stdio: ["ignore", "ignore", "pipe"] },
  );
  const ended = once(child, "close");
  let log = "";
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (text: Buffer) => {
      const address = /listening on (http:\S+?)\/?\s/.exec((log += text.toString()))?.[1];
      if (address) resolve(`${address}/`);
    });
    ended.then(() => reject(new Error(`${JAR} did not start:\n${log}`)), reject);
  });
  async function stop() {
    child.kill("SIGKILL");
    await ended;
    await rm(folder, { recursive: true });
  }
  return { url, stop };
}
