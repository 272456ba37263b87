// Which container images lie beside a manifest, and their layers in order. It reads an OCI layout (OCI Image Format,
// "Image Layout"), what `docker save` writes (Docker Image Specification, "Combined Image JSON + Filesystem Changeset
// Format"), and the folder of `skopeo copy dir:`.
import { posix } from 'node:path';
import { fileText } from '../fileText';
import { type Item, attempt } from '../item';
import { baseName, normalizeName } from '../names';
import { ProblemError, errorAt } from '../problem';

export interface Layer {
  /** Relative to the manifest's folder. The file may be missing. */
  readonly name: string;
  /** The step of the build that made it. */
  readonly command?: string;
}

export interface Image {
  /** `rootfs` if it is the only one, else its tag or platform. It has no slash. */
  readonly name: string;
  readonly tag?: string;
  /** From the lowest up. */
  readonly layers: readonly Layer[];
}

export interface Layout {
  readonly images: readonly Image[];
  /** The layers, and the files that describe the images. */
  readonly parts: ReadonlySet<string>;
  /** The blobs of what is no image, such as a jar that was pushed to a registry. */
  readonly artifacts: ReadonlySet<string>;
}

/** The files that can list images, each with what its start must have. Of those in one folder, the first stands for all. */
const MANIFESTS = new Map([
  ['manifest.json', /^\s*\[\s*\{[^]*"(?:Layers|RepoTags)"|^(?=[^]*"schemaVersion")(?=[^]*"digest")[^]*"layers"/],
  ['index.json', /"manifests"\s*:/],
  ['repositories', /^\s*\{[^]*"[0-9a-f]{64}"/],
]);
export const MANIFEST_NAMES = [...MANIFESTS.keys()];

/** Registries take no larger manifest. */
const MAX_JSON_SIZE = 4 * 1024 * 1024;

export const MANIFEST_HEAD_SIZE = 2048;

/** Web applications have files of these names too, so the content decides. */
export function listsImages(name: string, head: Buffer): boolean {
  return (
    MANIFESTS.get(name)?.test(head.toString('latin1', 0, MANIFEST_HEAD_SIZE).replace(/^\xef\xbb\xbf/, '')) ?? false
  );
}

export function mayListImages(path: string): boolean {
  return MANIFESTS.has(baseName(path));
}

/** Nothing unless the item lists images of which something is there. Throws if it does, and cannot be understood. */
export async function layoutAt(manifest: Item): Promise<Layout | undefined> {
  if (!mayListImages(manifest.name)) return undefined;
  // On disk, the files around it may change without it.
  const memoryOf = (layout: Layout): number | undefined => manifest.archive && 400 * (layout.parts.size + 1);
  const read = (): Promise<Layout> => new LayoutReader(manifest).read();
  const layout = await manifest.file.context.cache.remember(`layout ${manifest.key}`, memoryOf, read);
  return layout.images.length > 0 ? layout : undefined;
}

/** The file of a name that a manifest gives, which must not lead out of its folder. */
export function partOf(manifest: Item, name: string): Item | undefined {
  return name === '' || /(?:^|\/)\.\.(?:\/|$)|\0|\/$/.test(name) ? undefined : manifest.sibling(name);
}

/** The fields that are read, of any of these files. JSON may have anything in their place. */
type Json = Readonly<Partial<Record<string, unknown>>>;

interface Found {
  readonly tag?: string;
  readonly config?: string;
  readonly layers: readonly string[];
}

const objectOf = (value: unknown): Json => (typeof value === 'object' && value ? (value as Json) : {});
const objectsOf = (value: unknown): Json[] => (Array.isArray(value) ? value.map(objectOf) : []);
const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

class LayoutReader {
  private readonly parts = new Set(['oci-layout', 'version']);
  private readonly artifacts = new Set<string>();
  private readonly found: Found[] = [];

  constructor(private readonly manifest: Item) {}

  async read(): Promise<Layout> {
    const { parts, artifacts } = this;
    if ((await this.list(baseName(this.manifest.name))) === undefined) return { images: [], parts, artifacts };
    const [saved, index, repositories] = await Promise.all(MANIFEST_NAMES.map((name) => this.list(name)));
    // Docker writes both. Only the index has every platform, and it may lack an image without a tag.
    if (Array.isArray(saved)) for (const image of objectsOf(saved)) this.addSaved(image);
    else if (saved) this.addManifest(objectOf(saved));
    await this.addIndex(objectOf(index));
    if (!saved && !index) await this.addRepositories(objectOf(repositories));
    return { images: await this.images(), parts, artifacts };
  }

  private async images(): Promise<Image[]> {
    const distinct = new Map<string, Found>();
    for (const image of this.found) {
      const files = [...image.layers, image.config ?? ''];
      const key = JSON.stringify(image.layers);
      // An index also lists the platforms that were never pulled.
      if (!distinct.has(key) && files.some((name) => partOf(this.manifest, name))) distinct.set(key, image);
      for (const name of files) this.parts.add(name);
    }
    const described = [];
    for (const { tag, config = '', layers } of distinct.values()) {
      // It only gives names, so the files can be had without it.
      const { os, architecture, variant, history } = objectOf(await this.json(config).catch(() => undefined));
      const commands = objectsOf(history).filter((step) => !step.empty_layer);
      described.push({
        tag,
        platform: [os, architecture, variant].flatMap((it) => textOf(it) ?? []).join('-'),
        layers: layers.map((name, at) => ({ name: this.throughLink(name), command: textOf(commands[at]?.created_by) })),
      });
    }
    const names = namesOf(described);
    return described.map(({ tag, layers }, at) => ({ name: names[at], tag, layers }));
  }

  private addSaved({ Config, RepoTags, Layers }: Json): void {
    const names: unknown = Layers ?? [];
    if (!Array.isArray(names) || !names.every(textOf))
      throw this.damaged('manifest.json', 'Layers is no list of names');
    this.found.push({
      tag: Array.isArray(RepoTags) ? textOf(RepoTags[0]) : undefined,
      config: normalizeName(textOf(Config) ?? '', false),
      layers: names.map((name: string) => normalizeName(name, false)),
    });
  }

  /** An index may list further indexes. */
  private async addIndex(index: Json): Promise<void> {
    const seen = new Set<string>();
    const pending = [{ node: index, tag: undefined as string | undefined }];
    for (const { node, tag: above } of pending) {
      for (const descriptor of objectsOf(node.manifests)) {
        const name = this.blobOf(descriptor);
        if (seen.size === seen.add(name).size) continue;
        const notes = objectOf(descriptor.annotations);
        const tag = above ?? textOf(notes['io.containerd.image.name'] ?? notes['org.opencontainers.image.ref.name']);
        const listed = objectOf(await this.json(name));
        if (listed.manifests) pending.push({ node: listed, tag });
        else this.addManifest(listed, tag);
      }
    }
  }

  /** A manifest may as well be that of an attestation, a signature or any other artifact. */
  private addManifest({ config, layers, artifactType }: Json, tag?: string): void {
    const isOfType = ({ mediaType }: Json, type: RegExp): boolean => type.test(textOf(mediaType) ?? '');
    const names = objectsOf(layers).map((layer) => this.blobOf(layer));
    const isImage =
      !artifactType &&
      isOfType(objectOf(config), /^$|\.image\.(?:config\.)?v1\+json$/) &&
      objectsOf(layers).every((layer) => isOfType(layer, /^$|\.tar\b/));
    if (isImage && names.length > 0) return void this.found.push({ tag, config: this.blobOf(config), layers: names });
    this.parts.add(this.blobOf(config));
    for (const layer of objectsOf(layers))
      (isOfType(layer, /json$/) ? this.parts : this.artifacts).add(this.blobOf(layer));
  }

  /** Before Docker 1.10, each tag named its top layer, and each layer the one below. */
  private async addRepositories(repositories: Json): Promise<void> {
    for (const [repository, tags] of Object.entries(repositories)) {
      for (const [tag, top] of Object.entries(objectOf(tags))) {
        const ids = new Set<string>();
        for (let id = textOf(top); id && !ids.has(id); id = textOf(objectOf(await this.json(`${id}/json`)).parent))
          ids.add(id);
        const layers = [...ids].reverse().map((id) => `${id}/layer.tar`);
        this.found.push({ tag: `${repository}:${tag}`, config: `${textOf(top)}/json`, layers });
      }
    }
  }

  private blobOf(descriptor: unknown): string {
    const [algorithm, hex = ''] = (textOf(objectOf(descriptor).digest) ?? '').split(':');
    const name = `blobs/${algorithm}/${hex}`;
    return !partOf(this.manifest, name) && partOf(this.manifest, hex) ? hex : name;
  }

  /** `docker save` writes a layer that it has written before as a link. */
  private throughLink(name: string): string {
    const item = partOf(this.manifest, name);
    const link = item?.archive?.listing.link?.(item.index);
    const target = link && !link.isHard ? posix.join(name, '..', link.target) : name;
    this.parts.add(target);
    return target;
  }

  private async list(name: string): Promise<unknown> {
    const item = partOf(this.manifest, name);
    // A jar's resource of this name that cannot be read is no concern of a question about images.
    const bytes = item && item.size <= MAX_JSON_SIZE ? await attempt(item, [], () => item.bytes()) : undefined;
    return bytes && listsImages(name, bytes) ? this.json(name) : undefined;
  }

  /** Nothing for a file that is missing. */
  private async json(name: string): Promise<unknown> {
    const item = partOf(this.manifest, name);
    if (!item) return undefined;
    this.manifest.file.context.checkpoint();
    this.parts.add(name);
    if (item.size > MAX_JSON_SIZE) throw this.damaged(name, 'more than 4 MiB');
    try {
      return JSON.parse(fileText(await item.bytes()));
    } catch (error) {
      throw error instanceof SyntaxError ? this.damaged(name, 'no valid JSON') : errorAt(error, item.address);
    }
  }

  private damaged(name: string, why: string): ProblemError {
    const message = `the order of the image's layers is not known: ${why}`;
    return new ProblemError('damaged', message, partOf(this.manifest, name)?.address);
  }
}

/** Only what tells the images apart, so that the same platform has the same name in two releases. */
function namesOf(images: readonly { tag?: string; platform: string }[]): string[] {
  const fields = (['tag', 'platform'] as const).filter((field) => images.some((it) => it[field] !== images[0][field]));
  const taken = new Map<string, number>();
  return images.map((image) => {
    const words = fields.flatMap((field) => image[field]?.split('/').at(-1) || []);
    const name = words.join('@').replace(/[^\w.:@-]|^\./g, '_') || 'rootfs';
    const count = (taken.get(name) ?? 0) + 1;
    taken.set(name, count);
    return count > 1 ? `${name}+${count}` : name;
  });
}
