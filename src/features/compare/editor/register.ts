// The ways to choose the two sides of a comparison.
import * as vscode from 'vscode';
import { type Address, nameOf } from '../../../archive/address';
import { registerCommands, setContext } from '../../../editor/commands';
import { type Selectable, selectedAddresses, selectedOrActive } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { withoutIcons } from '../../../editor/wording';
import { comparisonResults } from './comparisonResults';
import { pickSide } from './pickSide';

const STATUS_MILLISECONDS = 5000;

export function registerCompare(services: Services): void {
  /** Asks for each side that is missing. */
  const compare = async (old?: Address, fresh?: Address): Promise<void> => {
    old ??= await pickSide(services, 'Compare: the Old Side');
    fresh ??= old && (await pickSide(services, 'Compare: the New Side', old));
    if (old && fresh) await services.results.run(comparisonResults(services, old, fresh));
  };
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
    compareSelected: (clicked?: Selectable, selection?: unknown) => compare(...selectedAddresses(clicked, selection)),
    compareArchives: () => compare(),
  });
}
