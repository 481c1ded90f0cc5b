// Runs a Worker in workerd, on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { tool } from "./consumer.js";

const PACKAGE = tool("@cloudflare/workerd-linux-64");

/** The newest compatibility date that this workerd knows. Its version has the form 1.YYYYMMDD.0. */
export const CURRENT_DATE = JSON.parse(
  readFileSync(`${PACKAGE}/package.json`, "utf8"),
).version.replace(/^\d+\.(\d{4})(\d\d)(\d\d)\..*/, "$1-$2-$3");

/** The options with which Wrangler calls esbuild. */
const AS_WRANGLER = {
  bundle: true,
  format: "esm",
  target: "es2024",
  keepNames: true,
  conditions: ["workerd", "worker", "browser"],
  define: { "navigator.userAgent": '"Cloudflare-Workers"' },
};

/** The Worker's answer to one request. Every fetch that it makes goes to `server`, a host and a port. */
export async function askWorker(consumer, contents, { date, flags, server }) {
  const { folder } = consumer;
  buildSync({
    ...AS_WRANGLER,
    stdin: { contents, resolveDir: folder },
    outfile: `${folder}/worker.js`,
  });
  const config = consumer.write(
    "worker.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
          globalOutbound = "internet",
        )),
        (name = "internet", external = (address = "${server}", http = ())),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const workerd = spawn(`${PACKAGE}/bin/workerd`, ["serve", config, "--control-fd=3"], {
    stdio: ["ignore", "inherit", "inherit", "pipe"],
  });
  const ended = once(workerd, "exit");
  try {
    const [message] = await Promise.race([once(workerd.stdio[3], "data"), ended]);
    if (workerd.exitCode !== null) throw new Error("workerd did not start");
    return await (await fetch(`http://127.0.0.1:${JSON.parse(message).port}`)).text();
  } finally {
    workerd.kill("SIGKILL");
    await ended;
  }
}
