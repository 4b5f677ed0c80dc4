// The bodies of kernels.h. kernels.cc includes this once for each instruction set, inside a
// namespace, with KERNEL set to the target attribute and Pack to a register of doubles. Most are plain
// loops that compilers vectorise. The running maxima use Pack, as GCC would keep plain ones in memory.

// Independent running results, so that no reduction needs reassociation.
constexpr int kLanes = 16;
constexpr int kPack = sizeof(Pack) / sizeof(double);

KERNEL inline Pack load(const double* from) {
  Pack pack;
  std::memcpy(&pack, from, sizeof pack);
  return pack;
}

KERNEL inline Pack higher(Pack a, Pack b) { return a > b ? a : b; }

KERNEL void span(const uint16_t* __restrict positions, size_t stride, const Taxon* members, int count,
                 uint16_t* __restrict first, uint16_t* __restrict last) {
  std::copy_n(positions + members[0] * stride, stride, first);
  std::copy_n(first, stride, last);
  for (int k = 1; k < count; k += 4) {
    const uint16_t* __restrict a = positions + members[k] * stride;
    const uint16_t* __restrict b = positions + members[k + 1 < count ? k + 1 : k] * stride;
    const uint16_t* __restrict c = positions + members[k + 2 < count ? k + 2 : k] * stride;
    const uint16_t* __restrict d = positions + members[k + 3 < count ? k + 3 : k] * stride;
    for (size_t i = 0; i < stride / kPositionLanes * kPositionLanes; i++) {
      first[i] = lesser(first[i], lesser(lesser(a[i], b[i]), lesser(c[i], d[i])));
      last[i] = greater(last[i], greater(greater(a[i], b[i]), greater(c[i], d[i])));
    }
  }
}

// Of kRun heights, a register at a time.
KERNEL inline Pack window(const double* heights) {
  Pack pack = load(heights);
  for (int k = kPack; k < kRun; k += kPack) pack = higher(pack, load(heights + k));
  return pack;
}

KERNEL inline double highestOf(Pack pack) {
  double lanes[kPack];
  std::memcpy(lanes, &pack, sizeof pack);
  for (int half = kPack / 2; half > 0; half /= 2) {
    for (int k = 0; k < half; k++) lanes[k] = greater(lanes[k], lanes[k + half]);
  }
  return lanes[0];
}

KERNEL inline void addLevels(double* table, int size, int levels) {
  for (int level = 1; level < levels; level++) {
    const int half = 1 << (level - 1);
    const double* __restrict below = table + static_cast<size_t>(level - 1) * size;
    double* __restrict row = table + static_cast<size_t>(level) * size;
    for (int at = 0; at <= size - 2 * half; at++) row[at] = greater(below[at], below[at + half]);
  }
}

KERNEL void buildTable(const RangeTables& tables, const double* __restrict heights, double* highest) {
  const int runs = static_cast<int>(tables.runs), stretches = static_cast<int>(tables.stretches);
  for (int run = 0; run < runs; run++) highest[run] = highestOf(window(heights + run * kRun));
  addLevels(highest, runs, static_cast<int>(tables.levels));
  double* upper = highest + tables.levels * runs;
  for (int at = 0; at < stretches; at++) upper[at] = upper[at * kRun - runs];
  addLevels(upper, stretches, levelsFor(stretches));
}

// Calls take(entry) for the entries that cover the whole runs between positions more than 2 * kRun apart.
template <typename Take>
KERNEL inline void cover(const RangeTables& tables, size_t tree, int first, int last, Take take) {
  const double* table = tables.highest + tree * tables.width;
  int low = (first + kRun - 1) / kRun, high = last / kRun, level = floorLog2(high - low);
  const bool isLong = static_cast<size_t>(level) >= tables.levels;
  if (isLong) level = static_cast<int>(tables.levels) - 1;
  take(table + level * tables.runs + low);
  take(table + level * tables.runs + high - (1 << level));
  if (!isLong) return;
  low = (low + kRun - 1) / kRun, high /= kRun, level = floorLog2(high - low);
  table += tables.levels * tables.runs + level * tables.stretches;
  take(table + low);
  take(table + high - (1 << level));
}

KERNEL inline double rangeHeight(const RangeTables& tables, size_t tree, int first, int last) {
  const double *from = tables.heights + tree * tables.gaps + first, *to = from + (last - first);
  if (last - first <= 2) return greater(from[0], to[-1]);
  if (last - first < kRun) {
    const int step = last - first > 3;
    const double start = greater(greater(from[0], from[1]), greater(from[2], from[2 + step]));
    return greater(start, greater(greater(to[-1], to[-2]), to[-3]));
  }
  double height = highestOf(higher(window(from), window(to - kRun)));
  if (last - first > 2 * kRun)
    cover(tables, tree, first, last, [&](const double* entry) { height = greater(height, *entry); });
  return height;
}

// What a later tree needs is fetched ahead, so that many cache misses are in flight at once.
KERNEL void rangeHeights(const RangeTables& tables, int trees, const uint16_t* first, const uint16_t* last,
                         double* __restrict out) {
  constexpr int kAhead = 12;
  for (int i = -kAhead; i < trees; i++) {
    if (const int k = i + kAhead; k < trees) {
      const double* heights = tables.heights + tables.ids[k] * tables.gaps;
      prefetch(heights + first[k]);
      prefetch(heights + last[k] - 1);
      if (last[k] - first[k] > 2 * kRun) {
        cover(tables, tables.ids[k], first[k], last[k], [](const double* entry) { prefetch(entry); });
        prefetch(heights + first[k] + kRun - 1);
        prefetch(heights + last[k] - kRun);
      }
    }
    if (i >= 0) out[i] = rangeHeight(tables, tables.ids[i], first[i], last[i]);
  }
}

KERNEL double bestValue(const double* __restrict profits, const double* __restrict shift, int count) {
  double best = -kInfinity;
  int i = 0;
  if (count >= kLanes) {
    Pack packs[kLanes / kPack];
    for (Pack& pack : packs) pack = Pack{} - kInfinity;
    for (; i + kLanes <= count; i += kLanes) {
      for (int k = 0; k < kLanes / kPack; k++) {
        packs[k] = higher(packs[k], load(profits + i + k * kPack) - load(shift + i + k * kPack));
      }
    }
    // The last ones, with some again.
    for (int k = 0; k < kLanes / kPack; k++) {
      const int at = count - kLanes + k * kPack;
      packs[k] = higher(packs[k], load(profits + at) - load(shift + at));
    }
    i = count;
    for (int k = 1; k < kLanes / kPack; k++) packs[0] = higher(packs[0], packs[k]);
    const Pack all = packs[0];
    double lanes[kPack];
    std::memcpy(lanes, &all, sizeof all);
    for (const double lane : lanes) best = greater(best, lane);
  }
  for (; i < count; i++) best = greater(best, profits[i] - shift[i]);
  return best;
}

KERNEL int findValue(const double* __restrict profits, const double* __restrict shift, int from, int count,
                     double value) {
  int i = from;
  for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
    int64_t hits = 0;
    KEEP_LOOP
    for (int k = 0; k < 2 * kLanes; k++) hits += profits[i + k] - shift[i + k] == value;
    if (hits) break;
  }
  while (i < count && profits[i] - shift[i] != value) i++;
  return i;
}

KERNEL uint64_t maskAbove(const double* __restrict values, double bound) {
  uint64_t mask = 0;
  KEEP_LOOP
  for (uint64_t i = 0; i < 64; i++) mask |= uint64_t{values[i] > bound} << i;
  return mask;
}

KERNEL void offerSink(const double* __restrict profits, double sign, const double* __restrict shift, int count,
                      double price, int sink, double* __restrict gain, int* __restrict choice) {
  for (int i = 0; i < count; i++) {
    const double offer = sign * profits[i] - shift[i] - price;
    const double held = gain[i];
    const int chosen = choice[i];
    choice[i] = offer > held ? sink : chosen;
    gain[i] = offer > held ? offer : held;
  }
}

KERNEL bool lowerRow(double* __restrict row, const double* __restrict other, int count, double offset, double sign) {
  int64_t fell = 0;
  for (int i = 0; i < count; i++) {
    const double offer = offset + sign * other[i];
    fell += offer < row[i];
    row[i] = lesser(row[i], offer);
  }
  return fell != 0;
}

KERNEL void raiseTile(double* __restrict most, const double* const* columns, const double* heights, int count) {
  constexpr int kPacks = kPositionLanes / kPack;
  Pack packs[kPacks];
  for (int i = 0; i < kPacks; i++) packs[i] = load(most + i * kPack);
  for (int k = 0; k < count; k++) {
    for (int i = 0; i < kPacks; i++) packs[i] = higher(packs[i], load(columns[k] + i * kPack) - heights[k]);
  }
  for (int i = 0; i < kPacks; i++) {
    const Pack pack = packs[i];
    std::memcpy(most + i * kPack, &pack, sizeof pack);
  }
}

KERNEL void addPaths(double* __restrict row, float* __restrict meeting, const float* __restrict depths,
                     const float* __restrict weights, int count, float gap, float depth) {
  for (int i = 0; i < count; i++) {
    const float meets = meeting[i] = lesser(meeting[i], gap);
    row[i] += static_cast<double>(weights[i]) * static_cast<double>(depth + depths[i] - 2 * meets);
  }
}

constexpr Kernels kKernels{kName,     span,      buildTable, rangeHeight, rangeHeights, bestValue,
                           findValue, maskAbove, offerSink,  lowerRow,    raiseTile,    addPaths};
