// Other programs read what we write, and count what we count.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { consensus, formatResult, readTrees } from '../../dist/index.js';
import { scratch } from '../support/command.js';
import { findProgram, hasReference, reference } from '../support/environment.js';
import { hasApe, lines, python } from '../support/peers.js';
import { leavesOf, median, simulated } from '../support/trees.js';

function expectReadBack(names, format, read) {
  const text = simulated('posterior', 30, 12).replace(
    /t(\d+)/g,
    (plain, k) => `'${(names[k - 1] ?? plain).replaceAll("'", "''")}'`,
  );
  const result = median(text, { support: true });
  const rows = read(scratch({ tree: formatResult(result, format) }));
  const branches = result.nodes
    .slice(1)
    .map((node) => [leavesOf(result.nodes, node).join('|'), expect.closeTo(node.length, 12)]);
  expect(Object.fromEntries(rows.map(([length, ...leaves]) => [leaves.sort().join('|'), Number(length)]))).toEqual(
    Object.fromEntries(branches),
  );
}

const COMMON = ['Homo_sapiens', '007', 'Müller', 'H1/Oslo-7', 'Aus bus', 'Aus (cf.) cus', 'a:b'];

describe.each(['nexus', 'newick'])('%s reads back with the same names and lengths', (format) => {
  test.skipIf(!python)('in DendroPy', () => {
    const script = `
import dendropy
tree = dendropy.Tree.get(path="tree", schema="${format}", preserve_underscores=${format === 'newick' ? 'True' : 'False'})
for node in tree.nodes()[1:]:
    print(node.edge.length, *[leaf.taxon.label for leaf in node.leaf_nodes()], sep="\\t")`;
    expectReadBack([...COMMON, "O'Dell, 4", 'x;[y]'], format, (cwd) => lines(python, ['-c', script], cwd));
  });

  // ape's read.tree keeps the quotes around a quoted Newick name.
  test.skipIf(!hasApe)('in ape', () => {
    const script = `library(ape); tree <- ${format === 'nexus' ? 'read.nexus' : 'read.tree'}("tree"); n <- Ntip(tree)
      tips <- ${format === 'nexus' ? 'tree$tip.label' : `gsub("^'|'$", "", tree$tip.label)`}; parts <- c(as.list(1:n), prop.part(tree))
      for (k in seq_len(Nedge(tree))) writeLines(paste(c(sprintf("%.15g", tree$edge.length[k]), tips[parts[[tree$edge[k, 2]]]]), collapse = "\\t"))`;
    expectReadBack(COMMON, format, (cwd) => lines('Rscript', ['-e', script], cwd));
  });
});

describe.skipIf(!hasReference)('on the reference data of pythonidae', () => {
  const file = reference('data/pythonidae.beast.mcmc.trees');
  const ours = async () => consensus(await readTrees(file, { burnin: 100 }), { support: true });

  test.skipIf(!hasApe)('shares and common-ancestor heights agree with ape', async () => {
    const result = await ours();
    const { nodes } = result;
    const script = `library(ape); trees <- read.nexus(commandArgs(TRUE))[-(1:100)]; tree <- read.nexus("tree")
      counts <- prop.clades(tree, trees, rooted = TRUE); parts <- prop.part(tree); matrices <- lapply(trees, cophenetic)
      for (k in seq_along(parts)) {
        tips <- tree$tip.label[parts[[k]]]; heights <- sapply(matrices, function(d) max(d[tips, tips]) / 2)
        writeLines(paste(c(sprintf("%.15g", c(counts[k] / length(trees), mean(heights), median(heights), range(heights))), tips), collapse = "\\t"))
      }`;
    const rows = lines('Rscript', ['-e', script, file], scratch({ tree: formatResult(result, 'nexus') }));
    const theirs = rows.map((row) => [
      row.slice(5).sort().join('|'),
      row.slice(0, 5).map((value) => expect.closeTo(Number(value), 7)),
    ]);
    const clades = nodes
      .filter(({ ages }) => ages)
      .map((node) => [
        leavesOf(nodes, node).join('|'),
        [node.support, node.ages.mean, node.ages.median, ...node.ages.range],
      ]);
    expect(clades.length).toBeGreaterThan(15);
    expect(Object.fromEntries(clades)).toEqual(Object.fromEntries(theirs));
  });

  // TreeAnnotator counts a clade's height only in the trees that have it, so the two agree where all do.
  test.skipIf(!findProgram('treeannotator'))('HPD intervals agree with TreeAnnotator', async () => {
    const cwd = scratch();
    lines('treeannotator', ['-burninTrees', '100', file, 'mcc.nex'], cwd);
    const notes = readFileSync(join(cwd, 'mcc.nex'), 'utf8').match(/(?<=\))\[&[^\]]*posterior=1\.0[,\]][^\]]*/g);
    const theirs = notes.map((note) =>
      /height_95%_HPD=\{(.*?),(.*?)\}/
        .exec(note)
        .slice(1)
        .map((value) => expect.closeTo(Number(value), 7)),
    );
    const certain = (await ours()).nodes.filter(({ support }) => support === 1).map(({ ages }) => ages.hpd);
    expect(certain.length).toBeGreaterThan(5);
    expect(certain).toEqual(expect.arrayContaining(theirs));
    expect(theirs.length).toBe(certain.length);
  });
});
