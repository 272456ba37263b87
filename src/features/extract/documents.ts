// Office documents and books are zips. A search looks inside them, but whoever extracts one wants the document.
import { type Address, archiveOf, formatAddress, pathOf } from '../../archive/address';
import { suffixTest } from '../../archive/suffixes';

const isDocumentName = suffixTest(
  [
    'docx docm dotx dotm xlsx xlsm xlsb xltx xltm pptx pptm potx ppsx vsdx xps oxps',
    'odt ods odp odg odf ott ots otp pages numbers key epub svgz',
  ].flatMap((group) => group.split(' ')),
);

/** A document that is one of the `starts` was asked for as an archive. */
export function documentTest(starts: readonly Address[]): {
  readonly isDocument: (address: Address) => boolean;
  readonly isInDocument: (address: Address) => boolean;
} {
  const asked = new Set<string>();
  for (const start of starts) {
    for (let at: Address | undefined = start; at; at = archiveOf(at)) asked.add(formatAddress(at));
  }
  const isDocument = (address: Address): boolean =>
    isDocumentName(pathOf(address)) && !asked.has(formatAddress(address));
  const isInDocument = (address: Address): boolean => {
    const holder = archiveOf(address);
    return holder !== undefined && (isDocument(holder) || isInDocument(holder));
  };
  return { isDocument, isInDocument };
}
