// Opens one address after another, keeping open the file and the archives that they share.
import type { Address, Step } from '../../archive/address';
import type { Archive } from '../../archive/archive';
import { Item } from '../../archive/item';
import { enter, missing } from '../../archive/openAddress';
import { OpenFile } from '../../archive/openFile';
import type { ReadContext } from '../../archive/readContext';

export class ItemCursor {
  private file?: OpenFile;
  /** From the outermost in. */
  private readonly archives: Archive[] = [];

  constructor(private readonly context: ReadContext) {}

  /** The file that it is in has passed a limit, so nothing more can be read from it. */
  get isRefused(): boolean {
    return this.file?.budget.refusal !== undefined;
  }

  /** The item is valid until the next call. */
  async itemAt({ file: path, steps }: Address): Promise<Item> {
    if (this.file?.path !== path) this.close();
    const file = (this.file ??= new OpenFile(path, this.context));
    let item = Item.ofFile(file);
    for (const [depth, step] of steps.entries()) {
      const open = this.archives.at(depth);
      if (open && depth > 0 && !isSameStep(open.address.steps[depth - 1], steps[depth - 1])) this.closeFrom(depth);
      const archive = (this.archives[depth] ??= await enter(item, 'lookup'));
      const found = archive.find(step);
      if (!found) throw missing(archive, step);
      item = found;
    }
    return item;
  }

  close(): void {
    this.closeFrom(0);
    this.file?.close();
    this.file = undefined;
  }

  private closeFrom(depth: number): void {
    for (const archive of this.archives.splice(depth)) archive.close();
  }
}

function isSameStep(a: Step, b: Step): boolean {
  return a.name === b.name && a.copy === b.copy;
}
