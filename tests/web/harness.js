// A real server on the samples and a real browser, both on loopback.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const projectFile = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const srt = (...texts) =>
  texts.map((text, n) => `${n + 1}\n00:0${n}:01,000 --> 00:0${n}:03,000\n${text}\n`).join("\n");

export const launchBrowser = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });

export async function startServer({ paths = ["sample_subtitles"], flags = [], env = {} } = {}) {
  const folder = await mkdtemp(join(tmpdir(), "cueseek-web-"));
  const quiet = ["--json", "--log-requests", "none"];
  const options = ["--db", join(folder, "library.db"), "--port", "0", ...quiet, ...flags];
  const child = spawn(
    process.env.CUESEEK_PROGRAM,
    ["serve", ...paths.map(projectFile), ...options],
    {
      env: { ...process.env, CUESEEK_READ_KEY: "", CUESEEK_WRITE_KEY: "", ...env },
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  const ended = once(child, "exit");
  let url;
  for await (const line of createInterface(child.stdout)) {
    if ((url = JSON.parse(line).url)) break;
  }
  assert.ok(url, "the server ended before it listened");
  child.stdout.resume();

  const headers = env.CUESEEK_WRITE_KEY && { Authorization: `Bearer ${env.CUESEEK_WRITE_KEY}` };
  return {
    url,
    async call(method, path, body) {
      const response = await fetch(url + path, { method, body, headers });
      assert.ok(response.ok, `${method} ${path}: ${response.status}`);
      return response.json();
    },
    async stop() {
      child.kill();
      await ended;
      await rm(folder, { recursive: true, force: true });
    },
  };
}

/**
 * Runs `steps` on a new tab. They fail if a script throws, the page breaks its own policy, or it
 * asks anything of another machine.
 */
export async function onPage(browser, address, steps, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    if (/Content Security Policy|Trusted/.test(message.text())) faults.push(message.text());
  });
  page.on("request", (request) => {
    if (!/^(data:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(request.url());
  });
  try {
    assert.equal((await page.goto(address)).status(), 200);
    await steps(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

export const see = (page, text) => page.getByText(text).filter({ visible: true }).first().waitFor();

/** Does `action`, and returns the time in ms at which the player's next seek lands. */
export async function seekBy(page, action) {
  const landing = await page.evaluateHandle(() => ({
    time: new Promise((resolve) => {
      const report = ({ target }) => resolve(Math.round(target.currentTime * 1000));
      document.addEventListener("seeking", report, { capture: true, once: true });
      setTimeout(resolve, 20_000, "no seek");
    }),
  }));
  await action();
  return landing.evaluate(({ time }) => time);
}

export function assertNear(actualMs, expectedMs) {
  assert.ok(Math.abs(actualMs - expectedMs) <= 50, `at ${actualMs} ms, not ${expectedMs} ms`);
}

/** Waits until the player is running, past `ms`. */
export const playsPast = (page, ms) =>
  page.waitForFunction((seconds) => {
    const media = document.querySelector("video");
    return media && !media.paused && !media.seeking && media.currentTime > seconds;
  }, ms / 1000);

/** Text that would run or load something if it were ever taken for HTML. */
export const markup = `<img src=x onerror="window.ran=1"><script>window.ran=1</script>`;

/** Stores a video whose text, speaker, title and channel are all `markup`. */
export async function addMarkupVideo(server) {
  const escaped = markup.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const cue = (n) => `00:0${n}.000 --> 00:0${n}.900\n<v ${escaped}>zebra ${escaped}\n`;
  await server.call("PUT", "/v1/videos/markup/tracks/en", `WEBVTT\n\n${cue(1)}\n${cue(5)}`);
  await server.call(
    "PATCH",
    "/v1/videos/markup",
    JSON.stringify({ title: markup, channel: markup }),
  );
}
