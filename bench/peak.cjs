// Loaded before a command, it prints the process's peak memory in kB as the last line of standard error.
process.on('exit', () => require('node:fs').writeSync(2, `${process.resourceUsage().maxRSS}\n`));
