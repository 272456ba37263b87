// Whether a jar is as it was signed, and by whom: the blocks, the signature files, the manifest and every entry.
// No chain of certificates is checked, so it says nothing of whether a signer is who the certificate names.
import type { Address } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { groupBy } from '../../archive/groupBy';
import { Item } from '../../archive/item';
import { type Problem, ProblemError, toProblem } from '../../archive/problem';
import { type Claim, allHold, claimsIn, isDisabled } from './digests';
import { type JarEntry, jarEntries, strayEntries } from './jarEntries';
import { type BlockSigner, MAX_SIGNERS, readSignatureBlock, tooManySigners } from './signatureBlock';
import { type Sections, coverageOf, sectionsOf } from './signatureFile';

export interface Signer extends Omit<BlockSigner, 'digests' | 'flaw'> {
  readonly block: Address;
}

export interface AffectedEntry {
  readonly state: 'changed' | 'missing' | 'unsigned';
  readonly name: string;
  /** Absent if the archive does not list it. */
  readonly address?: Address;
}

export interface Verification {
  /**
   * `intact` means that one signer has signed all of it, and `partial` that something was added or removed since.
   * Absent if a problem leaves it open.
   */
  readonly state?: 'none' | 'intact' | 'partial' | 'broken';
  /** Those whose block fits its signature file, and whom Java would take notice of. */
  readonly signers: readonly Signer[];
  /** The changed ones first. */
  readonly entries: readonly AffectedEntry[];
  /** Clauses that explain the state, or qualify it. */
  readonly notes: readonly string[];
  readonly problems: readonly Problem[];
}

/** One signer, and the names of the entries that it vouches for, if they are as the manifest says. */
interface Signing {
  readonly signer: Signer;
  readonly names: ReadonlySet<string>;
}

interface SignedFile {
  readonly signer: BlockSigner;
  readonly sections: Sections;
  readonly block: Address;
}

const MANIFEST = 'META-INF/MANIFEST.MF';
/** `SIG-` is for algorithms that have no suffix of their own. */
const SIGNING_FILE = /^META-INF\/(?:[^/]*\.(?:SF|RSA|DSA|EC)|SIG-[^/.]*(?:\.[A-Z\d]{1,3})?)$/i;
const BLOCK = /\.(?:RSA|DSA|EC)$/i;
const STATES = ['changed', 'missing', 'unsigned'];

export async function verifyJar(archive: Archive): Promise<Verification> {
  try {
    return await new Verifier(archive).verify();
  } catch (error) {
    archive.item.file.context.checkpoint();
    return { signers: [], entries: [], notes: [], problems: [toProblem(error, archive.address)] };
  }
}

class Verifier {
  private readonly signings: Signing[] = [];
  /** The names whose digests are compared: also those of a signer whom Java ignores, since a change is still one. */
  private readonly digested = new Set<string>();
  private readonly affected = new Map<string, AffectedEntry>();
  private readonly notes: string[] = [];
  private readonly problems: Problem[] = [];
  private isBroken = false;

  constructor(private readonly archive: Archive) {}

  async verify(): Promise<Verification> {
    const all = jarEntries(this.archive.listing);
    const signingFiles = all.filter(({ name }) => SIGNING_FILE.test(name));
    const manifests = all.filter(({ name }) => name.toUpperCase() === MANIFEST);
    const files = await this.readSigningFiles(signingFiles);
    if (files.length > 0 && manifests.length !== 1) {
      this.fail(manifests.length === 0 ? 'the manifest is missing' : 'there is more than one manifest');
      const last = manifests.at(-1);
      this.affect(last ? 'changed' : 'missing', last?.name ?? MANIFEST, last);
    } else if (files.length > 0) {
      const bytes = await this.read(manifests[0], (item) => item.bytes());
      if (bytes) {
        const manifest = sectionsOf(bytes);
        for (const file of files) this.checkManifest(file, manifest, manifests[0]);
        await this.checkEntries(all, manifest);
      }
    }
    if (files.length === 0 && /\.apk$/i.test(this.archive.item.name)) {
      this.notes.push("Android's own signature schemes are not checked");
    }
    const content = all.filter(({ name }) => !SIGNING_FILE.test(name));
    return this.conclude(this.signings.length > 0 ? await this.checkCoverage(content) : 'none');
  }

  private conclude(state: NonNullable<Verification['state']>): Verification {
    const { archive, notes, problems } = this;
    if (archive.damage) problems.push({ address: archive.address, kind: 'damaged', message: archive.damage });
    return {
      state: this.isBroken ? 'broken' : problems.length > 0 ? undefined : state,
      signers: this.signings.map(({ signer }) => signer),
      entries: [...this.affected.values()].sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state)),
      notes: [...new Set(notes)],
      problems,
    };
  }

  /** Each signer whose block fits, with its signature file. */
  private async readSigningFiles(entries: readonly JarEntry[]): Promise<SignedFile[]> {
    if (entries.filter(({ name }) => BLOCK.test(name)).length > MAX_SIGNERS) throw tooManySigners();
    const found: SignedFile[] = [];
    for (const group of groupBy(entries, ({ name }) => name.toUpperCase().replace(/\.[^.]*$/, '')).values()) {
      const blocks = group.filter(({ name }) => BLOCK.test(name));
      const files = group.filter(({ name }) => /\.SF$/i.test(name));
      if (blocks.length === 0) this.notes.push(`${group[0].name} has no signature block that Java reads`);
      else if (files.length > 1) this.fail(`there is more than one ${files[0].name}`);
      else for (const block of blocks) found.push(...((await this.readBlock(block, files.at(0))) ?? []));
    }
    return found;
  }

  private async readBlock(entry: JarEntry, file: JarEntry | undefined): Promise<SignedFile[] | undefined> {
    const stored = file && (await this.read(file, (item) => item.bytes()));
    if (file && !stored) return undefined;
    return this.read(entry, async (item) => {
      const block = readSignatureBlock(await item.bytes());
      // Java reads the copy in the block, and a person the other one.
      if (block.content && stored?.equals(block.content) === false) {
        throw new ProblemError('damaged', 'its copy of the signature file differs');
      }
      const content = block.content ?? stored;
      if (!content) this.notes.push(`${entry.name} has no signature file`);
      if (!content) return [];
      const sections = sectionsOf(content);
      return block.signersOf(content).map((signer) => ({ signer, sections, block: item.address }));
    });
  }

  private checkManifest({ signer, sections, block }: SignedFile, manifest: Sections, entry: JarEntry): void {
    this.archive.item.file.context.checkpoint();
    const { digests, flaw: ownFlaw, ...facts } = signer;
    const { subject, expires, stamped } = facts;
    const coverage = coverageOf(sections, manifest, (digest) => !isDisabled(digest, stamped));
    if (coverage.isMainChanged) this.fail("the manifest's main attributes were changed");
    if (coverage.changed.length > 0) this.fail(`the manifest's section was changed for ${listed(coverage.changed)}`);
    if (coverage.isMainChanged || coverage.changed.length > 0) this.affect('changed', entry.name, entry);
    for (const name of sections.named.keys()) this.digested.add(name);

    const names = coverage.names.filter((name) =>
      claimsFor(manifest, name).some(({ digest }) => !isDisabled(digest, stamped)),
    );
    const disabled = digests.find((digest) => isDisabled(digest, stamped));
    const isHollow = names.length === 0 && coverage.changed.length < sections.named.size;
    const flaw =
      ownFlaw ??
      (disabled && `it uses ${disabled.name}, which is too weak`) ??
      (sections.main.attributes.get('Signature-Version') === '1.0' ? undefined : 'its version is not 1.0') ??
      (isHollow ? 'its digests are too weak, or of an unknown kind' : undefined);
    if (flaw) return void this.notes.push(`the signature of ${subject} does not count, as for Java: ${flaw}`);

    if (expires < (stamped ?? Date.now())) this.notes.push(`the certificate of ${subject} has expired`);
    this.signings.push({
      signer: { ...facts, block },
      names: new Set([...names.map(entryName), ...(coverage.isWhole ? [entry.name] : [])]),
    });
  }

  /** Every copy of a name is compared, since readers differ in which one they take. */
  private async checkEntries(entries: readonly JarEntry[], manifest: Sections): Promise<void> {
    const byName = groupBy(entries, ({ name }) => entryName(name));
    await this.archive.source();
    for (const name of this.digested) {
      const claims = claimsFor(manifest, name);
      // A section may be about a package, and say only that it is sealed.
      if (claims.length === 0) continue;
      const copies = byName.get(entryName(name));
      if (!copies && !name.endsWith('/')) this.affect('missing', name);
      for (const entry of copies ?? []) {
        if ((await this.read(entry, (item) => allHold(claims, item.chunks()))) !== false) continue;
        this.isBroken = true;
        this.affect('changed', entry.name, entry);
      }
    }
  }

  private async checkCoverage(entries: readonly JarEntry[]): Promise<'intact' | 'partial'> {
    const { archive, signings, notes } = this;
    const signed = new Set(signings.flatMap(({ names }) => [...names]));
    for (const entry of entries) if (!signed.has(entryName(entry.name))) this.affect('unsigned', entry.name, entry);
    const strays = strayEntries(archive.listing, await archive.source());
    for (const name of strays) this.affect('unsigned', name);
    if (strays.length > 0) notes.push(`a program that reads it as a stream also finds ${listed(strays)}`);
    if (archive.listing.passedOver) notes.push(`no signature covers the ${archive.listing.passedOver}`);

    const lesser = signings.filter(({ names }) => names.size < signed.size);
    for (const { signer, names } of lesser) {
      notes.push(`${signer.subject} signed only ${names.size} of ${signed.size} entries`);
    }
    return this.affected.size === 0 && lesser.length < signings.length ? 'intact' : 'partial';
  }

  /** Damage breaks the signature. Any other failure, such as a missing password, leaves it open. */
  private async read<Result>(entry: JarEntry, use: (item: Item) => Promise<Result>): Promise<Result | undefined> {
    const item = Item.ofEntry(this.archive, entry.index);
    const { context, budget } = item.file;
    context.checkpoint();
    try {
      return await use(item);
    } catch (error) {
      context.checkpoint();
      if (budget.refusal) throw budget.refusal;
      const problem = toProblem(error, item.address);
      if (problem.kind === 'damaged') {
        this.fail(`${entry.name}: ${problem.message}`);
        this.affect('changed', entry.name, entry);
      } else this.problems.push(problem);
      return undefined;
    }
  }

  private fail(cause: string): void {
    this.isBroken = true;
    this.notes.push(cause);
  }

  /** The first that is said of an entry stands. */
  private affect(state: AffectedEntry['state'], name: string, entry?: JarEntry): void {
    const key = `${entry?.index}:${name}`;
    const address = entry && Item.ofEntry(this.archive, entry.index).address;
    if (!this.affected.has(key)) this.affected.set(key, { state, name, address });
  }
}

function claimsFor(manifest: Sections, name: string): Claim[] {
  const section = manifest.named.get(name);
  // No manifest can hold its own digest.
  return section && entryName(name).toUpperCase() !== MANIFEST ? claimsIn(section.attributes, '-Digest') : [];
}

/** Java forgives these starts, in a manifest and in a zip. */
function entryName(name: string): string {
  return name.replace(/^(?:\.\/)?\/?/, '');
}

function listed(names: readonly string[]): string {
  return names[0] + (names.length > 1 ? ` and ${names.length - 1} more` : '');
}
