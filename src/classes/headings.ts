// Summarizes what the classes on one walk extend and implement, for a hierarchy.
import { type Address, type Step, formatAddress, nameOf } from '../archive/address';
import type { Archive } from '../archive/archive';
import { deletedFileOf } from '../archive/image/findImages';
import type { Item } from '../archive/item';
import type { Problem } from '../archive/problem';
import { ACCESS } from '../java/classFile/access';
import { encodeModifiedUtf8 } from '../java/classFile/modifiedUtf8';
import { type ClassHeader, parseClassFile, parseClassHeader } from '../java/classFile/parseClassFile';
import { classAt } from '../java/className';
import { matchOf } from '../search/findMatches';
import { TypesBuilder } from '../search/index/classRecords';
import type { Target } from '../search/scanDisk';
import { keyOfTarget } from '../search/scope';
import { whyIgnored } from './classFiles';
import type { HeldTypes } from './hierarchy';
import type { ClassMatch } from './whichClass';

/** For a question about who inherits a member. */
export interface MemberQuestion {
  readonly name: string;
  /** The internal name of its owner holds this text. */
  readonly ownerSpelling: string;
}

/** What a row of results tells of a class. */
export interface ClassFileFacts extends Pick<ClassMatch, 'size' | 'modified' | 'release' | 'ignored' | 'deleted'> {
  /** Bits of `ACCESS`. */
  readonly access: number;
  /** Its entry in the archive. A loose class file has none. */
  readonly step?: Step;
}

/** A run of classes from one archive, or one loose class file. The address is there once, since it is long. */
export interface Headings extends HeldTypes {
  readonly address: Address;
  /** By place. A question about a member has none. */
  readonly files: readonly ClassFileFacts[];
  /** By place: the descriptors of a class's own members of the name in question. */
  readonly declared: Readonly<Record<number, readonly string[] | undefined>>;
}

/** What was seen in one file on disk, or in one shard of it. */
export interface FileHeadings {
  readonly runs: readonly Headings[];
  readonly file: string;
  /** Its `keyOfTarget`. Absent if the index left out some of its classes. */
  readonly key?: string;
  /** The classes through which it refers to a member of the name in question. */
  readonly owners: readonly string[];
  /** A class in it has both the owner's name and the member's, which may also be a use in an annotation. */
  readonly namesOwner: boolean;
}

interface Run {
  readonly archive?: Archive;
  readonly types: TypesBuilder;
  readonly files: ClassFileFacts[];
  readonly declared: Record<number, string[]>;
  address?: Address;
}

/** Takes the classes of one file after another. */
export class HeadingCollector {
  private runs: Run[] = [];
  private readonly owners = new Set<string>();
  private namesOwner = false;
  private readonly encoded?: { readonly name: Buffer; readonly owner: Buffer };

  constructor(private readonly member?: MemberQuestion) {
    this.encoded = member && { name: encodeModifiedUtf8(member.name), owner: encodeModifiedUtf8(member.ownerSpelling) };
  }

  /** All that a question about a member needs. Throws for a damaged class, and then keeps nothing of it. */
  add(bytes: Buffer, archive?: Archive): ClassHeader {
    const { member, encoded } = this;
    const header = parseClassHeader(bytes);
    const entries = encoded ? header.pool.indexesOf(encoded.name) : [];
    const whole = entries.length > 0 ? parseClassFile(bytes) : undefined;
    for (const index of header.pool.membersNamed(entries)) this.owners.add(header.pool.member(index).owner);

    if (!archive || archive !== this.runs.at(-1)?.archive)
      this.runs.push({
        archive,
        address: archive?.address,
        types: new TypesBuilder(),
        files: [],
        declared: {},
      });
    const run = this.runs.at(-1)!;
    if (whole) {
      const own = [...whole.fields, ...whole.methods].filter(
        ({ name, access }) => name === member!.name && !isBridge(access),
      );
      if (own.length > 0) run.declared[run.types.count] = own.map(({ descriptor }) => descriptor);
      this.namesOwner ||= bytes.includes(encoded!.owner);
    }
    run.types.add(header);
    return header;
  }

  /** With what a row of results needs. */
  async addItem(bytes: Buffer, item: Item, problems: Problem[]): Promise<void> {
    const { archive } = item;
    const { address, size, modified } = matchOf(item, false);
    const location = archive && classAt(item.name, nameOf(archive.address));
    const ignored = location && (await whyIgnored(item, location, problems));
    const deleted = await deletedFileOf(item);
    const { access } = this.add(bytes, archive);
    const run = this.runs.at(-1)!;
    run.address ??= address;
    run.files.push({
      access,
      step: address.steps.at(-1),
      size,
      modified,
      release: location?.release,
      ignored,
      deleted,
    });
  }

  take(target: Target): FileHeadings {
    const runs = this.runs.map(({ address = target.address, types, files, declared }): Headings => {
      const { names, subtypes } = types.build();
      return { address, holder: formatAddress(address), names, subtypes, files, declared };
    });
    const { namesOwner } = this;
    const owners = [...this.owners];
    this.runs = [];
    this.owners.clear();
    this.namesOwner = false;
    return {
      runs,
      file: target.address.file,
      key: target.selection ? undefined : keyOfTarget(target),
      owners,
      namesOwner,
    };
  }
}

/**
 * A bridge overrides nothing: it leads to a written method. That may be an inherited one, as where a public class has
 * a superclass that is not public. The same bit marks a volatile field.
 */
export function isBridge(access: number): boolean {
  return (access & ACCESS.bridge) !== 0 && (access & ACCESS.synthetic) !== 0;
}
