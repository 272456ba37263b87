// Builds container images in the forms in which tools save them.
import { createHash } from 'node:crypto';
import { buildTar } from './tar';

/** A file's content, or a link. A name that ends in a slash is a folder. */
type Content = string | Buffer | { readonly symbolic: string } | { readonly hard: string };
export type Files = Readonly<Record<string, Content>>;

export interface ImageSpec {
  readonly layers: readonly Buffer[];
  readonly tag?: string;
  readonly architecture?: string;
}

export function tarOf(files: Files): Buffer {
  return buildTar(
    Object.entries(files).map(([name, content]) => {
      if (typeof content === 'string' || Buffer.isBuffer(content)) return { name, content };
      return 'hard' in content ? { name, type: '1', link: content.hard } : { name, type: '2', link: content.symbolic };
    }),
  );
}

function configOf({ layers, architecture = 'amd64' }: ImageSpec): string {
  const steps = layers.map((_, at) => ({ created_by: `/bin/sh -c step ${at + 1}` }));
  return JSON.stringify({
    os: 'linux',
    architecture,
    history: [{ created_by: 'ENV A=1', empty_layer: true }, ...steps],
  });
}

/** As `docker save` before version 25. The layers are `1/layer.tar` and so on, and the highest is stored first. */
export function savedFiles(...images: ImageSpec[]): Files {
  const files: [string, Content][] = [];
  const folders = new Map<Buffer, number>();
  let count = 0;
  const manifest = images.map((image, number) => ({
    Config: `config${number}.json`,
    RepoTags: image.tag ? [image.tag] : null,
    Layers: image.layers.map((layer) => {
      const first = folders.get(layer);
      folders.set(layer, first ?? count + 1);
      files.unshift([`${++count}/layer.tar`, first ? { symbolic: `../${first}/layer.tar` } : layer]);
      return `${count}/layer.tar`;
    }),
  }));
  for (const [number, image] of images.entries()) files.push([`config${number}.json`, configOf(image)]);
  return { ...Object.fromEntries(files), 'manifest.json': JSON.stringify(manifest) };
}

export function blobName(content: string | Buffer): string {
  return `blobs/sha256/${createHash('sha256').update(content).digest('hex')}`;
}

/** An OCI layout as BuildKit writes it: an index in the index, an attestation, and a platform that was not pulled. */
export function layoutFiles(...images: ImageSpec[]): Record<string, string | Buffer> {
  const files: Record<string, string | Buffer> = { 'oci-layout': '{"imageLayoutVersion":"1.0.0"}' };
  const blob = (mediaType: string, content: string | Buffer): object => {
    files[blobName(content)] = content;
    return { mediaType, digest: blobName(content).replace('blobs/sha256/', 'sha256:'), size: content.length };
  };
  const oci = 'application/vnd.oci.image';
  const manifest = (config: string, layers: object[]): object =>
    blob(`${oci}.manifest.v1+json`, JSON.stringify({ config: blob(`${oci}.config.v1+json`, config), layers }));
  const manifests = images.map((image) => {
    const layers = image.layers.map((layer) => blob(`${oci}.layer.v1.tar`, layer));
    const listed = [
      manifest(configOf(image), layers),
      manifest('{}', [blob('application/vnd.in-toto+json', '{"subject":[]}')]),
      { mediaType: `${oci}.manifest.v1+json`, digest: `sha256:${'0'.repeat(64)}` },
    ];
    const index = blob(`${oci}.index.v1+json`, JSON.stringify({ manifests: listed }));
    return { ...index, annotations: { 'org.opencontainers.image.ref.name': image.tag } };
  });
  return { ...files, 'index.json': JSON.stringify({ schemaVersion: 2, manifests }) };
}

/** One saved image of these layers. */
export function imageOf(...layers: Files[]): Buffer {
  return tarOf(savedFiles({ layers: layers.map(tarOf), tag: 'shop:1.0' }));
}
