// The script of an archive's page. It draws what the extension sends, and tells it which link was followed.
import type { Phrase, Request, Row, View } from '../protocol';
import { element, linked, phraseElement, withArrowKeys } from './elements';
import './main.css';
import { showPicture } from './picture';

/** What outlasts the page while its tab is hidden, and a reload of the window. */
interface Place {
  readonly version: 1;
  readonly scroll: number;
  /** The link that was last followed. */
  readonly link?: string;
}

declare function acquireVsCodeApi(): {
  postMessage(request: Request): void;
  getState(): Place | undefined;
  setState(place: Place): void;
};

/** Of a fact with more values, the others are shown on request. */
const SHOWN_VALUES = 6;

const host = acquireVsCodeApi();
const earlier = host.getState();
let place: Place = earlier?.version === 1 ? earlier : { version: 1, scroll: 0 };

const title = element('h1');
const size = element('span');
const location = element('span');
const verdict = element('span');
const actions = element('div');
const problems = Object.assign(element('div', 'problems'), { role: 'alert' });
const [identity, declared, signature] = [element('dl'), element('dl'), element('dl')];
const picture = element('section', 'picture');
const libraries = element('section', 'libraries');
const facts = element('section', 'facts', element('h2', '', 'About'), identity, declared, signature);
const main = element('main', '', facts, picture, libraries);
const header = element('header', '', title, element('p', 'subtitle', size, location, verdict), actions);
document.body.append(element('div', 'progress'), header, problems, main);

const DRAW: { readonly [Key in keyof View]: (value: View[Key]) => void } = {
  heading(heading) {
    title.textContent = heading.name;
    location.textContent = heading.location;
  },
  size: (text) => (size.textContent = text),
  actions(all) {
    const buttons = all.map(({ text, link }) => linked(element('button', '', text), link));
    const toolbar = Object.assign(element('div', 'actions', ...buttons), { role: 'toolbar', ariaLabel: 'Actions' });
    actions.replaceChildren(withArrowKeys(toolbar));
  },
  problems: (all) => problems.replaceChildren(...all.map((problem) => phraseElement(problem))),
  identity: (rows) => showRows(identity, rows),
  declared: (rows) => showRows(declared, rows),
  signature(rows) {
    showRows(signature, rows);
    // The row may be far down, and this must not be missed.
    const { tone, text } = rows.at(0)?.phrases[0] ?? {};
    verdict.replaceChildren(tone && tone !== 'good' ? element('span', tone, `Signature: ${text}`) : '');
  },
  picture: (value) => showPicture(picture, value),
  libraries(value) {
    if (!value) return libraries.replaceChildren();
    const list = withArrowKeys(element('ul', '', ...value.phrases.map((phrase) => phraseElement(phrase, 'li'))));
    libraries.replaceChildren(element('h2', '', 'Libraries inside ', element('span', 'count', value.count)), list);
  },
  isBusy: (isBusy) => (document.body.ariaBusy = String(isBusy)),
};

function draw<Key extends keyof View>(key: Key, value: View[Key]): void {
  DRAW[key](value);
}

function showRows(list: HTMLElement, rows: readonly Row[]): void {
  const focused = [...list.querySelectorAll('a')].indexOf(document.activeElement as HTMLAnchorElement);
  list.replaceChildren(...rows.flatMap(({ label, phrases }) => [element('dt', '', label), valuesOf(phrases)]));
  list.querySelectorAll('a')[focused]?.focus();
}

function valuesOf(phrases: readonly Phrase[]): HTMLElement {
  const all = phrases.map((phrase) => phraseElement(phrase));
  if (all.length <= SHOWN_VALUES + 2) return element('dd', '', ...all);
  const rest = all.splice(SHOWN_VALUES);
  return element('dd', '', ...all, element('details', '', element('summary', '', `${rest.length} more`), ...rest));
}

function remember(change: Partial<Place>): void {
  host.setState((place = { ...place, ...change }));
}

addEventListener('message', ({ data }: MessageEvent<Partial<View>>) => {
  const isFirst = title.textContent === '';
  for (const key of Object.keys(data) as (keyof View)[]) draw(key, data[key] as View[typeof key]);
  if (!isFirst) return;
  scrollTo(0, place.scroll);
  // Taking the focus from the Explorer would end a walk through its files.
  if (!document.hasFocus()) return;
  document.querySelector<HTMLElement>(`:is(a, button)[data-link="${place.link}"]`)?.focus({ preventScroll: true });
});
addEventListener('click', ({ target }) => {
  const link = (target as Element).closest<HTMLElement>('[data-link]')?.dataset.link;
  if (link === undefined) return;
  remember({ link });
  host.postMessage({ type: 'follow', link: Number(link) });
});
addEventListener('keydown', ({ key, target }) => {
  if (key === 'Enter' && target instanceof HTMLAnchorElement) target.click();
});
addEventListener('scrollend', () => remember({ scroll: scrollY }));

remember({});
host.postMessage({ type: 'ready', isNew: earlier === undefined });
