import type { Argv } from '../../project/call';
import { conditional, dangerous, type Risk, SAFE } from './category';

const READS =
  /^(?:status|log|diff|show|blame|describe|shortlog|grep|ls-files|ls-tree|rev-parse|rev-list|cat-file|merge-base|show-ref|for-each-ref|check-ignore|count-objects|version|--version)$/;
const LISTS =
  /^(?:(?:branch|tag)(?: (?:-[arvl]+|--(?:list|all|remotes|verbose|show-current|merged|no-merged)))*|remote(?: -v)?|(?:stash|worktree) list|config (?:--get|--list|-l)\b.*|reflog|submodule status)$/;
const DESTROYS =
  /^(?:push|clean|rm|prune|gc|restore|filter-branch|filter-repo|update-ref|send-email)\b|^reset .*--(?:hard|merge)|^checkout (?:.* )?(?:--|\.|-B)(?: |$)|^switch .*(?:-C|--discard-changes)|^(?:branch|tag) (?:.* )?-[a-z]*[dDM]\b|^(?:stash|reflog|worktree|remote|submodule) (?:drop|clear|expire|delete|remove|rm|prune|deinit)\b/;

export function riskOfGit([, ...words]: Argv): Risk {
  let at = 0;
  while (/^-(?!-version)/.test(words[at] ?? ''))
    at += /^(?:-[cC]|--git-dir|--work-tree|--namespace)$/.test(words[at] ?? '') ? 2 : 1;
  const [verb = '', ...args] = words.slice(at);
  const command = [verb, ...args].join(' ');
  const isRead = READS.test(verb) || LISTS.test(command);
  if (!isRead && (DESTROYS.test(command) || args.some((word) => /^(?:-f$|--force|--delete)/.test(word)))) {
    return dangerous(`git ${verb} can lose work or publish it`);
  }
  // Settings name programs to run, such as a pager. git takes any unambiguous start of an option.
  const hasSettings = words.slice(0, at).some((word) => word !== '--no-pager');
  const writes = args.some((word) => /^(?:--out|--ext|--op|--textc|--filt|-[a-zA-Z]*O)/.test(word));
  return isRead && !hasSettings && !writes ? SAFE : conditional(`git ${verb} may change something`);
}
