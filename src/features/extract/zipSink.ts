// Extracts into a new zip. JSZip cannot take back an entry that fails half-way, so content is spooled and checked first.
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { type ByteSource, chunksOf, sliceSource } from '../../archive/byteSource';
import type { Entry } from '../../archive/listing';
import { Spool } from '../../archive/spool';
import type { NamingRules, OutputPath } from './layout';
import { PartialFile } from './partialFile';
import {
  type Destination,
  type FileWriter,
  type Sink,
  isTaken,
  mayWrite,
  permissionsOf,
  unwritable,
  writing,
} from './sink';

interface Member {
  readonly entry: Entry;
  /** Where its content is in the spool. Absent for a folder. */
  readonly range?: readonly [start: number, size: number];
}

/** JSZip writes no zip64. */
const MAX_SIZE = 0xfffffffe;
const TOO_LARGE = 'a zip is limited to 4 GiB, for each entry and in all; extract to a folder instead';
/** A name's length takes 16 bits, and JSZip repeats a name beyond ASCII in an extra field, behind 9 bytes. */
const MAX_NAME_BYTES = 0xffff - 9;
const DOS_DATES = { first: Date.UTC(1980, 0, 1), last: Date.UTC(2107, 11, 31) };
const UNIX_TYPE = { file: 0o100000, folder: 0o040000 };

export class ZipSink implements Sink {
  readonly rules: NamingRules = { platform: 'linux', ignoresCase: false };
  private readonly spool = new Spool();
  private readonly members = new Map<string, Member>();
  private readonly isWanted: boolean;

  constructor(
    private readonly destination: Destination,
    private readonly checkpoint: () => void,
    private readonly maxSize = MAX_SIZE,
  ) {
    this.isWanted = mayWrite(destination.target, destination);
  }

  existing(): string[] {
    return [this.destination.target].filter(isTaken);
  }

  addFolder(output: OutputPath, entry: Entry): void {
    if (output.parent)
      this.members.set(checkedName(`${output.path}/`), { entry: { size: 0, modified: entry.modified } });
  }

  addFile(output: OutputPath, entry: Entry): FileWriter | undefined {
    if (!this.isWanted) return undefined;
    if (entry.size > this.maxSize) throw unwritable(output.path, TOO_LARGE);
    const name = checkedName(output.path);
    const start = this.spool.size;
    return {
      write: (chunk) => this.spool.write(chunk),
      commit: () => this.members.set(name, { entry, range: [start, this.spool.size - start] }),
    };
  }

  async finish(): Promise<void> {
    if (!this.isWanted) return;
    const { target, scratch } = this.destination;
    const partial = writing(target, () => new PartialFile(join(scratch, 'partial')));
    try {
      let size = 0;
      for await (const chunk of this.zipped(this.spool.source())) {
        this.checkpoint();
        if ((size += chunk.length) > this.maxSize) throw unwritable(target, TOO_LARGE);
        writing(target, () => partial.write(chunk));
      }
      writing(target, () => partial.moveTo(target));
    } finally {
      partial.discard();
    }
  }

  close(): void {
    this.spool.release();
  }

  private zipped(content: ByteSource): AsyncIterable<Buffer> {
    const JSZip = require('jszip') as typeof import('jszip');
    // JSZip keeps entries as the keys of an object, where a name like `404` would come before the manifest.
    // In a folder no key is a number, and the zip is generated relative to that folder.
    const zip = new JSZip().folder('root')!;
    const output = new Readable();
    for (const [name, { entry, range }] of this.members) {
      const options = { date: dosDate(entry.modified), createFolders: false };
      if (range) {
        const unixPermissions = UNIX_TYPE.file | (permissionsOf(entry) ?? 0o644);
        // Always a stream: JSZip would store an empty buffer with a data descriptor, which Java's ZipInputStream refuses.
        zip.file(name, streamOf(sliceSource(content, ...range), output), { ...options, unixPermissions });
      } else {
        zip.file(name, null, { ...options, dir: true, unixPermissions: UNIX_TYPE.folder | 0o755 });
      }
    }
    // JSZip's streams are of the old kind, which cannot be iterated.
    return output.wrap(zip.generateNodeStream({ streamFiles: true, compression: 'DEFLATE', platform: 'UNIX' }));
  }
}

function checkedName(name: string): string {
  const bytes = Buffer.byteLength(name);
  if (bytes <= MAX_NAME_BYTES) return name;
  throw unwritable('it to a zip', `its name has ${bytes} bytes, and the most is ${MAX_NAME_BYTES}`);
}

/** A failure goes straight to `output`: JSZip loses the error of a stream that it has paused, and then never ends. */
function streamOf(source: ByteSource, output: Readable): Readable {
  const chunks = chunksOf(source);
  return new Readable({
    read() {
      try {
        this.push(chunks.next().value ?? null);
      } catch (error) {
        output.destroy(error as Error);
      }
    },
  });
}

/** A zip holds local time, and JSZip writes the UTC fields of the date that it is given. */
function dosDate(modified = Date.now()): Date {
  const local = modified - 60_000 * (new Date(modified).getTimezoneOffset() || 0);
  return new Date(Math.min(Math.max(local, DOS_DATES.first), DOS_DATES.last));
}
