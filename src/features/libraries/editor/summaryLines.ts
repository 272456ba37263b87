// What an archive's tooltip says about it: coordinates, main class and module name.
import type { Engine } from '../../../engine/engine';
import type { Node } from '../../browse/editor/node';
import { counted, describeProblem } from '../../../editor/wording';

export async function summaryLines(engine: Engine, node: Node, signal: AbortSignal): Promise<string[]> {
  if (node.kind !== 'archive') return [];
  const summary = await engine.browse('archiveSummary', node.address, signal).result();
  const { coordinates, evidence, isGuess, shaded, mainClass, startClass, moduleName, problems } = summary;
  const facts = {
    Coordinates: coordinates && coordinates + (isGuess ? ` (a guess from the ${evidence})` : ''),
    Shaded: shaded > 0 && counted(shaded, 'other library', 'other libraries'),
    'Main class': mainClass,
    'Start class': startClass,
    Module: moduleName,
    'Not read': problems.length > 0 && describeProblem(problems[0]),
  };
  return Object.entries(facts).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
}
