// Starts a program on a real JVM, and tells whether it runs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Start } from './programs';

export interface Outcome {
  readonly stops: boolean;
  /** It stops, and has printed a linkage error or a ClassNotFoundException. */
  readonly isLinkage: boolean;
  /** The first line that tells why. */
  readonly error?: string;
}

const LIMIT_MS = 300_000;
/** For the cheapest start that still verifies every class. */
const JVM_OPTIONS = ['-Xmx512m', '-Xshare:auto', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];
const LINKAGE =
  /(?:NoClassDefFound|NoSuch(?:Method|Field)|AbstractMethod|IllegalAccess|IncompatibleClassChange|Instantiation|UnsupportedClassVersion|Verify)Error.*|ClassNotFoundException.*/;
const OTHER_ERROR = /.*(?:exception|error|severe).*/i;

export async function startProgram({ args, input = '', ready, broken }: Start, folder: string): Promise<Outcome> {
  const options = [...JVM_OPTIONS, `-Duser.home=${folder}`, `-Djava.io.tmpdir=${folder}`, '-Duser.language=en'];
  const java = spawn('java', [...options, ...args], { cwd: folder, timeout: LIMIT_MS, killSignal: 'SIGKILL' });
  // A program that stops at once never reads it.
  java.stdin.on('error', () => {}).write(input);
  let said = '';
  for (const stream of [java.stdout, java.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      said += text;
      if (ready?.test(said)) java.kill('SIGKILL');
    });
  }
  const [status] = (await once(java, 'close')) as [number | null];
  const isUp = ready?.test(said);
  // A busy machine must not pass for a loss that stops the program.
  if (status === null && !isUp) throw new Error(`it neither started nor failed in time:\n${said}`);
  if (ready ? isUp && !broken?.test(said) : status === 0) return { stops: false, isLinkage: false };
  const error = (LINKAGE.exec(said) ?? OTHER_ERROR.exec(said))?.[0] ?? `exit status ${status}`;
  return { stops: true, isLinkage: LINKAGE.test(said), error: error.slice(0, 200) };
}
