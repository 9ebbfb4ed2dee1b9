import { expect, onTestFinished } from "vitest";
import { download } from "./support/download";
import { SHOP } from "./support/logs";
import { startServer } from "./support/server";
import { test } from "./support/test";
import { texts } from "./support/Ui";

const USERS = `
users:
  - {username: änn, password: "pä:ss", tenants: "*", allow: [read, write, admin]}
  - {token: secret, tenants: ["7:0"], allow: [read]}
`;

test("a tenant is chosen from those with logs, or typed", async ({ ui }) => {
  const first = `${ui.account}:0`;
  await ui.store([{ _msg: "of the first" }]);
  ui.account--;
  await ui.store([{ _msg: "of the second" }]);
  await ui.open();
  await texts(ui.messages).toEqual(["of the second"]);
  await ui.button("Tenant").click();
  await ui.button(first).click();
  await texts(ui.messages).toEqual(["of the first"]);
  await ui.button("Tenant").click();
  await ui.page.getByLabel("Account and project").fill(`${ui.account}:9`);
  await ui.button("Use").click();
  await ui.sees("No logs yet");
});

test("behind a prefix, a password or a token opens search, download, tail and status", async ({ ui }) => {
  const server = await startServer(["-http.pathPrefix=/logs"], USERS);
  onTestFinished(server.stop);
  ui.root = ui.server = `${new URL(server.url).origin}/logs/`;
  ui.credentials = { Authorization: `Basic ${Buffer.from("änn:pä:ss").toString("base64")}` };
  ui.account = 7;
  await ui.store(SHOP);

  async function useEverything(message: string) {
    await ui.run("_time:2026-01-05Z full | fields _msg");
    await texts(ui.messages).toEqual(["disk is full"]);
    expect(await download(ui, "CSV")).toBe("_msg\ndisk is full\n");
    await ui.type(message);
    await ui.button("Live").click();
    await texts(ui.page.getByRole("status")).toEqual(["Live"]);
    await ui.store([{ _msg: message }]);
    await texts(ui.messages).toEqual([message]);
    await ui.page.getByRole("link", { name: "Status" }).click();
  }

  await ui.page.goto(ui.root);
  await ui.button("Use a token instead").click();
  await ui.page.getByLabel("Token").fill("wrong");
  await ui.button("Sign in").click();
  await ui.sees("the credentials are missing or wrong");
  await ui.page.getByLabel("Token").fill("secret");
  await ui.button("Sign in").click();
  await ui.sees("Tenant 7:0");
  await useEverything("first");
  await ui.sees("Only an administrator can see these.");
  await ui.sees("Only a user of all tenants can see this.");

  await ui.button("Sign out").click();
  await ui.open();
  await ui.page.getByLabel("User name").fill("änn");
  await ui.page.getByLabel("Password").fill("pä:ss");
  await ui.button("Sign in").click();
  await ui.editor.waitFor();
  await ui.page.reload();
  await useEverything("second");
  await ui.sees("Stored logs");
});
