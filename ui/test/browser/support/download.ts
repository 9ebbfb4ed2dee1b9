import { readFile } from "node:fs/promises";
import type { Ui } from "./Ui";

/** Downloads as a browser does that lets no page write a file. */
export async function download(ui: Ui, format: string): Promise<string> {
  await ui.page.evaluate(() => (window.showSaveFilePicker = undefined));
  await ui.button("Download").click();
  const [file] = await Promise.all([ui.page.waitForEvent("download"), ui.button(format).click()]);
  return readFile(await file.path(), "utf8");
}
