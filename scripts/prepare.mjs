// Builds the package after an install. It runs in a checkout, and wherever a package manager installs from a git URL.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildConstants, projectRoot } from './build-constants.mjs';

process.chdir(projectRoot);
// What a build prints must not mix with the output of the command that needed it.
const stdio = ['ignore', 2, 2];

// A global install, the pre-commit framework and bun all leave out the packages that the build needs.
const lacksTools = !existsSync('node_modules/rolldown');
const isBuilt = existsSync('dist/BUILD') && readFileSync('dist/BUILD', 'utf8') === buildConstants().__BUILD_ID__;
if (!lacksTools) execFileSync(process.execPath, ['scripts/build.mjs'], { stdio });
else if (!isBuilt) {
  const flags =
    '--global=false --location=project --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund';
  execSync(`npm ci --prefix . ${flags} --loglevel=error`, { stdio });
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio });
  rmSync('node_modules', { recursive: true });
}

// To prepare a global install, npm links its temporary clone into place. It would then unpack into that clone and delete it.
const isGitInstall = process.env._PACOTE_NO_PREPARE_ !== undefined;
if (isGitInstall && process.env.npm_config_global === 'true') {
  const prefix = process.env.npm_config_global_prefix ?? '';
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'plumbhook');
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(link) === realpathSync('.')) {
    rmSync(link);
    mkdirSync(link);
  }
}

// This project's own hooks belong only in a checkout that someone works in.
const isInstall = ['ci', 'install'].includes(process.env.npm_command ?? '');
if (!lacksTools && isInstall && existsSync('.git') && !process.env.CI && !isGitInstall) {
  const { default: husky } = await import('husky');
  if (husky() === '') execFileSync(process.execPath, ['dist/cli.js', 'init'], { stdio });
}
