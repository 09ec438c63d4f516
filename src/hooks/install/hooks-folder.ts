// Installs straight into the folder that git takes hooks from.
import { cpSync, mkdirSync, renameSync, rmdirSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Refusal } from '../../support/errors';
import { isExecutable, listFolder, readText, realPath, statOf } from '../../support/files';
import { GIT_HOOKS, type GitHook } from '../names';
import { callsPlumbhook, isShellScript, withHookCall, withoutBlocks } from './blocks';
import type { Journal } from './journal';
import { shippedScript } from './launcher';

export function isOwnScript(text: string | undefined): boolean {
  return text?.includes('\n# Installed by plumbhook.') ?? false;
}

/** `isShared`: the folder may be committed, so its scripts have to work in other clones. */
export function installHook(journal: Journal, folder: string, hook: GitHook, isShared: boolean): void {
  const file = join(folder, hook);
  const stats = statOf(file);
  const text = readText(file);
  if (stats?.isFile() && text !== undefined && isExecutable(file) && isShellScript(text) && !isOwnScript(text)) {
    journal.write(file, withHookCall(text, hook));
  } else if (!stats && isShared) {
    journal.write(file, withHookCall('#!/bin/sh\n', hook), 0o755);
  } else if (isOwnScript(text) && !isExecutable(file)) {
    rmSync(file);
    journal.write(file, shippedScript(hook), 0o755);
  } else if (isOwnScript(text) || !isExecutable(file) || !callsPlumbhook(text, hook)) {
    if (stats && !isOwnScript(text)) setAside(folder, hook);
    journal.write(file, shippedScript(hook), 0o755);
  }
}

export function uninstallHooks(journal: Journal, folder: string): void {
  const aside = asideOf(folder);
  for (const hook of GIT_HOOKS) {
    const file = join(folder, hook);
    // lefthook and the pre-commit framework rename a hook when they take its place.
    for (const own of [file, `${file}.old`, `${file}.legacy`].filter((name) => isOwnScript(readText(name)))) {
      rmSync(own);
      journal.changed.push(own);
    }
    if (!statOf(file) && statOf(join(aside, hook))) renameSync(join(aside, hook), file);
    else journal.restore(file, withoutBlocks);
  }
  const left = listFolder(aside);
  if (!statOf(aside) || GIT_HOOKS.some((hook) => left.includes(hook))) return;
  for (const name of left.filter((sibling) => statOf(join(folder, sibling))))
    rmSync(join(aside, name), { recursive: true });
  if (listFolder(aside).length === 0) rmdirSync(aside);
}

/** Where the hook that was there before lies, if it could not take a line of shell. */
export function keptHookFile(folder: string, hook: GitHook): string {
  return join(asideOf(folder), hook);
}

function asideOf(folder: string): string {
  return `${folder}.before-plumbhook`;
}

/**
 * A hook that cannot take a line of shell moves to a twin folder, and is called from there.
 * It keeps its name, its depth and its neighbours, because hooks find their way by all three.
 */
function setAside(folder: string, hook: GitHook): void {
  const aside = asideOf(folder);
  if (statOf(join(aside, hook))) {
    throw new Refusal(
      `${join(folder, hook)} was replaced, and an earlier one is kept in ${aside}; remove one of the two`,
    );
  }
  if (realPath(join(folder, '..')) !== realPath(join(realPath(folder), '..'))) {
    throw new Refusal(`${folder} is a symlink and its ${hook} is no shell script; have it run: plumbhook hook ${hook}`);
  }
  mkdirSync(aside, { recursive: true });
  renameSync(join(folder, hook), join(aside, hook));
  for (const name of listFolder(folder)) {
    if (name.endsWith('.sample') || (GIT_HOOKS as readonly string[]).includes(name) || statOf(join(aside, name)))
      continue;
    try {
      symlinkSync(join('..', basename(folder), name), join(aside, name));
    } catch {
      cpSync(join(folder, name), join(aside, name), { recursive: true });
    }
  }
}
