import { copyFile, mkdtemp, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as current from "@modelcontextprotocol/client";
import * as currentStdio from "@modelcontextprotocol/client/stdio";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { SHOP } from "../browser/support/logs";
import { JAR, startServer } from "../browser/support/server";

const USERS = `
users:
  - { token: assistant, tenants: ["0:0", "7:0"], allow: [read] }
  - { token: shipper, tenants: ["7:0"], allow: [write] }
`;
const INFO = { name: "test", version: "1" };

let root: string;
let folder: string;

beforeAll(async () => {
  const server = await startServer([], USERS);
  root = server.url;
  const stored = await fetch(`${root}insert/jsonline?_stream_fields=app`, {
    method: "POST",
    headers: { Authorization: "Bearer shipper" },
    body: SHOP.map((log, index) =>
      JSON.stringify({ _time: new Date(Date.now() - 60_000 + index * 1000), ...log }),
    ).join("\n"),
  });
  expect(stored.status).toBe(200);
  // Away from the sources the launcher builds nothing.
  folder = await mkdtemp(join(tmpdir(), "cordwood-mcp-"));
  await copyFile(join(import.meta.dirname, "../../../cordwood"), join(folder, "cordwood"));
  await symlink(JAR, join(folder, "cordwood.jar"));
  return () => Promise.all([server.stop(), rm(folder, { recursive: true })]);
});

const http = () =>
  [
    new URL(`${root}mcp`),
    { requestInit: { headers: { Authorization: "Bearer assistant", AccountID: "7" } } },
  ] as const;

const stdio = () => ({
  command: join(folder, "cordwood"),
  args: ["mcp", "--url", root, "--tenantID", "7"],
  env: {
    CORDWOOD_TOKEN: "assistant",
    JAVA_HOME: process.env.JAVA_HOME ?? "",
    // This makes Java print a warning, which must stay out of the protocol.
    CORDWOOD_JAVA_OPTS: "-XX:TieredStopAtLevel=1 -Xmx256m -Xmn512m",
  },
  stderr: "ignore" as const,
});

/** Both generations of the official client: the first shakes hands, and the second need not. */
const CONNECTIONS = {
  "2025-11-25 over HTTP": () => first(new StreamableHTTPClientTransport(...http())),
  "2025-11-25 over stdio": () => first(new StdioClientTransport(stdio())),
  "2026-07-28 over HTTP": () => second(new current.StreamableHTTPClientTransport(...http())),
  "2026-07-28 over stdio": () => second(new currentStdio.StdioClientTransport(stdio())),
};

function first(transport: Parameters<Client["connect"]>[0]) {
  const client = new Client(INFO);
  return { client, connect: () => client.connect(transport) };
}

function second(transport: current.Transport) {
  const client = new current.Client(INFO, { versionNegotiation: { mode: { pin: "2026-07-28" } } });
  return { client, connect: () => client.connect(transport) };
}

test.each(Object.entries(CONNECTIONS))("the official client uses every tool in %s", async (_, open) => {
  const { client, connect } = open();
  const faults: Error[] = [];
  client.onerror = (error) => faults.push(error);
  onTestFinished(() => client.close());
  await connect();
  expect(client.getServerVersion()?.name).toBe("cordwood");

  const called = new Set<string>();
  async function call(name: string, args: Record<string, unknown>, isError = false): Promise<string> {
    called.add(name);
    const result = await client.callTool({ name, arguments: args });
    const text = (result.content as { text: string }[])[0]?.text ?? "";
    expect(result.isError, text).toBe(isError);
    return text;
  }
  const ask = async (name: string, args: Record<string, unknown>) =>
    JSON.parse(await call(name, args)) as { rows: Record<string, string>[] };

  const { rows } = await ask("query_logs", { query: "full" });
  expect(rows).toMatchObject([{ _msg: "disk is full" }]);
  expect(await ask("query_logs", { language: "sql", query: "SELECT MAX(ms) AS ms FROM logs" })).toMatchObject(
    { rows: [{ ms: "990" }] },
  );
  expect(await ask("query_logs", { language: "logql", query: '{app="db"}', limit: 1 })).toMatchObject({
    rows: [{ _msg: "disk is full" }],
    truncated: true,
  });
  expect(await ask("hits_over_time", { query: "level:error" })).toMatchObject({ total: 3, step: "2m" });
  expect(await ask("field_names", { contains: "lev" })).toMatchObject({
    fields: [{ name: "level", hits: 7 }],
  });
  expect(await ask("field_values", { field: "app", limit: 1 })).toMatchObject({
    values: [{ value: "web", hits: 5 }],
  });
  expect(await ask("streams", { query: "disk" })).toMatchObject({
    streams: [{ stream: '{app="db"}', hits: 2 }],
  });
  expect(await ask("patterns", { query: "GET" })).toMatchObject({
    patterns: [{ pattern: "GET /cart took <_>ms", hits: 3 }],
  });
  expect(await ask("row_context", { stream: rows[0]?._stream_id, time: rows[0]?._time })).toMatchObject({
    before: [{ _msg: "disk is slow" }],
    after: [],
  });
  expect(await call("query_logs", { query: '"🌲" | sotr by (ms)' }, true)).toMatch(
    /did you mean 'sort'.*🌲/s,
  );

  const { tools } = await client.listTools();
  expect(new Set(tools.map(({ name }) => name))).toEqual(called);
  for (const tool of tools) {
    expect(tool.annotations?.readOnlyHint).toBe(true);
    expect(tool.description).toContain("untrusted data");
  }
  const { resources } = await client.listResources();
  const guide = await client.readResource({ uri: resources[0]?.uri ?? "" });
  expect(JSON.stringify(guide.contents)).toContain("# LogsQL in short");
  expect(faults).toEqual([]);
});
