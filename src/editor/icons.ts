// The icons of entries, declarations and warnings.
import * as vscode from 'vscode';
import type { Address } from '../archive/address';
import type { Declaration } from '../java/source/outline';
import { entryUri } from './documents/entryUri';

type Kind = Declaration['kind'];

export const WARNING_ICON = new vscode.ThemeIcon('warning', new vscode.ThemeColor('problemsWarningIcon.foreground'));

const LOOKS: Readonly<Record<Kind, readonly [vscode.SymbolKind, icon: string]>> = {
  class: [vscode.SymbolKind.Class, 'class'],
  anonymous: [vscode.SymbolKind.Class, 'class'],
  record: [vscode.SymbolKind.Class, 'class'],
  interface: [vscode.SymbolKind.Interface, 'interface'],
  annotation: [vscode.SymbolKind.Interface, 'interface'],
  enum: [vscode.SymbolKind.Enum, 'enum'],
  enumConstant: [vscode.SymbolKind.EnumMember, 'enum-member'],
  field: [vscode.SymbolKind.Field, 'field'],
  method: [vscode.SymbolKind.Method, 'method'],
  constructor: [vscode.SymbolKind.Constructor, 'constructor'],
  initializer: [vscode.SymbolKind.Constructor, 'constructor'],
};

export function symbolKindOf(kind: Kind): vscode.SymbolKind {
  return LOOKS[kind][0];
}

export function iconOf(kind: Kind): vscode.ThemeIcon {
  return new vscode.ThemeIcon(`symbol-${LOOKS[kind][1]}`);
}

/** The theme chooses an icon by the resource's name. Themes know `.jar` and `.zip`, but few know `.war` or `.whl`. */
export function iconResource(address: Address, isArchive: boolean): vscode.Uri {
  const uri = entryUri(address);
  if (!isArchive) return uri;
  return uri.with({ path: uri.path + (/(\.[^t]ar|\.srcjar|\.jmod|\.[hj]pi)$/i.test(uri.path) ? '.jar' : '.zip') });
}
