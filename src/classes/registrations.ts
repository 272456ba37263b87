// The files in which a library names classes for others to make: service files, and Spring's factories and imports.
import { fileText } from '../archive/fileText';
import { parseProperties } from '../java/parseProperties';

/** Both names are internal ones. `other` is the list of a framework whose rules are not known here. */
export interface Registration {
  readonly kind: 'service' | 'spring' | 'other';
  readonly service: string;
  readonly provider: string;
}

const FILE = /^META-INF\/(?:(services|sisu)\/([^/]+)|spring\/([^/]+)\.imports|spring\.(factories|handlers))$/;

/** `path` is from the top of a jar, or of a folder of classes. */
export function isRegistrationFile(path: string): boolean {
  return FILE.test(path);
}

export function registrationsIn(path: string, bytes: Buffer): Registration[] {
  const [, folder, service, imported, properties] = FILE.exec(path)! as (string | undefined)[];
  const kind = folder === 'services' ? 'service' : folder === 'sisu' || properties === 'handlers' ? 'other' : 'spring';
  const text = fileText(bytes);
  const lists = properties ? [...parseProperties(text)] : [[(service ?? imported)!, text.replace(/#.*/g, '')]];
  return lists.flatMap(([key, list]) => {
    const service = key.replaceAll('.', '/');
    return (list.match(/[^\s,]+/g) ?? []).map((name) => ({ kind, service, provider: name.replaceAll('.', '/') }));
  });
}
