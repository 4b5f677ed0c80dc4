// The yardstick: a whole Node process that reads a file and makes one plain pass over its bytes.
import { readFileSync } from 'node:fs';

const bytes = readFileSync(process.argv[2]);
let trees = 0;
for (let at = 0; at < bytes.length; at++) if (bytes[at] === 59) trees++;
console.log(trees);
