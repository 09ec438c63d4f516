export type Reason =
  | 'invalid_input'
  | 'invalid_path'
  | 'path_escape'
  | 'file_missing'
  | 'not_a_file'
  | 'symlink_skipped'
  | 'binary_file'
  | 'invalid_utf8'
  | 'range_invalid'
  | 'hash_mismatch'
  | 'missing'
  | 'exists'
  | 'not_file'
  | 'not_dir'
  /** These are for the citation of a definition. */
  | 'definition_missing'
  | 'definition_ambiguous'
  | 'not_parsed'
  /** Only for an index or a commit, which do not hold a submodule's files. */
  | 'in_submodule';

export interface Failure {
  ok: false;
  reason: Reason;
}

export const failure = (reason: Reason): Failure => ({ ok: false, reason });

export function describeReason(reason: Reason, path: string): string {
  const descriptions: Record<Reason, string> = {
    invalid_input: 'the arguments do not fit together',
    invalid_path: `${path} is not a path relative to the root`,
    path_escape: `${path} leads out of the root`,
    file_missing: `${path} does not exist`,
    not_a_file: `${path} is not a file`,
    symlink_skipped: `${path} is a symlink; cite the file that it points to`,
    binary_file: `${path} is a binary file`,
    invalid_utf8: `${path} is not UTF-8 text`,
    range_invalid: `the cited lines are not inside ${path}`,
    hash_mismatch: `the cited lines of ${path} have changed`,
    missing: `${path} does not exist`,
    exists: `${path} exists, but is claimed to be missing`,
    not_file: `${path} is not a file`,
    not_dir: `${path} is not a folder`,
    definition_missing: `${path} defines no such name`,
    definition_ambiguous: `several classes in ${path} have that name; write it as Class.name`,
    not_parsed: `${path} is not in a language that plumbhook reads, or does not parse`,
    in_submodule: `${path} is in a submodule`,
  };
  return descriptions[reason];
}
