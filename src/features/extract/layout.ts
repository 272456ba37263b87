// Gives every extracted thing a path of its own below the target.
import { posix, win32 } from 'node:path';
import { type Address, type Step, formatStep, parseStep } from '../../archive/address';
import { throughLinks } from '../../archive/confinement';
import { baseName, isDirectoryName } from '../../archive/names';

/** A file or folder in the target. */
export interface OutputPath {
  /** Absent for the target itself. */
  readonly parent?: OutputPath;
  /** Below the target, with forward slashes. */
  readonly path: string;
  /** Its last component is not the one that the archive has. */
  readonly isRenamed: boolean;
}

export interface NamingRules {
  readonly platform: NodeJS.Platform;
  /** Names that differ only in case or Unicode form are one name there. */
  readonly ignoresCase: boolean;
}

interface Node extends OutputPath {
  readonly name: string;
  /** Absent for a file. */
  readonly children?: Map<string, Node>;
  path: string;
  isRenamed: boolean;
}

/** From the target to what has this `route`. */
type StepsTo = (whole: readonly Step[], kind: 'file' | 'folder') => readonly Step[];

/** The components of the path on disk, then the steps. */
type Route = (address: Address) => Step[];

/** What file systems allow, and what leaves room for a copy's number. */
const MAX_BYTES = 255;
const SHORTENED_BYTES = 240;
const MAX_EXTENSION = 16;

// eslint-disable-next-line no-control-regex -- Windows refuses them
const WINDOWS_FORBIDDEN = /[<>:"|?*\x00-\x1f]|[. ]$/g;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³])(?= *(?:\.|$))/i;

export class Layout {
  private readonly root: Node = { name: '', path: '', isRenamed: false, children: new Map() };
  private readonly route = routing();
  private readonly stepsTo: StepsTo;

  constructor(starts: readonly Address[], isClassPath = false) {
    this.stepsTo = isClassPath ? underOwnNames(starts, this.route) : belowCommonBase(starts, this.route);
  }

  /** The same address always gets the same output path. Its path is known after `settle`. */
  add(address: Address, kind: 'file' | 'folder', rename = (name: string): string => name): OutputPath {
    const steps = this.stepsTo(this.route(address), kind);
    let node = this.root;
    for (const [position, step] of steps.entries()) {
      const names = step.name.split('/').filter((name) => name !== '');
      for (const [at, name] of names.entries()) {
        const endsStep = at === names.length - 1 && !isDirectoryName(step.name);
        const isFile = endsStep && position === steps.length - 1 && kind === 'file';
        // An unpacked archive is kept apart from a plain folder of its name.
        const key = endsStep ? `${isFile ? 'file' : 'archive'} ${step.copy ?? 1} ${name}` : `folder ${name}`;
        const wanted = isFile ? rename(name) : name;
        node = child(node, `${key}/${wanted}`, wanted, isFile);
      }
    }
    return node;
  }

  /** Of those that want one name, a folder or else the first gets it, and the others are numbered. */
  settle({ platform, ignoresCase }: NamingRules): void {
    const fold = (name: string): string => (ignoresCase ? name.normalize('NFC').toLowerCase().toUpperCase() : name);
    const folders = [this.root];
    for (const folder of folders) {
      const all = [...folder.children!.values()];
      const subfolders = all.filter(({ children }) => children);
      const taken = new Set<string>();
      const claim = (node: Node, name: string): boolean => {
        if (taken.has(fold(name))) return false;
        taken.add(fold(name));
        node.path = folder.parent ? `${folder.path}/${name}` : name;
        node.isRenamed = name !== node.name;
        return true;
      };
      const displaced = [...subfolders, ...all.filter(({ children }) => !children)].filter(
        (node) => safeName(node.name, platform) !== node.name || !claim(node, node.name),
      );
      const lastNumbers = new Map<string, number>();
      for (const node of displaced) {
        const name = safeName(node.name, platform);
        let number = lastNumbers.get(fold(name)) ?? 1;
        while (!claim(node, number === 1 ? name : numberedName(name, number))) number++;
        lastNumbers.set(fold(name), number);
      }
      for (const subfolder of subfolders) folders.push(subfolder);
    }
  }
}

/** Paths are taken from the innermost folder on disk or archive that holds all of `starts`. */
function belowCommonBase(starts: readonly Address[], route: Route): StepsTo {
  // A folder inside an archive is no base: its entries keep their packages.
  const routes = starts.map((start) =>
    route(start)
      .filter(({ name }) => !isDirectoryName(name))
      .map(formatStep),
  );
  const [first = []] = routes;
  const fork = first.findIndex((step, position) => routes.some((other) => other[position] !== step));
  const base = fork < 0 ? first.length : fork;
  // A file that is the base itself still needs a name.
  return (whole, kind) => whole.slice(kind === 'file' ? Math.min(base, whole.length - 1) : base);
}

/** The entries of a class path lie all over the disk, so each goes to the top. As copies, namesakes stay apart. */
function underOwnNames(starts: readonly Address[], route: Route): StepsTo {
  const textOf = (steps: readonly Step[]): string => steps.map((step) => `${formatStep(step)}#`).join('');
  const tops = starts.map(route).map((steps, position) => ({
    prefix: textOf(steps).replace(/\/#$/, '/'),
    step: { name: baseName(steps.at(-1)?.name ?? ''), copy: position + 1 },
  }));
  return (whole) => {
    const text = textOf(whole);
    const top = tops.find(({ prefix }) => text.startsWith(prefix));
    return top ? [top.step, ...text.slice(top.prefix.length).split('#').filter(Boolean).map(parseStep)] : whole;
  };
}

function routing(): Route {
  const asFirstSpelled = speller();
  return ({ file, steps }) => {
    const components =
      process.platform === 'win32' ? windowsComponents(asFirstSpelled(file)) : posix.resolve(file).split('/');
    return [...components.filter((name) => name !== '').map((name) => ({ name })), ...steps];
  };
}

/** Windows takes `Lib` and `lib` for one folder, except where it is told not to, as on WSL's disks. So the disk decides. */
function speller(): (file: string) => string {
  const [answers, firsts] = [new Map<string, string>(), new Map<string, string>()];
  return function spell(file): string {
    const known = answers.get(file);
    if (known) return known;
    const { dir, base } = win32.parse(win32.resolve(file));
    const path = base === '' ? dir : win32.join(spell(dir), base);
    const first = firsts.get(path.toLowerCase()) ?? path;
    const answer = first === path || throughLinks(first) === throughLinks(path) ? first : path;
    firsts.set(path.toLowerCase(), first);
    answers.set(file, answer);
    return answer;
  };
}

/** `c:\a`, `C:/a` and `\\?\C:\a` are one path, and so are `\\host\share` and `\\?\UNC\host\share`. */
function windowsComponents(file: string): string[] {
  const plain = win32.resolve(file).replace(/^\\\\[?.]\\(?:UNC\\)?/i, '');
  return plain.replace(/^[a-z]:/, (drive) => drive.toUpperCase()).split('\\');
}

function child(parent: Node, key: string, name: string, isFile: boolean): Node {
  let node = parent.children!.get(key);
  if (!node) {
    node = { parent, name, path: '', isRenamed: false, children: isFile ? undefined : new Map() };
    parent.children!.set(key, node);
  }
  return node;
}

/** The result never leads out of its folder, and never names a drive, a device or a data stream. */
export function safeName(name: string, platform: NodeJS.Platform): string {
  if (name === '' || name === '.' || name === '..') return '_'.repeat(name.length || 1);
  const portable = name.replace(/[/\\\0]|(?<=^[a-z]):$/gi, '_');
  const safe =
    platform === 'win32' ? portable.replace(WINDOWS_FORBIDDEN, '_').replace(WINDOWS_DEVICE, '$&_') : portable;
  return Buffer.byteLength(safe) > MAX_BYTES ? shortened(safe, '~') : safe;
}

/** `a~2.txt` for `a.txt`. */
function numberedName(name: string, number: number): string {
  return shortened(name, `~${number}`);
}

function shortened(name: string, mark: string): string {
  const dot = name.lastIndexOf('.');
  const extension = dot > 0 && name.length - dot <= MAX_EXTENSION ? name.slice(dot) : '';
  const stem = name.slice(0, name.length - extension.length);
  const room = new Uint8Array(SHORTENED_BYTES - Buffer.byteLength(extension));
  return stem.slice(0, new TextEncoder().encodeInto(stem, room).read) + mark + extension;
}
