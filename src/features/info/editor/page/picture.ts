// Where the bytes go: a treemap for the eye and the mouse, over a list of the same parts for the keyboard.
import { hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import type { Picture, Tile } from '../protocol';
import { element, linked, phraseElement, withArrowKeys } from './elements';
import './picture.css';

const LEGEND: Readonly<Record<Tile['kind'], string>> = {
  library: 'Libraries',
  package: 'Packages',
  class: 'Classes',
  folder: 'Folders',
  file: 'Other files',
  rest: 'The rest',
};
const GAP = 1;

let observer: ResizeObserver | undefined;

export function showPicture(section: HTMLElement, picture: Picture | null): void {
  observer?.disconnect();
  if (!picture) return section.replaceChildren();
  const { trail, onward, tiles, left = 0 } = picture;
  const hadFocus = section.contains(document.activeElement);
  const rows = tiles.map(rowOf);
  const cells = tiles.map(cellOf);
  for (const [at, row] of rows.entries()) {
    const mark = ({ type }: Event): void => {
      const name = type.startsWith('mouse') ? 'pointed' : 'focused';
      for (const it of [row, cells[at]]) it.classList.toggle(name, type === 'mouseenter' || type === 'focus');
    };
    for (const type of ['mouseenter', 'mouseleave', 'focus', 'blur']) row.addEventListener(type, mark);
    for (const type of ['mouseenter', 'mouseleave']) cells[at].addEventListener(type, mark);
    // The keyboard goes on from where the mouse has been.
    cells[at].addEventListener('click', () => row.focus({ preventScroll: true }));
  }

  const map = Object.assign(element('div', 'map', ...cells), { ariaHidden: 'true' });
  const steps = element('ol', '', ...trail.map((step) => phraseElement(step, 'li')));
  const path = Object.assign(element('nav', 'trail', steps, phraseElement(onward)), { ariaLabel: 'Pictured' });
  const list = withArrowKeys(element('ul', 'parts', ...rows.map((row) => element('li', '', row))));
  list.ariaLabel = 'Parts by size. Enter opens one, and Backspace goes back up.';
  const kinds = Object.entries(LEGEND).filter(([kind]) => tiles.some((tile) => tile.kind === kind));
  const legend = element('div', 'legend', ...kinds.map(([kind, name]) => element('span', kind, name)));
  const content = tiles.length > 0 ? [map, legend, list] : [element('p', 'remark', 'It has no files.')];
  section.replaceChildren(element('h2', '', 'Where the bytes go'), path, ...content);

  const back = [...steps.querySelectorAll('a')].at(-1);
  section.onkeydown = (event): void => {
    if (event.key === 'Backspace' || (event.key === 'ArrowLeft' && !event.altKey)) back?.click();
    const row =
      event.key === 'ArrowRight' && (event.target as Element).closest<HTMLElement>('.part:not(.class, .file, .rest)');
    if (row) row.click();
  };
  if (hadFocus) (rows.at(Math.max(0, left)) ?? back)?.focus();
  observer = new ResizeObserver(() => layOut(map, tiles, cells));
  observer.observe(map);
}

function rowOf({ name, kind, size, share, tooltip, link }: Tile): HTMLElement {
  const parts = [element('span', 'name', name), element('span', 'size', size), element('span', 'share', share)];
  const ariaLabel = `${name}, ${kind}, ${size}, ${share}`;
  return linked(Object.assign(element('button', `part ${kind}`, ...parts), { title: tooltip, ariaLabel }), link);
}

/** The style sheet draws its label, so that a search of the page finds each name once. */
function cellOf({ name, kind, size, tooltip, link }: Tile): HTMLElement {
  const cell = linked(Object.assign(element('div', `cell ${kind}`), { title: tooltip }), link);
  // Neighbours mostly share the start of their names, and there is little room.
  const last = name.split(kind === 'package' ? '.' : '/').at(-1)!;
  const short = kind === 'library' || kind === 'class' ? last.replace(/(?<=.)(-\d.*|\.class|\.jar)$/, '') : last;
  Object.assign(cell.dataset, { name: short, size });
  return cell;
}

function layOut(map: HTMLElement, tiles: readonly Tile[], cells: readonly HTMLElement[]): void {
  type Branch = { readonly bytes?: number; readonly children?: readonly Branch[] };
  const layout = treemap<Branch>()
    .tile(treemapSquarify.ratio(1.4))
    .size([map.clientWidth, map.clientHeight])
    .paddingInner(GAP)
    .round(true);
  const { children = [] } = layout(hierarchy<Branch>({ children: tiles }).sum(({ bytes = 0 }) => bytes));
  for (const [at, { x0, y0, x1, y1 }] of children.entries()) {
    const [width, height] = [x1 - x0, y1 - y0];
    Object.assign(cells[at].style, { left: `${x0}px`, top: `${y0}px`, width: `${width}px`, height: `${height}px` });
    cells[at].style.setProperty('--weight', String(Math.sqrt(tiles[at].bytes / (tiles[0].bytes || 1))));
    cells[at].dataset.lines = String(width < 40 || height < 22 ? 0 : height < 40 || width < 62 ? 1 : 2);
  }
}
