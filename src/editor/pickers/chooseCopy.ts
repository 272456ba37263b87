// Asks which copy of a class is meant, if more than one archive has it.
import * as vscode from 'vscode';
import type { Address } from '../../archive/address';
import { counted } from '../../search/records/counts';
import { DELETED } from '../../search/records/matchRecord';
import { withoutIcons } from '../wording';
import { entryItem } from './entryItem';

export interface Copy {
  readonly address: Address;
  /** Why Java does not load it. */
  readonly ignored?: string;
  readonly deleted?: Address;
  /** What is said of a copy in another package. */
  readonly relocated?: string;
}

/** Nothing if the user cancels. `caveat` leads the title. */
export async function chooseCopy(name: string, copies: readonly Copy[], caveat = ''): Promise<Address | undefined> {
  if (copies.length === 1 && !copies[0].relocated && !copies[0].deleted) return copies[0].address;
  const items = copies.map(({ address, ignored, deleted, relocated }) => {
    const remark = [relocated, deleted && DELETED, ignored && `Java ignores this copy: ${ignored}`]
      .filter(Boolean)
      .join(' · ');
    return { ...entryItem(address), ...(remark && { description: withoutIcons(remark) }), address };
  });
  const options = {
    title: `${caveat}${name} is in ${counted(copies.length, 'place')}`,
    placeHolder: 'Which one to open',
  };
  return (await vscode.window.showQuickPick(items, { ...options, matchOnDetail: true }))?.address;
}
