// Go to Implementations and Type Hierarchy in a class's document, through VS Code's own views.
import * as vscode from 'vscode';
import { baseName } from '../../archive/names';
import { CLASS_DOCUMENTS } from '../../editor/classes/classDocuments';
import {
  type Hierarchies,
  type HierarchyItem,
  type Locate,
  absentItem,
  inTurn,
  itemOf,
} from '../../editor/classes/hierarchies';
import { definerAt } from '../../editor/classes/resolveAt';
import { symbolKindOf } from '../../editor/icons';
import type { Services } from '../../editor/services';
import { folderPart } from '../../editor/wording';
import { dottedName } from '../../java/className';
import type { Declared } from '../../java/source/token';
import { implementations, loadedSubtypes } from './relatives';

export function registerTypeHierarchy(services: Services, hierarchies: Hierarchies): void {
  const { engine } = services;

  async function typeItem(declared: Declared, locate: Locate): Promise<HierarchyItem> {
    const { kind } = await engine.browse('typeHeading', declared.address).result();
    const { owner } = declared.symbol;
    const name = baseName(owner).replaceAll('$', '.');
    return itemOf(symbolKindOf(kind), name, dottedName(folderPart(owner)), await locate(declared));
  }

  const provideImplementation = hierarchies.at(async (reached, locate, signal) => {
    const scope = await hierarchies.scopeAround(reached);
    const { found, problems } = await implementations(engine, scope, reached.symbol, signal);
    hierarchies.tell(reached, problems);
    return inTurn(found, async (declared) => {
      const { uri, range } = await locate(declared);
      return new vscode.Location(uri, range);
    });
  });

  const provideTypeHierarchySupertypes = hierarchies.below(async (declared, locate, signal) => {
    const { supertypes } = await engine.browse('typeHeading', declared.address, signal).result();
    const define = await definerAt(services, declared.address, declared.origins, signal);
    return inTurn(supertypes, async (owner) => {
      const definition = await define({ owner });
      return definition ? typeItem(definition, locate) : absentItem({ owner }, await locate(declared));
    });
  });

  const provideTypeHierarchySubtypes = hierarchies.below(async (reached, locate, signal) => {
    const scope = await hierarchies.scopeAround(reached);
    const { found, problems } = await loadedSubtypes(engine, scope, reached.symbol.owner, signal);
    hierarchies.tell(reached, problems);
    const direct = found.filter(({ isDirect }) => isDirect);
    return inTurn(direct, (subtype) => typeItem(subtype, locate));
  });

  services.context.subscriptions.push(
    vscode.languages.registerImplementationProvider(CLASS_DOCUMENTS, { provideImplementation }),
    vscode.languages.registerTypeHierarchyProvider(CLASS_DOCUMENTS, {
      prepareTypeHierarchy: hierarchies.at(({ address, symbol: { owner } }, locate) =>
        typeItem({ address, symbol: { owner } }, locate),
      ),
      provideTypeHierarchySupertypes,
      provideTypeHierarchySubtypes,
    }),
  );
}
