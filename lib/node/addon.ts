import { existsSync } from 'node:fs';
import type { Addon, Loading } from '../engines/addon.js';
import { BUNDLED, lazyRequire, packageFile } from './package-files.js';

function load(): Loading {
  const places = ['build/Release', `prebuilds/${process.platform}-${process.arch}`];
  const override = process.env.TROPICAL_MEDIAN_ADDON;
  const paths = override ? [override] : places.flatMap((place) => packageFile(`${place}/tropical_median.node`) ?? []);
  if (paths.length === 0) return { reason: BUNDLED, buildable: false };
  const reasons: string[] = [];
  for (const path of paths.filter(existsSync)) {
    try {
      const addon = lazyRequire(path) as Addon;
      if (typeof addon.solveTrees === 'function') return { addon, path };
      reasons.push(`${path} is another module`);
    } catch (error) {
      reasons.push(`the addon does not load (${String((error as Error).message).split('\n')[0]})`);
    }
  }
  const absent = override
    ? `TROPICAL_MEDIAN_ADDON names ${override}, which does not exist`
    : `no addon is built for ${process.platform}-${process.arch}`;
  return { reason: reasons.join('; ') || absent, buildable: true };
}

let loading: Loading | undefined;

export function loadAddon(): Loading {
  loading ??= load();
  return loading;
}
