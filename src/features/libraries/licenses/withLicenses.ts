// The licences that an archive states for its own library, and for those that are shaded into it.
import type { Contents } from '../contents';
import type { Identified } from '../identify';
import type { Identity, Library } from '../identity';
import type { Metadata } from '../readMetadata';

export type Licensed = Identity & Pick<Library, 'licenses'>;

/** The archive's own library comes first. */
export async function withLicenses(
  { own, shaded }: Identified,
  { manifest }: Metadata,
  _contents: Contents,
): Promise<Licensed[]> {
  const name = manifest?.attributes.get('Bundle-License');
  const licenses = name ? [{ name, isSpdx: false, evidence: 'manifest', source: manifest?.source } as const] : [];
  return [{ ...own, licenses }, ...shaded.map((identity) => ({ ...identity, licenses: [] }))];
}
