// Asks for a password when something encrypted is opened. Passwords live in memory only, until the window closes.
import * as vscode from 'vscode';
import { type Address, isSameAddress, nameOf } from '../archive/address';
import { counted } from '../search/records/counts';
import { ProblemGroups } from '../search/records/problemGroups';
import { SCHEME, locate } from './documents/entryUri';
import { comparedIn } from './documents/showDiff';
import { guard, registerCommands } from './commands';
import { allTabs } from './documents/tabs';
import type { Services } from './services';
import { displayAddress, withoutLinks } from './wording';
import type { ArchivesView } from './archives/archivesView';
import type { Node } from './archives/node';
import type { Lock, Need } from '../engine/worker/passwordJobs';

/** Resolves to false if something is still locked because the user gave up. */
export type Unlock = (address: Address, need: Need) => Promise<boolean>;

/** It must come before the features that open entries, so that it is asked first. */
export function registerPasswords(services: Services, archives: ArchivesView): Unlock {
  const { engine, documents, virtualFiles, results } = services;

  async function use(passwords: readonly string[]): Promise<void> {
    engine.settings = { ...engine.settings, passwords };
    documents.renderAgain();
    await archives.refresh();
  }
  const add = (password: string): Promise<void> => use([...new Set([password, ...(engine.settings.passwords ?? [])])]);

  const findLock = (address: Address, need: Need, password?: string): Promise<Lock | undefined> =>
    engine.browse('findLock', { address, need, password }).result();
  const opens = async (address: Address, need: Need, lock: Lock, password: string): Promise<boolean> =>
    ((await findLock(address, need, password))?.depth ?? Infinity) > lock.depth;

  let asking: Promise<unknown> = Promise.resolve();
  const unlock: Unlock = async (address, need) => {
    await virtualFiles.hold([address]);
    if (!(await findLock(address, need))) return true;
    // One box at a time: the answer to the first may serve the next, as for the two sides of a diff.
    const asked = asking.then(async () => {
      // An encrypted archive may hold another, with a password of its own.
      for (let lock; (lock = await findLock(address, need));) {
        const locked = lock;
        const password = await askFor([locked.archive], (typed) => opens(address, need, locked, typed));
        if (password === undefined) return false;
        await add(password);
      }
      return true;
    });
    asking = asked.catch(() => {});
    return asked;
  };

  /** If the results lack what is encrypted, it must open some of that, and they are made again. */
  async function enterPassword(): Promise<void> {
    const run = results.current;
    const groups = new ProblemGroups(run?.problems.filter(({ kind }) => kind === 'encrypted')).groups;
    const locks: [Address, Lock][] = [];
    for (const {
      problems: [{ address }],
    } of groups) {
      const lock = await findLock(address, 'listing');
      if (lock) locks.push([address, lock]);
    }
    const password = await askFor(
      locks.map(([, { archive }]) => archive),
      async (typed) => {
        for (const [address, lock] of locks) if (await opens(address, 'listing', lock, typed)) return true;
        return locks.length === 0;
      },
    );
    if (!password) return;
    await add(password);
    if (groups.length > 0 && run === results.current) await results.runAgain();
  }

  /** Results may quote what a password has opened, so they go too. */
  async function forgetPasswords(): Promise<void> {
    if (engine.settings.passwords?.length) results.clearAll();
    engine.settings = { ...engine.settings, passwords: [] };
    const locked: vscode.Tab[] = [];
    for (const tab of allTabs())
      for (const address of addressesIn(tab)) if (await findLock(address, 'content')) locked.push(tab);
    await vscode.window.tabGroups.close([...new Set(locked)], true);
    await use([]);
  }

  async function unlockNode(node: Node): Promise<void> {
    const [first] = await archives.getChildren(node);
    if (first?.kind === 'problem' && first.problem.kind === 'encrypted') await unlock(node.address, 'listing');
  }

  documents.addOpener(async (address) => address.steps.length > 0 && !(await unlock(address, 'content')));
  // A tab that is restored reads its entry by itself. Nobody else who reads an entry may open the box.
  documents.fileSystem.unlock = async (address) => {
    const shown = allTabs()
      .filter(({ isActive }) => isActive)
      .flatMap(addressesIn);
    return shown.some((it) => isSameAddress(it, address)) && unlock(address, 'content');
  };
  services.context.subscriptions.push(
    archives.view.onDidExpandElement(({ element }) => {
      if (element.kind === 'archive') void guard(services, () => unlockNode(element));
    }),
  );
  registerCommands(services, {
    _unlockArchive: (node: Node) => unlock(node.address, 'listing'),
    async _unlockResults(address: Address) {
      const run = results.current;
      if ((await unlock(address, 'listing')) && run === results.current) await results.runAgain();
    },
    enterPassword,
    forgetPasswords,
  });
  return unlock;
}

/** The entries that a tab shows. */
function addressesIn({ input }: vscode.Tab): Address[] {
  const { uri, original, modified } = (input ?? {}) as Partial<vscode.TabInputText & vscode.TabInputTextDiff>;
  return [uri, original, modified].flatMap((it) => (it?.scheme === SCHEME ? [locate(it).address] : comparedIn(it)));
}

/** The box stays open until the password is right. Nothing if the user gives up. */
function askFor(
  archives: readonly Address[],
  isRight: (password: string) => Promise<boolean>,
): Promise<string | undefined> {
  const box = vscode.window.createInputBox();
  const first = archives.at(0);
  const others = archives.length > 1 ? ` or ${counted(archives.length - 1, 'other archive')}` : '';
  box.title = first ? `Password for ${withoutLinks(nameOf(first))}${others}` : 'Enter Password';
  const use = first
    ? `${withoutLinks(displayAddress(first))} is encrypted.`
    : 'Searches and reports will try it on whatever is encrypted.';
  box.prompt = `${use} The password is kept in memory until this window is closed.`;
  box.password = true;
  // People fetch a password from another window.
  box.ignoreFocusOut = true;
  return new Promise<string | undefined>((resolve, reject) => {
    box.onDidChangeValue(() => (box.validationMessage = undefined));
    box.onDidHide(() => resolve(undefined));
    box.onDidAccept(() => {
      const { value } = box;
      box.busy = true;
      isRight(value).then((right) => {
        box.busy = false;
        if (right) resolve(value);
        else box.validationMessage = 'Wrong password.';
      }, reject);
    });
    box.show();
  }).finally(() => box.dispose());
}
