// Opens a page in a headless browser, for the release tests and the benchmark. There is no remote
// control: the page reports to the server that it came from. Neither browser can look up a host name,
// so that server's address must be 127.0.0.1.
import { spawn } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

const FIREFOX_PREFERENCES = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.region.update.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
};

/** For each browser, the command and the arguments that start it on an empty profile. */
const COMMANDS = {
  chromium: (profile) => [
    process.env.CHROMIUM ?? "chromium",
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${profile}`,
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ],
  firefox(profile) {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(
      ([name, value]) => `user_pref("${name}", ${value});\n`,
    );
    writeFileSync(join(profile, "user.js"), lines.join(""));
    return [
      process.env.FIREFOX ?? "firefox-esr",
      "--headless",
      "--no-remote",
      "--profile",
      profile,
    ];
  },
};

/**
 * Opens `url` in "chromium" or "firefox". `failure` rejects if the browser cannot start or ends before
 * `close` is called, and otherwise never settles, so it can be raced with the page's report.
 */
export function openPage(browser, url) {
  const profile = mkdtempSync(join(tmpdir(), "pulljson-browser-"));
  const [command, ...args] = COMMANDS[browser](profile);
  const child = spawn(command, [...args, url], { stdio: "ignore" });
  const kill = () => child.kill();
  process.once("exit", kill);
  const ended = new Promise((resolve) => child.on("error", resolve).on("exit", resolve));
  let closing = false;
  return {
    failure: new Promise((_, reject) => {
      ended.then((why) => closing || reject(new Error(`${command} ended early: ${why}`)));
    }),
    async close() {
      closing = true;
      process.off("exit", kill);
      kill();
      await ended;
      // The browser's own children may still be writing there for a moment.
      await rm(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
