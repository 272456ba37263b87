// The extension's side of one archive's page: it asks for the facts, and sends each part as soon as it is known.
import * as vscode from 'vscode';
import { type Address, archiveOf, childAddress, escapeControls, isSameAddress, nameOf } from '../../../archive/address';
import { type Problem, toProblem } from '../../../archive/problem';
import { guard } from '../../../editor/commands';
import type { Unlock } from '../../../editor/passwords';
import type { Services } from '../../../editor/services';
import { resolveOptions } from '../../../editor/settings';
import { describeLocation, describeProblem } from '../../../editor/wording';
import { counted, formatCount, formatSize } from '../../../search/records/counts';
import { summarised } from '../../../search/records/problemGroups';
import {
  type Fact,
  type Value,
  declaredFacts,
  describeSizes,
  formatShare,
  identityFacts,
  libraryValue,
  signatureFacts,
} from '../facts';
import { librariesWithin, problemsOf } from '../info';
import type { Part, Sizes } from '../sizes';
import type { Phrase, Picture, Row, Tile, View } from './protocol';

export interface PageHost {
  readonly services: Services;
  readonly unlock: Unlock;
  /** Opens an entry, or the page of an archive. By default the suffix tells which. */
  open(address: Address, isArchive?: boolean): Promise<void>;
}

/** A place in the picture's trail. */
interface Stop {
  readonly name: string;
  readonly address: Address;
}

const MAX_TILES = 300;
const MAX_VALUES = 2000;
const MAX_PROBLEMS = 5;
const ACTIONS = {
  reveal: 'Browse in Archives View',
  findEntryHere: 'Find Entry…',
  findTextHere: 'Find Text…',
  checkLinkageHere: 'Check Linkage',
  selectForCompare: 'Select for Compare',
  extract: 'Extract…',
  exportSbom: 'Export SBOM…',
  showChecksums: 'Checksums',
};
const READING: readonly Phrase[] = [{ text: '', remark: 'Reading…' }];

export class ArchivePage implements vscode.Disposable {
  private view: Partial<View> = {};
  private readonly links = new Map<number, () => unknown>();
  private lastLink = 0;
  private loading = new AbortController();
  private pictures = 0;

  constructor(
    private readonly host: PageHost,
    private readonly address: Address,
    private readonly webview: vscode.Webview,
  ) {}

  showAgain(): void {
    void this.webview.postMessage(this.view);
  }

  follow(link: number): unknown {
    return this.links.get(link)?.();
  }

  /** Resolves once the archive is listed, with the problem if it cannot be. The rest is filled in later. */
  async load(): Promise<Problem | undefined> {
    const { address, host } = this;
    this.loading.abort();
    const { signal } = (this.loading = new AbortController());
    this.links.clear();
    this.show({
      heading: { name: escapeControls(nameOf(address)), location: describeLocation(address) },
      actions: Object.entries(ACTIONS).map(([command, text]) => ({
        text,
        link: this.link(() => vscode.commands.executeCommand(`jardive.${command}`, { address })),
      })),
      size: '',
      problems: [],
      identity: [],
      declared: [],
      signature: [],
      picture: null,
      libraries: null,
      isBusy: true,
    });
    try {
      await host.services.virtualFiles.hold([address]);
      signal.throwIfAborted();
      const sizes = await this.picture([{ name: nameOf(address), address }]);
      this.show({
        size: describeSizes(sizes),
        identity: ['Coordinates', 'Licence', 'Needs'].map((label) => ({ label, phrases: READING })),
        signature: [{ label: 'Signature', phrases: READING }],
      });
      void guard(host.services, () => this.fillIn(sizes, signal));
      return undefined;
    } catch (error) {
      if (signal.aborted) return undefined;
      const problem = toProblem(error, address);
      this.show({ problems: this.problemPhrases([problem]), isBusy: false });
      return problem;
    }
  }

  dispose(): void {
    this.loading.abort();
  }

  private async fillIn({ parts }: Sizes, signal: AbortSignal): Promise<void> {
    const { address } = this;
    const { engine } = this.host.services;
    const options = { signal, repository: resolveOptions().repository };
    const read: { readonly problems: readonly Problem[] }[] = [];
    const fill = async <Found extends (typeof read)[number]>(
      key: 'identity' | 'declared' | 'signature',
      reading: Promise<Found>,
      factsOf: (found: Found) => Fact[],
    ): Promise<Found | undefined> => {
      const found = await reading.catch((error: unknown) => void read.push({ problems: [toProblem(error, address)] }));
      signal.throwIfAborted();
      if (found) read.push(found);
      this.show({ [key]: found ? this.rows(factsOf(found)) : [], problems: this.problemPhrases(problemsOf(read)) });
      return found;
    };
    const fillLibraries = async (): Promise<void> => {
      // What the archive itself is need not wait for hundreds of libraries.
      if (parts.some(({ kind }) => kind === 'library')) {
        this.show({ libraries: { count: 'Reading…', phrases: [] } });
        const alone = librariesWithin(engine, address, { ...options, archiveDepth: 1 });
        await fill(
          'identity',
          alone.then((found) => ({ ...found, problems: [] })),
          identityFacts,
        );
      }
      const { inner = [] } = (await fill('identity', librariesWithin(engine, address, options), identityFacts)) ?? {};
      const phrases = this.phrases(inner.map(libraryValue).sort((a, b) => a.text.localeCompare(b.text)));
      this.show({ libraries: inner.length > 0 ? { count: formatCount(inner.length), phrases } : null });
    };
    await Promise.all([
      fill('declared', engine.browse('declarations', address, signal).result(), declaredFacts),
      fill('signature', engine.work('signature', address, signal).result(), signatureFacts),
      fillLibraries(),
    ]);
    this.show({ isBusy: false });
  }

  /** Pictures the last of `trail`. `left` is where the user comes back from. */
  private async picture(trail: readonly Stop[], left?: Address): Promise<Sizes> {
    const { signal } = this.loading;
    const { address } = trail.at(-1)!;
    const request = ++this.pictures;
    const sizes = await this.host.services.engine.browse('sizes', { address, limit: MAX_TILES }, signal).result();
    signal.throwIfAborted();
    if (request !== this.pictures) return sizes;

    const isFolder = address.steps.at(-1)?.name.endsWith('/');
    const addressOf = ({ step }: Part): Address => childAddress(isFolder ? archiveOf(address)! : address, step);
    const tile = (part: Omit<Part, 'kind' | 'step'>, kind: Tile['kind'], follow: () => unknown): Tile => ({
      name: escapeControls(part.name),
      kind,
      bytes: part.packedSize,
      size: formatSize(part.packedSize),
      share: formatShare(part.packedSize, sizes.packedSize),
      tooltip: `${escapeControls(part.name)}\n${formatSize(part.packedSize)} packed, ${formatSize(part.size)} unpacked${part.files > 1 ? `, ${counted(part.files, 'file')}` : ''}`,
      link: this.link(follow),
    });
    const tiles = sizes.parts.map((part) =>
      tile(part, part.kind, async () => {
        const stop = { name: part.name, address: addressOf(part) };
        if (part.kind === 'class' || part.kind === 'file') await this.host.open(stop.address);
        else if (part.kind !== 'library' || (await this.host.unlock(stop.address, 'listing'))) {
          await this.picture([...trail, stop]);
        }
      }),
    );
    const rest = (key: 'size' | 'packedSize' | 'files'): number =>
      sizes.parts.reduce((others, part) => others - part[key], sizes[key]);
    const files = rest('files');
    if (files > 0) {
      const part = { name: counted(files, 'more file'), size: rest('size'), packedSize: rest('packedSize'), files };
      tiles.push(tile(part, 'rest', () => vscode.commands.executeCommand('jardive.reveal', { address })));
    }
    const onward = trail.length === 1 ? '' : isFolder ? 'Show in Archives View' : 'Open Its Page';
    const picture: Picture = {
      trail: trail.map(({ name }, at) => ({
        text: escapeControls(name),
        link: trail[at + 1] && this.link(() => this.picture(trail.slice(0, at + 1), trail[at + 1].address)),
      })),
      onward: { text: onward, link: this.link(() => this.host.open(address, !isFolder)) },
      tiles,
      left: left && sizes.parts.findIndex((part) => isSameAddress(addressOf(part), left)),
    };
    this.show({ picture });
    return sizes;
  }

  private problemPhrases(problems: readonly Problem[]): Phrase[] {
    const causes = summarised(problems);
    const phrases: Phrase[] = causes.slice(0, MAX_PROBLEMS).map((problem) => ({ text: describeProblem(problem) }));
    if (causes.length > MAX_PROBLEMS) phrases.push({ text: `and ${formatCount(causes.length - MAX_PROBLEMS)} more` });
    const locked = problems.find(({ kind }) => kind === 'encrypted')?.address;
    if (locked) {
      const need = locked.steps.length > this.address.steps.length ? 'content' : 'listing';
      phrases.push({ text: 'Enter Password…', link: this.link(() => this.host.unlock(locked, need)) });
    }
    return phrases;
  }

  private rows(facts: readonly Fact[]): Row[] {
    return facts.map(({ label, values }) => ({ label, phrases: this.phrases(values) }));
  }

  private phrases(values: readonly Value[]): Phrase[] {
    const phrases: Phrase[] = values.slice(0, MAX_VALUES).map(({ text, remark, address, ...rest }) => ({
      ...rest,
      text: escapeControls(text),
      remark: remark && escapeControls(remark),
      link: address && this.link(() => this.host.open(address)),
    }));
    const more = values.length - phrases.length;
    return more > 0
      ? [...phrases, { text: '', remark: `and ${formatCount(more)} more, which jardive info lists` }]
      : phrases;
  }

  private link(follow: () => unknown): number {
    this.links.set(++this.lastLink, follow);
    return this.lastLink;
  }

  private show(parts: Partial<View>): void {
    this.view = { ...this.view, ...parts };
    void this.webview.postMessage(parts);
  }
}
