import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { launchBrowser, onPage, playsPast, projectFile, see, srt, startServer } from "./harness.js";

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

async function enterKey(page, key) {
  await page.getByLabel("Key", { exact: true }).fill(key);
  await page.keyboard.press("Enter");
}

describe("the library", () => {
  let browser;
  before(async () => (browser = await launchBrowser()));
  after(() => browser?.close());

  const withServer = (options, steps) => async () => {
    const server = await startServer(options);
    await onPage(browser, server.url, (page) => steps(page, server)).finally(server.stop);
  };

  test(
    "takes dropped files, shows their warnings, and asks before it replaces",
    withServer({ paths: [] }, async (page, server) => {
      await see(page, "The library is empty");
      await drop(
        page,
        "My talk.de.srt",
        `${srt("guten Tag")}\n2\n00:xx --> 00:00:09,000\nkaputt\n`,
      );
      await see(page, /Added .* 1 warning/);
      assert.match(await page.locator(".warnings").textContent(), /^Line 6: /);
      await page.locator(".videos li", { hasText: "My talk" }).getByText("German").waitFor();

      await drop(page, "prose.srt", "No times here.");
      await page.locator(".uploads .failed", { hasText: "prose.srt" }).waitFor();

      const again = {
        name: "My talk.de.srt",
        mimeType: "text/plain",
        buffer: Buffer.from(srt("neu")),
      };
      await page.locator("input[type=file]").setInputFiles(again);
      await see(page, "The library already has");
      assert.equal((await server.call("GET", "/v1/search?q=guten")).total, 1);
      await page.getByRole("button", { name: "Replace it" }).click();
      await see(page, "Replaced track");
      assert.equal((await server.call("GET", "/v1/search?q=neu")).total, 1);

      page.once("dialog", (question) => question.accept());
      await page.getByRole("button", { name: "Remove My talk" }).click();
      await see(page, "The library is empty");
    }),
  );

  test(
    "takes a dropped folder, with ids from the paths inside it",
    withServer({ paths: [] }, async (page, server) => {
      await see(page, "The library is empty");
      const devTools = await page.context().newCDPSession(page);
      const data = { items: [], files: [projectFile("sample_subtitles")], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"]) {
        await devTools.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
      }
      await page.locator(".videos").waitFor();
      const { tracks } = await server.call("GET", "/v1/videos/walks%2Friver");
      assert.deepEqual(
        tracks.map(({ id }) => id),
        ["de", "en", "ru"],
      );
      assert.equal(await page.locator(".uploads .failed").count(), 0);
    }),
  );

  const env = {
    CUESEEK_READ_KEY: "a-key-that-only-reads",
    CUESEEK_WRITE_KEY: "a-key-that-writes-too",
  };

  test(
    "searches, plays and uploads with keys set",
    withServer({ env }, async (page) => {
      const addresses = [];
      page.on("request", (request) => addresses.push(request.url()));
      await page.getByRole("button", { name: "Enter key" }).click();
      await enterKey(page, "a guess");
      await see(page, "The key is wrong.");
      await enterKey(page, env.CUESEEK_READ_KEY);
      await see(page, "Why the Moon has phases");

      await page.reload();
      await page.locator("#query").fill("crescent");
      await page.keyboard.press("Enter");
      await page.locator(".hit").first().click();
      await playsPast(page, 1000);

      await drop(page, "new.en.srt", srt("fresh words"));
      await see(page, "takes the write key");
      await enterKey(page, env.CUESEEK_WRITE_KEY);
      await see(page, "Added track");
      assert.deepEqual(
        addresses.filter((address) => address.includes("a-key-that")),
        [],
      );
    }),
  );
});
