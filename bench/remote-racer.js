// Runs a racer in a process or in a browser's worker, and answers the requests of hosts.js.
import { COMMANDS } from "./racer.js";

/** Sends the answer to the last request, and waits for the next. */
async function exchange(answer) {
  if (globalThis.process) {
    return new Promise((resolve) => process.once("message", resolve).send(answer));
  }
  return (await fetch("exchange", { method: "POST", body: JSON.stringify(answer) })).json();
}

for (let answer = {}; ; ) {
  const request = await exchange(answer);
  try {
    answer = { result: await COMMANDS[request.command](request) };
  } catch (error) {
    answer = { error: `${error}\n${error.stack}` };
  }
}
