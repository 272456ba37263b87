// The two searches of the editor.
import type { Services } from '../../../editor/services';
import { registerFindEntry } from './findEntry';
import { registerFindText } from './findText';

export function registerFind(services: Services): void {
  registerFindEntry(services);
  registerFindText(services);
}
