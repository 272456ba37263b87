// The pieces that the page is made of. Text only ever becomes a text node, never HTML.
import type { Phrase } from '../protocol';

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** A click on it, or Enter, follows `link`. */
export function linked<Linked extends HTMLElement>(made: Linked, link: number | undefined): Linked {
  if (link === undefined) return made;
  made.dataset.link = String(link);
  if (made instanceof HTMLAnchorElement) Object.assign(made, { role: 'link', tabIndex: 0 });
  return made;
}

export function phraseElement({ text, remark, tone, isBelow, link }: Phrase, tag: 'div' | 'li' = 'div'): HTMLElement {
  // A long name is best broken between its parts.
  const pieces = text.split(/(?<=[./:])/).flatMap((piece, at) => (at > 0 ? [element('wbr'), piece] : piece));
  const words = text !== '' && linked(element(link === undefined ? 'span' : 'a', tone, ...pieces), link);
  return element(tag, isBelow ? 'phrase below' : 'phrase', words, ' ', !!remark && element('span', 'remark', remark));
}

const PAGE = 10;

/** The whole of `list` is one stop for Tab, and the arrow keys move among its links, as in the workbench's lists. */
export function withArrowKeys<List extends HTMLElement>(list: List): List {
  const items = [...list.querySelectorAll<HTMLElement>('[data-link]')];
  const makeCurrent = (current: EventTarget | null): void => {
    if (items.includes(current as HTMLElement)) for (const item of items) item.tabIndex = item === current ? 0 : -1;
  };
  makeCurrent(items[0]);
  list.addEventListener('focusin', ({ target }) => makeCurrent(target));
  list.addEventListener('keydown', (event) => {
    const steps: Partial<Record<string, number>> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE,
      PageUp: -PAGE,
      End: Infinity,
      Home: -Infinity,
      ...(list.role === 'toolbar' && { ArrowRight: 1, ArrowLeft: -1 }),
    };
    const step = steps[event.key];
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    items[Math.max(0, Math.min(items.length - 1, items.indexOf(event.target as HTMLElement) + step))].focus();
  });
  return list;
}
