// The files of a built program, alike whether it is an archive, a folder inside one, or unpacked on disk.
import { join } from 'node:path';
import { type Address, childAddress, fileAddress } from '../../archive/address';
import { bisect } from '../../archive/bisect';
import { MergedArchive } from '../../archive/image/mergedArchive';
import { nameIndex } from '../../archive/nameIndex';
import { isFolder } from '../../archive/onDisk';
import { fileAt, folderAt, withFile } from '../../archive/openAddress';
import type { Problem } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { type NamedEntry, entriesOf, resourcesOf } from '../../archive/resourcesOf';
import type { ProjectFiles } from '../projectFiles';
import { listImageFolder } from './imageContents';
import { listProgramFolder } from './listProgramFolder';

export interface Contents {
  readonly address: Address;
  /** Relative, with forward slashes, and in the archive's order. Only files are listed, and each name once. */
  readonly names: readonly string[];
  /** At least the files below a folder such as `META-INF`. For a jar, they take far less time than all names. */
  readonly metadata: readonly { readonly name: string }[];
  /** What the listing of a folder on disk could not read, or has passed over. */
  readonly problems: readonly Problem[];
  /** The projects below a folder on disk, if they were asked for. Their files are not listed. */
  readonly projects: readonly string[];
  /** It is a container image, or a folder in one. */
  readonly isInImage: boolean;
  /** Where a file or a folder is, if it exists. A folder's name may end in a slash. */
  find(name: string): Address | undefined;
  /** Of several entries with this name the last, as Java takes it. */
  read(name: string): Promise<Buffer | undefined>;
}

export interface Reading {
  readonly context: ReadContext;
  readonly files: ProjectFiles;
}

interface Listed extends Pick<Contents, 'problems' | 'projects'> {
  readonly all: () => readonly NamedEntry[];
  readonly metadata: readonly NamedEntry[];
  /** A folder has no index. */
  readonly addressOf: (name: string, index?: number) => Address;
  /** In an image, it stands in place of a look at the names. */
  readonly follow?: (name: string) => Address | undefined;
}

/** A folder on disk that has a file for which `isBuildFile` holds is a project. */
export async function contentsAt(
  address: Address,
  reading: Reading,
  isBuildFile?: (path: string) => boolean,
): Promise<Contents> {
  const { context, files } = reading;
  const isOnDisk = address.steps.length === 0 && isFolder(address.file);
  if (address.steps.length === 0) files.watched.add(address.file);
  const listed = isOnDisk ? listOnDisk(address.file, reading, isBuildFile) : await listEntries(address, context);
  const { addressOf, follow, problems, projects } = listed;
  const metadata = new Names(listed.metadata);
  let all: Names | undefined;
  const namesLike = (name: string): Names => (name.includes('-INF/') ? metadata : (all ??= new Names(listed.all())));
  return {
    address,
    get names() {
      return namesLike('').inOrder;
    },
    metadata: listed.metadata,
    problems,
    projects,
    isInImage: follow !== undefined,
    find(name) {
      if (follow) return follow(name);
      const index = namesLike(name).indexes.get(name);
      if (index !== undefined) return addressOf(name, index);
      const folder = name.replace(/\/?$/, '/');
      return namesLike(name).hasFolder(folder) ? addressOf(folder) : undefined;
    },
    async read(name) {
      const index = namesLike(name).indexes.get(name);
      if (index === undefined) return undefined;
      const file = follow?.(name) ?? addressOf(name, index);
      return withFile(file, context, async (open) => (await fileAt(open, file.steps)).bytes());
    },
  };
}

/** A manifest or a descriptor may ask for thousands of names, so no question takes a pass over all. */
class Names {
  readonly indexes: ReadonlyMap<string, number>;
  readonly inOrder: readonly string[];
  private sorted?: readonly string[];

  constructor(entries: readonly NamedEntry[]) {
    this.indexes = new Map(entries.map(({ name, index }) => [name, index]));
    this.inOrder = [...this.indexes.keys()];
  }

  hasFolder(folder: string): boolean {
    const sorted = (this.sorted ??= this.inOrder.toSorted());
    return sorted.at(bisect(sorted.length, (at) => sorted[at] >= folder))?.startsWith(folder) ?? false;
  }
}

function listOnDisk(top: string, { context, files }: Reading, isBuildFile?: (path: string) => boolean): Listed {
  const { names, ...found } = listProgramFolder(top, files, context, isBuildFile);
  const entries = names.map((name, index) => ({ name, index }));
  const addressOf = (name: string): Address => fileAddress(join(top, name.replace(/\/$/, '')));
  return { ...found, all: () => entries, metadata: entries, addressOf };
}

function listEntries(address: Address, context: ReadContext): Promise<Listed> {
  return withFile(address, context, async (file) => {
    const { archive, prefix } = await folderAt(file, address.steps);
    const { listing, address: holder } = archive;
    const below = (entries: readonly NamedEntry[]): NamedEntry[] =>
      entries
        .filter(({ name }) => name.startsWith(prefix) && !name.endsWith('/'))
        .map(({ name, index }) => ({ name: name.slice(prefix.length), index }));
    if (archive instanceof MergedArchive) {
      const { files, problems, follow } = listImageFolder(archive, prefix);
      const addressOf = (name: string): Address => childAddress(holder, { name: prefix + name });
      return { all: () => files, metadata: files, problems, projects: [], addressOf, follow };
    }
    return {
      all: () => below(entriesOf(listing)),
      metadata: below(resourcesOf(listing)),
      problems: [],
      projects: [],
      addressOf: (name, index) =>
        childAddress(
          holder,
          index === undefined ? { name: prefix + name } : nameIndex(listing).stepOf(index, prefix + name),
        ),
    };
  });
}
