// One component of an entry's name, made fit to be one component of a path.

/** What file systems allow, and what leaves room for a copy's number. */
const MAX_BYTES = 255;
const SHORTENED_BYTES = 240;
const MAX_EXTENSION = 16;

// eslint-disable-next-line no-control-regex -- Windows refuses them
const WINDOWS_FORBIDDEN = /[<>:"|?*\x00-\x1f]|[. ]$/g;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³])(?= *(?:\.|$))/i;

/** The result never leads out of its folder, and never names a drive, a device or a data stream. */
export function safeName(name: string, platform: NodeJS.Platform): string {
  if (name === '' || name === '.' || name === '..') return '_'.repeat(name.length || 1);
  const portable = name.replace(/[/\\\0]|(?<=^[a-z]):$/gi, '_');
  const safe =
    platform === 'win32' ? portable.replace(WINDOWS_FORBIDDEN, '_').replace(WINDOWS_DEVICE, '$&_') : portable;
  return Buffer.byteLength(safe) > MAX_BYTES ? shortened(safe, '~') : safe;
}

/** `a~2.txt` for `a.txt`. */
export function numberedName(name: string, number: number): string {
  return shortened(name, `~${number}`);
}

function shortened(name: string, mark: string): string {
  const dot = name.lastIndexOf('.');
  const extension = dot > 0 && name.length - dot <= MAX_EXTENSION ? name.slice(dot) : '';
  const stem = name.slice(0, name.length - extension.length);
  const room = new Uint8Array(SHORTENED_BYTES - Buffer.byteLength(extension));
  return stem.slice(0, new TextEncoder().encodeInto(stem, room).read) + mark + extension;
}
