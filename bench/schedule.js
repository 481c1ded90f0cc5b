// The order in which entrants are warmed and timed. It needs only the language, so a shell can run it.
import { median } from "./sample.js";

const SAMPLE_MS = 8;
const WARM_MS = 20;
const CODEC_WARM_MS = 200;

export const unique = (items) => [...new Set(items)];

/** The median, over the rounds, of one entrant's time over another's. */
const ratioOf = (theirs, ours) => median(theirs.map((time, round) => time / ours[round]));

/**
 * Returns the host's name, and our speed over the other's for each document and row. That is null
 * where no rival gets the document right. Each of the `racers` takes the commands of racer.js for one build.
 */
export async function runSchedule(racers, { flags, texts, rows, rounds, sampleMs = SAMPLE_MS }) {
  const ours = unique(rows.map((row) => row.ours));
  const rivals = unique(rows.flatMap((row) => row.rivals)).filter((name) => !ours.includes(name));
  const request = { command: "start", flags, texts, ours, rivals };
  const [{ host, fit }] = await Promise.all(racers.map((ask) => ask(request)));

  /** Runs the entrants on a document in turns, and returns the samples of each in each build. */
  async function race(index) {
    const samples = Object.fromEntries(fit[index].map((name) => [name, racers.map(() => [])]));
    const turns = fit[index].flatMap((name) => racers.map((_, side) => [name, side]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, side] of turns) {
        const request = { command: "time", name, index, milliseconds: sampleMs };
        samples[name][side].push(await racers[side](request));
      }
      // No one always pays for the same neighbour's garbage.
      turns.reverse();
    }
    return samples;
  }

  async function warmUp(index, names, milliseconds) {
    for (const name of names) {
      await Promise.all(racers.map((ask) => ask({ command: "time", name, index, milliseconds })));
    }
  }

  // All code has met every document before any is timed.
  for (const index of texts.keys()) await warmUp(index, fit[index], WARM_MS);
  const compiled = ours.filter((name) => name.startsWith("compiled"));
  const ratios = [];
  for (const index of texts.keys()) {
    // A compiled codec has code of its own for each document. That warms up just before its race,
    // since meeting another document can make the engine drop what it has optimised.
    await warmUp(index, compiled, CODEC_WARM_MS);
    const samples = await race(index);
    ratios.push(
      rows.map((row) => {
        const [own, ...others] = samples[row.ours];
        others.push(
          ...row.rivals.filter((name) => name in samples).map((name) => samples[name][0]),
        );
        if (others.length === 0) return null;
        return Math.min(...others.map((theirs) => ratioOf(theirs, own)));
      }),
    );
  }
  return { host, ratios };
}
