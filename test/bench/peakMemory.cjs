// Preloaded into a Node process: as it ends, writes its peak resident KiB and its processor's microseconds to descriptor 3.
import('node:fs').then(({ writeSync }) =>
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    writeSync(3, `${maxRSS} ${userCPUTime + systemCPUTime}`);
  }),
);
