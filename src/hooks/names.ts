export const GIT_HOOKS = ['pre-commit', 'post-merge', 'post-checkout', 'post-rewrite', 'post-commit'] as const;

export type GitHook = (typeof GIT_HOOKS)[number];

export const AGENTS = ['claude', 'codex', 'cursor'] as const;

export type Agent = (typeof AGENTS)[number];

export const HOOKS = [...GIT_HOOKS, 'worktree-remove', ...AGENTS] as const;

export type Hook = (typeof HOOKS)[number];
