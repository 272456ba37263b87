// Everything that the editor does with classes.
import { pathOf } from '../../../archive/address';
import type { TextOpener } from '../../openAddress/editor';
import type { Services } from '../../../editor/services';
import { ClassDocuments } from './classDocuments';
import { registerClassEditor } from './classEditor';
import { registerFindSymbol } from '../../symbols/editor';
import { registerFindUsages } from '../../usages/editor/register';
import { registerNavigation } from './navigation';
import { openFrame } from '../../stackTraces/editor';
import { registerViewCommands } from './viewCommands';

/** Returns what Open Address can open beyond addresses. */
export function registerClasses(services: Services): TextOpener[] {
  const { engine, documents, archives } = services;
  const classes = new ClassDocuments(services);
  registerClassEditor(services, classes);
  registerViewCommands(services, classes);
  registerNavigation(services, classes);
  registerFindSymbol(services, classes);
  registerFindUsages(services, classes);

  documents.addOpener(async (address, { hit, ...options }) => {
    if (!pathOf(address).endsWith('.class')) return false;
    const constant = hit?.kind === 'constant' && { text: hit.text, start: hit.textStart, end: hit.textEnd };
    await classes.open(address, constant ? { constant } : undefined, options);
    return true;
  });
  archives.addTooltipSource(async ({ kind, address }, signal) => {
    if (kind !== 'file' || !pathOf(address).endsWith('.class')) return [];
    const { declaration, release } = await engine.browse('classSummary', address, signal).result();
    return [declaration, `Compiled for Java ${release}`];
  });
  return [(text) => openFrame(services, classes, text)];
}
