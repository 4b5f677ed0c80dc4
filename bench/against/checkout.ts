import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execute } from '../processes.js';

/** Gives the path of that commit's command. The build is kept for later runs. */
export function checkOut(commit: string): string {
  const hash = execute('git', ['rev-parse', '--verify', `${commit}^{commit}`]).stdout.trim();
  const folder = join(tmpdir(), `tropical-median-${hash}`);
  const main = join(folder, 'dist/command.cjs');
  if (existsSync(main)) return main;
  rmSync(folder, { recursive: true, force: true });
  execute('git', ['clone', '--quiet', '--no-checkout', '.', folder]);
  execute('git', ['-C', folder, 'checkout', '--quiet', hash]);
  execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return main;
}
