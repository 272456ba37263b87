// The tests that fail because Wine is not Windows. Each has to fail: one that passes is to be taken off the list.

export interface FaultOfWine {
  readonly reason: string;
  /** Names of tests, by their file below test/ without `.test.ts`. */
  readonly tests: Readonly<Record<string, readonly string[]>>;
}

/** A test that fails with this error, while it lays out its files, need not be listed. */
export const NO_LINKS = 'Wine makes neither symbolic links nor junctions';

export const FAULTS_OF_WINE: readonly FaultOfWine[] = [
  {
    reason: "Wine's cmd.exe expands a variable's value again, and so drops a % from it",
    tests: { 'cli/askBuild': ['a % in a path reaches the wrapper'] },
  },
  {
    reason: "esbuild's program for Windows needs bcryptprimitives.dll, which Wine 8 lacks, so it is not installed",
    tests: { 'unit/scripts/start': ['npm start and npm run package import nothing from the tests'] },
  },
  {
    reason: "Wine 8's taskkill.exe has no /t, which ends a tree of processes",
    tests: { 'cli/windows': ['aborting a build ends what its batch file has started'] },
  },
];
