// Opens every top-level class that has real source, and lists those whose source is said not to be what was compiled.
// Where the sources are the right ones, each is a false alarm.
//
//   npm run verify:sources -- ARCHIVE…      such as jars that lie beside their sources, or a JDK's lib/modules
import { resolve } from 'node:path';
import { runScript } from '../../scripts/runScript';
import { fileAddress, formatAddress } from '../../src/archive/address';
import { Engine } from '../../src/engine/engine';
import { find } from '../../dist/index.js';
import { BUNDLES } from '../support/engine';

runScript(async () => {
  const engine = new Engine({ bundles: BUNDLES, settings: { jdk: 'none' } });
  try {
    for (const archive of process.argv.slice(2).map((path) => resolve(path))) {
      let [withSource, flagged] = [0, 0];
      for await (const { chain } of find(archive, { name: '.class' })) {
        if (!/^[^$]*\$?\.class$/.test(chain.at(-1)!)) continue;
        const address = { ...fileAddress(archive), steps: chain.slice(1).map((name) => ({ name })) };
        if (!(await engine.browse('whereShown', { address }).result()).source) continue;
        const { mismatch } = await engine.browse('classDocument', { address, classPath: [] }).result();
        withSource++;
        if (mismatch && ++flagged <= 20) console.log(`${formatAddress(address)}: ${mismatch}`);
      }
      console.log(`${archive}: ${flagged} of ${withSource} classes with source are flagged`);
      if (flagged > 0 || withSource === 0) process.exitCode = 1;
    }
  } finally {
    await engine.close();
  }
});
