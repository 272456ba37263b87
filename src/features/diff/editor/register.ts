// The ways to choose the two sides of a comparison.
import * as vscode from 'vscode';
import { type Address, nameOf } from '../../../archive/address';
import { registerCommands, setContext } from '../../../editor/commands';
import type { ResultSource } from '../../../editor/results/resultNode';
import { type Selectable, selectedAddresses, selectedOrActive } from '../../../editor/selection';
import type { Unlock } from '../../../editor/passwords';
import type { Services } from '../../../editor/services';
import { withoutIcons } from '../../../editor/wording';
import type { ClassDocuments } from '../../../editor/classes/classDocuments';
import { apiResults } from './apiResults';
import { comparisonResults } from './comparisonResults';
import { pickSide } from './pickSide';
import { registerComparedClasses } from '../../../editor/documents/showDiff';

const STATUS_MILLISECONDS = 5000;

export function registerCompare(services: Services, classes: ClassDocuments, unlock: Unlock): void {
  const pairs = new WeakMap<ResultSource, readonly [Address, Address]>();
  /** Asks for each side that is missing. */
  const compare = async (old?: Address, fresh?: Address, isApi = false, ignoreRebuild = false): Promise<void> => {
    old ??= await pickSide(services, 'Compare: the Old Side');
    fresh ??= old && (await pickSide(services, 'Compare: the New Side', old));
    if (!old || !fresh) return;
    // What stays locked is listed as not read.
    if (await unlock(old, 'entries')) await unlock(fresh, 'entries');
    const source = isApi
      ? apiResults(services, classes, old, fresh)
      : comparisonResults(services, old, fresh, ignoreRebuild);
    pairs.set(source, [old, fresh]);
    await services.results.run(source);
  };
  /** The two sides in the Results view, or else two that the user chooses. */
  const compareAgain = (isApi: boolean): Promise<void> => {
    const { source } = services.results;
    const pair = source && (source.kind === 'apiComparison') !== isApi ? pairs.get(source) : undefined;
    return compare(pair?.[0], pair?.[1], isApi);
  };
  const toggleRebuild = (ignoreRebuild: boolean): Promise<void> => {
    const pair = services.results.source && pairs.get(services.results.source);
    return compare(pair?.[0], pair?.[1], false, ignoreRebuild);
  };
  registerComparedClasses(services);
  let selected: Address | undefined;
  setContext('hasCompareSelection', false);

  registerCommands(services, {
    async selectForCompare(clicked?: Selectable) {
      const address = selectedOrActive(clicked).at(0) ?? (await pickSide(services, 'Select for Compare'));
      if (!address) return;
      selected = address;
      setContext('hasCompareSelection', true);
      const name = withoutIcons(nameOf(address));
      vscode.window.setStatusBarMessage(`Selected ${name} for compare`, STATUS_MILLISECONDS);
    },
    compareWithSelected: (clicked?: Selectable) => compare(selected, selectedAddresses(clicked).at(0)),
    compareSelected(clicked?: Selectable, selection?: unknown) {
      const [old, fresh] = selectedAddresses(clicked, selection);
      return compare(old, fresh);
    },
    compareArchives: () => compare(),
    ignoreRebuild: () => toggleRebuild(true),
    showRebuild: () => toggleRebuild(false),
    compareApi: () => compareAgain(true),
    compareEntries: () => compareAgain(false),
  });
}
