// A quick pick that asks a warm catalog on every keystroke.
import * as vscode from 'vscode';
import type { CatalogJob, QuickAnswer, QuickSearch, RowOf } from '../../engine/quickSearch';
import type { NameMode } from '../../search/nameMatcher';
import { shortfallOf } from '../../projects/shortfall';
import { counted } from '../../search/records/counts';
import { guard, isCancellation } from '../commands';
import { runIn } from '../results/reportCommands';
import type { Services } from '../services';
import { describeError, describeUnread, withoutIcons } from '../wording';
import { chooseScope, hasChoiceOfScope } from './chooseScope';
import { type InputOption, attachOptions, scopeOption } from './inputOptions';
import { type RankedPickKind, type RankedPickState, allMatches, queryOf } from './rankedQuery';
import { prepareDecompiler } from '../classes/prepareDecompiler';

const MODES: Readonly<Record<NameMode, string>> = {
  contains: 'contains',
  starts: 'starts with',
  exact: 'exact',
  regex: 'regex',
  glob: 'glob',
};
/** More would slow every keystroke, and nobody scrolls that far. */
const SHOWN = 200;
const ASK_AGAIN_MILLISECONDS = 200;

type Item = vscode.QuickPickItem & { readonly accept?: () => unknown };

const NO_ARCHIVES: Item = {
  label: '$(add) Add Archive or Folder…',
  description: 'There are no archives to look in',
  alwaysShow: true,
  accept: () => vscode.commands.executeCommand('jardive.addRoot'),
};

export function showRankedPick<Name extends CatalogJob>(
  services: Services,
  kind: RankedPickKind<Name>,
  state: RankedPickState,
): void {
  new RankedPick(services, kind, state).show();
  prepareDecompiler(services);
}

/** The order is the worker's. `sortByLabel` is proposed API: VS Code lets any extension set it, but need not go on to. */
function keepOrder(pick: vscode.QuickPick<Item>): void {
  try {
    Object.assign(pick, { sortByLabel: false });
  } catch {
    // The same matches are then listed in VS Code's order.
  }
}

class RankedPick<Name extends CatalogJob> {
  private readonly pick = vscode.window.createQuickPick<Item>();
  private readonly lifetime = new AbortController();
  private readonly drawButtons = attachOptions(this.pick, () => this.options());
  private search?: QuickSearch<Name>;
  private asking?: AbortController;
  private isReady = false;
  private lacksArchives = false;
  private lastAsked = 0;
  /** Enter was pressed before the answer to what was typed had come. */
  private acceptsNext = false;

  constructor(
    private readonly services: Services,
    private readonly kind: RankedPickKind<Name>,
    private state: RankedPickState,
  ) {}

  show(): void {
    const { pick } = this;
    keepOrder(pick);
    pick.placeholder = this.kind.placeholder;
    pick.value = this.state.term;
    pick.onDidChangeValue((term) => this.change({ term }));
    pick.onDidAccept(() => this.accept());
    pick.onDidHide(() => {
      this.lifetime.abort();
      this.asking?.abort();
      pick.dispose();
    });
    this.change({});
    pick.show();
    void guard(this.services, () => this.prepare());
  }

  private async prepare(): Promise<void> {
    const search = this.kind.search(this.services.engine, await this.state.where.scope({ withJdk: true }));
    this.search = search;
    this.drawButtons();
    await search.prepare(this.lifetime.signal, () => {
      if (!this.asking && Date.now() - this.lastAsked > ASK_AGAIN_MILLISECONDS) void this.ask();
    });
    this.isReady = true;
    await this.ask();
    this.lacksArchives = await this.state.where.lacksArchives();
    if (this.lacksArchives && !this.lifetime.signal.aborted) await this.ask();
  }

  private change(changes: Partial<RankedPickState>): void {
    this.state = { ...this.state, ...changes };
    this.acceptsNext = false;
    this.drawButtons();
    void this.ask();
  }

  private async ask(): Promise<void> {
    this.asking?.abort();
    const asking = (this.asking = new AbortController());
    const query = queryOf(this.state);
    this.pick.busy = true;
    try {
      const answer = query.term === '' ? undefined : await this.search?.ask(query, SHOWN, asking.signal);
      asking.signal.throwIfAborted();
      this.draw(answer);
    } catch (error) {
      if (isCancellation(error)) return;
      this.pick.items = [{ label: `$(error) ${withoutIcons(describeError(error))}`, alwaysShow: true }];
      this.drawTitle();
    }
    this.asking = undefined;
    this.lastAsked = Date.now();
    this.pick.busy = !this.isReady;
    if (this.acceptsNext && this.isReady) this.run(this.first);
  }

  private get first(): Item | undefined {
    return this.pick.items.at(0);
  }

  private draw(answer?: QuickAnswer<RowOf<Name>>): void {
    const items: Item[] = (answer?.rows ?? []).map((row) => ({
      ...this.kind.item(row),
      alwaysShow: true,
      accept: () => this.kind.open(row, { preview: false }),
    }));
    const unread = describeUnread(this.search?.problems ?? []);
    const shortfall = answer ? [...shortfallOf(this.state.where.classPaths ?? []), unread].filter(Boolean) : [];
    if (items.length === 0 && this.lacksArchives) items.push(NO_ARCHIVES);
    else if (answer?.isComplete && answer.total === 0) {
      items.push({ label: shortfall.length > 0 ? 'No matches in what could be read' : 'No matches', alwaysShow: true });
    }
    for (const clause of shortfall) {
      const label = `$(warning) ${withoutIcons(clause)}`;
      items.push({ label, description: 'Show in Results', alwaysShow: true, accept: () => this.sendToResults() });
    }
    const { wider } = this.state.where;
    if (answer?.isComplete && wider) {
      const accept = (): void => showRankedPick(this.services, this.kind, { ...this.state, where: wider });
      items.push({ label: `$(database) Search ${wider.label}`, alwaysShow: true, accept });
    }
    this.pick.items = items;
    const shown = answer && answer.total > SHOWN ? `best ${SHOWN} of ` : '';
    const count = answer && `${shown}${counted(answer.total, 'match', 'matches')}${answer.isComplete ? '' : ' so far'}`;
    this.drawTitle(count, shortfall.length > 0);
  }

  private drawTitle(count?: string, isIncomplete = false): void {
    const { where } = this.state;
    const { mode, ignoreCase } = queryOf(this.state);
    const matchCase = ignoreCase ? undefined : 'match case';
    this.pick.title = [
      isIncomplete && 'Incomplete',
      `${this.kind.title} in ${where.label}`,
      MODES[mode],
      matchCase,
      count,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  private accept(): void {
    // If Enter was pressed while the answer was on its way to the window, the selection is empty or an earlier one.
    const item = this.pick.selectedItems.find((selected) => this.pick.items.includes(selected)) ?? this.first;
    // The user may have moved to an item while the rest is being read. The first one is only the best so far.
    if (item?.accept && (item !== this.first || !this.asking)) this.run(item);
    else this.acceptsNext = this.asking !== undefined || !this.isReady;
  }

  private run(item?: Item): void {
    this.acceptsNext = false;
    if (!item?.accept) return;
    this.pick.hide();
    void guard(this.services, item.accept);
  }

  private options(): InputOption[] {
    const modes = Object.keys(MODES) as NameMode[];
    const next = modes[(modes.indexOf(this.state.mode) + 1) % modes.length];
    const { ignoreCase } = queryOf(this.state);
    const isRegex = this.state.mode === 'regex';
    const toggleCase = (): void => this.change({ matchCase: queryOf(this.state).ignoreCase });
    const toggleRegex = (): void => this.change({ mode: isRegex ? 'contains' : 'regex' });
    const nextMode = (): void => this.change({ mode: next });
    const act = (accept: () => unknown) => (): void => this.run({ label: '', accept });
    const hasChoice = hasChoiceOfScope(this.services.roots);
    return [
      {
        icon: 'case-sensitive',
        tooltip: 'Match Case',
        command: 'toggleCase',
        checked: !ignoreCase,
        press: toggleCase,
      },
      {
        icon: 'regex',
        tooltip: 'Use Regular Expression',
        command: 'toggleRegex',
        checked: isRegex,
        press: toggleRegex,
      },
      { icon: 'settings', tooltip: `Switch Mode to "${MODES[next]}"`, command: 'nextMode', press: nextMode },
      ...(hasChoice ? [scopeOption(act(() => this.changeScope()))] : []),
      {
        icon: 'list-tree',
        tooltip: 'Show All Matches in Results',
        command: 'showAllMatches',
        press: act(() => this.sendToResults()),
      },
    ];
  }

  private async changeScope(): Promise<void> {
    const where = (await chooseScope(this.services.roots, this.kind.title)) ?? this.state.where;
    showRankedPick(this.services, this.kind, { ...this.state, where });
  }

  private sendToResults(): Promise<void> {
    return runIn(this.services, this.state.where, (where) =>
      allMatches(this.services, this.kind, { ...this.state, where }),
    );
  }
}
