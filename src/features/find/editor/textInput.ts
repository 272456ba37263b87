// The input box of Find Text.
import * as vscode from 'vscode';
import { compileNameFilter, parseNameFilter } from '../../../search/nameFilter';
import { compileRegex } from '../../../search/regex/compileRegex';
import type { NamedScope } from '../../../editor/roots/namedScope';
import { describeError, withoutLinks } from '../../../editor/wording';
import { type InputOption, attachOptions, scopeOption } from '../../../editor/pickers/inputOptions';
import { type TextQuery, describeOptions } from './textQuery';

/** How the input was left. After a detour it is shown again. */
export type Outcome = 'search' | 'cancel' | 'names' | 'where' | 'recent';

export function askForText(
  initial: TextQuery,
  where: NamedScope,
  detours: { readonly where: boolean; readonly recent: boolean },
  onTyped: (query: TextQuery | undefined) => void,
): Promise<{ outcome: Outcome; query: TextQuery }> {
  const input = vscode.window.createInputBox();
  let query = initial;
  let outcome: Outcome = 'cancel';
  const leave = (how: Outcome) => (): void => {
    outcome = how;
    input.hide();
  };
  const toggle = (key: 'matchCase' | 'wholeWord' | 'regex'): Pick<InputOption, 'checked' | 'press'> => ({
    checked: query[key] ?? false,
    press: () => change({ [key]: !query[key] }),
  });
  const recall = {
    icon: 'history',
    tooltip: 'Recent Searches',
    command: 'recallSearch',
    press: leave('recent'),
  } as const;
  const drawButtons = attachOptions(input, () => [
    { icon: 'case-sensitive', tooltip: 'Match Case', command: 'toggleCase', ...toggle('matchCase') },
    { icon: 'whole-word', tooltip: 'Match Whole Word', command: 'toggleWholeWord', ...toggle('wholeWord') },
    { icon: 'regex', tooltip: 'Use Regular Expression', command: 'toggleRegex', ...toggle('regex') },
    {
      icon: query.names ? 'filter-filled' : 'filter',
      tooltip: 'Filter by Name',
      command: 'filterByName',
      press: leave('names'),
    },
    ...(detours.where ? [scopeOption(leave('where'))] : []),
    ...(detours.recent ? [recall] : []),
  ]);
  const change = (changes: Partial<TextQuery>): void => {
    query = { ...query, ...changes };
    input.title = [`Find Text in ${where.label}`, ...describeOptions(query)].join(' · ');
    input.placeholder = query.regex
      ? 'A regular expression, as in Java'
      : 'Text in entries, or a string, number or name in classes';
    input.validationMessage = query.regex ? complaint(() => compileRegex(query.pattern, !query.matchCase)) : undefined;
    drawButtons();
    if (Object.keys(changes).length > 0) onTyped(input.validationMessage ? undefined : query);
  };

  input.value = query.pattern;
  input.onDidChangeValue((pattern) => change({ pattern }));
  input.onDidAccept(() => query.pattern !== '' && !input.validationMessage && leave('search')());
  change({});
  input.show();
  return new Promise((resolve) => {
    input.onDidHide(() => {
      input.dispose();
      resolve({ outcome, query });
    });
  });
}

export function askForNames(value?: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'Find Text: Filter by Name',
    prompt: 'Search only these entries, folders and archives. A ! leaves some out.',
    placeHolder: '*.xml, META-INF/**, gson*.jar, !*.class',
    value,
    validateInput: (text) => complaint(() => compileNameFilter(parseNameFilter(text), [])),
  });
}

/** Compiling is safe here. It is matching that can take for ever, and that is left to the workers. */
function complaint(compile: () => unknown): string | undefined {
  try {
    compile();
    return undefined;
  } catch (error) {
    return withoutLinks(describeError(error));
  }
}
