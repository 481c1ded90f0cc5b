// One side of a race between two builds. Its parent says what to time, and when.
import { documentsFor } from "./documents.js";
import { sample, sink } from "./measure.js";
import { season } from "./season.js";
import { prepare, workFor } from "./work.js";

const { flags, folders } = JSON.parse(process.argv[2]);
const work = workFor(flags);
const documents = documentsFor(folders, flags);
let action;

function choose(name, index) {
  const parts = documents[index].parts.map(prepare);
  const { run, check } = work[name];
  check(run, parts[0]);
  action = () => {
    for (let at = 0; at < parts.length; at++) sink.value = run(parts[at]);
  };
}

if (!flags.fresh) season();
process.on("message", async ({ name, index, milliseconds }) => {
  if (name !== undefined) choose(name, index);
  process.send(await sample(action, milliseconds));
});
process.send(Object.keys(work));
