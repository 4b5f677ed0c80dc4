// CI installs all that the tests need, LEMON included, so a skipped test is a failure. Only the reference data may be absent.
import { readFileSync } from 'node:fs';

/** @type {{ testResults: { assertionResults: { fullName: string, status: string }[] }[] }} */
const report = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const tests = report.testResults.flatMap((file) => file.assertionResults);
const skipped = tests
  .filter(({ status }) => status !== 'passed')
  .filter(({ fullName }) => process.env.TROPICAL_MEDIAN_REFERENCE || !fullName.includes('reference data'));
for (const { fullName } of skipped) console.error(`skipped: ${fullName}`);
if (skipped.length > 0 || !tests.some(({ fullName }) => fullName.includes('lemon'))) process.exit(1);
