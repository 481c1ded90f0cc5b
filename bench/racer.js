// Times work on one build. schedule.js says what, and when.
import { sample, sink } from "./sample.js";
import { season } from "./season.js";
import { createWork, prepare } from "./work.js";

let work;
let documents;

function passes({ run, check }, parts) {
  try {
    return parts.every((part) => check(run, part));
  } catch {
    return false;
  }
}

function hostName() {
  const { process, navigator, HermesInternal } = globalThis;
  if (HermesInternal)
    return `Hermes ${HermesInternal.getRuntimeProperties()["OSS Release Version"]}`;
  if (process)
    return process.versions.bun ? `Bun ${process.versions.bun}` : `Node ${process.version}`;
  return navigator ? navigator.userAgent.match(/\w*(Chrome|Firefox)\S+/)[0] : "JavaScriptCore";
}

export const COMMANDS = {
  /** Returns the host's name and, for each document, the entrants that get it right. */
  async start({ flags, texts, ours, rivals }) {
    work = createWork(flags);
    if (rivals.length > 0) Object.assign(work, (await import("./rivals.js")).RIVALS);
    if (!flags.fresh) season();
    const needs = (word) => [...ours, ...rivals].some((name) => name.includes(word));
    documents = texts.map((it) => prepare(it, needs));
    const fit = documents.map((parts, index) => {
      for (const name of ours) {
        const { run, check } = work[name];
        if (!parts.every((part) => check(run, part)))
          throw new Error(`${name} is wrong on document ${index}`);
      }
      return [...ours, ...rivals.filter((name) => name in work && passes(work[name], parts))];
    });
    return { fit, host: hostName() };
  },

  /** Returns the milliseconds that an entrant takes for all parts of a document. */
  time({ name, index, milliseconds }) {
    const { run } = work[name];
    const parts = documents[index];
    return sample(() => {
      for (let at = 0; at < parts.length; at++) sink.value = run(parts[at]);
    }, milliseconds);
  },
};
