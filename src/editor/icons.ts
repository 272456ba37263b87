// How each kind of declaration looks in the outline and in lists.
import * as vscode from 'vscode';
import type { Declaration } from '../java/source/outline';

type Kind = Declaration['kind'];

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
