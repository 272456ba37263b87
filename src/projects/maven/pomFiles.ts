// Reads each POM once, and follows the paths that lead from one to another on disk.
import { dirname, join } from 'node:path';
import { fileAddress } from '../../archive/address';
import { isFile, isFolder } from '../../archive/onDisk';
import { toProblem } from '../../archive/problem';
import { isInRange } from '../compareVersions';
import { type ProjectFiles, placeOf } from '../projectFiles';
import type { Gap } from '../resolution';
import { parseXml } from '../xml';
import { inherit } from './inherit';
import { unresolvedIn } from './interpolate';
import { type Pom, parsePom, readPom } from './pom';
import type { MavenSettings } from './settings';

/** How many parents, or BOMs within BOMs, are followed. */
export const MAX_DEPTH = 100;

export class PomFiles {
  private readonly poms = new Map<string, Pom | Gap>();

  constructor(
    readonly settings: MavenSettings,
    readonly files: ProjectFiles,
    readonly checkpoint: () => void,
  ) {}

  /** To compare a text that may hold private values. The result must not be printed. */
  get reveal(): (text: string) => string {
    return this.settings.privateValues.reveal;
  }

  read(file: string, depth = 0): Pom | Gap {
    // A link, or another letter case than the parent's, may lead to the same module. Links give spellings without end.
    const place = placeOf(file);
    const key = ['win32', 'darwin'].includes(process.platform) ? place.normalize('NFC').toLowerCase() : place;
    let pom = this.poms.get(key);
    if (pom) return pom;
    this.checkpoint();
    try {
      const draft = this.files.drafts.get(place);
      pom = draft === undefined ? readPom(file) : parsePom(file, parseXml(draft));
    } catch (error) {
      this.files.watched.add(file);
      pom = toProblem(error, fileAddress(file));
    }
    // A cycle of parents ends at this entry.
    this.poms.set(key, pom);
    if ('file' in pom && depth < MAX_DEPTH) this.poms.set(key, (pom = this.withParentNamed(pom, depth)));
    return pom;
  }

  /** The POM at `<relativePath>`, if that is the parent which the child names. */
  parentOnDisk({ file, parent }: Pom, gaps: Gap[] = []): Pom | undefined {
    if (!parent?.relativePath) return undefined;
    const path = this.pomAt(file, parent.relativePath, 'the parent');
    if (typeof path !== 'string') {
      // Most parents come from the repository, and leave the path as it is. Nobody chooses the folder above a PATH.
      const above = join(file, '../..');
      const isUsual = /^\.\.(?:\/(?:pom\.xml)?)?$/.test(parent.relativePath) && !this.files.mayRead(above);
      if (!isUsual || isFile(join(above, 'pom.xml'))) gaps.push(path);
      return undefined;
    }
    if (!this.files.hasFile(path)) return undefined;
    const pom = this.read(path);
    if (!('file' in pom)) {
      gaps.push(pom);
      return undefined;
    }
    const { group, artifact, version } = parent;
    const fits = (own = version): boolean => own === version || isInRange(own ?? '', version ?? '');
    if (group !== pom.group || artifact !== pom.artifact) return undefined;
    if (fits(pom.version)) return pom;
    return unresolvedIn(pom.version) && fits(this.reveal(inherit([pom], 'project', this.settings, this.files).version))
      ? pom
      : undefined;
  }

  /** The file that `<module>` or `<relativePath>` means, or why it may not be read. It need not exist. */
  pomAt(namedIn: string, relativePath: string, what: string): string | Gap {
    const { files, settings } = this;
    const { path, shown } = settings.privateValues.pathOf(dirname(namedIn), relativePath.replaceAll('\\', '/'));
    const isFolderName = (it: string): boolean => !it.endsWith('.xml');
    if (!files.mayRead(path)) {
      const [folder, shownFolder] = [path, shown].map((it) => (isFolderName(it) ? it : dirname(it)));
      const wanted = files.mayRead(folder) ? [path, shown] : [folder, shownFolder];
      return files.refusal(namedIn, `${what} ${relativePath}`, wanted[0], wanted[1]);
    }
    const file = isFolder(path) || (!isFile(path) && isFolderName(path)) ? join(path, 'pom.xml') : path;
    return files.mayRead(file) ? file : files.refusal(namedIn, `${what} ${relativePath}`, file);
  }

  /** From model 4.1 on, a child may leave out what the path to its parent already tells. */
  private withParentNamed(pom: Pom, depth: number): Pom {
    const { file, parent: stated } = pom;
    if (!stated?.relativePath || (stated.group && stated.artifact && stated.version)) return pom;
    const path = this.pomAt(file, stated.relativePath, 'the parent');
    const above = typeof path === 'string' && this.files.hasFile(path) ? this.read(path, depth + 1) : undefined;
    if (!above || !('file' in above)) return pom;
    const { group = above.group, artifact = above.artifact, version = above.version } = stated;
    if (group !== above.group || artifact !== above.artifact) return pom;
    return {
      ...pom,
      parent: { ...stated, group, artifact, version },
      group: pom.group ?? group,
      version: pom.version ?? version,
    };
  }
}
