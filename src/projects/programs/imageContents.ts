// The files of a container image as Java finds them: through symbolic links, and without the image's own Java.
import { type Address, childAddress } from '../../archive/address';
import type { MergedArchive } from '../../archive/image/mergedArchive';
import { passedOver } from '../../archive/passedOver';
import type { Problem } from '../../archive/problem';
import { type NamedEntry, entriesOf } from '../../archive/resourcesOf';

export interface ImageFolder {
  /** Relative to the folder. */
  readonly files: readonly NamedEntry[];
  readonly problems: readonly Problem[];
  /** Where a name leads, if anything is there. */
  readonly follow: (name: string) => Address | undefined;
}

/** What only a Java runtime has below its home. That of Java 8 lies in the JDK's home, as `jre`. */
const RUNTIME = /(?<=\/)(?:lib\/modules|(?:jre\/)?lib\/rt\.jar)$/;
/** Thousands of compressed texts, each of which would be named as an archive that is passed over. */
const PAPERS = /^[^/]+\/usr\/share\/(?:doc|man|info)\/.*(?<!\.tar)\.gz$/;

export function listImageFolder(archive: MergedArchive, prefix: string): ImageFolder {
  const { listing, address } = archive;
  const all = entriesOf(listing).filter(({ name }) => !name.endsWith('/') && !PAPERS.test(name));
  const below = (folder: string): NamedEntry[] => all.filter(({ name }) => name.startsWith(folder));
  const own = below(prefix);
  const homes = own.flatMap(({ name }) => (RUNTIME.test(name) ? name.replace(RUNTIME, '') : []));
  const problems: Problem[] = [];

  const files = own.flatMap((entry): NamedEntry[] => {
    const { name, index } = entry;
    if (homes.some((home) => isOfRuntime(name, home))) return [];
    if (!listing.entry(index).link) return [entry];
    const real = archive.realName(name);
    if (real === undefined && /\.jar$/i.test(name))
      problems.push(passedOver(childAddress(address, { name }), 'class-path', 'a symbolic link that leads nowhere'));
    if (!real?.endsWith('/')) return real ? [entry] : [];
    // What is in that folder is listed under its own name, but a war takes only what is under the link's.
    const inWar = /-INF(?:\/|$)/.test(name) ? below(real) : [];
    return inWar.map((it) => ({ ...it, name: `${name}/${it.name.slice(real.length)}` }));
  });
  return {
    files: files.map(({ name, index }) => ({ name: name.slice(prefix.length), index })),
    problems,
    follow(name) {
      const real = archive.realName(prefix + name);
      return real === undefined ? undefined : childAddress(address, { name: real });
    },
  };
}

/** `jlink` and `jpackage` put a program into the same home, so a jar goes only if a runtime has it. */
function isOfRuntime(name: string, home: string): boolean {
  const own =
    /^(?:jmods\/|jre\/|demo\/|(?:lib\/)?src\.zip$|lib\/(?:modules$|ct\.sym$|ext\/|security\/|(?:jrt-fs|rt|tools|dt|jce|jsse|jfr|charsets|resources|management-agent|jconsole|sa-jdi)\.jar$))/;
  return name.startsWith(home) && own.test(name.slice(home.length));
}
