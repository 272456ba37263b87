// The editor suite's entry, which runs inside the extension host. test/host/editorSuite.ts bundles it with the tests.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { resolve } from 'node:path';
import { format } from 'node:util';
import Mocha from 'mocha';
import { findProgram } from '../../scripts/vscode/programs';

export interface Verdict {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
}

/** The files through which the suite talks to its runner. */
export interface SuiteFiles {
  readonly report: string;
  readonly verdict: string;
}

export async function runSuite(loadTests: () => void, files: SuiteFiles): Promise<void> {
  printInto(files.report);
  const java = findProgram('java');
  if (java) throw new Error(`the suite must run without Java, but PATH leads to ${java}`);

  const mocha = new Mocha({ ui: 'bdd', timeout: 60_000, slow: 5_000, forbidOnly: true, color: false });
  // What Mocha does before it loads a file: this connects the `describe` and `it` that the tests import.
  mocha.suite.emit('pre-require', globalThis, __filename, mocha);
  loadTests();

  const verdict = await new Promise<Verdict>((done) => {
    const runner = mocha.run((failed: number) => {
      done({ passed: runner.stats.passes, failed, skipped: runner.stats.pending });
    });
    runner.on('fail', (_test: unknown, error: Error) => (error.stack &&= withSourcePositions(error.stack)));
  });
  writeFileSync(files.verdict, JSON.stringify(verdict));
}

/** The host's own console mixes our lines with the workbench's chatter, and drops the last ones if it dies. */
function printInto(report: string): void {
  const print = (...args: unknown[]): void => appendFileSync(report, `${format(...args)}\n`);
  Mocha.reporters.Base.consoleLog = print;
  // The host ignores an assignment to console.log.
  Object.defineProperty(console, 'log', { value: print, writable: true });
}

/** The extension host formats stacks itself, so Node's own support for source maps never sees them. */
function withSourcePositions(stack: string): string {
  const map = new SourceMap(JSON.parse(readFileSync(`${__filename}.map`, 'utf8')) as SourceMapPayload);
  return stack.replace(/[^\s(]*suite\.js:(\d+):(\d+)/g, (frame, line: string, column: string) => {
    const { originalSource, originalLine } = map.findEntry(Number(line) - 1, Number(column) - 1) as SourceMapping;
    return originalSource ? `${resolve(__dirname, originalSource)}:${originalLine + 1}` : frame;
  });
}
