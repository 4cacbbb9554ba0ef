// Fuzzes each parser for the number of seconds given (60 by default). SEED picks other inputs.
import { seeded } from '../../bench/seeded.js';
import { mutator } from './mutate.js';
import { targets } from './targets.js';

const seconds = Number(process.argv[2] ?? 60);
const seed = Number(process.env.SEED ?? 8785);
/** Linear work on the longest input takes milliseconds, and quadratic work far more than this. */
const STALL_MS = 5000;
const CORPUS_SIZE = 2000;
const MAX_KEPT_LENGTH = 300;

function fuzz(name, { seeds, check }) {
  const random = seeded(seed);
  const mutate = mutator(random);
  const corpus = [...seeds];
  const stop = performance.now() + 1000 * seconds;
  let [runs, accepted, slowest] = [0, 0, 0];
  for (; performance.now() < stop; runs++) {
    const text = mutate(random() < 0.3 ? seeds : corpus);
    const start = performance.now();
    try {
      if (check(text)) {
        // What is accepted is mutated further, which leads away from the seeds.
        const place = Math.min(corpus.length, accepted++ % CORPUS_SIZE);
        if (text.length <= MAX_KEPT_LENGTH) corpus[place] = text;
      }
      slowest = Math.max(slowest, performance.now() - start);
      if (slowest > STALL_MS) throw new Error(`It took ${Math.round(slowest)} ms.`);
    } catch (error) {
      console.error(`${name} failed at run ${runs} of seed ${seed}, on ${text.length} characters:`);
      console.error(JSON.stringify(text.slice(0, 600)));
      throw error;
    }
  }
  if (accepted === 0 || accepted === runs) throw new Error(`${name} was not tried both ways.`);
  console.log(`${name}: ${runs} inputs, ${accepted} accepted, slowest ${Math.ceil(slowest)} ms`);
}

for (const [name, target] of Object.entries(targets)) fuzz(name, target);
