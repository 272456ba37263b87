// The fuzzer's child process: runs the inputs, and notes each seed first, so that even a hang or a crash has one.
import { openSync, writeSync } from 'node:fs';
import { archiveTargets } from './archiveTargets';
import { contentTargets } from './contentTargets';
import { formatTargets } from './formatTargets';
import { seeded } from './random';
import { assertIsProblem } from './target';

const MAX_MEMORY_MIB = 768;
const MAX_FAILURES = 20;

async function runInputs(firstSeed: number, count: number, seedFile: string): Promise<number> {
  const targets = Object.entries({ ...(await archiveTargets()), ...formatTargets(), ...contentTargets });
  const tallies = Object.fromEntries(targets.map(([name]) => [name, { results: 0, problems: 0, bugs: 0 }]));
  const descriptor = openSync(seedFile, 'r+');
  let failures = 0;
  for (let seed = firstSeed; seed < firstSeed + count && failures < MAX_FAILURES; seed++) {
    writeSync(descriptor, `${seed}`, 0);
    const [name, target] = targets[seed % targets.length];
    try {
      try {
        await target(seeded(seed));
        tallies[name].results++;
      } catch (error) {
        assertIsProblem(error);
        tallies[name].problems++;
      }
    } catch (error) {
      console.error(`${name} failed; to repeat: npm run fuzz -- --seed ${seed} --count 1\n`, error);
      tallies[name].bugs++;
      failures++;
    }
    // A buffer that is allocated but never touched does not count as resident.
    const { rss, arrayBuffers } = process.memoryUsage();
    if (Math.max(rss, arrayBuffers) > MAX_MEMORY_MIB * 1024 * 1024)
      throw new Error(`more than ${MAX_MEMORY_MIB} MiB in use`);
  }
  console.table(tallies);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const seconds = ((userCPUTime + systemCPUTime) / 1e6).toFixed(0);
  console.log(`${failures} failures; ${seconds} s of CPU, ${Math.round(maxRSS / 1024)} MiB at most`);
  return failures;
}

const [firstSeed, count, seedFile] = process.argv.slice(2);
runInputs(Number(firstSeed), Number(count), seedFile).then((failures) =>
  process.send(failures, () => process.disconnect()),
);
