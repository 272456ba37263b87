// Reads what a library says about itself: its manifest, Maven's `pom.properties`, an SBOM, and its packages.
import type { Address } from '../../archive/address';
import { type Attributes, findManifest, mainAttributes } from '../../java/manifest';
import { parseProperties } from '../../java/parseProperties';
import { fileText } from '../../archive/fileText';
import { type Contents, classesIn } from './contents';
import { readSboms } from './embeddedSbom';
import type { Sbom } from './parseSbom';

export interface Pom {
  readonly source: Address;
  readonly group: string;
  readonly artifact: string;
  readonly version?: string;
}

export interface Metadata {
  readonly manifest?: { readonly source: Address; readonly attributes: Attributes };
  /** More than one in a shaded jar. */
  readonly poms: readonly Pom[];
  readonly sbom: Sbom;
  /** The folders `GROUP/ARTIFACT` that builds make below `META-INF`, for a POM or for GraalVM. */
  readonly folders: readonly Pick<Pom, 'group' | 'artifact'>[];
  /**
   * Those that another library's classes may have been merged into. A war or a Boot jar has none: it holds jars.
   * They are seldom needed, and an archive must still be open then.
   */
  readonly packages: () => readonly string[];
}

const POM_PROPERTIES = /(?:^|\/)META-INF\/maven\/([^/]+)\/([^/]+)\/pom\.properties$/;
const ARTIFACT_FOLDER = /^META-INF\/(?:maven|native-image)\/([\w.-]+)\/([^/]+)\/[^/]+$/;

export async function readMetadata(contents: Contents): Promise<Metadata> {
  let packages: readonly string[] | undefined;
  return {
    manifest: await readManifest(contents),
    poms: await readPoms(contents),
    sbom: await readSboms(contents),
    folders: contents.resources.flatMap(({ name }) => {
      const match = ARTIFACT_FOLDER.exec(name);
      return match ? { group: match[1], artifact: match[2] } : [];
    }),
    packages: () => (packages ??= packagesOf(contents)),
  };
}

async function readManifest(contents: Contents): Promise<Metadata['manifest']> {
  const file = findManifest(contents.resources);
  if (!file) return undefined;
  return contents.read(file, async (item) => {
    // Java drops a last line that has no line end, but as evidence it is as good as any.
    const attributes = mainAttributes(Buffer.concat([await item.bytes(), Buffer.from('\n')]));
    return { source: item.address, attributes };
  });
}

async function readPoms(contents: Contents): Promise<Pom[]> {
  const poms = new Map<string, Pom>();
  for (const file of contents.resources) {
    const path = POM_PROPERTIES.exec(file.name);
    if (!path) continue;
    await contents.read(file, async (item) => {
      const properties = parseProperties(fileText(await item.bytes()));
      const group = stated(properties.get('groupId')) ?? path[1];
      const artifact = stated(properties.get('artifactId')) ?? path[2];
      const version = stated(properties.get('version'));
      poms.set(`${group}:${artifact}:${version}`, { source: item.address, group, artifact, version });
    });
  }
  return [...poms.values()];
}

function packagesOf(contents: Contents): string[] {
  const packages = new Set<string>();
  for (const { root, name } of classesIn(contents)) {
    if (root !== '') return [];
    packages.add(name.slice(0, name.lastIndexOf('/') + 1));
  }
  return [...packages];
}

/** A placeholder that the build failed to fill is no value. */
function stated(value = ''): string | undefined {
  return value.includes('${') ? undefined : value.trim() || undefined;
}
