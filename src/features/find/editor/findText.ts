// Find Text: from the input box, a recent search or a key binding's arguments, to the Results view.
import * as vscode from 'vscode';
import { registerCommands } from '../../../editor/commands';
import { chooseScope, hasChoiceOfScope } from '../../../editor/pickers/chooseScope';
import { runIn } from '../../../editor/results/reportCommands';
import { type NamedScope, defaultScope, selectedScope } from '../../../editor/roots/namedScope';
import { type Selectable, selectedText } from '../../../editor/selection';
import type { Services } from '../../../editor/services';
import { StoredList, storeOf } from '../../../editor/storedList';
import { withoutIcons } from '../../../editor/wording';
import { AsYouType } from './asYouType';
import { keptIn, recall } from './keptScope';
import { askForNames, askForText } from './textInput';
import { type TextQuery, describeOptions, isTextQuery, withRecent } from './textQuery';
import { textResults } from './textResults';

export function registerFindText(services: Services): void {
  const { roots, context } = services;
  const recent = new StoredList(storeOf(context), 'recentSearches', isTextQuery);
  /** The options stay from one search to the next, as in VS Code's own search. */
  let last: TextQuery = { pattern: '' };

  const run = async (query: TextQuery, where: NamedScope, isPreviewed = false): Promise<void> => {
    last = query;
    if (recent.isWritable) void recent.write(withRecent(keptIn(query, where), recent.read()));
    // Searching again would take the rows away for a moment, just when the user reaches for them.
    if (isPreviewed && services.results.keepPreview()) return;
    await runIn(services, where, (scope) => textResults(services, query, scope));
  };
  const ask = async (query: TextQuery, where: NamedScope): Promise<void> => {
    const detours = { where: hasChoiceOfScope(roots), recent: recent.read().length > 0 };
    const preview = new AsYouType(services, where);
    const { outcome, query: typed } = await askForText(query, where, detours, (changed) => preview.update(changed));
    preview.end();
    switch (outcome) {
      case 'search':
        return run(typed, where, typed === preview.shown);
      case 'names':
        return ask({ ...typed, names: (await askForNames(typed.names))?.trim() ?? typed.names }, where);
      case 'where':
        return ask(typed, (await chooseScope(roots, 'Find Text')) ?? where);
      case 'recent': {
        const chosen = await chooseRecent(recent.read());
        return chosen ? ask(chosen, await recall(roots, chosen.where)) : ask(typed, where);
      }
      case 'cancel':
    }
  };
  const start = (where = defaultScope(roots)): Promise<void> => ask({ ...last, pattern: suggestion(last) }, where);

  registerCommands(services, {
    findText: (query?: unknown) => (isTextQuery(query) ? run(query, defaultScope(roots)) : start()),
    findTextHere: (clicked?: Selectable, selection?: unknown) => start(selectedScope(roots, clicked, selection)),
    recentSearches: async () => {
      const query = await chooseRecent(recent.read());
      if (query) await run(query, await recall(roots, query.where));
    },
    clearRecentSearches: () => recent.write([]),
  });
}

function suggestion({ pattern, regex }: TextQuery): string {
  const selected = selectedText();
  return (regex ? selected?.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : selected) ?? pattern;
}

async function chooseRecent(recent: readonly TextQuery[]): Promise<TextQuery | undefined> {
  const items = recent.map((query) => ({
    label: withoutIcons(query.pattern),
    description: withoutIcons(
      [...describeOptions(query), ...(query.where ? [`in ${query.where.label}`] : [])].join(', '),
    ),
    query,
  }));
  const placeHolder = items.length > 0 ? 'Choose a search' : 'There are none yet. Use Find Text first.';
  return (await vscode.window.showQuickPick(items, { title: 'Recent Searches', placeHolder }))?.query;
}
